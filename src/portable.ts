// What the package exports in Node and in a browser alike.
import type * as physics from './physics/equations.ts';

export type { Summary } from './output/summary.ts';
export type { Loads } from './output/loads.ts';
export type { Simulation } from './output/simulation.ts';
export type { Frame, StepReport } from './solver/results.ts';

export { defineCase, inSpace, type CaseInput } from './case/input.ts';
export type { Sample, State } from './physics/equations.ts';
export type Equations<D extends number = 2> = physics.Equations<D>;
export type CellPoint<D extends number = 2> = physics.CellPoint<D>;
export type FacePoint<D extends number = 2> = physics.FacePoint<D>;
export type Place<D extends number = 2> = physics.Place<D>;
export type Vector<D extends number = 2> = physics.Vector<D>;

export { Euler } from './physics/systems/euler.ts';
export { Mhd } from './physics/systems/mhd.ts';
export { NavierStokes } from './physics/systems/navier-stokes.ts';
export { Relativistic } from './physics/systems/relativistic.ts';
export { Advection, Burgers } from './physics/systems/scalar.ts';
export { ShallowWater } from './physics/systems/shallow-water.ts';
export { TwoFluid } from './physics/systems/two-fluid.ts';

export type { NumericalFlux, RiemannProblem } from './physics/fluxes/fluxes.ts';
export type { BoundaryCondition, BoundaryPoint } from './physics/boundaries/conditions.ts';
export type { EdgeEnd, Junction, NodeRule } from './physics/nodes/rule.ts';
export type { CellValues, DerivedField, Source, SourcePoint } from './physics/equations.ts';
export type { IndicatorCell, RefinementIndicator } from './adapt/options.ts';
export type { ButcherTableau, CandidateCell, MoodDetector } from './space/options.ts';
export type { OnStep, StepView } from './solver/on-step.ts';

export { meshFromArrays, type MeshArrays } from './meshing/generate/arrays.ts';
export type { AnyMeshData, Curves, MeshData, SolidMeshData } from './mesh/mesh-data.ts';
export { checkCellType, registerCellType } from './meshing/inspect/cell-type.ts';
export type { CellType, SplitRule } from './mesh/shapes/cell-type.ts';
export type { SolidType } from './mesh/shapes/solids.ts';

export { solveRiemann, type GasState, type RiemannSolution } from './physics/exact/riemann.ts';

export { InputError, RunError } from './errors.ts';
