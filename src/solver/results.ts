import type { AnyMeshData, MeshData } from '../mesh/mesh-data.ts';
import type { Slices } from '../runtime/records.ts';

/** The leaf cells and their values at one time. It owns its arrays. */
export interface Frame<Mesh extends AnyMeshData = MeshData> {
  time: number;
  step: number;
  /**
   * Cells run anticlockwise and list their own corners only, not hanging nodes. `types` is set and `origin` is not.
   * `groups` holds the boundary faces by name.
   */
  mesh: Mesh;
  /** The names of the primitive variables, which come first in `fields`. */
  primitives: readonly string[];
  /**
   * A value per cell: the primitive variables; `level`; `degree` (of the polynomial that MOOD accepted in the last
   * stage); `gradient` (its size, of the density or else the first primitive, for schlieren); and, where they apply,
   * `mach`, `vorticity`, `entropyProduction` and `exact_NAME` for each primitive.
   */
  fields: Record<string, Float64Array>;
  /** x, y per cell, and in 3D z too. A network is given as it is drawn, with the fields `edge` and `distance`. */
  centroids: Float64Array;
  /** Lengths, areas or volumes. */
  sizes: Float64Array;
}

export type AnyFrame = Frame<AnyMeshData>;

/** It has a third component in 3D. */
export type Force = [number, number] & { 2?: number };

export interface StepReport {
  dt: number;
  /** The mean share of cells that MOOD lowered in this step's stages. */
  troubled: number;
  /** Steady runs: the root mean square change of the scaled state in a step, over the largest seen so far. */
  residual?: number;
}

/**
 * Integrals of the conserved variables: final = initial + boundary + sources. A steady run keeps no time to sum over,
 * so its `boundary` and `sources` are rates, measured in the last step, whose sum falls to 0 as it converges.
 */
export interface Totals {
  initial: number[];
  final: number[];
  boundary: number[];
  sources: number[];
}

/** `l1` and `l2` are means weighted by area. */
export interface Norms {
  l1: number;
  l2: number;
  linf: number;
}

/** An implicit steady run has stopped renewing the choices of its limiting, which kept the residual from falling. */
export interface Frozen {
  step: number;
  /** The residual of the state with the choices made anew. */
  unfrozenResidual: number;
}

export interface Statistics {
  time: number;
  steps: number;
  stages: number;
  cells: { final: number; mean: number };
  /** The mean share of cells that MOOD lowered per stage. */
  troubled: number;
  /** Cells whose stencil cannot carry the full degree. */
  reducedCells: number;
  /** Steps done again with a smaller time step or a safer integrator. */
  retries: number;
  residual?: number;
  frozen?: Frozen;
  /** Wall time inside the solver, over the whole run. */
  seconds: { setup: number; solve: number; adapt: number };
  nsPerCellStage: number;
  /** The processes that share the mesh. With several: the greatest of their work over the mean, at the end. */
  ranks: number;
  imbalance?: number;
}

export type { CellStencils } from '../space/stencils/inspect.ts';

/** A boundary face and the state just inside it. */
export interface BoundarySample {
  middle: number[];
  size: number;
  /** Points out of the fluid. */
  normal: number[];
  primitives: number[];
}

/** With what the fluid gives to the face, per unit of time. About an axis that is for its whole ring. */
export interface BoundaryFlux extends BoundarySample {
  area: number;
  /** The integral of the normal. */
  areaVector: number[];
  /** The inviscid and the viscous flux of momentum. */
  pressure: number[];
  friction: number[];
  massFlow: number;
  heatFlow: number;
  /** On a wall the one that makes the force, and elsewhere that of the state. */
  staticPressure: number;
}

/** With the problem, all that a run needs to go on with the same bits. */
export interface SavedState {
  /** Finite numbers by name: time, counters, scales, running totals. They survive JSON. */
  numbers: Record<string, number[]>;
  /** The root mesh, and its cells in the order of the roots. */
  mesh: AnyMeshData;
  roots: Int32Array;
  /** The refinement trees in their serial form (see `trees.ts`). */
  tree: Slices<Uint8Array>;
  /** By name, each leaf's values in turn. */
  fields: Record<string, Slices<Float64Array>>;
  /** If those are one rank's alone: where they begin. The parts of all ranks, end to end, make the whole. */
  start?: number[];
}

export interface Traffic {
  all: { messages: number; bytes: number };
  halo: { exchanges: number; messages: number; bytes: number };
}
