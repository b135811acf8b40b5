import { InputError } from '../errors.ts';
import { suggest } from '../text/suggest.ts';
import { typeOfCell } from './cells/registry.ts';
import type { ForestEditor } from './forest-editor.ts';
import { findEdges, unnamedSlots } from './inspect/edges.ts';
import { type MeshData, UNNAMED } from './mesh-data.ts';
import { curveOrder } from './ordering.ts';
import { PeriodicMatcher, type Side } from './periodic.ts';

/** An edge's BOUNDARY is a place in this list: the names of all the groups that hold it. */
export type BoundaryNames = readonly (readonly string[])[];

/** Points relative to a corner of the mesh if it lies far from (0, 0), where sums of coordinates would lose digits. */
function localPoints(mesh: MeshData): { points: Float64Array; origin: [number, number]; extent: number } {
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  for (const point of mesh.corners) {
    for (let axis = 0; axis < 2; axis++) {
      low[axis] = Math.min(low[axis], mesh.points[2 * point + axis]);
      high[axis] = Math.max(high[axis], mesh.points[2 * point + axis]);
    }
  }
  const offset = low.map((value, axis) => (Math.abs(value) > 4 * (high[axis] - value) ? value : 0));
  return {
    points: mesh.points.map((value, k) => value - offset[k & 1]),
    origin: [offset[0] + (mesh.origin?.[0] ?? 0), offset[1] + (mesh.origin?.[1] ?? 0)],
    extent: Math.max(...[low, high].flatMap((corner) => corner.map((value, axis) => Math.abs(value - offset[axis])))),
  };
}

export interface Planted {
  boundaryNames: BoundaryNames;
  cellOfRoot: Int32Array;
  /** The mesh's corners, with every cell turned anticlockwise. */
  cornerOfSlot: Int32Array;
}

/** Makes the cells of a mesh the roots of an empty forest. */
export function plant(editor: ForestEditor, mesh: MeshData, periodic: readonly (readonly [string, string])[]): Planted {
  const { forest } = editor;
  const { cellStart } = mesh;
  const connected = findEdges(mesh);
  const { corners, twin } = connected;
  const { points, origin, extent } = localPoints(mesh);
  const cellCount = cellStart.length - 1;

  const after = new Int32Array(corners.length);
  const centres = new Float64Array(2 * cellCount);
  for (let cell = 0; cell < cellCount; cell++) {
    const count = cellStart[cell + 1] - cellStart[cell];
    for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) {
      after[slot] = slot + 1 < cellStart[cell + 1] ? slot + 1 : cellStart[cell];
      centres[2 * cell] += points[2 * corners[slot]] / count;
      centres[2 * cell + 1] += points[2 * corners[slot] + 1] / count;
    }
  }

  const groups = new Map<string, number[]>();
  mesh.groups.forEach(({ name }, k) => groups.set(name, [...(groups.get(name) ?? []), ...connected.slotsOfGroup[k]]));
  groups.set(UNNAMED, [...(groups.get(UNNAMED) ?? []), ...unnamedSlots(connected)]);
  const sidesOf = (name: string): Side[] => {
    const slots = groups.get(name);
    if (!slots)
      throw new InputError(`mesh.periodic: the mesh has no boundary "${name}".${suggest(name, [...groups.keys()])}`);
    return [...new Set(slots)].map((slot) => ({
      slot,
      from: corners[slot],
      to: corners[mesh.dimension === 1 ? slot : after[slot]],
    }));
  };
  const matcher = new PeriodicMatcher(points, origin);
  const shifts = new Map<number, number>();
  const pairs = periodic.map((names) => ({ names, sides: [sidesOf(names[0]), sidesOf(names[1])] as const }));
  for (const { first, second, shift } of matcher.join(pairs)) {
    if (twin[first.slot] >= 0 || twin[second.slot] >= 0 || first.slot === second.slot) {
      throw new InputError('mesh.periodic: an edge is in more than one periodic boundary. Name each boundary once.');
    }
    [twin[first.slot], twin[second.slot]] = [second.slot, first.slot];
    shifts.set(first.slot, shift).set(second.slot, -shift);
  }

  const namesOfSlot = new Map<number, string[]>();
  for (const [name, slots] of groups)
    for (const slot of slots) namesOfSlot.set(slot, [...(namesOfSlot.get(slot) ?? []), name]);
  const boundaries = new Map<string, number>();
  const boundaryOf = (slot: number): number => {
    const key = JSON.stringify(namesOfSlot.get(slot));
    if (!boundaries.has(key)) boundaries.set(key, boundaries.size);
    return boundaries.get(key)!;
  };

  forest.numbers.values.periods.set(matcher.periods);
  forest.numbers.values.origin.set(origin);
  forest.numbers.set('extent', extent);
  forest.numbers.set('rootCount', cellCount);
  forest.counters.set('leavesPerLevel', cellCount);
  editor.nodeRuns.take(cellCount);
  editor.cornerRuns.take(corners.length);
  editor.edgeRuns.take(twin.reduce((count, other, slot) => count + (other < slot ? 1 : 0), 0));
  const { cornerPoints, cornerSides } = forest.views;
  const sideOfSlot = new Int32Array(corners.length).fill(-1);
  let [corner, edge] = [0, 0];
  const cellOfRoot = curveOrder(centres);
  cellOfRoot.forEach((cell, root) => {
    const [first, count] = [cellStart[cell], cellStart[cell + 1] - cellStart[cell]];
    for (let k = 0; k < count; k++) {
      cornerPoints[2 * (corner + k)] = points[2 * corners[first + k]];
      cornerPoints[2 * (corner + k) + 1] = points[2 * corners[first + k] + 1];
    }
    for (let k = 0, slot = first; k < count; k++, slot++) {
      if (sideOfSlot[slot] < 0) {
        sideOfSlot[slot] = 2 * edge;
        if (twin[slot] >= 0) sideOfSlot[twin[slot]] = 2 * edge + 1;
        editor.makeEdge(
          edge++,
          corner + k,
          corner + after[slot] - first,
          twin[slot] < 0 ? boundaryOf(slot) : -1,
          shifts.get(slot) ?? 0,
        );
      }
      cornerSides[corner + k] = sideOfSlot[slot];
    }
    editor.makeNode(root, typeOfCell(mesh, cell), -1, corner, count);
    editor.link(root);
    corner += count;
  });
  editor.setLeaves(Int32Array.from({ length: cellCount }, (_, root) => root));
  return {
    boundaryNames: [...boundaries.keys()].map((key) => JSON.parse(key) as string[]),
    cellOfRoot,
    cornerOfSlot: corners,
  };
}
