import { readFileSync, existsSync } from 'node:fs';
import type { LoadedCase } from '../case/loaded.ts';
import { parseCsv } from '../output/csv.ts';
import { frameCsv } from '../output/frame-files.ts';
import { pvdText } from '../output/pvd.ts';
import { numbered, patternOf, RUN_FILES, seriesFile } from '../output/run-files.ts';
import { boundaryTable, samplesCsv } from '../output/samples.ts';
import type { StepReport } from '../solver/results.ts';
import type { Solver } from '../solver/solver.ts';
import type { Backlog } from './backlog.ts';
import { isRowDue, sampleLines, tableLayouts, takeFrame, type TableLayout } from './contents.ts';
import type { Content } from './files.ts';
import type { Folder } from './folder.ts';
import { type FrameEntry, type Inventory, stampOf } from './inventory.ts';
import { FRAME_FILE, type OutputPlan } from './plan.ts';
import { type Painter, type RenderedFrame, renderFrame } from './render.ts';
import { stepOf, Table } from './table.ts';

/** Writes a solver's results into a run folder. */
export class Recorder {
  /** Those from `framesWritten` on wait in the backlog. */
  private readonly frames: FrameEntry[];
  private framesWritten: number;
  private readonly backlog: Backlog;
  private readonly folder: Folder;
  private readonly loaded: LoadedCase;
  private readonly plan: OutputPlan;
  private readonly solver: Solver;
  private readonly painter: Painter | undefined;
  private readonly tables: { table: Table; row: TableLayout['row'] }[];
  /** By pattern, the frames that have such a VTU file: the output may have changed at a resume. */
  private readonly series: Map<string, number[]>;

  /** Goes on from `frames`, and drops the rows beyond `lastRows` or else the solver's step. Without a painter, no pictures. */
  constructor(
    folder: Folder,
    plan: OutputPlan,
    solver: Solver,
    { frames, lastRows }: Pick<Inventory, 'frames' | 'lastRows'>,
    backlog: Backlog,
    painter?: Painter,
  ) {
    this.folder = folder;
    this.loaded = plan.loaded;
    this.plan = plan;
    this.solver = solver;
    this.frames = frames;
    this.framesWritten = frames.length;
    this.backlog = backlog;
    this.painter = painter;
    this.tables = tableLayouts(plan.loaded).map(({ name, columns, row }) => {
      const lastRow = lastRows?.[name];
      return { row, table: new Table(folder, name, columns, lastRow ? stepOf(lastRow) : solver.steps) };
    });
    this.series = new Map(plan.frameFiles.map((pattern) => [pattern, []]));
    frames.forEach(({ files }, index) => {
      const unlisted = numbered(FRAME_FILE, index);
      this.enlist(index, files ? Object.keys(files) : existsSync(folder.file(unlisted)) ? [unlisted] : []);
    });
    for (const pattern of this.series.keys()) this.writeSeries(pattern);
  }

  get lastRows(): Inventory['lastRows'] {
    return Object.fromEntries(this.tables.map(({ table }) => [table.name, table.lastRow]));
  }

  /** Records the present state as far as it is due and not yet recorded. */
  record(report: StepReport | undefined, frameDue: boolean): void {
    const { steps } = this.solver;
    if (frameDue || isRowDue(this.loaded, steps)) {
      for (const { table, row } of this.tables) if (table.lastStep < steps) table.add(row(this.solver, report));
    }
    if (frameDue && this.frames.at(-1)?.step !== steps) this.addFrame();
  }

  /** After the backlog has failed: takes back the frames that were not written, and gives the first of them. */
  withdrawUnwritten(): FrameEntry | undefined {
    return this.frames.splice(this.framesWritten)[0];
  }

  flush(): void {
    for (const { table } of this.tables) table.flush();
  }

  /** The files that describe the state at which the run stops. */
  writeClosing(): void {
    const { folder, loaded, plan, solver, painter } = this;
    const { primitives } = loaded.problem.equations;
    if (loaded.output.formats.includes('csv')) folder.write(RUN_FILES.final, frameCsv(solver.frame()));
    sampleLines(loaded, solver).forEach((samples, k) => {
      folder.write(`${plan.lines[k]}.csv`, samplesCsv(samples, primitives));
      if (painter) folder.write(`${plan.lines[k]}.png`, painter.paintLine(plan, solver, k, samples));
    });
    loaded.output.forces.forEach((name, k) => {
      const { samples, columns } = boundaryTable(loaded, solver, name);
      folder.write(`${plan.boundaries[k]}.csv`, samplesCsv(samples, columns));
      if (painter)
        folder.write(`${plan.boundaries[k]}.png`, painter.paintBoundary(plan, solver, name, samples, columns));
    });
    if (painter && (loaded.stop.steady || loaded.output.forces.length > 0)) {
      const history = parseCsv(readFileSync(folder.file(RUN_FILES.history), 'utf8'));
      folder.write(RUN_FILES.historyPlot, painter.paintHistory(plan, solver, history));
    }
  }

  /** A worker renders the frame if one is free, and this thread if none is or the worker fails. */
  private addFrame(): void {
    const { plan, solver, painter } = this;
    const { order, files } = takeFrame(plan, solver, this.frames.length);
    const renderHere = (): RenderedFrame | undefined => order && renderFrame(order, painter);
    const writing = (rendered?: RenderedFrame) => (): void => this.writeFrame(files(rendered));
    const errand = order && (solver.delegate(order) as Promise<RenderedFrame> | undefined);
    const work = errand ? errand.catch(renderHere).then(writing) : writing(renderHere());
    this.frames.push({ step: solver.steps, time: solver.time });
    this.backlog.add(work);
  }

  private writeFrame(files: readonly [name: string, content: Content][]): void {
    const index = this.framesWritten;
    for (const [name, content] of files) this.folder.write(name, content);
    this.frames[index].files = Object.fromEntries(files.map(([name, content]) => [name, stampOf(content)]));
    this.framesWritten++;
    this.flush();
    for (const pattern of this.enlist(index, Object.keys(this.frames[index].files))) this.writeSeries(pattern);
  }

  /** Adds a frame to the series of its VTU files, and gives their patterns. */
  private enlist(index: number, names: readonly string[]): string[] {
    const patterns = names.filter((name) => name.endsWith('.vtu')).map((name) => patternOf(name).pattern);
    for (const pattern of patterns) if (!this.series.get(pattern)?.push(index)) this.series.set(pattern, [index]);
    return patterns;
  }

  private writeSeries(pattern: string): void {
    const clock = this.loaded.stop.steady ? 'step' : 'time';
    const entries = this.series
      .get(pattern)!
      .map((frame) => ({ at: this.frames[frame][clock], file: numbered(pattern, frame) }));
    if (entries.length === 0) this.folder.remove([seriesFile(pattern)]);
    else this.folder.write(seriesFile(pattern), pvdText(entries));
  }
}
