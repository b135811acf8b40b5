import { InputError, RunError } from '../errors.ts';
import { RUN_FILES } from '../output/run-files.ts';
import { summarize, type Summary } from '../output/summary.ts';
import type { StepReport } from '../solver/results.ts';
import { nextMultiple, Schedule, type Status } from '../solver/schedule.ts';
import type { Solver } from '../solver/solver.ts';
import type { Ledger } from './checkpoint-format.ts';
import { fingerprintOf, type Checkpoints } from './checkpoints.ts';
import { jsonText, WriteError } from './files.ts';
import type { Folder } from './folder.ts';
import { march } from './march.ts';
import type { ControlOptions, RunResult } from './options.ts';
import type { OutputPlan } from './plan.ts';
import { Recorder } from './recorder.ts';

/** Without `output.checkpointEvery`, the wall time between checkpoints. */
const CHECKPOINT_MS = 120_000;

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

/** One sitting of a run, from a ready solver to its summary. */
export class Session {
  private readonly parts: SessionParts;
  private readonly schedule: Schedule;
  private readonly fingerprint: string;
  private readonly ledger: Ledger;
  /** The wall time and the solver's own time, in seconds, when the set-up ended. */
  private readonly ready: { wall: number; solver: number };
  private recorder: Recorder | undefined;
  private saved: { step: number; wall: number; clock: number };

  constructor(parts: SessionParts) {
    const { solver, plan, ledger, started } = parts;
    const { stop, output } = plan.loaded;
    this.parts = parts;
    this.schedule = new Schedule(solver, stop, output.every);
    this.fingerprint = fingerprintOf(plan.loaded);
    this.ledger = ledger ?? { frames: [], seconds: { setup: 0, output: 0 } };
    this.ready = { wall: performance.now() / 1000, solver: this.solverSeconds() };
    this.ledger.seconds.setup += this.ready.wall - started / 1000;
    this.saved = { step: ledger ? solver.steps : -1, wall: performance.now(), clock: this.schedule.clock };
  }

  /** Throws a `FailedRun` if the run cannot go on, having saved what can be saved. */
  async run(options: ControlOptions): Promise<RunResult> {
    const { folder, plan, solver } = this.parts;
    try {
      const painter = plan.loaded.output.formats.includes('png') ? await import('./painter.ts') : undefined;
      if (this.saved.step < 0) this.save();
      const recorder = (this.recorder = new Recorder(folder, plan, solver, this.ledger.frames, painter));
      const status = await march(solver, this.schedule, options, {
        visit: (report) => this.visit(recorder, report),
        pause: () => recorder.flush(),
      });
      this.save();
      this.writeLastState();
      return this.writeSummary(this.summary(status));
    } catch (error) {
      throw this.fail(error);
    }
  }

  private visit(recorder: Recorder, report?: StepReport): void {
    const { schedule, saved } = this;
    const { checkpointEvery } = this.parts.plan.loaded.output;
    recorder.record(report, schedule.frameDue);
    const due =
      checkpointEvery === undefined
        ? performance.now() - saved.wall > CHECKPOINT_MS
        : schedule.clock >= nextMultiple(saved.clock, checkpointEvery);
    if (due && !schedule.status) this.save();
  }

  private save(): void {
    const { solver, checkpoints } = this.parts;
    const { steps: step, time, backend } = solver;
    this.schedule.checkState();
    this.recorder?.flush();
    const ledger = { frames: this.ledger.frames, seconds: this.seconds() };
    checkpoints.save({ state: solver.save(), step, time, backend, fingerprint: this.fingerprint, ledger });
    this.saved = { step, wall: performance.now(), clock: this.schedule.clock };
  }

  /** Follows the checkpoint, so that a resumed run drops the extra frame of a run that was cut short. */
  private writeLastState(): void {
    this.recorder?.record(undefined, true);
    this.recorder?.writeClosing();
  }

  private fail(error: unknown): FailedRun {
    const { solver, folder } = this.parts;
    const message = error instanceof Error ? error.message : String(error);
    const fromSolver = error instanceof RunError && !(error instanceof WriteError);
    const lines = [fromSolver ? message : `At t = ${solver.time}, step ${solver.steps}: ${message}`];
    const attempt = (action: () => unknown): void => {
      try {
        action();
      } catch (further) {
        if (!lines.join().includes((further as Error).message)) lines.push((further as Error).message);
      }
    };
    // After an error of any other kind the solver may be in the middle of a step.
    if (error instanceof RunError || error instanceof InputError) {
      attempt(() => this.recorder?.flush());
      attempt(() => this.save());
      attempt(() => this.writeLastState());
    }
    if (this.saved.step >= 0) lines.push(`The last good state saved is that of step ${this.saved.step}.`);
    const summary = this.summary('failed', lines.join('\n'));
    attempt(() => this.writeSummary(summary));
    return new FailedRun({ summary, folder: folder.path }, error);
  }

  private solverSeconds(): number {
    const { solve, adapt } = this.parts.solver.statistics().seconds;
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
    return summarize(this.parts.solver, status, { conserved, forces: output.forces, seconds: this.seconds(), error });
  }

  private writeSummary(summary: Summary): RunResult {
    const { folder } = this.parts;
    folder.write(RUN_FILES.summary, jsonText(summary));
    return { summary, folder: folder.path };
  }
}
