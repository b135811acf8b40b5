import { readFileSync, existsSync } from 'node:fs';
import type { LoadedCase } from '../case/loaded.ts';
import { parseCsv } from '../output/csv.ts';
import { pvdText } from '../output/pvd.ts';
import { numbered, patternOf, RUN_FILES, seriesFile } from '../output/run-files.ts';
import { boundaryTable, samplesCsv } from '../output/samples.ts';
import type { StepReport } from '../solver/results.ts';
import type { Backlog } from './backlog.ts';
import { isRowDue, sampleLines, tableLayouts, takeFrame, type TableLayout } from './contents.ts';
import type { Content } from './file-content.ts';
import type { Folder } from './folder.ts';
import { type FrameEntry, type Inventory, type Stamp, stampOf } from './inventory.ts';
import { FRAME_FILE, type OutputPlan } from './plan.ts';
import { type Painter, type RenderedFrame, renderFrame } from './render.ts';
import { stepOf, Table } from './table.ts';
import type { RunSolver } from './run-solver.ts';

/** Writes a solver's results into a run folder. */
export class Recorder {
  /** Those from `framesWritten` on wait in the backlog. */
  private readonly frames: FrameEntry[];
  private framesWritten: number;
  private readonly backlog: Backlog;
  private readonly folder: Folder;
  private readonly loaded: LoadedCase;
  private readonly plan: OutputPlan;
  private readonly solver: RunSolver;
  private readonly painter: Painter | undefined;
  private readonly tables: { table: Table; row: TableLayout['row'] }[];
  /** By the file that lists them, the frames that have a VTU file of that series: the output may have changed at a resume. */
  private readonly series: Map<string, { frame: number; file: string }[]>;

  /** Goes on from `frames`, and drops the rows beyond `lastRows` or else the solver's step. Without a painter, no pictures. */
  constructor(
    folder: Folder,
    plan: OutputPlan,
    solver: RunSolver,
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
    this.series = new Map(plan.frameFiles.map((pattern) => [seriesFile(pattern), []]));
    frames.forEach(({ files }, index) => {
      const unlisted = numbered(FRAME_FILE, index);
      this.enlist(index, files ? Object.keys(files) : existsSync(folder.file(unlisted)) ? [unlisted] : []);
    });
    for (const name of this.series.keys()) this.writeSeries(name);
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
    if (loaded.output.formats.includes('csv')) folder.writeBy(RUN_FILES.final, solver.writeCsv);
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
    this.folder.hold();
    const { order, files, written } = takeFrame(plan, solver, this.frames.length, this.folder.path);
    const renderHere = (): RenderedFrame | undefined => order && renderFrame(order, painter);
    const writing = (rendered?: RenderedFrame) => (): void => this.writeFrame(files(rendered), written);
    const errand = order && (solver.delegate(order) as Promise<RenderedFrame> | undefined);
    const work = errand ? errand.catch(renderHere).then(writing) : writing(renderHere());
    this.frames.push({ step: solver.steps, time: solver.time });
    this.backlog.add(work);
  }

  private writeFrame(files: readonly [name: string, content: Content][], written: Record<string, Stamp>): void {
    const index = this.framesWritten;
    for (const name of Object.keys(written)) this.folder.noteWritten(name);
    for (const [name, content] of files) this.folder.write(name, content);
    const stamps = Object.fromEntries(files.map(([name, content]) => [name, stampOf(content)]));
    this.frames[index].files = { ...stamps, ...written };
    this.framesWritten++;
    this.flush();
    for (const name of this.enlist(index, Object.keys(stamps))) this.writeSeries(name);
  }

  /** Adds a frame to the series of its VTU files, and gives their names. */
  private enlist(frame: number, names: readonly string[]): string[] {
    return names
      .filter((file) => /^[^/]*\.p?vtu$/.test(file))
      .map((file) => {
        const name = seriesFile(patternOf(file).pattern);
        if (!this.series.get(name)?.push({ frame, file })) this.series.set(name, [{ frame, file }]);
        return name;
      });
  }

  private writeSeries(name: string): void {
    const clock = this.loaded.stop.steady ? 'step' : 'time';
    const entries = this.series.get(name)!.map(({ frame, file }) => ({ at: this.frames[frame][clock], file }));
    if (entries.length === 0) this.folder.remove([name]);
    else this.folder.write(name, pvdText(entries));
  }
}
