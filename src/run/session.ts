import { RunError } from '../errors.ts';
import { RUN_FILES } from '../output/run-files.ts';
import { summarize, type Summary } from '../output/summary.ts';
import type { StepReport } from '../solver/results.ts';
import { nextMultiple, Schedule, type Status } from '../solver/schedule.ts';
import { Backlog } from './backlog.ts';
import type { Checkpoint } from './checkpoint/format.ts';
import type { Checkpoints } from './checkpoint/checkpoints.ts';
import { FailedRun, messageOf } from './failures.ts';
import { jsonText, WriteError } from './files.ts';
import { fingerprintOf, meshRecipeOf } from './checkpoint/fingerprint.ts';
import { type Folder, LostFolder } from './folder.ts';
import type { Inventory } from './inventory.ts';
import { createSolver, type Led, march } from './driver.ts';
import type { ControlOptions, RunResult } from './options.ts';
import type { PictureSeries } from './picture-series.ts';
import type { OutputPlan } from './plan.ts';
import { Recorder } from './recorder.ts';
import type { Painter } from './render.ts';
import type { RunSolver } from './run-solver.ts';

/** Without `output.checkpointEvery`, the wall time between checkpoints. */
const CHECKPOINT_MS = 120_000;
/** The least wall time between copies of the state in memory, and the greatest share of the run that they take. */
const COPY_MS = 2000;
const COPY_SHARE = 0.005;

export interface SessionParts extends Led {
  folder: Folder;
  checkpoints: Checkpoints;
  plan: OutputPlan;
  solver: RunSolver;
  /** From the checkpoint, when resuming. */
  inventory?: Inventory;
  /** When the set-up began, by `performance.now()`. */
  started: number;
}

function dated(message: string, { step, time }: { step: number; time: number }): string {
  return /(^|: )(At|In) (t = |step )/.test(message) ? message : `At t = ${time}, after step ${step}: ${message}`;
}

/** A run or a resumed run, from a ready solver to its summary. */
export class Session {
  private readonly parts: SessionParts;
  private readonly identity: Pick<Checkpoint, 'fingerprint' | 'meshRecipe'>;
  private readonly inventory: Inventory;
  /** The wall time and the solver's own time, in seconds, when the set-up ended. */
  private readonly ready: { wall: number; solver: number };
  /** Copies and checkpoints wait here for the frames before them, as they count those as written. */
  private readonly backlog = new Backlog();
  private solver: RunSolver;
  private schedule: Schedule;
  private painter: Painter | undefined;
  private recorder: Recorder | undefined;
  /** The step of the last checkpoint on disk, and when the last was taken. */
  private savedStep: number;
  private lastSave: { wall: number; clock: number };
  /** A state known to be whole, and when to take the next. */
  private copy!: Checkpoint;
  private nextCopyAt = 0;
  /** The last step that was completed. */
  private reached: { step: number; time: number };

  constructor(parts: SessionParts) {
    const { solver, plan, inventory, started } = parts;
    this.parts = parts;
    this.solver = solver;
    this.schedule = new Schedule(solver, plan.loaded.stop, plan.loaded.output.every);
    this.identity = { fingerprint: fingerprintOf(plan.loaded), meshRecipe: meshRecipeOf(plan.loaded) };
    this.inventory = inventory ?? { frames: [], seconds: { setup: 0, output: 0 } };
    this.ready = { wall: performance.now() / 1000, solver: this.solverSeconds() };
    this.inventory.seconds.setup += this.ready.wall - started / 1000;
    this.savedStep = inventory ? solver.steps : -1;
    this.lastSave = { wall: performance.now(), clock: this.schedule.clock };
    this.reached = { step: solver.steps, time: solver.time };
    this.takeCopy();
  }

  /** Throws a `RunError` if the run cannot go on, having saved what can be saved. */
  async run(options: ControlOptions): Promise<RunResult> {
    try {
      options.onReady?.();
      if (this.parts.plan.loaded.output.formats.includes('png')) this.painter = await import('./painter.ts');
      if (this.savedStep < 0) this.save(this.copy);
      const recorder = this.startRecording(this.inventory.lastRows);
      const status = await march(this.solver, this.schedule, options, {
        visit: (report) => this.visit(recorder, report),
        onStep: this.parts.plan.loaded.onStep,
        pause: () => {
          recorder.flush();
          this.backlog.flush();
        },
      });
      const series = status === 'interrupted' ? undefined : await this.releasedSeries();
      this.save();
      await this.writeLastState();
      const isWhole = (await series?.redraw(this.solver, options)) ?? true;
      return this.writeSummary(this.summary(isWhole ? status : 'interrupted'));
    } catch (error) {
      throw await this.fail(error);
    } finally {
      if (this.solver !== this.parts.solver) await this.solver.close();
    }
  }

  /** The run's series of pictures, if it has one, made ready to be drawn again. */
  private async releasedSeries(): Promise<PictureSeries | undefined> {
    const { folder, plan } = this.parts;
    if (plan.seriesFields.length === 0) return undefined;
    const series = new (await import('./picture-series.ts')).PictureSeries(folder, plan, this.inventory.frames);
    await this.backlog.finish();
    series.release();
    return series;
  }

  private startRecording(lastRows?: Inventory['lastRows']): Recorder {
    const { folder, plan } = this.parts;
    const { frames } = this.inventory;
    return (this.recorder = new Recorder(folder, plan, this.solver, { frames, lastRows }, this.backlog, this.painter));
  }

  private visit(recorder: Recorder, report?: StepReport): void {
    const { solver, schedule, lastSave } = this;
    const { checkpointEvery } = this.parts.plan.loaded.output;
    this.reached = { step: solver.steps, time: solver.time };
    recorder.record(report, schedule.frameDue);
    const now = performance.now();
    const due =
      checkpointEvery === undefined
        ? now - lastSave.wall > CHECKPOINT_MS
        : schedule.clock >= nextMultiple(lastSave.clock, checkpointEvery);
    if (due && !schedule.status) this.save();
    else if (now > this.nextCopyAt) this.takeCopy();
  }

  private takeCopy(): Checkpoint {
    const began = performance.now();
    this.schedule.checkState();
    const { steps: step, time, backend } = this.solver;
    const inventory: Inventory = {
      frames: [...this.inventory.frames],
      lastRows: (this.recorder ?? this.inventory).lastRows,
      seconds: this.seconds(),
      solverSeconds: this.solverSeconds(),
    };
    const checkpoint = { step, time, backend, ...this.identity, inventory, state: this.solver.save() };
    this.nextCopyAt = began + Math.max(COPY_MS, (performance.now() - began) / COPY_SHARE);
    this.backlog.add(() => (this.copy = checkpoint));
    return checkpoint;
  }

  /** The rows and frames that a checkpoint counts as written reach the disk before it does. */
  private save(checkpoint = this.takeCopy()): void {
    this.recorder?.flush();
    this.backlog.add(() => {
      this.parts.folder.sync();
      this.parts.checkpoints.save(checkpoint);
      this.savedStep = checkpoint.step;
    });
    this.lastSave = { wall: performance.now(), clock: this.schedule.clock };
  }

  /** Follows the checkpoint, so that a resumed run drops the extra frame of a run that was cut short. Ends with all on disk. */
  private async writeLastState(): Promise<void> {
    this.recorder?.record(undefined, true);
    await this.backlog.finish();
    this.recorder?.writeClosing();
  }

  /**
   * A step that ran out of memory or lost a thread may have stopped anywhere, even halfway through a change of mesh.
   * So a new solver takes the steps again, from the last copy to the last one that was completed.
   */
  private async replay(): Promise<void> {
    const { loaded } = this.parts.plan;
    const { threads, backend } = this.solver;
    await this.solver.close();
    this.solver = await createSolver(loaded, { threads, backend, ranks: this.parts.ranks }, { state: this.copy.state });
    this.schedule = new Schedule(this.solver, loaded.stop, loaded.output.every);
    while (this.solver.steps < this.reached.step) this.schedule.step();
    this.startRecording();
  }

  private async fail(error: unknown): Promise<RunError> {
    if (error instanceof LostFolder) return new RunError(dated(error.message, this.reached), { cause: error });
    const lines = [messageOf(error)];
    const succeeds = async (action: () => unknown): Promise<boolean> => {
      try {
        await action();
        return true;
      } catch (further) {
        if (!lines.join().includes(messageOf(further))) lines.push(messageOf(further));
        return false;
      }
    };
    const hasAllRows = await succeeds(() => this.recorder?.flush());
    await succeeds(() => this.backlog.finish());
    const lastDone = this.reached;
    // The run ends where its first unwritten frame was due, so that a resumed one writes it.
    this.reached = this.recorder?.withdrawUnwritten() ?? lastDone;
    lines[0] = dated(lines[0], error instanceof WriteError ? this.reached : lastDone);
    const isInPlace = error instanceof WriteError && this.solver.steps === this.reached.step;
    const isWhole = isInPlace || (await succeeds(() => this.replay()));
    // A run resumed from beyond the tables' last rows would leave a gap in them.
    if (hasAllRows) await succeeds(() => (isWhole ? this.save() : this.save(this.copy)));
    if (hasAllRows && isWhole) await succeeds(() => this.writeLastState());
    if (this.savedStep >= 0) lines.push(`The last good state saved is that of step ${this.savedStep}.`);

    let summary: Summary | undefined;
    await succeeds(() => this.writeSummary((summary = this.summary('failed', lines.join('\n')))));
    if (!summary) return new RunError(lines.join('\n'), { cause: error });
    return new FailedRun({ summary, folder: this.parts.folder.path }, error);
  }

  private solverSeconds(): number {
    const { solve, adapt } = this.solver.statistics().seconds;
    return solve + adapt;
  }

  /** Whatever wall time the solver did not use counts as output. */
  private seconds(): Inventory['seconds'] {
    const { ready, inventory } = this;
    const outside = performance.now() / 1000 - ready.wall - (this.solverSeconds() - ready.solver);
    return { setup: inventory.seconds.setup, output: inventory.seconds.output + Math.max(outside, 0) };
  }

  private summary(status: Status, error?: string): Summary {
    const { problem, output } = this.parts.plan.loaded;
    const { conserved } = problem.equations;
    return summarize(this.solver, status, {
      conserved,
      forces: output.forces,
      reference: output.reference,
      seconds: this.seconds(),
      error,
    });
  }

  private writeSummary(summary: Summary): RunResult {
    const { folder } = this.parts;
    folder.sync();
    folder.write(RUN_FILES.summary, jsonText(summary), true);
    return { summary, folder: folder.path };
  }
}
