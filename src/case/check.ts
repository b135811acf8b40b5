import { deepestLevel } from '../adapt/options.ts';
import { InputError, RunError } from '../errors.ts';
import { findEdges } from '../mesh/forest/connect.ts';
import type { AnyMeshData } from '../mesh/mesh-data.ts';
import { childType, typeOfCell } from '../mesh/shapes/registry.ts';
import type { AnyCellType } from '../mesh/shapes/solids.ts';
import { estimateBytesPerCell } from '../solver/defaults.ts';
import { cureFor, describeRoom, NARROW_ROOM } from '../solver/limits.ts';
import { estimateBytesPerRank } from '../solver/memory.ts';
import { Solver, type SolverOptions } from '../solver/solver.ts';
import type { LoadedCase } from './loaded.ts';

/** A check should be quick, so larger meshes are not set up. */
const MAX_TRIAL_ROOTS = 200_000;

export interface CheckReport {
  /** `most` is with every cell at the deepest level. */
  cells: { roots: number; start: number; most: number };
  bytes: { start: number; most: number };
  /** For several ranks. */
  bytesPerRank?: { ranks: number; start: number; most: number };
  /** The first time step, if one was taken. */
  firstStep?: number;
  warnings: string[];
}

/** By default the trial takes one thread and `wasm`, which are the quickest to start. */
export type CheckOptions = Pick<SolverOptions, 'threads' | 'backend' | 'platform' | 'openRun'>;

/** Sets the case up and takes a step, which tries the mesh, the initial state and the boundary data. */
async function trial(
  { name, problem, stop, output }: LoadedCase,
  { threads = 1, backend = 'wasm', ...others }: CheckOptions,
  warnings: string[],
): Promise<[cells: number, dt?: number]> {
  const solver = await Solver.create(problem, { threads, backend, ...others, notice: (line) => warnings.push(line) });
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

/** Not every solid has eight children: a pyramid has ten. Where a rule depends on the cell, eight stand in. */
function cellsIfRefined(mesh: AnyMeshData, levels: number): number {
  const roots = mesh.cellStart.length - 1;
  if (mesh.dimension < 3) return roots * 2 ** (mesh.dimension * levels);
  let counts = new Map<AnyCellType, number>();
  const add = (type: AnyCellType, count: number): unknown => counts.set(type, (counts.get(type) ?? 0) + count);
  for (let cell = 0; cell < roots; cell++) add(typeOfCell(mesh, cell), 1);
  for (let level = 0; level < levels; level++) {
    const parents = counts;
    counts = new Map();
    for (const [type, count] of parents) {
      if (typeof type.split === 'function') add(type, 8 * count);
      else for (const child of type.split.children) add(childType(type, child.type), count);
    }
  }
  return [...counts.values()].reduce((sum, count) => sum + count);
}

export async function checkCase(
  loaded: LoadedCase,
  options: CheckOptions = {},
  room = NARROW_ROOM,
): Promise<CheckReport> {
  const { problem, stop, notStorable } = loaded;
  const { mesh, adapt } = problem;
  const warnings = [...loaded.warnings];
  const roots = mesh.cellStart.length - 1;
  const most = cellsIfRefined(mesh, deepestLevel(adapt));
  const bytesPerCell = estimateBytesPerCell(problem);
  if (roots > MAX_TRIAL_ROOTS) {
    findEdges(mesh);
    warnings.push('The mesh is large, so the initial state and the first step were not tried.');
  }
  const [start, dt] = roots > MAX_TRIAL_ROOTS ? [roots] : await trial(loaded, options, warnings);
  const { ranks } = room;
  const [least, greatest] = [start, most].map((cells) => estimateBytesPerRank(problem, cells, ranks));
  if (least > room.bytes)
    warnings.push(
      `The run may need more than ${describeRoom(room)}. Use fewer cells or a lower order. ${cureFor(room)}`,
    );
  if (notStorable) warnings.push(`The run folder will not hold the whole case: ${notStorable}`);
  return {
    cells: { roots, start, most },
    bytes: { start: start * bytesPerCell, most: most * bytesPerCell },
    ...(ranks > 1 && { bytesPerRank: { ranks, start: least, most: greatest } }),
    firstStep: stop.steady ? undefined : dt,
    warnings,
  };
}
