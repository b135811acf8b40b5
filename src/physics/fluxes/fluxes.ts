import type { Equations, Place, State, Vector } from '../equations.ts';

/** Two states at a point of a face. The unit normal points from left to right. */
export interface RiemannProblem<D extends number = number> {
  readonly left: State;
  readonly right: State;
  readonly normal: Vector<D>;
  readonly at: Place<D>;
  /** The slowest and the fastest wave of the two states. */
  readonly slow: number;
  readonly fast: number;
  /** For a flux that `sensesShocks`: from 0 in smooth flow to 1 beside a cell that holds a strong shock. */
  readonly shock: number;
}

/** An approximate Riemann solver. */
export interface NumericalFlux<D extends number = number> {
  readonly sensesShocks?: boolean;
  /** Along the normal, with an entry for each of the states'. */
  flux(problem: RiemannProblem<D>, equations: Equations<D>): State;
}

/** Davis (1988). */
export function waveBounds(equations: Equations, left: State, right: State, normal: Vector, at: Place): number[] {
  const [leftSlow, leftFast] = equations.waveSpeeds(left, normal, at);
  const [rightSlow, rightFast] = equations.waveSpeeds(right, normal, at);
  return [Math.min(leftSlow, rightSlow), Math.max(leftFast, rightFast)];
}

export const RUSANOV: NumericalFlux = {
  flux({ left, right, normal, at, slow, fast }, equations) {
    const speed = Math.max(-slow, fast);
    const rightFlux = equations.flux(right, normal, at);
    return equations
      .flux(left, normal, at)
      .map((leftFlux, k) => 0.5 * (leftFlux + rightFlux[k] - speed * (right[k] - left[k])));
  },
};

/** Harten, Lax and van Leer (1983). */
const HLL: NumericalFlux = {
  flux({ left, right, normal, at, slow: slowest, fast: fastest }, equations) {
    const [slow, fast] = [Math.min(slowest, 0), Math.max(fastest, 0)];
    const leftShare = fast > slow ? fast / (fast - slow) : 0.5;
    const rightFlux = equations.flux(right, normal, at);
    return equations
      .flux(left, normal, at)
      .map((leftFlux, k) => rightFlux[k] + leftShare * (leftFlux - rightFlux[k] + slow * (right[k] - left[k])));
  },
};

const HLLC: NumericalFlux = {
  flux: ({ left, right, normal, slow, fast }, equations) => equations.contactFlux!(left, right, normal, slow, fast),
};

const HLLD: NumericalFlux = {
  flux: ({ left, right, normal, slow, fast }, equations) => equations.alfvenFlux!(left, right, normal, slow, fast),
};

const GODUNOV: NumericalFlux = {
  flux: ({ left, right, normal }, equations) => equations.exactFlux!(left, right, normal),
};

/** A flux that turns to HLL along strong shocks, where it would grow a carbuncle. */
class Hybrid implements NumericalFlux {
  readonly sensesShocks = true;
  private readonly sharp: NumericalFlux;
  private readonly damped = HLL;

  constructor(sharp: NumericalFlux) {
    this.sharp = sharp;
  }

  flux(problem: RiemannProblem, equations: Equations): State {
    const sharp = this.sharp.flux(problem, equations);
    return this.damped.flux(problem, equations).map((damped, k) => sharp[k] + problem.shock * (damped - sharp[k]));
  }
}

const BUILT_IN = {
  rusanov: RUSANOV,
  hll: HLL,
  hllc: HLLC,
  'hllc-hll': new Hybrid(HLLC),
  hlld: HLLD,
  'hlld-hll': new Hybrid(HLLD),
  godunov: GODUNOV,
};

export type FluxName = keyof typeof BUILT_IN;
export const FLUXES = Object.keys(BUILT_IN) as FluxName[];

export const numericalFlux = (flux: FluxName | NumericalFlux): NumericalFlux =>
  typeof flux === 'string' ? BUILT_IN[flux] : flux;

/** 0 up to a pressure ratio of 1.5 between two cells, and 1 from a ratio of 2.5. */
export function shockStrength(equations: Equations, left: State, right: State): number {
  const [a, b] = [Math.abs(equations.pressure!(left)), Math.abs(equations.pressure!(right))];
  return a === b ? 0 : Math.min(1, Math.max(0, Math.max(a, b) / Math.min(a, b) - 1.5));
}

/** The sharpest that a system has. */
export function usualFlux({ exactFlux, alfvenFlux, contactFlux }: Equations): FluxName {
  return exactFlux ? 'godunov' : alfvenFlux ? 'hlld-hll' : contactFlux ? 'hllc-hll' : 'hll';
}
