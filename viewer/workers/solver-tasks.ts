import { buildCaseMesh } from '../../src/case/build.ts';
import { CaseError } from '../../src/case/case-error.ts';
import type { LoadedCase, ReadFile } from '../../src/case/loaded.ts';
import { parseCase } from '../../src/case/parse.ts';
import { readYaml } from '../../src/case/yaml.ts';
import { InputError } from '../../src/errors.ts';
import { parseCsv } from '../../src/output/csv.ts';
import { historyColumns, historyLayout, historyRow, type HistoryLayout } from '../../src/output/history.ts';
import { boundaryTable, samplesCsv } from '../../src/output/samples.ts';
import { summarize, type Summary } from '../../src/output/summary.ts';
import { estimateBytesPerCell } from '../../src/solver/defaults.ts';
import { browserPlatform } from '../../src/solver/platform.browser.ts';
import type { Problem } from '../../src/solver/problem.ts';
import type { SchemeOptions } from '../../src/space/options.ts';
import type { CellStencils, StepReport } from '../../src/solver/results.ts';
import { Schedule, type Status } from '../../src/solver/schedule.ts';
import { Solver } from '../../src/solver/solver.ts';
import { faultOf, NoServer, type Fault } from '../faults.ts';
import { rootBoundariesOf, type RootBoundaries } from '../geometry/boundaries.ts';
import { makeGrid, type Grid } from '../geometry/grid.ts';
import { findFile, readBytes, type Files } from '../sources/files.ts';
import type { History, Walls } from '../sources/source.ts';

export interface CaseText {
  name: string;
  text: string;
  files: Files;
}

/** What has happened since the last report. */
export interface Progress {
  grid: Grid;
  /** What `output.every` counts. */
  at: number;
  /** The share of the run that is done. */
  done: number;
  /** New rows of the history. */
  rows: (number | undefined)[][];
  walls: Walls;
  /** Once the run is over. */
  summary?: Summary;
  /** The place in the case that made it fail, if there is one. */
  fault?: Fault;
}

export interface Setup extends Progress {
  columns: string[];
  threads: number;
  scheme: SchemeOptions;
  warnings: string[];
  /** In 3D, where a frame does not name its periodic sides. */
  boundaries?: RootBoundaries;
}

/** Steps go on for at least this many milliseconds between frames, and for this many times what a frame costs. */
const PACE = { least: 80, perFrameCost: 5 };
/** A run gives at least about this many frames, however fast it is. */
const LEAST_FRAMES = 60;
const MOST_THREADS = 8;

/** What a 3D case may have at its start. A page holds two solvers while an edit is checked. */
const MOST_IN_3D = { cells: 150_000, bytes: 1e9 };

function refuseTooLarge(problem: Problem): void {
  const cells = problem.mesh.cellStart.length - 1;
  const bytesPerCell = estimateBytesPerCell(problem);
  const most = Math.min(MOST_IN_3D.cells, Math.floor(MOST_IN_3D.bytes / bytesPerCell));
  if (problem.mesh.dimension < 3 || cells <= most) return;
  const [given, allowed] = [cells, most].map((count) => count.toLocaleString('en'));
  throw new Error(
    `This 3D case is too large for the page: its ${given} cells would take about ${((cells * bytesPerCell) / 1e9).toFixed(1)} GB, ` +
      `and at this order the page runs up to ${allowed}. Use fewer cells, or run it with "shockmesh run" and view its folder.`,
  );
}

function readerOf(files: Files): ReadFile {
  return (path) => {
    const file = findFile(files, path);
    if (!file) throw new InputError(`The page has no file "${path}". Drop it on the page.`);
    return readBytes(file, path);
  };
}

/** The case's reader blames the key that names a file for whatever keeps it from being read, even a stopped server. */
async function load({ name, text, files }: CaseText): Promise<LoadedCase> {
  let outage: NoServer | undefined;
  const readFile: ReadFile = async (path) => {
    try {
      return await readerOf(files)(path);
    } catch (error) {
      if (error instanceof NoServer) outage = error;
      throw error;
    }
  };
  return parseCase(text, { name, readFile }).catch((error: unknown) => Promise.reject(outage ?? error));
}

class Run {
  private readonly loaded: LoadedCase;
  private readonly schedule: Schedule;
  readonly solver: Solver;
  readonly layout: HistoryLayout;
  private rows: Progress['rows'] = [];
  private frameCost = 0;

  constructor(loaded: LoadedCase, solver: Solver) {
    this.loaded = loaded;
    this.solver = solver;
    this.schedule = new Schedule(solver, loaded.stop, loaded.output.every);
    this.layout = historyLayout(loaded);
    this.record();
  }

  advance(mostSteps: number): Progress {
    const { schedule } = this;
    const deadline = performance.now() + Math.max(PACE.least, PACE.perFrameCost * this.frameCost);
    const share = schedule.progress + 1 / LEAST_FRAMES;
    try {
      for (let taken = 0; taken < mostSteps && !schedule.status; taken++) {
        this.record(schedule.step());
        if (schedule.frameDue || schedule.progress > share || performance.now() > deadline) break;
      }
      if (schedule.status) schedule.checkResults();
    } catch (error) {
      const { message, cause = error } = error as Error;
      return { ...this.report('failed', message), fault: cause instanceof CaseError ? faultOf(cause) : undefined };
    }
    return this.report(schedule.status);
  }

  private record(report?: StepReport): void {
    this.rows.push(historyRow(this.layout, this.solver, report));
  }

  private wallTable(name: string): History {
    const { samples, columns } = boundaryTable(this.loaded, this.solver, name);
    return parseCsv(samplesCsv(samples, columns));
  }

  private report(status?: Status, error?: string): Progress {
    const { solver, schedule, layout } = this;
    const started = performance.now();
    const grid = makeGrid(solver.frame());
    this.frameCost = performance.now() - started;
    const summary = status && summarize(solver, status, { ...layout, error });
    const walls = new Map(layout.reference && layout.forces.map((name) => [name, this.wallTable(name)]));
    return { grid, walls, at: schedule.clock, done: schedule.progress, rows: this.rows.splice(0), summary };
  }
}

export type SolverTasks = {
  /** Those of the root mesh, which refinement never moves. */
  boundaries(source: CaseText): Promise<RootBoundaries>;
  /** Throws at the case's first fault. */
  start(source: CaseText): Promise<Setup>;
  advance(mostSteps: number): Progress;
  /** Nothing if the solver has left that step behind. */
  stencils(step: number | undefined, cell: number): CellStencils | undefined;
};

/** The work of a worker that holds one solver. */
export function solverTasks(): SolverTasks {
  let run: Run;
  return {
    async boundaries({ name, text, files }) {
      return rootBoundariesOf(await buildCaseMesh(readYaml(text, name), { readFile: readerOf(files) }));
    },

    async start(source) {
      const loaded = await load(source);
      refuseTooLarge(loaded.problem);
      const warnings = [...loaded.warnings];
      const { cores } = browserPlatform;
      const solver = await Solver.create(loaded.problem, {
        backend: 'wasm',
        platform: browserPlatform,
        // One core of many is left to the page.
        threads: Math.min(MOST_THREADS, cores > 2 ? cores - 1 : cores),
        notice: (line) => warnings.push(line),
      });
      run = new Run(loaded, solver);
      const { reconstruction, order } = loaded.problem.scheme;
      const columns = historyColumns(run.layout);
      const { mesh } = loaded.problem;
      const boundaries = mesh.dimension === 3 ? rootBoundariesOf(mesh) : undefined;
      return {
        ...run.advance(0),
        columns,
        threads: solver.threads,
        scheme: { reconstruction, order },
        warnings,
        boundaries,
      };
    },

    advance: (mostSteps) => run.advance(mostSteps),
    stencils: (step, cell) => (run.solver.steps === step ? run.solver.stencilsOf(cell) : undefined),
  };
}
