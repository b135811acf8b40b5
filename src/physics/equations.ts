import type { Formula } from '../kernel/formula.ts';

/** The conserved variables at a point, then any auxiliary ones. */
export type State = readonly number[];
export type Vector = readonly [number, number];

export interface Place {
  readonly x: number;
  readonly y: number;
  readonly t: number;
}

/** Values at a point of a cell, and that point's share of the cell. */
export interface Sample {
  readonly state: State;
  readonly weight: number;
}

/** What is known at a Gauss point of a face. The normal points from left to right. */
export interface FacePoint {
  readonly left: State;
  readonly right: State;
  readonly leftMean: State;
  readonly rightMean: State;
  readonly normal: Vector;
  readonly at: Place;
}

/** What is known at a quadrature point inside a cell. `gradient` holds d/dx and d/dy of the reconstructed variables. */
export interface CellPoint {
  readonly state: State;
  readonly mean: State;
  readonly gradient: readonly [State, State];
  readonly at: Place;
}

/**
 * A system of conservation laws, point by point. Its methods are compiled into the kernels from their source text,
 * so they may reach only their arguments, `this` and `Math`. Five members are required; each other one adds a feature.
 */
export interface Equations {
  readonly name: string;
  readonly conserved: readonly string[];
  /** The variables that users give and read. Without `toConserved` and `toPrimitive` they are the conserved ones. */
  readonly primitives: readonly string[];
  /** The physical flux along a unit normal. */
  flux(state: State, normal: Vector, at: Place): State;
  /** The slowest and the fastest signal speed along a unit normal, with their signs. */
  waveSpeeds(state: State, normal: Vector, at: Place): Vector;

  toConserved?(primitive: State): State;
  toPrimitive?(state: State): State;
  /** Pairs of state entries that are a vector's x and y. Walls reflect them, and periodic rotations turn them. */
  readonly vectors?: readonly (readonly [number, number])[];
  /** Must be false for NaN. MOOD keeps every cell mean admissible. */
  admissible?(state: State): boolean;
  /** Whether MOOD's default tests the first variable for new extrema. Scalars and systems with `admissible` do so unasked. */
  readonly testsExtrema?: boolean;
  /** What a state at a face must meet, if that is less than being admissible. */
  hyperbolic?(state: State): boolean;
  /** A positive size for each reconstructed variable. Their means over the initial data are the scales. */
  magnitudes?(state: State): State;
  /** A copy that knows the scales, for a system with a threshold of its own. */
  scaled?(scales: State): Equations;

  /** A convex entropy and its flux, for the refinement indicator. */
  entropy?(state: State): number;
  entropyFlux?(state: State, normal: Vector, at: Place): number;
  /** The entropy moves with the first conserved variable, the mass. */
  readonly massCarriesEntropy?: boolean;
  /** The entropy flux that goes with a numerical flux, where the usual ones would mark cells wrongly. */
  numericalEntropyFlux?(left: State, right: State, normal: Vector, flux: State): number;
  /** For the jump sensor, in place of the first variable's: from the ranges of the reconstructed variables round a cell. */
  relativeJump?(least: State, greatest: State): number;

  /** The HLLC flux, given the outer wave speeds. */
  contactFlux?(left: State, right: State, normal: Vector, slow: number, fast: number): State;
  /** Drawn in schlieren pictures, in place of the first variable. */
  density?(state: State): number;
  /** Used to sense shocks, and for the hoop stress of axisymmetric flow. */
  pressure?(state: State): number;
  velocity?(state: State): Vector;
  soundSpeed?(state: State): number;
  /** The same thermodynamic state at another velocity, for the low-Mach correction. */
  withVelocity?(state: State, velocity: Vector): State;
  /** Rows of the left and of the right eigenvectors, in reconstructed variables; waves have the units of the first. */
  eigenvectors?(state: State, normal: Vector): { left: readonly State[]; right: readonly State[] };

  /** Fields fixed in time, such as a bed, that follow the conserved variables in a state. Their flux must be 0. */
  readonly auxiliary?: readonly { readonly name: string; readonly value: Formula }[];
  /** The state of a cell from samples of the initial data, whose weights add up to 1, if it is not their mean. Not compiled. */
  cellState?(mean: State, samples: readonly Sample[]): State;
  /** Fits the children of a split cell to samples of their own auxiliary fields, conservatively. Not compiled. */
  refinedStates?(
    children: readonly State[],
    auxiliary: readonly (readonly Sample[])[],
    shares: readonly number[],
  ): State[];
  /** The variables to reconstruct, if not the state itself, and the way back. Vectors keep their places. */
  toReconstructed?(state: State): State;
  fromReconstructed?(values: State): State;
  /** Bounds the reconstructed variables at a point of a face by those of the cell's mean. */
  boundedByMean?(values: State, mean: State): State;
  /** Whether a cell, or each of its reconstructed variables, must be first order, from their ranges round the cell. */
  needsFirstOrder?(least: State, greatest: State): boolean | readonly boolean[];

  /** For non-conservative terms: the flux as the left and as the right cell see it. */
  sidedFluxes?(face: FacePoint, riemann: (left: State, right: State) => State): readonly [State, State];
  source?(point: CellPoint): State;
  /** The source that a body force of this acceleration gives. */
  bodyForce?(state: State, acceleration: Vector): State;
  /** The diffusive flux along a normal, with the sign of `flux`, from d/dx and d/dy of the state. Not with `toReconstructed`. */
  diffusiveFlux?(state: State, gradient: readonly [State, State], normal: Vector): State;
  /** The largest diffusion coefficient, for the time step. */
  diffusivity?(state: State): number;
}

/** The length of a state. */
export function stateWidth(equations: Equations): number {
  return equations.conserved.length + (equations.auxiliary?.length ?? 0);
}

/** Reconstructed variables within the bounds, if the system sets any, for a cell with this mean state. */
export function boundedByMean(equations: Equations, values: State, mean: State): State {
  return equations.boundedByMean
    ? equations.boundedByMean(values, equations.toReconstructed ? equations.toReconstructed(mean) : mean)
    : values;
}
