import { InputError } from '../../errors.ts';
import type { MeshData } from '../mesh-data.ts';
import { orientCells } from './cells.ts';
import { describeCell, describePoint, liesBetween } from './geometry.ts';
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
  const edges = { corners, twin, slotsOfGroup };
  if (mesh.dimension === 2) checkHangingNodes(mesh, sides, unnamedSlots(edges));
  return edges;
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
    const [one, two] = [slot, other].map((k) => describeCell(mesh, cellOfSlot(mesh, k)));
    throw new InputError(
      `The mesh is folded at the ${describeSide(mesh, sides, slot)}: the ${one} overlaps the ${two}. Remesh there.`,
    );
  }
}

/**
 * A long side that faces several short ones would pass for a boundary, a hidden wall inside the mesh. It shows as
 * a way back along the side, over other boundary sides, from its end to its start. A named slit is taken as meant.
 */
function checkHangingNodes(mesh: MeshData, sides: Sides, slots: number[]): void {
  const { from, to } = sides;
  // The sides that leave each point, as linked lists of places in `slots`.
  const head = new Int32Array(sides.start.length).fill(-1);
  const next = new Int32Array(slots.length);
  slots.forEach((slot, k) => {
    next[k] = head[from[slot]];
    head[from[slot]] = k;
  });
  const stepBack = (point: number, goal: number): number => {
    for (let k = head[point]; k >= 0; k = next[k]) {
      if (to[slots[k]] === goal || liesBetween(mesh.points, to[slots[k]], point, goal)) return to[slots[k]];
    }
    return -1;
  };
  for (const slot of slots) {
    const hanging = stepBack(to[slot], from[slot]);
    let point = hanging;
    while (point >= 0 && point !== from[slot]) point = stepBack(point, from[slot]);
    if (point < 0) continue;
    // The way back round a very thin cell is no gap.
    const cell = cellOfSlot(mesh, slot);
    if (from.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]).includes(hanging)) continue;
    throw new InputError(
      `The mesh has a hanging node: ${describePoint(mesh, hanging)} lies on the ${describeSide(mesh, sides, slot)} ` +
        'but is no corner of its cell. Use a conforming mesh, and refine it with "adapt".',
    );
  }
}

function cellOfSlot({ cellStart }: MeshData, slot: number): number {
  let [low, high] = [0, cellStart.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (cellStart[middle] <= slot) low = middle;
    else high = middle;
  }
  return low;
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
