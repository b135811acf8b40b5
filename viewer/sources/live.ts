import type { Summary } from '../../src/output/summary.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import type { Sheet } from '../geometry/sheet.ts';
import { faultOf, type Fault, type Remote } from '../workers/remote.ts';
import type { CaseText, Progress, Setup, SolverTasks } from '../workers/solver.worker.ts';
import { statusOfSummary, type FrameRef, type History, type Source, type Status } from './source.ts';
import { StencilFinder } from './stencil-finder.ts';
import { startSolver } from './workers.ts';

/** Earlier frames are kept for playback, and thinned out to stay within these limits. */
const KEPT = { frames: 120, cells: 2_000_000 };

interface LiveFrame extends FrameRef {
  cells: number;
}

/** Drops the frames that are closest to their neighbours, never the first or the last. */
function thinOut(frames: LiveFrame[]): LiveFrame[] {
  const cells = (): number => frames.reduce((sum, frame) => sum + frame.cells, 0);
  while (frames.length > 2 && (frames.length > KEPT.frames || cells() > KEPT.cells)) {
    const gaps = frames.slice(2).map((next, k) => next.at - frames[k].at);
    frames.splice(1 + gaps.indexOf(Math.min(...gaps)), 1);
  }
  return frames;
}

/** A case that is solved in a worker. Each version of its text gets a new worker, which can always be stopped. */
export class LiveRun implements Source {
  readonly title: string;
  readonly original: CaseText;
  text: string;
  frames: readonly LiveFrame[] = [];
  history?: History;
  summary?: Summary;
  fault?: Fault;
  warnings: readonly string[] = [];
  /** The share of the run that is done. */
  done = 0;
  running = false;
  preparing = false;
  onChange = (): void => {};
  private solver?: { worker: Remote<SolverTasks>; text: string; setup: Pick<Setup, 'scheme' | 'threads'> };
  private candidate?: Remote<SolverTasks>;
  private starting = Promise.resolve(false);
  private advancing = false;
  private columns: [string, number[]][] = [];
  private readonly finder = new StencilFinder();

  constructor(title: string, original: CaseText, text = original.text) {
    this.title = title;
    this.original = original;
    this.text = text;
    void this.reset();
  }

  /** Whether the text differs from the one that the solver was started with. */
  get changed(): boolean {
    return this.solver?.text !== this.text;
  }

  get status(): Status {
    if (this.preparing) return { label: 'preparing', tone: 'busy' };
    if (!this.solver) return { label: 'fault in the case', tone: 'bad', detail: 'Mend the case to see it here.' };
    if (this.fault && !this.running) return { label: 'fault in the case', tone: 'bad' };
    if (this.summary) return statusOfSummary(this.summary);
    const { threads } = this.solver.setup;
    if (this.running) return { label: `running on ${threads} thread${threads > 1 ? 's' : ''}`, tone: 'busy' };
    return { label: this.frames.length > 1 ? 'paused' : 'ready', tone: 'quiet' };
  }

  /** Shows the new initial state, unless that would throw a run away: then the text is only checked. */
  async edit(text: string): Promise<void> {
    if (text === this.text) return;
    this.text = text;
    this.preparing = false;
    if (this.frames.length <= 1 && !this.running) return void (await this.reset());
    const warnings = await this.attempt((worker) => worker.call('check', { ...this.original, text }));
    this.candidate?.close();
    this.warnings = warnings ?? [];
    this.onChange();
  }

  /** Goes back to the initial state of the present text. Says whether it could. */
  reset(): Promise<boolean> {
    if (!this.preparing) this.starting = this.start(this.text);
    return this.starting;
  }

  async run(): Promise<void> {
    if ((this.changed || this.preparing || this.summary) && !(await this.reset())) return;
    this.running = true;
    this.onChange();
    await this.advance(Infinity);
  }

  pause(): void {
    this.running = false;
    this.onChange();
  }

  async step(): Promise<void> {
    if ((this.changed || this.preparing) && !(await this.reset())) return;
    this.pause();
    if (!this.summary) await this.advance(1);
  }

  async stencils(sheet: Sheet, cell: number): Promise<CellStencils> {
    const latest = !this.running && !this.preparing && sheet === (await this.frames.at(-1)?.load());
    const own = latest ? await this.solver?.worker.call('stencils', sheet.step, cell) : undefined;
    return own ?? this.finder.find(sheet, cell, this.solver?.setup.scheme);
  }

  close(): void {
    for (const part of [this.solver?.worker, this.candidate, this.finder]) part?.close();
  }

  private async start(text: string): Promise<boolean> {
    this.running = false;
    const started = this.attempt((worker) => worker.call('start', { ...this.original, text }));
    this.preparing = true;
    this.onChange();
    const setup = await started;
    if (setup) {
      this.solver?.worker.close();
      this.solver = { worker: this.candidate!, text, setup: { scheme: setup.scheme, threads: setup.threads } };
      this.candidate = undefined;
      this.advancing = false;
      this.frames = [];
      this.columns = setup.columns.map((name) => [name, []]);
      this.warnings = setup.warnings;
      this.take(setup);
    } else this.onChange();
    return setup !== undefined;
  }

  /** Runs a task in a new worker, and gives up the one before it if that is still at work. */
  private async attempt<T>(task: (worker: Remote<SolverTasks>) => Promise<T>): Promise<T | undefined> {
    this.candidate?.close();
    this.candidate = startSolver();
    try {
      const result = await task(this.candidate);
      this.fault = undefined;
      return result;
    } catch (error) {
      this.candidate.close();
      this.fault = faultOf(error);
      return undefined;
    } finally {
      this.preparing = false;
    }
  }

  private async advance(mostSteps: number): Promise<void> {
    if (this.advancing) return;
    this.advancing = true;
    try {
      do this.take(await this.solver!.worker.call('advance', this.running ? Infinity : mostSteps));
      while (this.running);
    } catch (error) {
      this.fault = faultOf(error);
      this.solver!.text = '';
      this.pause();
    }
    this.advancing = false;
  }

  private take({ sheet, at, done, rows, summary, fault }: Progress): void {
    for (const row of rows) this.columns.forEach(([, values], k) => values.push(row[k] ?? NaN));
    this.history = new Map(this.columns);
    this.frames = thinOut([...this.frames, { at, cells: sheet.cellCount, load: async () => sheet }]);
    this.done = done;
    this.summary = summary;
    if (fault && !this.changed) this.fault = fault;
    if (summary) this.running = false;
    this.onChange();
  }
}
