import { RunError } from '../errors.ts';
import { RUN_FILES } from '../output/run-files.ts';
import { summarize, type Summary } from '../output/summary.ts';
import type { StepReport } from '../solver/results.ts';
import { nextMultiple, Schedule, type Status } from '../solver/schedule.ts';
import type { Solver } from '../solver/solver.ts';
import { Backlog } from './backlog.ts';
import type { Checkpoint, Ledger } from './checkpoint-format.ts';
import type { Checkpoints } from './checkpoints.ts';
import { jsonText, WriteError } from './files.ts';
import { fingerprintOf } from './fingerprint.ts';
import type { Folder } from './folder.ts';
import { createSolver, march } from './march.ts';
import type { ControlOptions, RunResult } from './options.ts';
import type { OutputPlan } from './plan.ts';
import { Recorder } from './recorder.ts';
import type { Painter } from './render.ts';

/** Without `output.checkpointEvery`, the wall time between checkpoints. */
const CHECKPOINT_MS = 120_000;
/** The least wall time between copies of the state in memory, and the greatest share of the run that they take. */
const COPY_MS = 2000;
const COPY_SHARE = 0.005;

/** A run stopped before its end. Its folder holds the last good state, unless the message says otherwise. */
export class FailedRun extends RunError {
  readonly result: RunResult;

  constructor(result: RunResult, cause: unknown) {
    super(result.summary.error, { cause });
    this.result = result;
  }
}

export interface SessionParts {
  folder: Folder;
  checkpoints: Checkpoints;
  plan: OutputPlan;
  solver: Solver;
  /** From the checkpoint, when resuming. */
  ledger?: Ledger;
  /** When the set-up began, by `performance.now()`. */
  started: number;
}

function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

function dated(message: string, { step, time }: { step: number; time: number }): string {
  return /(^|: )(At|In) (t = |step )/.test(message) ? message : `At t = ${time}, after step ${step}: ${message}`;
}

/** One sitting of a run, from a ready solver to its summary. */
export class Session {
  private readonly parts: SessionParts;
  private readonly fingerprint: string;
  private readonly ledger: Ledger;
  /** The wall time and the solver's own time, in seconds, when the set-up ended. */
  private readonly ready: { wall: number; solver: number };
  /** Copies and checkpoints wait here for the frames before them, as they count those as written. */
  private readonly backlog = new Backlog();
  private solver: Solver;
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
    const { solver, plan, ledger, started } = parts;
    this.parts = parts;
    this.solver = solver;
    this.schedule = new Schedule(solver, plan.loaded.stop, plan.loaded.output.every);
    this.fingerprint = fingerprintOf(plan.loaded);
    this.ledger = ledger ?? { frames: [], seconds: { setup: 0, output: 0 } };
    this.ready = { wall: performance.now() / 1000, solver: this.solverSeconds() };
    this.ledger.seconds.setup += this.ready.wall - started / 1000;
    this.savedStep = ledger ? solver.steps : -1;
    this.lastSave = { wall: performance.now(), clock: this.schedule.clock };
    this.reached = { step: solver.steps, time: solver.time };
    this.takeCopy();
  }

  /** Throws a `RunError` if the run cannot go on, having saved what can be saved. */
  async run(options: ControlOptions): Promise<RunResult> {
    try {
      if (this.parts.plan.loaded.output.formats.includes('png')) this.painter = await import('./painter.ts');
      if (this.savedStep < 0) this.save(this.copy);
      const recorder = this.startRecording();
      const status = await march(this.solver, this.schedule, options, {
        visit: (report) => this.visit(recorder, report),
        pause: () => {
          recorder.flush();
          this.backlog.flush();
        },
      });
      this.save();
      await this.writeLastState();
      return this.writeSummary(this.summary(status));
    } catch (error) {
      throw await this.fail(error);
    } finally {
      if (this.solver !== this.parts.solver) await this.solver.close();
    }
  }

  private startRecording(): Recorder {
    const { folder, plan } = this.parts;
    return (this.recorder = new Recorder(folder, plan, this.solver, this.ledger.frames, this.backlog, this.painter));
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
    const ledger = { frames: [...this.ledger.frames], seconds: this.seconds() };
    const checkpoint = { state: this.solver.save(), step, time, backend, fingerprint: this.fingerprint, ledger };
    this.nextCopyAt = began + Math.max(COPY_MS, (performance.now() - began) / COPY_SHARE);
    this.backlog.add(() => (this.copy = checkpoint));
    return checkpoint;
  }

  /** The tables go first, so that a resumed run finds their rows up to its step. */
  private save(checkpoint = this.takeCopy()): void {
    this.recorder?.flush();
    this.backlog.add(() => {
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
    this.solver = await createSolver(loaded, { threads, backend }, this.copy.state);
    this.schedule = new Schedule(this.solver, loaded.stop, loaded.output.every);
    while (this.solver.steps < this.reached.step) this.schedule.step();
    this.startRecording();
  }

  private async fail(error: unknown): Promise<RunError> {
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
  private seconds(): Ledger['seconds'] {
    const { ready, ledger } = this;
    const outside = performance.now() / 1000 - ready.wall - (this.solverSeconds() - ready.solver);
    return { setup: ledger.seconds.setup, output: ledger.seconds.output + Math.max(outside, 0) };
  }

  private summary(status: Status, error?: string): Summary {
    const { problem, output } = this.parts.plan.loaded;
    const { conserved } = problem.equations;
    return summarize(this.solver, status, { conserved, forces: output.forces, seconds: this.seconds(), error });
  }

  private writeSummary(summary: Summary): RunResult {
    const { folder } = this.parts;
    folder.write(RUN_FILES.summary, jsonText(summary));
    return { summary, folder: folder.path };
  }
}
