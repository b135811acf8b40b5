// What steers Newton's method to a steady state: the pseudo-time step, the order, and how far the limiting lags.
import type { Outcome } from './newton.ts';

/** CFL numbers: the greatest, and the greatest just after the order or the mesh has changed. */
const [LARGEST_CFL, RESTART_CFL] = [1e14, 20];
/** First order is left when its residual has fallen this far, and the pseudo-time step holds back less than this share. */
const [START_RESIDUAL, START_HELD_BACK] = [5e-4, 0.3];
/** Iterations in which the residual must halve, and what one counts for if the flow still moves, or if it fails. */
const [PATIENCE, MOVING, FAILED] = [8, 0.35, 2];
/** Choices that would follow the state by less than this share are frozen. */
const LEAST_FOLLOWING = 0.2;
/** Choices are made anew, once, if the scaled state has changed by this much while they lagged. */
const OUTDATED = 0.1;

/** The CFL number after an iteration (after Ceze and Fidkowski 2015). */
export function nextCfl(cfl: number, { share, mismatch, linearResidual, heldBack }: Outcome): number {
  // A step that holds nothing back would have to shrink for long before it did.
  const felt = cfl * Math.min(1, Math.max(1e-6, 10 * heldBack));
  if (share === 0) return 0.2 * felt;
  if (share < 0.5 || linearResidual > 0.5) return 0.5 * felt;
  return Math.min(LARGEST_CFL, cfl * (share < 1 ? 1 : mismatch < 0.3 ? 3 : 2));
}

/** Checkpoints hold these numbers under their names. */
export class Continuation {
  cfl: number;
  /** 1 during the start. */
  isFirstOrder: number;
  /** By this share of the way, the state that the limiting reads follows the present one in an iteration. */
  following = 1;
  /** 1 if cells keep their cascade levels for the next iteration. */
  keepsLevels = 0;
  /** The residual that is to be halved, and the iterations spent on it. */
  mark = Number.MAX_VALUE;
  waited = 0;
  /** The sum of the changes since the choices began to lag, and how often they have been made anew since. */
  drift = 0;
  thaws = 0;

  constructor(cfl: number, isFirstOrder: boolean) {
    this.cfl = cfl;
    this.isFirstOrder = Number(isFirstOrder);
  }

  /** From then on cells only go down the cascade. */
  get lags(): boolean {
    return this.following < 1;
  }

  afterIteration(outcome: Outcome): void {
    this.cfl = nextCfl(this.cfl, outcome);
    this.keepsLevels = Number(outcome.share < 1 || this.lags);
    if (this.lags) this.drift += outcome.share * outcome.change;
  }

  /** Where the residual stays although the flow does too, the limiting is what keeps it up. */
  watch(residual: number, { heldBack, share }: Outcome): void {
    if (residual < this.mark / 2) [this.mark, this.waited] = [residual, 0];
    else this.waited += share === 0 ? FAILED : heldBack < 0.1 && share === 1 ? 1 : MOVING;
    if (this.waited < PATIENCE || this.isFirstOrder) return;
    this.following = this.following / 2 < LEAST_FOLLOWING ? 0 : this.following / 2;
    [this.mark, this.waited] = [residual, 0];
  }

  /** Whether the start has done its work, or the flow has settled far from where the choices were made. */
  wantsRestart(residual: number, tolerance: number, { heldBack }: Outcome): boolean {
    if (!this.isFirstOrder) return this.drift > OUTDATED && this.thaws === 0 && residual < Math.max(tolerance, 1e-4);
    return (
      residual < tolerance || (residual < START_RESIDUAL && heldBack < START_HELD_BACK) || this.waited > 3 * PATIENCE
    );
  }

  /** At the full order, with the choices made anew. */
  restart(isNewMesh: boolean): void {
    const thaws = isNewMesh || this.isFirstOrder ? 0 : this.thaws + 1;
    // What has needed a lag once will need it again.
    const following = this.lags ? 1 / 2 : 1;
    Object.assign(this, new Continuation(Math.min(this.cfl, RESTART_CFL), false), { thaws, following });
  }
}
