export { run } from './run/run.ts';
export { resume } from './run/resume.ts';
export type { Progress, ResumeOptions, RunOptions, RunResult, SimulationOptions } from './run/options.ts';
export type { Summary } from './output/summary.ts';

export { createSimulation, type Simulation } from './run/simulation.ts';
export type { Frame, StepReport } from './solver/results.ts';

export { defineCase, type CaseInput } from './case/input.ts';
export type { CellPoint, Equations, FacePoint, Place, Sample, State, Vector } from './physics/equations.ts';

export { readMesh } from './run/read-mesh.ts';
export { meshFromArrays, type MeshArrays } from './mesh/generate/arrays.ts';
export type { MeshData } from './mesh/mesh-data.ts';
export { checkCellType, registerCellType } from './mesh/cells/check.ts';
export type { CellType, SplitRule } from './mesh/cells/cell-type.ts';

export { solveRiemann, type GasState, type RiemannSolution } from './physics/riemann.ts';

export { InputError, RunError } from './errors.ts';
