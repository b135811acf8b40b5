import { type Expression, type Formula, formula } from '../compiler/formula.ts';
import type { CellValues, Named } from '../physics/equations.ts';
import type { FluxName, NumericalFlux } from '../physics/fluxes/fluxes.ts';
import type { LowMach } from '../physics/fluxes/low-mach.ts';

export { FLUXES } from '../physics/fluxes/fluxes.ts';

export const RECONSTRUCTIONS = ['cweno', 'cwenoz', 'weno', 'linear', 'muscl', 'weno3', 'dg'] as const;
export type Reconstruction = (typeof RECONSTRUCTIONS)[number];

export const INTEGRATORS = ['euler', 'ssp-rk2', 'ssp-rk3', 'ssp-rk43', 'rk3', 'rk4', 'rk5'] as const;
export const DETECTORS = ['u2', 'dmp', 'relaxed', 'positivity'] as const;
export const WEIGHTED_VARIABLES = ['shared', 'conserved', 'characteristic'] as const;
export const DISSIPATIONS = ['full', 'adaptive'] as const;
export const WEIGHT_VARIANTS = ['js', 'z', 'z3', 'z3+', 'nz3'] as const;

/** One level of a MOOD cascade. Order 1 is the constant, whatever the reconstruction. */
export interface CascadeScheme {
  reconstruction: Reconstruction;
  order: number;
}

export type DetectorName = (typeof DETECTORS)[number];

/** A cell before a stage's forward Euler step, and the admissible state that the step would give it. */
export interface CandidateCell<D extends number = number> extends CellValues<D> {
  readonly candidate: Named;
  /** The verdict of a built-in detector. */
  fails(detector: DetectorName): boolean;
}

/** Tells MOOD which steps to do again at a lower order. A first-order step is not put to it. */
export interface MoodDetector<D extends number = number> {
  rejects(cell: CandidateCell<D>): boolean;
}

/** An explicit Runge-Kutta method. `a` has a row for each stage after the first, up to the diagonal; or it is square. */
export interface ButcherTableau {
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
}

export const MAX_STAGES = 16;

export interface MoodOptions {
  type: 'mood';
  /** What a failed cell falls to, in turn, after the scheme itself. First order is added if it is not the last. */
  cascade?: readonly CascadeScheme[];
  /**
   * `u2`: maximum principle, plateau and curvature tests on the first variable. `dmp`: the strict maximum principle
   * alone. `relaxed`: the maximum principle on all variables, with margins. All include `positivity`.
   */
  detector?: DetectorName | MoodDetector;
  /** How far a scaled value may leave its neighbours' range unnoticed. */
  margin?: number;
}

export interface SchemeOptions {
  reconstruction?: Reconstruction;
  order?: number;
  flux?: FluxName | NumericalFlux;
  limiter?: 'none' | MoodOptions;
  /** Rows of the fit are scaled by distance^-weighting. */
  weighting?: number;
  /** A formula whose first argument is h. */
  epsilon?: Formula;
  /** What gets weights of its own: nothing, each conserved variable, or each wave. */
  variables?: (typeof WEIGHTED_VARIABLES)[number];
  integrator?: (typeof INTEGRATORS)[number] | ButcherTableau;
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
  /** With `adaptive`, cells where the flow is resolved get less of the flux's dissipation. */
  dissipation?: (typeof DISSIPATIONS)[number];
}

export const DEFAULT_SCHEME = { reconstruction: 'cweno', order: 3, weighting: 2 } as const;

/** The most schemes above first order in a cascade, the top one included. */
export const MAX_CASCADE = 6;

export type ResolvedScheme = Required<Omit<SchemeOptions, 'limiter'>> & { limiter: 'none' | Required<MoodOptions> };

export type WeightSettings = Pick<ResolvedScheme, 'weights' | 'power' | 'centralWeight' | 'epsilon'>;

const H: Expression = { argument: 0 };
export const CELL_SIZE = formula(H);
export const CELL_SIZE_SQUARED = formula({ operation: 'mul', args: [H, H] });

/** As each reconstruction's paper has them. */
export function publishedWeights({ reconstruction, order }: CascadeScheme): WeightSettings {
  if (reconstruction === 'weno') return { weights: 'js', power: 4, centralWeight: 0.997, epsilon: CELL_SIZE_SQUARED };
  if (reconstruction === 'cwenoz') return { weights: 'z', power: 2, centralWeight: 0.5, epsilon: CELL_SIZE };
  return { weights: 'js', power: order > 3 ? 4 : 2, centralWeight: 0.5, epsilon: CELL_SIZE };
}

/** With its own weights `cweno` strays too far from its fit on a coarse mesh, most of all at a boundary. */
export function defaultWeights(scheme: CascadeScheme): WeightSettings {
  const published = publishedWeights(scheme);
  return scheme.reconstruction === 'cweno' ? { ...published, weights: 'z', power: 2 } : published;
}

/** The case's settings hold for the scheme at the top; below an unlimited one they hold for the weighted levels. */
export function weightedScheme(top: CascadeScheme, cascade: readonly CascadeScheme[]): CascadeScheme {
  return [top, ...cascade].find(({ reconstruction }) => reconstruction.includes('weno')) ?? top;
}

export function weightSettings(scheme: ResolvedScheme, level: CascadeScheme): WeightSettings {
  const { reconstruction } = weightedScheme(scheme, scheme.limiter === 'none' ? [] : scheme.limiter.cascade);
  return [reconstruction, 'dg'].includes(level.reconstruction) ? scheme : publishedWeights(level);
}
