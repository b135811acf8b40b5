import { InputError } from '../../src/errors.ts';
import type { MeshData } from '../../src/mesh/mesh-data.ts';
import { boundsOf, buildBoxTree, extentOf, type Box, type BoxTree, type Point, type Polygons } from './box-tree.ts';
import { triangulate, type Triangulation } from './triangulate.ts';

/** A mesh with a value per cell for each of its fields: a frame of a run, or a bare mesh. */
export interface Snapshot {
  mesh: MeshData;
  fields: Record<string, Float64Array>;
  time?: number;
  step?: number;
}

/** A snapshot made ready to draw and to search. It is plain data, so that a worker can make it. */
export interface Sheet extends Snapshot, Triangulation {
  cellCount: number;
  /** The cells as they are drawn. A 1D mesh is a strip of rectangles. */
  polygons: Polygons;
  tree: BoxTree;
  bounds: Box;
}

const STRIP_HEIGHT = 0.05;

function withoutOrigin({ origin, ...mesh }: MeshData): MeshData {
  return origin ? { ...mesh, points: mesh.points.map((value, k) => value + origin[k % 2]) } : mesh;
}

/** Point p of the mesh stays point p, on the strip's lower side. */
function strip(mesh: MeshData): Polygons {
  const count = mesh.points.length / 2;
  const height = STRIP_HEIGHT * extentOf(boundsOf(buildBoxTree(mesh)));
  const points = new Float64Array(4 * count);
  for (let p = 0; p < count; p++) {
    points[2 * p] = points[2 * (count + p)] = mesh.points[2 * p];
    points[2 * (count + p) + 1] = height;
  }
  const corners = new Int32Array(2 * mesh.corners.length);
  for (let k = 0; k < mesh.corners.length; k += 2) {
    const [a, b] = mesh.corners.subarray(k, k + 2);
    corners.set([a, b, count + b, count + a], 2 * k);
  }
  return { points, corners, cellStart: mesh.cellStart.map((start) => 2 * start) };
}

export function makeSheet({ mesh: given, fields, time, step }: Snapshot): Sheet {
  const mesh = withoutOrigin(given);
  const cellCount = mesh.cellStart.length - 1;
  if (cellCount < 1) throw new InputError('The mesh has no cells, so there is nothing to show.');
  const polygons = mesh.dimension === 1 ? strip(mesh) : mesh;
  const tree = buildBoxTree(polygons);
  return { mesh, fields, time, step, cellCount, polygons, tree, bounds: boundsOf(tree), ...triangulate(polygons) };
}

export function cornersOf({ polygons: { points, cellStart, corners } }: Sheet, cell: number): Point[] {
  return Array.from(corners.subarray(cellStart[cell], cellStart[cell + 1]), (p) => [points[2 * p], points[2 * p + 1]]);
}

export function centroidOf({ centroids }: Sheet, cell: number): Point {
  return [centroids[2 * cell], centroids[2 * cell + 1]];
}

/** The area of a cell; its length in 1D. */
export function sizeOf({ mesh, areas, bounds }: Sheet, cell: number): number {
  return mesh.dimension === 1 ? areas[cell] / (bounds[3] - bounds[1]) : areas[cell];
}

/** Computes `make(sheet)` once per sheet, and lets go of it with the sheet. */
export function perSheet<T>(make: (sheet: Sheet) => T): (sheet: Sheet) => T {
  const known = new WeakMap<Sheet, T>();
  return (sheet) => {
    if (!known.has(sheet)) known.set(sheet, make(sheet));
    return known.get(sheet)!;
  };
}
