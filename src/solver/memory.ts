import { deepestLevel } from '../adapt/options.ts';
import { Heap, MEMORY_LIMIT } from '../runtime/heap.ts';
import type { Comm } from '../runtime/comm/comm.ts';
import type { SharedData } from '../space/shared-data.ts';
import { StencilCache } from '../space/stencils/cache.ts';
import type { MachineOptions } from './backend.ts';
import { estimateBytesPerCell, type ResolvedProblem } from './defaults.ts';
import { demandRoom, type Room, roomFor } from './limits.ts';
import type { Problem } from './problem.ts';

/** An estimate may fall short by this factor, with the room that arrays take to grow. */
const MARGIN = 2;
const SAMPLED_ROOTS = 100;

/** What every rank holds of a root: the mesh as it was given, and the forest's root. By dimension. */
const BYTES_PER_ROOT = [300, 450, 900];

/** For so many leaves in all. Ghosts are as many as four layers round a square or a cube of a rank's own leaves. */
export function estimateBytesPerRank(problem: Problem, leaves: number, ranks: number): number {
  const { cellStart, dimension } = problem.mesh;
  const [own, perCell] = [leaves / ranks, estimateBytesPerCell(problem)];
  if (ranks === 1) return own * perCell;
  const ghosts = Math.min(leaves - own, 4 * dimension * own ** (1 - 1 / dimension));
  return Math.round(
    (own + ghosts) * perCell + (cellStart.length - 1) * (1 - 1 / ranks) * BYTES_PER_ROOT[dimension - 1],
  );
}

/** A heap, and the backend that its kernels must have. It is wide only for a run that may outgrow a narrow one. */
export async function heapFor(
  problem: ResolvedProblem,
  { backend = 'auto', platform }: MachineOptions,
  comm: Comm,
): Promise<{ heap: Heap; room: Room; backend: MachineOptions['backend'] }> {
  const { mesh, adapt } = problem;
  const roots = mesh.cellStart.length - 1;
  const leaves = roots * 2 ** (mesh.dimension * deepestLevel(adapt));
  const most = MARGIN * estimateBytesPerRank(problem, leaves, comm.size);
  const room = roomFor(backend, platform?.memory, comm.size);
  const wantsWide = comm.any(most > MEMORY_LIMIT && room.bytes > MEMORY_LIMIT);
  const hasCompiler = wantsWide && (await platform!.findToolchain!().then(Boolean, () => false));
  const memory = hasCompiler ? platform!.wideMemory!(Math.min(most, room.bytes)) : undefined;
  if (wantsWide && !comm.any(!memory)) return { heap: new Heap(memory), room, backend: 'native' };
  return { heap: new Heap(), room: wantsWide ? roomFor('wasm', platform!.memory, comm.size) : room, backend };
}

/** Refuses roots whose fits cannot fit, from a sample of them, rather than after most have been made. */
export function demandRoomForFits(problem: ResolvedProblem, room: Room, shared: SharedData): void {
  const { forest, stencils, editor, layout, requests } = shared;
  if (MARGIN * forest.rootCount * estimateBytesPerCell(problem) < room.ranks * room.bytes) return;
  const cache = new StencilCache(editor.geometry, stencils, layout, requests);
  const roots = Array.from({ length: SAMPLED_ROOTS }, (_, k) =>
    Math.floor(((k + 0.5) * forest.rootCount) / SAMPLED_ROOTS),
  );
  const bytesOf = (root: number): number => {
    const record = cache.open() ? cache.makeRecord(root, 0) : 0;
    return record > 0 ? stencils.records.bytes.get(record) : -1;
  };
  let bytes = new Float64Array();
  stencils.renew(forest, 1, () => (bytes = Float64Array.from(roots, bytesOf)));
  demandRoom(problem, problem.scheme.order, room, bytes.reduce((sum, own) => sum + own) / roots.length);
}
