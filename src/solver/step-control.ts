import { RunError } from '../errors.ts';
import { fastestFace, stableStep } from '../space/faces/stable-step.ts';
import type { Assembly } from './assemble.ts';
import type { Period } from './forecast/signal.ts';
import type { Budget } from './budget.ts';
import type { LocalSteps } from './local-steps.ts';
import type { TimeOptions } from './problem.ts';

/** A step this much smaller than the largest so far has collapsed. */
const COLLAPSE = 1e-9;
/** Shares of a step: one is stretched rather than leave a sliver over; sums of steps are off by round-off. */
const [SLIVER, ROUND_OFF] = [1e-6, 1e-9];

/** Chooses the length of each step. */
export class StepControl {
  private readonly options: TimeOptions;
  private readonly parts: Assembly;
  private readonly budget: Budget;
  private readonly local?: LocalSteps;
  /** What all cells could take together, at all times that were looked at for this step. */
  shortest = Infinity;

  constructor(options: TimeOptions, parts: Assembly, budget: Budget, local?: LocalSteps) {
    this.local = local;
    this.options = options;
    this.parts = parts;
    this.budget = budget;
  }

  /** What the wave speeds allow, with the boundaries as they are at `time`. */
  stableStep(time: number): number {
    const { cfl = 1, maxDt = Infinity } = this.options;
    this.parts.method?.prepare?.();
    const stable = cfl * stableStep(this.parts.space, time, maxDt / cfl);
    this.shortest = Math.min(this.shortest, stable);
    return stable * (this.local?.stretch ?? 1);
  }

  /** In a steady run, the factor on each cell's own step. */
  choose(until: number): number {
    const { budget } = this;
    const { cfl = 1, dt: fixed, maxDt = Infinity, steady } = this.options;
    const { time } = budget;
    this.shortest = Infinity;
    this.stableStep(time);
    this.local?.plan();
    const stable = this.shortest * (this.local?.stretch ?? 1);
    if (steady) return cfl;
    const wanted = fixed ?? (stable === Infinity ? this.crossing : stable);
    const dt = Math.min(wanted, maxDt);
    if ((fixed === undefined && wanted < COLLAPSE * budget.largestStep) || time + wanted === time)
      throw this.collapse(wanted);
    const landing = (step: number): number =>
      time + step * (1 + SLIVER) >= until ? Math.min(until - time, maxDt) : step;
    if (fixed !== undefined) return landing(dt);
    const foreseen = this.foreseen(landing(dt));
    return foreseen < landing(dt)
      ? this.heldToLaterSpeeds(foreseen, until)
      : landing(this.heldToLaterSpeeds(dt, until));
  }

  /** Whether the speeds may have grown within a step: it is far longer than the last, or the data change much in it. */
  isLeap(dt: number, span = dt): boolean {
    const { time, lastStep } = this.budget;
    return dt > 2 * lastStep || Boolean(this.parts.forecast?.changesMuch(this.period, time, span));
  }

  timeAfter(dt: number, until: number): number {
    const { time } = this.budget;
    return until - time <= dt * (1 + ROUND_OFF) ? until : time + dt;
  }

  private get crossing(): number {
    return this.parts.scales.length / this.parts.scales.speed;
  }

  /** The run. One without an end is surveyed two crossings at a time, which overlap. */
  private get period(): Period {
    const { crossing, options, budget } = this;
    if (options.end && budget.time < options.end) return { start: 0, length: options.end };
    return { start: crossing * Math.floor(budget.time / crossing), length: 2 * crossing };
  }

  private foreseen(dt: number): number {
    const { forecast } = this.parts;
    if (!forecast) return dt;
    const [{ period }, { time }] = [this, this.budget];
    return forecast.longestStep(period, time, Math.min(dt, period.start + period.length - time));
  }

  /** What a boundary or a velocity field will do by the end of a leap counts too. */
  private heldToLaterSpeeds(longest: number, until: number): number {
    const { time } = this.budget;
    let dt = longest;
    for (let ahead = 0; ahead < 40; ahead++) {
      const span = Math.min(until - time, dt);
      if (!this.isLeap(dt, span)) break;
      // Within the step too, as the data may be at rest again by its end.
      const later = Math.min(...[0.382, 1].map((share) => this.stableStep(time + share * span)));
      if (later >= 0.7 * dt) break;
      dt = Math.max(later, Math.min(dt / 2, span));
    }
    return dt;
  }

  private collapse(dt: number): RunError {
    const { place, speed } = fastestFace(this.parts.space);
    return new RunError(
      `At t = ${this.budget.time} the time step has collapsed to ${dt.toPrecision(3)}: waves at ${place} run at ` +
        `${speed.toPrecision(3)}. Look for a near vacuum, a source or boundary data that grow without bound there.`,
    );
  }
}
