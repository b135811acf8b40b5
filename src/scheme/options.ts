import { type Expression, type Formula, formula } from '../kernel/formula.ts';
import type { FluxName, LowMach } from '../physics/fluxes.ts';

export { FLUXES } from '../physics/fluxes.ts';

export const RECONSTRUCTIONS = ['cweno', 'cwenoz', 'weno', 'linear', 'muscl', 'weno3'] as const;
export type Reconstruction = (typeof RECONSTRUCTIONS)[number];

export const INTEGRATORS = ['euler', 'ssp-rk2', 'ssp-rk3', 'ssp-rk43', 'rk4', 'rk5'] as const;
export const DETECTORS = ['u2', 'dmp', 'relaxed', 'positivity'] as const;
export const WEIGHT_VARIANTS = ['js', 'z', 'z3', 'z3+', 'nz3'] as const;

/** One step of a MOOD cascade. Order 1 is the constant, whatever the reconstruction. */
export interface Rung {
  reconstruction: Reconstruction;
  order: number;
}

export interface MoodOptions {
  type: 'mood';
  /** What a failed cell falls to, in turn, after the scheme itself. First order is added if it is not the last. */
  cascade?: readonly Rung[];
  /**
   * `u2`: maximum principle, plateau and curvature tests on the first variable. `dmp`: the strict maximum principle
   * alone. `relaxed`: the maximum principle on all variables, with margins. All include `positivity`.
   */
  detector?: (typeof DETECTORS)[number];
  /** How far a scaled value may leave its neighbours' range unnoticed. */
  margin?: number;
}

export interface SchemeOptions {
  reconstruction?: Reconstruction;
  order?: number;
  flux?: FluxName;
  limiter?: 'none' | MoodOptions;
  /** Rows of the fit are scaled by distance^-weighting. */
  weighting?: number;
  /** A formula whose first argument is h. */
  epsilon?: Formula;
  variables?: 'conserved' | 'characteristic';
  integrator?: (typeof INTEGRATORS)[number];
  /** The form of the nonlinear weights. */
  weights?: (typeof WEIGHT_VARIANTS)[number];
  /** The exponent in the nonlinear weights. */
  power?: number;
  /** The linear weight of the central polynomial. */
  centralWeight?: number;
  /** The linear weight of the constant that boundary cells add to their candidates: a formula in h. */
  boundaryWeight?: Formula;
  /** Shrinks the velocity jump at faces in slow flow: of all components, or of the normal one. */
  lowMach?: LowMach;
}

export const DEFAULT_SCHEME = { reconstruction: 'cweno', order: 3, weighting: 2 } as const;

/** The most schemes above first order in a cascade, the top one included. */
export const MAX_RUNGS = 6;

export type ResolvedScheme = Required<Omit<SchemeOptions, 'limiter'>> & { limiter: 'none' | Required<MoodOptions> };

export type WeightSettings = Pick<ResolvedScheme, 'weights' | 'power' | 'centralWeight' | 'epsilon'>;

const H: Expression = { argument: 0 };
export const CELL_SIZE = formula(H);
const CELL_SIZE_SQUARED = formula({ operation: 'mul', args: [H, H] });

export function defaultWeights({ reconstruction, order }: Rung): WeightSettings {
  if (reconstruction === 'weno') return { weights: 'js', power: 4, centralWeight: 0.997, epsilon: CELL_SIZE_SQUARED };
  if (reconstruction === 'cwenoz') return { weights: 'z', power: 2, centralWeight: 0.5, epsilon: CELL_SIZE };
  return { weights: 'js', power: order > 3 ? 4 : 2, centralWeight: 0.5, epsilon: CELL_SIZE };
}

/** The case's settings hold for the scheme at the top; below an unlimited one they hold for the weighted rungs. */
export function weightedRung(top: Rung, cascade: readonly Rung[]): Rung {
  return [top, ...cascade].find(({ reconstruction }) => reconstruction.includes('weno')) ?? top;
}

export function weightSettings(scheme: ResolvedScheme, rung: Rung): WeightSettings {
  const { reconstruction } = weightedRung(scheme, scheme.limiter === 'none' ? [] : scheme.limiter.cascade);
  return rung.reconstruction === reconstruction ? scheme : defaultWeights(rung);
}
