import { parse } from 'yaml';
import { STORED_CASE } from '../../src/case/store.ts';
import { InputError } from '../../src/errors.ts';
import { RUN_FILES } from '../../src/output/run-files.ts';
import type { Summary } from '../../src/output/summary.ts';
import { RECONSTRUCTIONS, type SchemeOptions } from '../../src/scheme/options.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import type { Boundary } from '../geometry/boundaries.ts';
import type { Sheet } from '../geometry/sheet.ts';
import { readText, type FileRef, type Files, type Folder } from './files.ts';
import { statusOfSummary, type FrameRef, type History, type Source, type Status } from './source.ts';
import { filesNamedIn } from './named-files.ts';
import { StencilFinder } from './stencil-finder.ts';
import { startReader, startSolver } from './workers.ts';

/** The frame on show and the next one, which playback asks for early. */
const FRAMES_HELD = 2;

/** Mesh files or frames, shown one after the other. */
export class FileSeries implements Source {
  readonly title: string;
  frames: readonly FrameRef[];
  onChange = (): void => {};
  protected readonly reader = startReader();
  protected scheme?: SchemeOptions;
  /** Settles when a frame has been read. Work that can wait for that leaves the processor to the first picture. */
  protected readonly firstRead = Promise.withResolvers<void>();
  private readonly finder = new StencilFinder();
  private readonly held = new Map<FrameRef, Promise<Sheet>>();

  constructor(title: string, files: Files) {
    const names = [...files.keys()].sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
    this.title = title;
    this.frames = names.map((name, k) => this.frameOf(k, files.get(name), name));
  }

  stencils(sheet: Sheet, cell: number): Promise<CellStencils> {
    return this.finder.find(sheet, cell, this.scheme);
  }

  close(): void {
    this.reader.close();
    this.finder.close();
  }

  protected frameOf(at: number, file: FileRef | undefined, name: string): FrameRef {
    const load = async (): Promise<Sheet> => {
      if (!file) throw new InputError(`The series names the frame ${name}, but there is no such file.`);
      if (!this.held.has(frame)) this.held.set(frame, this.reader.call('sheet', file, name));
      const sheet = this.held.get(frame)!;
      if (this.held.size > FRAMES_HELD) this.held.delete(this.held.keys().next().value!);
      return sheet.finally(this.firstRead.resolve);
    };
    const frame = { at, load };
    return frame;
  }
}

const POLL_MILLISECONDS = 1000;

function parseSeries(text: string, name: string): { at: number; path: string }[] {
  const xml = new DOMParser().parseFromString(text, 'application/xml');
  if (!xml.querySelector('VTKFile > Collection')) throw new InputError(`${name} is not a ParaView list of frames.`);
  return Array.from(xml.querySelectorAll('DataSet'), (entry, k) => ({
    at: Number(entry.getAttribute('timestep') ?? k),
    path: entry.getAttribute('file') ?? '',
  }));
}

/** What decides the shape of stencils, from a resolved case. */
function parseScheme(text: string): SchemeOptions {
  const { reconstruction, order } = parse(text).scheme ?? {};
  return {
    reconstruction: RECONSTRUCTIONS.find((name) => name === reconstruction),
    order: Number.isInteger(order) ? order : undefined,
  };
}

/** A run folder. With `follow`, it is read again whenever it changes. */
export class RunFolder extends FileSeries {
  boundaries?: readonly Boundary[];
  history?: History;
  summary?: Summary;
  status?: Status;
  private readonly list: () => Promise<Folder>;
  private readonly series: string;
  private readonly follow: boolean;
  /** The version of each file that was last read. */
  private readonly seen = new Map<string, FileRef | undefined>();
  private framesByFile = new Map<FileRef | string, FrameRef>();
  private timer?: ReturnType<typeof setTimeout>;
  private closed = false;

  constructor(
    title: string,
    list: () => Promise<Folder>,
    { follow = false, series = RUN_FILES.series as string } = {},
  ) {
    super(title, new Map());
    this.list = list;
    this.follow = follow;
    this.series = series;
    void this.poll();
  }

  override close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    super.close();
  }

  private async poll(): Promise<void> {
    const started = performance.now();
    const files = await this.list().catch(() => undefined);
    if (files) await this.read(files);
    else
      this.report({ label: 'disconnected', tone: 'bad', detail: 'The server has stopped. Start it again and reload.' });
    // A long history takes a while to read, and should leave the processor to the run.
    const pause = Math.max(POLL_MILLISECONDS, 10 * (performance.now() - started));
    if (files && this.follow && !this.closed) this.timer = setTimeout(() => void this.poll(), pause);
  }

  private async read(files: Folder): Promise<void> {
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
    const [series, ...others] = await Promise.allSettled([
      reread(this.series, async (file, path) => {
        const entries = file ? parseSeries(await readText(file, path), path) : [];
        this.listFrames(entries, files);
        this.onChange();
      }),
      reread(
        RUN_FILES.history,
        async (file, path) => (this.history = file ? await this.reader.call('table', file, path) : undefined),
      ),
      reread(RUN_FILES.summary, async (file, path) => (this.summary = file && JSON.parse(await readText(file, path)))),
      reread(STORED_CASE, async (file, path) => {
        if (!file) return;
        const text = await readText(file, path);
        this.scheme = parseScheme(text);
        void this.findBoundaries(text, files);
      }),
    ]);
    // The frames can be shown without the other files.
    if (series.status === 'rejected') this.report({ label: 'unreadable', tone: 'bad', detail: series.reason.message });
    else if (series.value || others.some((read) => read.status === 'fulfilled' && read.value))
      this.report(this.judge());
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

  private listFrames(entries: { at: number; path: string }[], files: Folder): void {
    const listed = entries.map(({ at, path }): [FileRef | string, FrameRef] => {
      const file = files.get(path);
      // A folder is not listed in one instant, so a new frame may be missing until the next look.
      if (!file) this.seen.delete(this.series);
      return [file ?? path, this.framesByFile.get(file ?? path) ?? this.frameOf(at, file, path)];
    });
    this.framesByFile = new Map(listed);
    this.frames = listed.map(([, frame]) => frame);
  }

  private judge(): Status | undefined {
    if (this.frames.length === 0 && (this.summary || !this.follow)) {
      const cure = 'Put vtu among output.formats in the case, and run it again.';
      return { label: 'no frames', tone: 'bad', detail: this.summary?.error ?? `This run has no frames. ${cure}` };
    }
    if (this.summary) return statusOfSummary(this.summary);
    return this.follow ? { label: 'following', tone: 'busy' } : undefined;
  }

  private report(status: Status | undefined): void {
    this.status = status;
    this.onChange();
  }
}
