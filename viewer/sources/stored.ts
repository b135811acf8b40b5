import { parse } from 'yaml';
import { STORED_CASE } from '../../src/case/store.ts';
import { InputError } from '../../src/errors.ts';
import type { SeriesEntry } from '../../src/output/pvd.ts';
import { boundaryStems, fileStems, RUN_FILES, seriesFile, sliceFiles } from '../../src/output/run-files.ts';
import type { Summary } from '../../src/output/summary.ts';
import { RECONSTRUCTIONS, type SchemeOptions } from '../../src/space/options.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import { faultOf, type Fault } from '../faults.ts';
import type { RootBoundaries } from '../geometry/boundaries.ts';
import type { Grid } from '../geometry/grid.ts';
import type { ReaderTasks } from '../workers/reader-tasks.ts';
import type { Remote } from '../workers/remote.ts';
import { readBytes, readText, type FileRef, type Files, type Folder } from './files.ts';
import {
  DISCONNECTED,
  statusOfSummary,
  type FrameRef,
  type History,
  type Walls,
  type Series,
  type Source,
  type Status,
} from './source.ts';
import { filesNamedIn } from './named-files.ts';
import { StencilFinder } from './stencil-finder.ts';
import { startReader, startSolver } from './workers.ts';

/** The frame on show and the next one, which playback asks for early. */
const FRAMES_HELD = 2;

const isPieced = (name: string): boolean => name.endsWith('.pvtu');

/** Mesh files or frames, shown one after the other. */
export class FileSeries implements Source {
  readonly title: string;
  frames: readonly FrameRef[];
  onChange = (): void => {};
  /** Where the pieces of a frame are looked for. */
  protected folder: Folder;
  protected scheme?: SchemeOptions;
  /** Settles when a frame has been read. Work that can wait for that leaves the processor to the first picture. */
  protected readonly firstRead = Promise.withResolvers<void>();
  private worker = startReader();
  private readonly finder = new StencilFinder();
  private readonly loaded = new Map<FrameRef, Promise<Grid>>();

  constructor(title: string, files: Files) {
    const all = [...files.keys()].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    const names = all.some(isPieced) ? all.filter(isPieced) : all;
    this.title = title;
    this.folder = files;
    this.frames = names.map((name, k) => this.frameOf(k, files.get(name), name));
  }

  stencils(grid: Grid, cell: number): Promise<CellStencils> {
    return this.finder.find(grid, cell, this.scheme);
  }

  close(): void {
    this.worker.close();
    this.finder.close();
  }

  /** A worker whose script did not load is started again. */
  protected get reader(): Remote<ReaderTasks> {
    if (this.worker.broken) {
      this.worker.close();
      this.worker = startReader();
    }
    return this.worker;
  }

  private async gridOf(file: FileRef, name: string): Promise<Grid> {
    if (!isPieced(name)) return this.reader.call('grid', file, name);
    const pieces = (await this.reader.call('pieces', file, name)).map((source): [FileRef, string] => {
      const path = name.slice(0, name.lastIndexOf('/') + 1) + source;
      const piece = this.folder.get(path);
      if (piece) return [piece, path];
      throw new InputError(`${name} names the piece ${source}, but there is no such file. Open the whole run folder.`);
    });
    return this.reader.call('joinedGrid', pieces);
  }

  protected frameOf(at: number, file: FileRef | undefined, name: string): FrameRef {
    const load = async (): Promise<Grid> => {
      if (!file) throw new InputError(`The series names the frame ${name}, but there is no such file.`);
      const grid = this.loaded.get(frame) ?? this.gridOf(file, name);
      this.loaded.set(frame, grid);
      if (this.loaded.size > FRAMES_HELD) this.loaded.delete(this.loaded.keys().next().value!);
      // A failure may pass, so it is not kept.
      grid.catch(() => this.loaded.delete(frame));
      return grid.finally(this.firstRead.resolve);
    };
    const frame = { at, load };
    return frame;
  }
}

const POLL_MILLISECONDS = 1000;

/** Nothing if the text is not a summary. */
function parseSummary(text: string): Summary | undefined {
  try {
    const summary = JSON.parse(text);
    return typeof summary.status === 'string' ? summary : undefined;
  } catch {
    return undefined;
  }
}

/** What decides the shape of stencils, from a resolved case. */
function parseScheme(text: string): SchemeOptions {
  const { reconstruction, order } = parse(text).scheme ?? {};
  return {
    reconstruction: RECONSTRUCTIONS.find((name) => name === reconstruction),
    order: Number.isInteger(order) ? order : undefined,
  };
}

/** The lists of frames that a run of this resolved case may have. */
function parseSeries(text: string): Omit<Series, 'shown'>[] {
  const names = Object.keys(parse(text).output?.slices ?? {});
  const slices = fileStems(names).map((stem, k) => ({
    file: seriesFile(sliceFiles(stem)),
    label: names[k],
    isSlice: true,
  }));
  return [{ file: RUN_FILES.series, label: 'Whole frames', isSlice: false }, ...slices];
}

/** A run folder. With `follow`, it is read again whenever it changes. */
export class RunFolder extends FileSeries {
  boundaries?: RootBoundaries;
  series: readonly Series[] = [];
  history?: History;
  walls?: Walls;
  summary?: Summary;
  status?: Status;
  private readonly list: () => Promise<Folder>;
  private readonly wanted: string;
  private possible: readonly Omit<Series, 'shown'>[] = [];
  private readonly follow: boolean;
  /** The version of each file that was last read. */
  private readonly seen = new Map<string, FileRef | undefined>();
  private framesByFile = new Map<FileRef | string, FrameRef>();
  private timer?: ReturnType<typeof setTimeout>;
  private summaryIsDamaged = false;
  private closed = false;

  constructor(
    title: string,
    list: () => Promise<Folder>,
    { follow = false, series = RUN_FILES.series as string } = {},
  ) {
    super(title, new Map());
    this.list = list;
    this.follow = follow;
    this.wanted = series;
    void this.poll();
  }

  override close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    super.close();
  }

  private async poll(): Promise<void> {
    const started = performance.now();
    const files = await this.list().catch((error: unknown) => {
      this.seen.clear();
      this.reportFault(faultOf(error));
    });
    if (files) await this.read(files);
    // A long history takes a while to read, and should leave the processor to the run.
    const pause = Math.max(POLL_MILLISECONDS, 10 * (performance.now() - started));
    const again = this.follow || this.status === DISCONNECTED;
    if (again && !this.closed) this.timer = setTimeout(() => void this.poll(), pause);
  }

  private async read(files: Folder): Promise<void> {
    this.folder = files;
    const reread = async (
      path: string,
      use: (file: FileRef | undefined, path: string) => unknown,
    ): Promise<boolean> => {
      const file = files.get(path);
      if (this.seen.has(path) && this.seen.get(path) === file) return false;
      this.seen.set(path, file);
      await use(file, path);
      return true;
    };
    const caseRead = Promise.allSettled([
      reread(STORED_CASE, async (file, path) => {
        if (!file) return;
        const text = await readText(file, path);
        this.scheme = parseScheme(text);
        this.possible = parseSeries(text);
        void this.findBoundaries(text, files);
      }),
    ]);
    // A run without whole frames opens on its first slice, which only its case names.
    if (!files.get(this.wanted)) await caseRead;
    const present = (): Omit<Series, 'shown'>[] => this.possible.filter(({ file }) => files.get(file));
    const series = files.get(this.wanted) ? this.wanted : (present()[0]?.file ?? this.wanted);
    const reads = await Promise.allSettled([
      reread(series, async (file, path) => {
        this.listFrames(file ? await this.reader.call('series', file, path) : [], files, series);
        this.onChange();
      }),
      reread(
        RUN_FILES.history,
        async (file, path) => (this.history = file ? await this.reader.call('table', file, path) : undefined),
      ),
      reread(RUN_FILES.summary, async (file, path) => {
        const bytes = file ? await readBytes(file, path) : undefined;
        this.summary = bytes && parseSummary(new TextDecoder().decode(bytes));
        this.summaryIsDamaged = bytes !== undefined && !this.summary;
        this.walls = await this.readWalls(files);
      }),
    ]);
    reads.push(...(await caseRead));
    this.series = present().map((each) => ({ ...each, shown: each.file === series }));
    const faults = reads.map((read) => (read.status === 'rejected' ? faultOf(read.reason) : undefined));
    // The frames can be shown without the other files.
    const fault = faults.find((each) => each?.blame === 'server') ?? faults[0];
    if (fault?.blame === 'server') this.seen.clear();
    if (fault) this.reportFault(fault);
    else if (reads.some((read) => read.status === 'rejected' || read.value)) this.report(this.judge());
  }

  /** They are written before the summary, which names them. */
  private async readWalls(files: Folder): Promise<Walls> {
    const [names, walls] = [Object.keys(this.summary?.loads ?? {}), new Map<string, History>()];
    for (const [k, stem] of boundaryStems(names).entries()) {
      const file = files.get(`${stem}.csv`);
      if (file) walls.set(names[k], await this.reader.call('table', file, `${stem}.csv`));
    }
    return walls;
  }

  /** Stored frames have no boundaries, so they come from the case's mesh. A mesh made by code gives none. */
  private async findBoundaries(text: string, folder: Folder): Promise<void> {
    await this.firstRead.promise;
    const worker = startSolver();
    const source = { name: STORED_CASE, text, files: filesNamedIn(text, folder) };
    this.boundaries = await worker.call('boundaries', source).catch(() => undefined);
    worker.close();
    this.onChange();
  }

  private listFrames(entries: readonly SeriesEntry[], files: Folder, series: string): void {
    const listed = entries.map(({ at, file: path }): [FileRef | string, FrameRef] => {
      const file = files.get(path);
      // A folder is not listed in one instant, so a new frame may be missing until the next look.
      if (!file) this.seen.delete(series);
      return [file ?? path, this.framesByFile.get(file ?? path) ?? this.frameOf(at, file, path)];
    });
    this.framesByFile = new Map(listed);
    this.frames = listed.map(([, frame]) => frame);
  }

  private judge(): Status | undefined {
    if (this.summaryIsDamaged) {
      const detail = `${RUN_FILES.summary} is damaged, so it is not known how the run ended. "shockmesh resume" writes it again.`;
      return { label: 'summary damaged', tone: 'bad', detail };
    }
    if (this.frames.length === 0 && (this.summary || !this.follow)) {
      const cure = 'Put vtu among output.formats in the case, and run it again.';
      return { label: 'no frames', tone: 'bad', detail: this.summary?.error ?? `This run has no frames. ${cure}` };
    }
    if (this.summary) return statusOfSummary(this.summary);
    return this.follow ? { label: 'following', tone: 'busy' } : undefined;
  }

  private reportFault({ blame, message }: Fault): void {
    const status: Status = blame === 'server' ? DISCONNECTED : { label: 'unreadable', tone: 'bad', detail: message };
    if (status.detail !== this.status?.detail) this.report(status);
  }

  private report(status: Status | undefined): void {
    this.status = status;
    this.onChange();
  }
}
