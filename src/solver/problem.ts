import type { AdaptOptions } from '../adapt/options.ts';
import type { Formula } from '../compiler/formula.ts';
import type { AnyMeshData } from '../mesh/mesh-data.ts';
import type { BoundaryCondition } from '../physics/boundaries/conditions.ts';
import type { DerivedField, Equations, Source } from '../physics/equations.ts';
import type { Gravity } from '../physics/gravity.ts';
import type { RuledNetwork } from '../space/network/junctions.ts';
import type { ResolvedScheme, SchemeOptions } from '../space/options.ts';

/** A face takes the first rule of its boundary whose `where` is absent, or is not 0 at the face's midpoint. */
export interface BoundaryRule {
  where?: Formula;
  condition: BoundaryCondition;
}

export const STEADY_METHODS = ['implicit', 'explicit'] as const;
export type SteadyMethod = (typeof STEADY_METHODS)[number];

export const STEPPINGS = ['global', 'local', 'all-mach', 'staggered'] as const;

export interface TimeOptions {
  /** When the run is meant to end. Data that depend on time are read ahead at a spacing that follows from it. */
  end?: number;
  /** 1 stands for 2 area / sum(face length * wave speed). */
  cfl?: number;
  /** A fixed step, in place of `cfl`. */
  dt?: number;
  /** An upper bound on the step: on `dt` too, and in a steady run on each cell's own. */
  maxDt?: number;
  /** With `local`, cells take as many substeps as they need. With `all-mach` sound is implicit; `staggered` needs no Riemann solver. */
  stepping?: (typeof STEPPINGS)[number];
  /** Each cell takes its own step, and `time` stays 0. */
  steady?: boolean;
  /** How a steady run gets there: by Newton's method, which is the default, or by explicit steps. */
  method?: SteadyMethod;
  /** The residual at which a steady run ends. Newton's method plans its stages by it. */
  tolerance?: number;
  /** With false, Newton's method may end on a steady state that is unstable. */
  checkStability?: boolean;
}

/** A run folder: as the case names it, where it lies, and its last checkpoint. */
export interface EarlierRun {
  name: string;
  folder: string;
  checkpoint: Uint8Array;
}

/** All that the solver needs to know, with files read and formulas parsed. */
export interface Problem {
  equations: Equations;
  /** `equilibrium` is a state at rest that the scheme holds to round-off. */
  gravity?: Gravity;
  sources?: readonly Source[];
  /** y is the radius. */
  axisymmetric?: boolean;
  mesh: AnyMeshData;
  /** Joins the ends of a 1D mesh's intervals. */
  network?: RuledNetwork;
  /** Pairs of group names. */
  periodic: readonly (readonly [string, string])[];
  /** One formula per entry of `equations.primitives`; none if it starts from an earlier run, whose `values` it may replace. */
  initial: readonly Formula[];
  initialFrom?: EarlierRun & { values: ReadonlyMap<string, Formula> };
  exact?: readonly Formula[];
  /** By group name, `unnamed` or `default`. Where groups overlap, the one that comes first here wins. */
  boundaries: ReadonlyMap<string, readonly BoundaryRule[]>;
  scheme: SchemeOptions;
  scaling: 'auto' | 'none';
  adapt: AdaptOptions;
  time: TimeOptions;
  /** Further fields of each frame: the case's own, means and variances from a time on, and a flood's depth and arrival. */
  derived?: Readonly<Record<string, DerivedField>>;
  averages?: { from: number };
  floodMaps?: { depth?: number };
  /** No part of it is a user's code. */
  isPlainData?: boolean;
  /** Gives an error back with its place in the case, if it has one. */
  placed?: (error: unknown) => unknown;
}

/** With every default filled in. */
export interface ResolvedProblem extends Problem {
  scheme: ResolvedScheme;
  adapt: Required<AdaptOptions>;
}
