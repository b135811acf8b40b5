import type { Formula } from '../compiler/formula.ts';

/** The conserved variables at a point, then any auxiliary ones. */
export type State = readonly number[];
/** The components of a vector in `D` dimensions. A 1D case has two, as a 2D one does. */
type Components<D extends number, T> = number extends D
  ? readonly T[]
  : D extends 3
    ? readonly [T, T, T]
    : readonly [T, T];
export type Vector<D extends number = number> = Components<D, number>;

export type Place<D extends number = number> = {
  readonly x: number;
  readonly y: number;
  readonly t: number;
} & (number extends D ? { readonly z?: number } : D extends 3 ? { readonly z: number } : unknown);

/** A point, which has a z only in 3D, at a time. */
export function placeAt<T>([x, y, z]: readonly T[], t: T): { x: T; y: T; z?: T; t: T } {
  return z === undefined ? { x, y, t } : { x, y, z, t };
}

/** Values at a point of a cell, and that point's share of the cell. */
export interface Sample {
  readonly state: State;
  readonly weight: number;
}

/** What is known at a Gauss point of a face. The normal points from left to right. */
export interface FacePoint<D extends number = number> {
  readonly left: State;
  readonly right: State;
  readonly leftMean: State;
  readonly rightMean: State;
  readonly normal: Vector<D>;
  readonly at: Place<D>;
  /** MOOD has come to its last resort, first order with the Rusanov flux. */
  readonly isLastResort?: boolean;
}

/** What is known at a quadrature point inside a cell. `gradient` holds the derivatives of the reconstructed variables along each axis. */
export interface CellPoint<D extends number = number> {
  readonly state: State;
  readonly mean: State;
  readonly gradient: Components<D, State>;
  readonly at: Place<D>;
}

/** A value for each primitive variable, by its name. */
export type Named<T = number> = Readonly<Record<string, T>>;

export interface SourcePoint<D extends number = number> {
  readonly state: State;
  readonly primitives: Named;
  readonly at: Place<D>;
}

/** A source that depends on the place, the time and the state there. Where it is stiff it is taken implicitly. */
export interface Source<D extends number = number> {
  /** The rate of change of each conserved variable. Those that are missing at the end are 0. */
  rates(point: SourcePoint<D>): State;
}

/** A cell and its surroundings. What a function does not read costs nothing. */
export interface CellValues<D extends number = number> extends SourcePoint<D> {
  /** Of the primitive variables at the centroid, which is `at`. */
  readonly gradient: Named<Vector<D>>;
  /** Among the cell and those that touch it. */
  readonly least: Named;
  readonly greatest: Named;
  /** Its length, or the square or cube root of its area or volume. */
  readonly size: number;
}

/** A field of the output, which is worked out for each frame. */
export interface DerivedField<D extends number = number> {
  value(cell: CellValues<D>, equations: Equations<D>): number;
}

/** What every system has. */
export interface ConservationLaw<D extends number = number> {
  readonly name: string;
  /** With 3, it is for 3D meshes, and its vectors have three components. */
  readonly dimension?: D;
  readonly conserved: readonly string[];
  /** The variables that users give and read. Without `toConserved` and `toPrimitive` they are the conserved ones. */
  readonly primitives: readonly string[];
  /** The physical flux along a unit normal. */
  flux(state: State, normal: Vector<D>, at: Place<D>): State;
  /** The slowest and the fastest signal speed along a unit normal, with their signs. */
  waveSpeeds(state: State, normal: Vector<D>, at: Place<D>): readonly [number, number];
}

/** What the entries of a state mean, and which states there are. */
export interface Variables<D extends number = number> {
  toConserved?(primitive: State): State;
  toPrimitive?(state: State): State;
  /** The state entries that are the components of each vector. Walls reflect them, and periodic rotations turn them. */
  readonly vectors?: readonly Vector<D>[];
  /** Those of the `vectors` that have no normal part at a wall, if not all. */
  readonly wallVectors?: readonly Vector<D>[];
  /** The primitive variables that are 0 where a case leaves them out. */
  readonly impliedZero?: readonly string[];
  /** Further fields of every frame, by name. */
  readonly derivedFields?: Readonly<Record<string, DerivedField<D>>>;
  /** Must be false for NaN. MOOD keeps every cell mean admissible. */
  admissible?(state: State): boolean;
  /** What a state at a face must meet, if that is less than being admissible. */
  hyperbolic?(state: State): boolean;
  /** A positive size for each reconstructed variable. Their means over the initial data are the scales. */
  magnitudes?(state: State): State;
  /** A copy that knows the scales, for a system with a threshold of its own. */
  scaled?(scales: State): Equations<D>;
}

/** For the fluxes, corrections and pictures that are made for flows. */
export interface FluidMechanics<D extends number = number> {
  /** Drawn in schlieren pictures, in place of the first variable. */
  density?(state: State): number;
  /** Used to sense shocks, and for the hoop stress of axisymmetric flow. */
  pressure?(state: State): number;
  velocity?(state: State): Vector<D>;
  soundSpeed?(state: State): number;
  /** The same thermodynamic state at another velocity, for the low-Mach correction. */
  withVelocity?(state: State, velocity: Vector<D>): State;
  /** For all-Mach steps: the part of the flux that carries sound, at a face with this speed along its normal and this pressure. */
  acousticFlux?(speed: number, pressure: number, normal: Vector<D>): State;
  /** The HLLC flux, given the outer wave speeds. */
  contactFlux?(left: State, right: State, normal: Vector<D>, slow: number, fast: number): State;
  /** The flux of the Riemann problem's exact solution. */
  exactFlux?(left: State, right: State, normal: Vector<D>): State;
  /** The HLLD flux, given the outer wave speeds. */
  alfvenFlux?(left: State, right: State, normal: Vector<D>, slow: number, fast: number): State;
  /** The state entries that add up to the mass, if it is not the first. */
  readonly massEntries?: readonly number[];
}

/** What is reconstructed, and how it is limited. */
export interface ReconstructionRules<D extends number = number> {
  /** The variables to reconstruct, if not the state itself, and the way back. Vectors keep their places. */
  toReconstructed?(state: State): State;
  fromReconstructed?(values: State): State;
  /** Rows of the left and of the right eigenvectors, in reconstructed variables; waves have the units of the first. */
  eigenvectors?(state: State, normal: Vector<D>): { left: readonly State[]; right: readonly State[] };
  /** Bounds the reconstructed variables at a point of a face by those of the cell's mean. */
  boundedByMean?(values: State, mean: State): State;
  /** Whether a cell, or each of its reconstructed variables, must be first order, from their ranges round the cell. */
  needsFirstOrder?(least: State, greatest: State): boolean | readonly boolean[];
  /** Whether MOOD's default tests the first variable for new extrema. Scalars and systems with `admissible` do so unasked. */
  readonly testsExtrema?: boolean;
}

/** Sources, diffusion and non-conservative products. */
export interface FurtherTerms<D extends number = number> {
  /** It may read the gradient, and is always explicit. */
  source?(point: CellPoint<D>): State;
  /** Sources that belong to the system, and act as those of a case do. */
  readonly pointSources?: readonly Source<D>[];
  /** The source that a body force of this acceleration gives. */
  bodyForce?(state: State, acceleration: Vector<D>): State;
  /** The diffusive flux along a normal, with the sign of `flux`, from the state's derivatives along each axis. Not with `toReconstructed`. */
  diffusiveFlux?(state: State, gradient: Components<D, State>, normal: Vector<D>, perRadius?: number): State;
  /** About an axis, the viscous stress round it. Both methods then get `perRadius`, which is 1 / y, and 0 on the axis. */
  hoopStress?(state: State, gradient: Components<D, State>, perRadius: number): number;
  /** The largest diffusion coefficient, for the time step. */
  diffusivity?(state: State): number;
  /** For non-conservative terms: the flux as the left and as the right cell see it. */
  sidedFluxes?(face: FacePoint<D>, riemann: (left: State, right: State) => State): readonly [State, State];
}

/** Data that are fixed in time, such as a bed. */
export interface AuxiliaryFields {
  /** Fields fixed in time, such as a bed, that follow the conserved variables in a state. Their flux must be 0. */
  readonly auxiliary?: readonly { readonly name: string; readonly value: Formula }[];
  /** The state of a cell from samples of the initial data, whose weights add up to 1, if it is not their mean. Not compiled. */
  cellState?(mean: State, samples: readonly Sample[]): State;
  /** The state of a cell from samples of another run's, on this run's means of the auxiliary fields. Not compiled. */
  carriedState?(mean: State, samples: readonly Sample[], auxiliary: State): State;
  /** Fits the children of a split cell to samples of their own auxiliary fields, conservatively. Not compiled. */
  refinedStates?(
    children: readonly State[],
    auxiliary: readonly (readonly Sample[])[],
    shares: readonly number[],
  ): State[];
}

/** What tells where to refine. */
export interface RefinementIndicators<D extends number = number> {
  /** A convex entropy and its flux, for the refinement indicator. */
  entropy?(state: State): number;
  entropyFlux?(state: State, normal: Vector<D>, at: Place<D>): number;
  /** The entropy moves with the first conserved variable, the mass. */
  readonly massCarriesEntropy?: boolean;
  /** The entropy flux that goes with a numerical flux, where the usual ones would mark cells wrongly. */
  numericalEntropyFlux?(left: State, right: State, normal: Vector<D>, flux: State): number;
  /** For the jump sensor, in place of the first variable's: from the ranges of the reconstructed variables round a cell. */
  relativeJump?(least: State, greatest: State): number;
}

/**
 * A system of conservation laws, point by point. Its methods are compiled into the kernels from their source text,
 * so they may reach only their arguments, `this` and `Math`. Each member beyond `ConservationLaw` is optional and adds a feature.
 */
export interface Equations<D extends number = number>
  extends
    ConservationLaw<D>,
    Variables<D>,
    FluidMechanics<D>,
    ReconstructionRules<D>,
    FurtherTerms<D>,
    AuxiliaryFields,
    RefinementIndicators<D> {}

/** The length of a state. */
export function stateWidth(equations: Equations): number {
  return equations.conserved.length + (equations.auxiliary?.length ?? 0);
}

/** Whether a system is one gas, whose conserved variables are reconstructed. */
export function isSingleGas(equations: Equations): boolean {
  const { primitives, toReconstructed, pressure, toPrimitive, toConserved } = equations;
  return (
    /^rho,u,v,(w,)?p$/.test(primitives.join()) && !toReconstructed && Boolean(pressure && toPrimitive && toConserved)
  );
}

/** Reconstructed variables within the bounds, if the system sets any, for a cell with this mean state. */
export function boundedByMean(equations: Equations, values: State, mean: State): State {
  return equations.boundedByMean
    ? equations.boundedByMean(values, equations.toReconstructed ? equations.toReconstructed(mean) : mean)
    : values;
}

export const VELOCITIES = ['u', 'v', 'w'];
export const AXES = ['x', 'y', 'z'];
