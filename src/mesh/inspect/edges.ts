import { InputError } from '../../errors.ts';
import type { MeshData } from '../mesh-data.ts';
import { orientCells } from './cells.ts';
import { describeCell, describePoint } from './geometry.ts';
import { Sides } from './sides.ts';

/** Slot k stands for the side from corner k to the next corner of its cell; in 1D, for that end. */
export interface Edges {
  /** The mesh's corners with every cell turned anticlockwise, or left to right in 1D. */
  corners: Int32Array;
  /** Per slot, the slot of the same side in the other cell, or -1 on the boundary. */
  twin: Int32Array;
  /** Per group of the mesh, the boundary slots that it holds. */
  slotsOfGroup: Int32Array[];
}

/** Connects the cells in linear time, and refuses a mesh that is not valid. Concave cells are valid. */
export function findEdges(mesh: MeshData): Edges {
  const corners = orientCells(mesh);
  const sides = new Sides({ ...mesh, corners });
  const twin = pairSides(mesh, sides);
  checkFolds(mesh, sides, twin);
  const slotsOfGroup = mesh.groups.map(({ edges }) => sides.along(edges).filter((slot) => twin[slot] < 0));
  return { corners, twin, slotsOfGroup };
}

function pairSides(mesh: MeshData, sides: Sides): Int32Array {
  const { start, slots } = sides;
  const twin = new Int32Array(slots.length).fill(-1);
  // Per upper end, the place in `slots` of the last side seen that reaches it.
  const seenAt = new Int32Array(start.length).fill(-1);
  for (let lower = 0; lower + 1 < start.length; lower++) {
    for (let k = start[lower]; k < start[lower + 1]; k++) {
      const slot = slots[k];
      const upper = sides.upperEnd(slot);
      if (seenAt[upper] >= start[lower]) {
        const other = slots[seenAt[upper]];
        if (twin[other] >= 0) {
          const cure = 'Look for cells given twice, or surfaces meshed on top of each other.';
          throw new InputError(`Three or more cells share the ${describeSide(mesh, sides, slot)}. ${cure}`);
        }
        twin[other] = slot;
        twin[slot] = other;
      }
      seenAt[upper] = k;
    }
  }
  return twin;
}

/** Two anticlockwise cells lie on opposite sides of their edge only if they run along it in opposite directions. */
function checkFolds(mesh: MeshData, sides: Sides, twin: Int32Array): void {
  for (let slot = 0; slot < twin.length; slot++) {
    const other = twin[slot];
    if (other < slot) continue;
    if (mesh.dimension === 1 ? (slot ^ other) & 1 : sides.from[slot] !== sides.from[other]) continue;
    const [one, two] = [slot, other].map((k) => describeCell(mesh, mesh.cellStart.findIndex((first) => first > k) - 1));
    throw new InputError(
      `The mesh is folded at the ${describeSide(mesh, sides, slot)}: the ${one} overlaps the ${two}. Remesh there.`,
    );
  }
}

function describeSide(mesh: MeshData, { from, to }: Sides, slot: number): string {
  const start = describePoint(mesh, from[slot]);
  return mesh.dimension === 1 ? `point ${start}` : `edge from ${start} to ${describePoint(mesh, to[slot])}`;
}

/** The boundary slots that no group holds. */
export function unnamedSlots({ twin, slotsOfGroup }: Edges): number[] {
  const named = new Set(slotsOfGroup.flatMap((slots) => [...slots]));
  const slots: number[] = [];
  for (let slot = twin.indexOf(-1); slot >= 0; slot = twin.indexOf(-1, slot + 1))
    if (!named.has(slot)) slots.push(slot);
  return slots;
}
