import { loadCase } from '../case/load.node.ts';
import type { AnyMeshData, MeshData } from '../mesh/mesh-data.ts';
import { type Simulation, simulationOf } from '../output/simulation.ts';
import { roomOf, startSolver } from './driver.ts';
import type { CaseSource, SimulationOptions } from './options.ts';

/** For the types of a 3D case's frames, call it as `createSimulation<SolidMeshData>(...)`. */
export async function createSimulation<Mesh extends AnyMeshData = MeshData>(
  source: CaseSource,
  options: SimulationOptions = {},
): Promise<Simulation<Mesh>> {
  const loaded = await loadCase(source, { overrides: options.overrides, room: roomOf(options) });
  return simulationOf(loaded, await startSolver(loaded, options), options.onStep);
}
