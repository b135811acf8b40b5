import type { Summary } from '../../src/output/summary.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import { faultOf, type Fault } from '../faults.ts';
import type { RootBoundaries } from '../geometry/boundaries.ts';
import type { Grid } from '../geometry/grid.ts';
import { memo } from '../memo.ts';
import type { Remote } from '../workers/remote.ts';
import type { CaseText, Progress, Setup, SolverTasks } from '../workers/solver-tasks.ts';
import { meaningOf } from './case-text.ts';
import { thinOut, type LiveFrame } from './live-frames.ts';
import {
  DISCONNECTED,
  statusOfSummary,
  type FrameRef,
  type History,
  type Source,
  type Status,
  type Walls,
} from './source.ts';
import { StencilFinder } from './stencil-finder.ts';
import { startSolver } from './workers.ts';

/** A worker with one version of the text. */
interface Draft {
  worker: Remote<SolverTasks>;
  text: string;
  /** Once its solver is ready. */
  setup?: Setup;
}

/** The solver whose frames are on show. */
interface Current extends Omit<Draft, 'setup'>, Pick<Setup, 'scheme' | 'threads' | 'warnings'> {
  meaning?: string;
  /** Whether its worker is taking steps. */
  busy?: boolean;
  /** Whether its worker failed, and can take no more. */
  lost?: boolean;
}

/**
 * A case that is solved in a worker. Each version of its text is prepared in a new worker, which finds all its faults
 * and can always be stopped. It takes the place of a run only when the user asks for that.
 */
export class LiveRun implements Source {
  title: string;
  readonly original: CaseText;
  text: string;
  frames: readonly LiveFrame[] = [];
  held?: FrameRef;
  boundaries?: RootBoundaries;
  history?: History;
  walls?: Walls;
  summary?: Summary;
  /** Of the present text. */
  fault?: Fault;
  /** The share of the run that is done. */
  done = 0;
  /** Also while the case is still being prepared for the run. */
  running = false;
  onChange = (): void => {};
  /** Called when an edit has moved the bounds of the mesh. */
  onNewDomain = (): void => {};
  private current?: Current;
  private draft?: Draft;
  /** Whether the user has asked for the draft to take over. */
  private restarting = false;
  /** Steps that were asked for and are still to be taken. */
  private owed = 0;
  private bounds?: readonly number[];
  private columns: [string, number[]][] = [];
  private readonly finder = new StencilFinder();
  private readonly meaningOf = memo(meaningOf);

  constructor(title: string, original: CaseText, text = original.text) {
    this.title = title;
    this.original = original;
    this.text = text;
    this.prepare();
  }

  /** Whether the text says something else than the one that the frames come from. */
  get changed(): boolean {
    const { current, text } = this;
    if (current?.text === text) return false;
    return current?.meaning === undefined || current.meaning !== this.meaningOf(text);
  }

  get preparing(): boolean {
    return this.draft !== undefined && !this.draft.setup;
  }

  /** Whether there is more to lose than an initial state. */
  get begun(): boolean {
    return this.frames.length > 1 || Boolean(this.current?.busy);
  }

  /** Whether the run on show can take no more steps. */
  get over(): boolean {
    return !this.restarting && Boolean(this.summary ?? this.current?.lost);
  }

  get warnings(): readonly string[] {
    return (this.changed ? this.draft?.setup : this.current)?.warnings ?? [];
  }

  get status(): Status {
    const { current, fault } = this;
    if (this.preparing && (this.restarting || !this.begun)) return { label: 'preparing', tone: 'busy' };
    if (current && this.running)
      return { label: `running on ${current.threads} thread${current.threads > 1 ? 's' : ''}`, tone: 'busy' };
    if (fault?.blame === 'server') return DISCONNECTED;
    if (fault?.blame === 'other') return { label: 'cannot run', tone: 'bad', detail: fault.message };
    if (fault)
      return { label: 'fault in the case', tone: 'bad', detail: current ? undefined : 'Mend the case to see it here.' };
    if (!current) return { label: 'cancelled', tone: 'quiet', detail: 'Cancelled. Edit the case, or press Run.' };
    if (this.summary) return statusOfSummary(this.summary);
    return { label: this.begun ? 'paused' : 'ready', tone: 'quiet' };
  }

  /** Shows the new initial state, unless that would throw a run away: then the text is only checked. */
  edit(text: string): void {
    if (text === this.text) return;
    this.text = text;
    this.fault = undefined;
    // A run that was asked for starts from the text as it was then. The new one is checked after that.
    if (!this.running && this.owed === 0) this.restarting = false;
    if (!this.restarting) this.check();
    this.onChange();
  }

  /** Goes back to the initial state of the present text. */
  reset(): void {
    this.running = false;
    this.owed = 0;
    this.restart();
  }

  /** Goes on with the run on show, or starts again if it is over or the text has changed. */
  run(): void {
    if (!this.changed && !this.over) return this.resume();
    this.running = true;
    this.restart();
  }

  /** Goes on with the run on show, whatever the text now says. */
  resume(): void {
    this.running = true;
    void this.advance();
    this.onChange();
  }

  pause(): void {
    this.running = false;
    this.onChange();
  }

  /** Takes one step of the run on show. Before a run has begun, that is the first step of the present text. */
  step(): void {
    this.running = false;
    if (!this.begun && this.changed && !this.restarting) {
      this.owed = 1;
      return this.restart();
    }
    if (!this.over) this.owed++;
    void this.advance();
    this.onChange();
  }

  /** Stops preparing. What is on show stays. */
  cancel(): void {
    this.dropDraft();
    if (this.restarting) this.halt();
    this.onChange();
  }

  async stencils(grid: Grid, cell: number): Promise<CellStencils> {
    const latest = !this.running && !this.current?.lost && grid === (await this.frames.at(-1)?.load());
    const own = latest ? await this.current?.worker.call('stencils', grid.step, cell) : undefined;
    return own ?? this.finder.find(grid, cell, this.current?.scheme);
  }

  close(): void {
    this.dropDraft();
    this.current?.worker.close();
    this.finder.close();
  }

  private halt(): void {
    this.running = this.restarting = false;
    this.owed = 0;
  }

  private dropDraft(): void {
    this.draft?.worker.close();
    this.draft = undefined;
  }

  private check(): void {
    if (this.changed) this.prepare();
    else this.dropDraft();
  }

  private restart(): void {
    this.restarting = true;
    this.fault = undefined;
    if (this.draft?.text !== this.text) this.prepare();
    else if (this.draft.setup) this.adopt(this.draft, this.draft.setup);
    this.onChange();
  }

  private prepare(): void {
    this.dropDraft();
    const draft: Draft = (this.draft = { worker: startSolver(), text: this.text });
    const succeed = (setup: Setup): void => {
      draft.setup = setup;
      if (this.restarting || !this.begun) this.adopt(draft, setup);
      this.onChange();
    };
    const fail = (error: unknown): void => {
      // A run that was asked for gets its chance with what has been typed since.
      if (draft.text !== this.text) return this.prepare();
      this.dropDraft();
      this.fault = faultOf(error);
      if (this.restarting) this.halt();
      this.onChange();
    };
    void draft.worker.call('start', { ...this.original, text: draft.text }).then(succeed, fail);
  }

  private adopt({ worker, text }: Draft, setup: Setup): void {
    const { scheme, threads, warnings, grid } = setup;
    const moved = this.bounds?.some((side, k) => side !== grid.bounds[k]);
    this.current?.worker.close();
    this.current = { worker, text, meaning: meaningOf(text), scheme, threads, warnings };
    this.draft = undefined;
    this.restarting = false;
    this.bounds = grid.bounds;
    this.boundaries = setup.boundaries;
    this.frames = [];
    this.columns = setup.columns.map((name) => [name, []]);
    this.take(setup);
    void this.advance();
    this.check();
    if (moved) this.onNewDomain();
  }

  private async advance(): Promise<void> {
    const { current } = this;
    if (!current || current.busy) return;
    current.busy = true;
    try {
      while (!this.restarting && (this.running || this.owed > 0)) {
        this.owed = this.running ? 0 : this.owed - 1;
        this.take(await current.worker.call('advance', this.running ? Infinity : 1));
        this.onChange();
      }
    } catch (error) {
      current.lost = true;
      this.fault = faultOf(error);
      if (!this.restarting) this.halt();
      this.onChange();
    }
    current.busy = false;
  }

  private take({ grid, at, done, rows, walls, summary, fault }: Progress): void {
    this.walls = walls;
    for (const row of rows) this.columns.forEach(([, values], k) => values.push(row[k] ?? NaN));
    this.history = new Map(this.columns);
    this.frames = thinOut([...this.frames, { at, cells: grid.cellCount, load: async () => grid }], this.held);
    this.done = done;
    this.summary = summary;
    if (fault && this.current!.text === this.text) this.fault = fault;
    if (summary && !this.restarting) this.halt();
  }
}
