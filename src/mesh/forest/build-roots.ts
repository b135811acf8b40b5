import { InputError } from '../../errors.ts';
import { suggest } from '../../text/suggest.ts';
import { isCurvedIn, withCorners } from '../curves.ts';
import { pointAt } from '../geometry/vectors.ts';
import { type AnyMeshData, axesOf, UNNAMED } from '../mesh-data.ts';
import { hilbertOrder } from '../partition/hilbert.ts';
import { typeOfCell } from '../shapes/registry.ts';
import { shapeOf } from '../shapes/shape.ts';
import { type Edges, findEdges, unnamedSlots } from './connect.ts';
import { describeFolds, foldedCells, withSharedNodes } from './curved-roots.ts';
import type { Corner } from './edge-trees.ts';
import type { ForestEditor } from './editor.ts';
import { type BoundaryFace, type Join, PeriodicMatcher } from './periodic.ts';

/** A face's `boundary` is a place in this list: the names of all the groups that hold it. */
export type BoundaryNames = readonly (readonly string[])[];

export interface RootOptions {
  /** Pairs of group names. */
  periodic?: readonly (readonly [string, string])[];
  /** The mesh's cells in the order that the roots are to have. By default they follow a Hilbert curve. */
  order?: Int32Array;
}

/** Points relative to a corner of the mesh if it lies far from (0, 0), where sums of coordinates would lose digits. */
function localPoints(mesh: AnyMeshData): { points: Float64Array; offset: number[]; extent: number } {
  const axes = axesOf(mesh.dimension);
  const [low, high] = [Infinity, -Infinity].map((value) => Array<number>(axes).fill(value));
  for (const point of mesh.corners) {
    for (let axis = 0; axis < axes; axis++) {
      low[axis] = Math.min(low[axis], mesh.points[axes * point + axis]);
      high[axis] = Math.max(high[axis], mesh.points[axes * point + axis]);
    }
  }
  const offset = low.map((value, axis) => (Math.abs(value) > 4 * (high[axis] - value) ? value : 0));
  return {
    points: mesh.points.map((value, k) => value - offset[k % axes]),
    offset,
    extent: Math.max(...[low, high].flatMap((corner) => corner.map((value, axis) => Math.abs(value - offset[axis])))),
  };
}

function centresOf({ cellStart, corners }: AnyMeshData, points: Float64Array, axes: number): Float64Array {
  const centres = new Float64Array(axes * (cellStart.length - 1));
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    const count = cellStart[cell + 1] - cellStart[cell];
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++)
      for (let axis = 0; axis < axes; axis++) centres[axes * cell + axis] += points[axes * corners[k] + axis] / count;
  }
  return centres;
}

function slotsByName(mesh: AnyMeshData, connected: Edges): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  mesh.groups.forEach(({ name }, k) => groups.set(name, [...(groups.get(name) ?? []), ...connected.slotsOfGroup[k]]));
  return groups.set(UNNAMED, [...(groups.get(UNNAMED) ?? []), ...unnamedSlots(connected)]);
}

/** Tells which points periodic joins make one vertex: a union-find in which each link carries a shift. */
class JoinedPoints {
  private readonly links = new Map<number, Corner>();
  private readonly onAxis: number[] = [];

  constructor(joins: readonly Join[]) {
    for (const { second, images, shift } of joins) {
      second.points.forEach((point, k) => {
        const [[own, ownShift], [other, otherShift]] = [this.sourceOf(point), this.sourceOf(images[k])];
        const between = otherShift - shift - ownShift;
        if (own !== other) this.links.set(own, [other, between]);
        else if (between !== 0) this.onAxis.push(own);
      });
    }
  }

  /** The point that stands for this one, and the shift from there to here. */
  sourceOf(point: number): Corner {
    let [source, shift] = [point, 0];
    for (let link; (link = this.links.get(source)); source = link[0]) shift += link[1];
    return [source, shift];
  }

  get axisPoints(): Set<number> {
    return new Set(this.onAxis.map((point) => this.sourceOf(point)[0]));
  }
}

/** Numbers each distinct set of names that boundary faces have. */
class BoundaryNumbers {
  private readonly namesOfSlot = new Map<number, string[]>();
  private readonly numbers = new Map<string, number>();

  constructor(groups: ReadonlyMap<string, readonly number[]>) {
    for (const [name, slots] of groups)
      for (const slot of slots) this.namesOfSlot.set(slot, [...(this.namesOfSlot.get(slot) ?? []), name]);
  }

  of(slot: number): number {
    const key = JSON.stringify(this.namesOfSlot.get(slot));
    if (!this.numbers.has(key)) this.numbers.set(key, this.numbers.size);
    return this.numbers.get(key)!;
  }

  get names(): BoundaryNames {
    return [...this.numbers.keys()].map((key) => JSON.parse(key) as string[]);
  }
}

/** Makes the faces of each join twins, and gives the shift across each. */
function pairUp(twin: Int32Array, joins: readonly Join[]): Map<number, number> {
  const shifts = new Map<number, number>();
  for (const { first, second, shift } of joins) {
    if (twin[first.slot] >= 0 || twin[second.slot] >= 0 || first.slot === second.slot)
      throw new InputError('mesh.periodic: an edge is in more than one periodic boundary. Name each boundary once.');
    [twin[first.slot], twin[second.slot]] = [second.slot, first.slot];
    shifts.set(first.slot, shift).set(second.slot, 0 - shift);
  }
  return shifts;
}

function storeMaps({ forest }: ForestEditor, mesh: AnyMeshData): void {
  const { roots, mapOffsets, numbers } = forest;
  if (!mesh.curves?.offsets.length) return;
  const folded = foldedCells(mesh);
  if (folded.length > 0) {
    const cure =
      'Use shorter cells along the wall there, leave that wall out of mesh.curved, or set mesh.curved to none.';
    throw new InputError(`mesh.curved: ${describeFolds(mesh, folded)} ${cure}`);
  }
  const { degree, offsetStart, offsets } = mesh.curves;
  numbers.mapDegree[0] = degree;
  mapOffsets.storage.grow(offsets.length);
  mapOffsets.values.set(offsets);
  for (let root = 0; root < forest.rootCount; root++) {
    const cell = roots.cell.get(root);
    roots.firstOffset.set(root, isCurvedIn(mesh, cell) ? offsetStart[cell] : -1);
  }
}

/** Makes the cells of a mesh the roots of an empty forest. */
export function buildRoots(editor: ForestEditor, mesh: AnyMeshData, options: RootOptions = {}): BoundaryNames {
  const { forest, faces } = editor;
  const { numbers, roots, axes } = forest;
  const { cellStart, dimension } = mesh;
  const connected = findEdges(mesh);
  const { corners, twin, sides } = connected;
  const { points, offset, extent } = localPoints(mesh);
  const origin = offset.map((value, axis) => value + (mesh.origin?.[axis] ?? 0));

  const groups = slotsByName(mesh, connected);
  const facesOf = (name: string): BoundaryFace[] => {
    const slots = groups.get(name);
    if (!slots)
      throw new InputError(`mesh.periodic: the mesh has no boundary "${name}".${suggest(name, [...groups.keys()])}`);
    return [...new Set(slots)].map((slot) => ({ slot, points: sides.pointsOf(slot) }));
  };
  const matcher = new PeriodicMatcher(points, origin, dimension);
  const joins = matcher.join(
    (options.periodic ?? []).map((names) => ({ names, faces: [facesOf(names[0]), facesOf(names[1])] })),
  );
  const shifts = pairUp(twin, joins);

  const { order = hilbertOrder(centresOf(mesh, points, axes), axes) } = options;
  const { translations, angle, axis, pivot } = matcher.periods;
  const given = {
    origin,
    extent: [extent],
    translations: translations.flat(),
    angle: [angle],
    axis,
    pivot,
    rootCount: [order.length],
  };
  for (const [name, values] of Object.entries(given)) numbers[name as keyof typeof given].set(values);
  editor.countLeaves(0, order.length);
  editor.nodeRuns.take(order.length);
  editor.cornerRuns.take(corners.length);
  faces.faceRuns.take(twin.reduce((count, other, slot) => count + (other >= -1 && other < slot ? 1 : 0), 0));
  faces.vertexRuns.makeRoom(points.length / axes);
  roots.storage.grow(order.length);
  order.forEach((cell, root) => roots.cell.set(root, cell));
  const joined = new JoinedPoints(joins);
  const { axisPoints } = joined;
  const images = { periods: matcher.periods, axisPoints, sourceOf: (point: number): Corner => joined.sourceOf(point) };
  storeMaps(editor, withSharedNodes(withCorners(mesh, corners), images));

  // Vertices and faces are numbered as the roots meet them, which keeps neighbours near in memory.
  const vertexOfPoint = new Int32Array(points.length / axes).fill(-1);
  const cornerAt = (point: number): Corner => {
    const [source, shift] = joined.sourceOf(point);
    if (vertexOfPoint[source] < 0)
      vertexOfPoint[source] = faces.makeVertex(
        faces.vertexRuns.take(1),
        pointAt(points, axes, source),
        axisPoints.has(source),
      );
    return [vertexOfPoint[source], forest.leastShift(vertexOfPoint[source], shift)];
  };
  const boundaries = new BoundaryNumbers(groups);
  const sideOfSlot = new Int32Array(corners.length).fill(-1);
  for (let root = 0, at = 0, face = 0; root < order.length; root++) {
    const first = cellStart[order[root]];
    const own: Corner[] = [];
    for (let k = 0; first + k < cellStart[order[root] + 1]; k++) {
      own.push(cornerAt(corners[first + k]));
      forest.corners.vertex.set(at + k, own[k][0]);
      forest.corners.shift.set(at + k, own[k][1]);
    }
    const shape = shapeOf(dimension, own.length);
    for (let k = 0, slot = first; k < shape.faces.length; k++, slot++) {
      if (sideOfSlot[slot] < 0) {
        sideOfSlot[slot] = 2 * face;
        if (twin[slot] >= 0) sideOfSlot[twin[slot]] = 2 * face + 1;
        faces.makeFace(face++, own, shape.faces[k], twin[slot] < 0 ? boundaries.of(slot) : -1, shifts.get(slot));
      }
      forest.corners.side.set(at + k, sideOfSlot[slot]);
    }
    editor.makeNode(root, typeOfCell(mesh, order[root]), -1, at, own.length);
    editor.geometry.measure(root);
    at += own.length;
  }
  editor.setLeaves(order.map((_, root) => root));
  return boundaries.names;
}
