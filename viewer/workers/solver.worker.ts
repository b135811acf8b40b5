import { buildCaseMesh } from '../../src/case/build.ts';
import { CaseError } from '../../src/case/case-error.ts';
import { baseName } from '../../src/case/files.ts';
import type { LoadedCase, ReadFile } from '../../src/case/loaded.ts';
import { parseCase } from '../../src/case/parse.ts';
import { readYaml } from '../../src/case/yaml.ts';
import { InputError } from '../../src/errors.ts';
import { historyColumns, historyRow, type HistoryLayout } from '../../src/output/history.ts';
import { summarize, type Summary } from '../../src/output/summary.ts';
import { browserPlatform } from '../../src/parallel/platform.browser.ts';
import type { SchemeOptions } from '../../src/scheme/options.ts';
import type { CellStencils, StepReport } from '../../src/solver/results.ts';
import { Schedule, type Status } from '../../src/solver/schedule.ts';
import { Solver } from '../../src/solver/solver.ts';
import { boundariesOf, type Boundary } from '../geometry/boundaries.ts';
import { makeSheet, type Sheet } from '../geometry/sheet.ts';
import { readBytes, type Files } from '../sources/files.ts';
import { answer, faultOf, type Fault } from './remote.ts';

export interface CaseText {
  name: string;
  text: string;
  files: Files;
}

/** What has happened since the last report. */
export interface Progress {
  sheet: Sheet;
  /** What `output.every` counts. */
  at: number;
  /** The share of the run that is done. */
  done: number;
  /** New rows of the history. */
  rows: (number | undefined)[][];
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
}

/** Steps go on for at least this many milliseconds between frames, and for this many times what a frame costs. */
const PACE = { least: 80, perFrameCost: 5 };
/** A run gives at least about this many frames, however fast it is. */
const LEAST_FRAMES = 60;
const MOST_THREADS = 8;

function readerOf(files: Files): ReadFile {
  return (path) => {
    const file = files.get(path) ?? [...files].findLast(([known]) => baseName(known) === baseName(path))?.[1];
    if (!file) throw new InputError(`The page has no file "${path}". Drop it here together with the case.`);
    return readBytes(file, path);
  };
}

function load({ name, text, files }: CaseText): Promise<LoadedCase> {
  return parseCase(text, { name, readFile: readerOf(files) });
}

class Run {
  private readonly schedule: Schedule;
  readonly solver: Solver;
  readonly layout: HistoryLayout;
  private rows: Progress['rows'] = [];
  private frameCost = 0;

  constructor(loaded: LoadedCase, solver: Solver) {
    const { problem, stop, output } = loaded;
    this.solver = solver;
    this.schedule = new Schedule(solver, stop, output.every);
    this.layout = {
      maxLevel: problem.adapt.maxLevel ?? 0,
      conserved: problem.equations.conserved,
      steady: stop.steady !== undefined,
      forces: output.forces,
    };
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
    const { solver, layout } = this;
    const entry = {
      step: solver.steps,
      time: solver.time,
      report,
      cellsPerLevel: solver.cellsPerLevel(),
      totals: solver.totals(),
      forces: layout.forces.map((name) => solver.forces(name)),
    };
    this.rows.push(historyRow(layout, entry));
  }

  private report(status?: Status, error?: string): Progress {
    const { solver, schedule, layout } = this;
    const started = performance.now();
    const sheet = makeSheet(solver.frame());
    this.frameCost = performance.now() - started;
    const summary = status && summarize(solver, status, { conserved: layout.conserved, forces: layout.forces, error });
    return { sheet, at: schedule.clock, done: schedule.progress, rows: this.rows.splice(0), summary };
  }
}

let run: Run;

const tasks = {
  /** Gives the case's warnings, and throws at its first fault. */
  async check(source: CaseText): Promise<readonly string[]> {
    return (await load(source)).warnings;
  },

  /** Those of the root mesh, which refinement never moves. */
  async boundaries({ name, text, files }: CaseText): Promise<Boundary[]> {
    return boundariesOf(await buildCaseMesh(readYaml(text, name), { readFile: readerOf(files) }));
  },

  async start(source: CaseText): Promise<Setup> {
    const loaded = await load(source);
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
    return { ...run.advance(0), columns, threads: solver.threads, scheme: { reconstruction, order }, warnings };
  },

  advance: (mostSteps: number): Progress => run.advance(mostSteps),

  /** Nothing if the solver has left that step behind. */
  stencils: (step: number | undefined, cell: number): CellStencils | undefined =>
    run.solver.steps === step ? run.solver.stencilsOf(cell) : undefined,
};

export type SolverTasks = typeof tasks;
answer(tasks);
