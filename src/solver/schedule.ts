import { blaming, RunError } from '../errors.ts';
import type { Norms, Statistics, StepReport, Totals } from './results.ts';

/** The first three are successes. */
export type Status = 'finished' | 'converged' | 'max-steps' | 'interrupted' | 'failed';

/** The part of a `Solver` that a schedule drives. */
export interface Stepper {
  placed?(error: unknown): unknown;
  readonly time: number;
  readonly steps: number;
  readonly isSettled?: boolean;
  step(until?: number): StepReport;
  statistics(): Statistics;
  totals(): Totals;
  errors(): Record<string, Norms> | undefined;
}

/** When a run stops. `end` and `maxSteps` may be Infinity. */
export interface Limits {
  end: number;
  maxSteps: number;
  steady?: { tolerance: number };
}

/** A frame time nearer to the end than this share of the interval gives way to the end. */
const END_MARGIN = 1e-6;

/**
 * Decides how far each step may go and when the run is over. All follows from the solver's time and step count, so
 * a run takes the same steps whoever drives it and wherever it was interrupted.
 */
export class Schedule {
  private readonly solver: Stepper;
  private readonly limits: Limits;
  private readonly every: number | undefined;
  private residual: number | undefined;
  private isStopped = false;
  /** The last answer of `nextStop`. */
  private stop = -Infinity;

  /** `every` is the simulated time between frames; the number of steps in a steady run. */
  constructor(solver: Stepper, limits: Limits, every?: number) {
    this.solver = solver;
    this.limits = limits;
    this.every = every;
    this.residual = solver.steps > 0 ? solver.statistics().residual : undefined;
  }

  /** Why the run is over, if it is. */
  get status(): Extract<Status, 'finished' | 'converged' | 'max-steps'> | undefined {
    const { end, maxSteps, steady } = this.limits;
    const isSmall = steady && this.residual !== undefined && this.residual < steady.tolerance;
    if (isSmall && this.solver.isSettled !== false) return 'converged';
    if (this.solver.time >= end || this.isStopped) return 'finished';
    return this.solver.steps >= maxSteps ? 'max-steps' : undefined;
  }

  /** Ends the run at the present step, as one that has reached its end. */
  finish(): void {
    this.isStopped = true;
  }

  /** What `every` counts: time, or steps in a steady run. */
  get clock(): number {
    return this.limits.steady ? this.solver.steps : this.solver.time;
  }

  /** Whether the present state is the first, the last or one at a multiple of `every`. */
  get frameDue(): boolean {
    if (this.solver.steps === 0 || this.status) return true;
    if (this.every === undefined) return false;
    const { clock } = this;
    if (this.limits.steady) return Math.floor(clock / this.every) > Math.floor((clock - 1) / this.every);
    return clock === multiple(Math.round(clock / this.every), this.every);
  }

  /** The share of the run that is done, by whichever limit is nearest. A residual counts by its logarithm. */
  get progress(): number {
    const { end, maxSteps, steady } = this.limits;
    const settled = steady && this.residual ? Math.log(this.residual) / Math.log(steady.tolerance) : 0;
    return this.status ? 1 : Math.max(this.solver.time / end, this.solver.steps / maxSteps, Math.min(1, settled || 0));
  }

  /** One step, cut short to land on a frame time, on the end or on `until`. */
  step(until = Infinity): StepReport {
    const { solver, limits } = this;
    const before = solver.time;
    const report = limits.steady ? solver.step() : solver.step(Math.min(until, this.nextStop()));
    if (!limits.steady && !(solver.time > before)) {
      throw new RunError(`At t = ${before} the time step, ${report.dt}, is too small to advance the time.`);
    }
    this.residual = report.residual;
    return report;
  }

  /** Throws unless the solution is finite. */
  checkState(): void {
    const { solver } = this;
    if (solver.totals().final.every(Number.isFinite)) return;
    throw new RunError(`At t = ${solver.time} the solution is not finite.`);
  }

  /** Throws unless the results are finite, so that no run counts as a success with a NaN in it. */
  checkResults(): void {
    const { solver } = this;
    this.checkState();
    for (const [name, { l2 }] of Object.entries(solver.errors() ?? {})) {
      if (Number.isFinite(l2)) continue;
      const fault = `At t = ${solver.time} the error of ${name} is not finite. Check the formulas under "exact".`;
      const error = blaming(['exact'], new RunError(fault));
      throw solver.placed?.(error) ?? error;
    }
  }

  private nextStop(): number {
    const { every, limits } = this;
    if (every === undefined) return limits.end;
    if (this.solver.time < this.stop) return this.stop;
    const next = nextMultiple(this.solver.time, every);
    return (this.stop = next < limits.end - END_MARGIN * Math.min(every, limits.end) ? next : limits.end);
  }
}

/** Rounded to 15 digits, so that three times 0.1 is 0.3. */
function multiple(count: number, interval: number): number {
  return Number((count * interval).toPrecision(15));
}

/** The least multiple of `interval` above `value`. */
export function nextMultiple(value: number, interval: number): number {
  const count = Math.round(value / interval);
  return multiple(multiple(count, interval) > value ? count : count + 1, interval);
}
