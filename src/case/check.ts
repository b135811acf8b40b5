import { deepestLevel } from '../adapt/options.ts';
import { InputError, RunError } from '../errors.ts';
import { findEdges } from '../mesh/inspect/edges.ts';
import { estimateBytesPerCell } from '../solver/defaults.ts';
import { Solver } from '../solver/solver.ts';
import type { LoadedCase } from './loaded.ts';

/** A check should be quick, so larger meshes are not set up. */
const MAX_TRIAL_ROOTS = 200_000;
/** WebAssembly's memory ends here. */
const MAX_BYTES = 2 ** 32;

export interface CheckReport {
  /** `most` is with every cell at the deepest level. */
  cells: { roots: number; start: number; most: number };
  bytes: { start: number; most: number };
  /** The first time step, if one was taken. */
  firstStep?: number;
  warnings: string[];
}

/** Sets the case up and takes a step, which tries the mesh, the initial state and the boundary data. */
async function trial(
  { name, problem, stop, output }: LoadedCase,
  warnings: string[],
): Promise<[cells: number, dt?: number]> {
  const solver = await Solver.create(problem, { threads: 1, backend: 'wasm', notice: (line) => warnings.push(line) });
  try {
    for (const { name: probe, at } of output.probes) {
      if (!solver.sample(...at)) warnings.push(`The probe "${probe}" lies outside the mesh.`);
    }
    const cells = solver.cellCount;
    return stop.end === 0 || stop.maxSteps === 0 ? [cells] : [cells, solver.step(stop.end).dt];
  } catch (error) {
    throw error instanceof RunError ? new InputError(`${name}: the first step fails. ${error.message}`) : error;
  } finally {
    await solver.close();
  }
}

export async function checkCase(loaded: LoadedCase): Promise<CheckReport> {
  const { problem, stop, notStorable } = loaded;
  const { mesh, adapt } = problem;
  const warnings = [...loaded.warnings];
  const roots = mesh.cellStart.length - 1;
  const most = roots * 2 ** (mesh.dimension * deepestLevel(adapt));
  const bytesPerCell = estimateBytesPerCell(problem);
  if (roots > MAX_TRIAL_ROOTS) {
    findEdges(mesh);
    warnings.push('The mesh is large, so the initial state and the first step were not tried.');
  }
  const [start, dt] = roots > MAX_TRIAL_ROOTS ? [roots] : await trial(loaded, warnings);
  if (start * bytesPerCell > MAX_BYTES) {
    warnings.push('The run may need more than the 4 GiB that the solver can use. Use fewer cells or a lower order.');
  }
  if (notStorable) warnings.push(`The run folder will not hold the whole case: ${notStorable}`);
  return {
    cells: { roots, start, most },
    bytes: { start: start * bytesPerCell, most: most * bytesPerCell },
    firstStep: stop.steady ? undefined : dt,
    warnings,
  };
}
