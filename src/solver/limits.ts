// How much fits in memory.
import { blaming, InputError } from '../errors.ts';
import { stateWidth } from '../physics/equations.ts';
import { MEMORY_LIMIT, WIDE_LIMIT } from '../runtime/heap.ts';
import { rowLength } from '../space/kernel-config.ts';
import { termCount } from '../space/stencils/basis.ts';
import type { Problem } from './problem.ts';

/** The memory that each of so many ranks can use. */
export interface Room {
  bytes: number;
  ranks: number;
  /** It ends where addresses of 32 bits do. */
  isNarrow: boolean;
}

export const NARROW_ROOM: Room = { bytes: MEMORY_LIMIT, ranks: 1, isNarrow: true };

/** `memory` is what the machine has for a process. Only the native backend can use more than 4 GiB of it. */
export function roomFor(backend = 'auto', memory?: number, ranks = 1): Room {
  const isNarrow = memory === undefined || (memory > MEMORY_LIMIT && backend !== 'auto' && backend !== 'native');
  return { bytes: isNarrow ? MEMORY_LIMIT : Math.min(memory, WIDE_LIMIT), ranks, isNarrow };
}

const inGiB = (bytes: number): string => `${Number((bytes / 2 ** 30).toPrecision(2))} GiB`;

export function describeRoom({ bytes, ranks, isNarrow }: Room): string {
  return `${isNarrow ? "WebAssembly's " : ''}${inGiB(bytes)}${ranks > 1 ? ` on each of ${ranks} ranks` : ''}`;
}

export const cureFor = ({ isNarrow }: Room): string =>
  isNarrow
    ? "The command's --backend native, which needs a C compiler, can use all of a machine's memory."
    : 'Under mpirun a mesh can spread over several machines.';

/** Of a cell with so many faces, whose state takes so many doubles, even if all cells share their fits. */
function leastBytesPerCell(order: number, dimension: number, faces: number, row: number): number {
  const terms = termCount(dimension, order - 1);
  return (dimension === 3 ? 300 + 270 * faces : 220 + 130 * faces) + 8 * row * (terms + faces + 3);
}

/** More cells than this cannot fit, of a system with so many variables. */
export const mostCells = (order: number, dimension: number, variables: number, { bytes, ranks }: Room): number =>
  Math.floor((ranks * bytes) / leastBytesPerCell(order, dimension, dimension + 1, rowLength(variables)));

/** Refuses roots that cannot fit, with so many bytes each for fits of their own. */
export function demandRoom({ mesh, equations }: Problem, order: number, room: Room, bytesOfFit = 0): void {
  const [cells, row] = [mesh.cellStart.length - 1, rowLength(stateWidth(equations))];
  const corners = mesh.corners.length / cells;
  const faces = mesh.dimension === 3 ? 2 + corners / 2 : corners;
  const needed = cells * (leastBytesPerCell(order, mesh.dimension, faces, row) + bytesOfFit);
  if (needed <= room.ranks * room.bytes) return;
  const fault = `Its ${cells.toLocaleString('en-US')} cells need ${inGiB(needed)} or more, which is beyond ${describeRoom(room)}.`;
  throw blaming(['mesh'], new InputError(`${fault} Use fewer cells or a lower order. ${cureFor(room)}`));
}
