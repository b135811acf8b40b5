import { readFileSync, existsSync } from 'node:fs';
import type { LoadedCase } from '../case/loaded.ts';
import { parseCsv } from '../output/csv.ts';
import { frameCsv } from '../output/frame-files.ts';
import { historyColumns, historyRow, type HistoryLayout } from '../output/history.ts';
import { pvdText } from '../output/pvd.ts';
import { numbered, RUN_FILES } from '../output/run-files.ts';
import { sampleBoundary, sampleLine, samplesCsv, type Samples } from '../output/samples.ts';
import type { StepReport } from '../solver/results.ts';
import type { Solver } from '../solver/solver.ts';
import type { Backlog } from './backlog.ts';
import type { Ledger } from './checkpoint-format.ts';
import type { Folder } from './folder.ts';
import { FRAME_FILE, type OutputPlan } from './plan.ts';
import { type FrameOrder, type Painter, type RenderedFrame, renderFrame } from './render.ts';
import { Table } from './table.ts';

/** Tables get a row every step at first, and fewer in a long run: forces and probes cost a good part of a step. */
function rowInterval(step: number, steady: boolean): number {
  return step <= (steady ? 200 : 2000) ? 1 : step <= 200_000 ? 10 : 100;
}

/** Writes a solver's results into a run folder. */
export class Recorder {
  /** Those from `framesWritten` on wait in the backlog. */
  private readonly frames: Ledger['frames'];
  private framesWritten: number;
  private readonly backlog: Backlog;
  private readonly folder: Folder;
  private readonly loaded: LoadedCase;
  private readonly plan: OutputPlan;
  private readonly solver: Solver;
  private readonly painter: Painter | undefined;
  private readonly layout: HistoryLayout;
  private readonly history: Table;
  private readonly probes: Table | undefined;
  /** The frames that have a VTU file: `output.formats` may have changed at a resume. */
  private readonly series: number[];

  /** Goes on from `frames`, and drops the rows that lie beyond the solver's step. Without a painter, no pictures. */
  constructor(
    folder: Folder,
    plan: OutputPlan,
    solver: Solver,
    frames: Ledger['frames'],
    backlog: Backlog,
    painter?: Painter,
  ) {
    const { problem, output, stop } = plan.loaded;
    const { conserved, primitives } = problem.equations;
    this.folder = folder;
    this.loaded = plan.loaded;
    this.plan = plan;
    this.solver = solver;
    this.frames = frames;
    this.framesWritten = frames.length;
    this.backlog = backlog;
    this.painter = painter;
    this.layout = { maxLevel: problem.adapt.maxLevel ?? 0, conserved, steady: !!stop.steady, forces: output.forces };
    this.history = new Table(folder.file(RUN_FILES.history), historyColumns(this.layout), solver.steps);
    const probed = output.probes.flatMap(({ name }) => primitives.map((variable) => `${name}_${variable}`));
    if (probed.length > 0)
      this.probes = new Table(folder.file(RUN_FILES.probes), ['step', 'time', ...probed], solver.steps);
    this.series = [...frames.keys()].filter((frame) => existsSync(folder.file(numbered(FRAME_FILE, frame))));
    this.writeSeries();
  }

  /** Records the present state as far as it is due and not yet recorded. */
  record(report: StepReport | undefined, frameDue: boolean): void {
    const { steps } = this.solver;
    if (frameDue || steps % rowInterval(steps, this.layout.steady) === 0) this.addRows(report);
    if (frameDue && this.frames.at(-1)?.step !== steps) this.takeFrame();
  }

  /** After the backlog has failed: takes back the frames that were not written, and gives the first of them. */
  withdrawUnwritten(): Ledger['frames'][number] | undefined {
    return this.frames.splice(this.framesWritten)[0];
  }

  flush(): void {
    this.history.flush();
    this.probes?.flush();
  }

  /** The files that describe the state at which the run stops. */
  writeClosing(): void {
    const { folder, loaded, plan, solver, painter } = this;
    const { primitives } = loaded.problem.equations;
    if (loaded.output.formats.includes('csv')) folder.write(RUN_FILES.final, frameCsv(solver.frame()));
    this.sampleLines().forEach((samples, k) => {
      folder.write(`${plan.lines[k]}.csv`, samplesCsv(samples, primitives));
      if (painter) folder.write(`${plan.lines[k]}.png`, painter.paintLine(plan, solver, k, samples));
    });
    loaded.output.forces.forEach((name, k) => {
      const samples = sampleBoundary(solver.alongBoundary(name));
      folder.write(`${plan.boundaries[k]}.csv`, samplesCsv(samples, primitives));
      if (painter) folder.write(`${plan.boundaries[k]}.png`, painter.paintBoundary(plan, solver, name, samples));
    });
    if (painter && (loaded.stop.steady || loaded.output.forces.length > 0)) {
      const history = parseCsv(readFileSync(folder.file(RUN_FILES.history), 'utf8'));
      folder.write(RUN_FILES.historyPlot, painter.paintHistory(plan, solver, history));
    }
  }

  private addRows(report: StepReport | undefined): void {
    const { solver, layout, history, probes } = this;
    const { steps: step, time } = solver;
    if (history.lastStep < step) {
      const forces = layout.forces.map((name) => solver.forces(name));
      const cellsPerLevel = solver.cellsPerLevel();
      history.add(historyRow(layout, { step, time, report, cellsPerLevel, totals: solver.totals(), forces }));
    }
    if (probes && probes.lastStep < step) {
      const { output, problem } = this.loaded;
      const missing = problem.equations.primitives.map(() => undefined);
      probes.add([
        step,
        time,
        ...output.probes.flatMap<number | undefined>(({ at }) => solver.sample(...at) ?? missing),
      ]);
    }
  }

  private sampleLines(): Samples[] {
    const { output, problem } = this.loaded;
    return output.lines.map((line) => sampleLine((x, y) => this.solver.sample(x, y), line, problem.mesh.dimension));
  }

  /** A worker renders the frame if one is free, and this thread if none is or the worker fails. */
  private takeFrame(): void {
    const { loaded, plan, solver, painter } = this;
    const { problem, output } = loaded;
    const lines = output.every === undefined ? [] : this.sampleLines();
    const tables = lines.map((samples) => samplesCsv(samples, problem.equations.primitives));
    const withVtu = output.formats.includes('vtu');
    const order: FrameOrder | undefined =
      withVtu || painter
        ? { frame: solver.frame(), withVtu, pictures: painter && plan.picturesAt(solver.steps) }
        : undefined;
    const renderHere = (): RenderedFrame => (order ? renderFrame(order, painter) : { pictures: [] });
    const writing = (rendered: RenderedFrame) => (): void => this.writeFrame(rendered, tables);
    const errand = order && (solver.delegate(order) as Promise<RenderedFrame> | undefined);
    const work = errand ? errand.catch(renderHere).then(writing) : writing(renderHere());
    this.frames.push({ step: solver.steps, time: solver.time });
    this.backlog.add(work);
  }

  private writeFrame({ vtu, pictures }: RenderedFrame, lineTables: readonly string[]): void {
    const { folder, plan, framesWritten: index } = this;
    if (vtu) folder.write(numbered(FRAME_FILE, index), vtu);
    for (const { field, closeUp, png } of pictures) folder.write(numbered(plan.picture(field, closeUp), index), png);
    lineTables.forEach((table, k) => folder.write(numbered(`${plan.lines[k]}-#.csv`, index), table));
    this.framesWritten++;
    this.flush();
    if (!vtu) return;
    this.series.push(index);
    this.writeSeries();
  }

  private writeSeries(): void {
    if (this.series.length === 0) return this.folder.remove([RUN_FILES.series]);
    const clock = this.loaded.stop.steady ? 'step' : 'time';
    const entries = this.series.map((frame) => ({ at: this.frames[frame][clock], file: numbered(FRAME_FILE, frame) }));
    this.folder.write(RUN_FILES.series, pvdText(entries));
  }
}
