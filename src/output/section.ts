import { signedVolume } from '../mesh/geometry/solid-size.ts';
import { dot, type Point, unit } from '../mesh/geometry/vectors.ts';
import type { SolidMeshData } from '../mesh/mesh-data.ts';
import { type Shape, shapeOf } from '../mesh/shapes/shape.ts';
import { type CellFace, uncoveredFaces } from './uncovered-faces.ts';

/** A surface through the cells of a mesh. Its polygons run anticlockwise as seen from the side of positive values. */
export interface Section {
  /** x, y, z per corner, relative to the mesh's origin. Polygons share no corners. */
  points: Float64Array;
  /** Polygon k has the points `polygonStart[k] .. polygonStart[k + 1])`, three or more. */
  polygonStart: Int32Array;
  /** The cell that each polygon lies in. */
  cells: Int32Array;
  /** Per corner, the two points of the mesh that it lies between, and its share of the way. */
  ends: Int32Array;
  shares: Float64Array;
}

export interface Plane {
  point: Point;
  normal: Point;
}

/** Points nearer to a plane than this share of the mesh's size lie in it, as mesh files round their coordinates. */
const IN_PLANE = 1e-11;

/** About how far the points spread. */
export function spreadOf(points: Float64Array): number {
  let size = 0;
  for (let k = 0; k < points.length; k++) size = Math.max(size, Math.abs(points[k] - points[k % 3]));
  return size;
}

/** The distance of every point from a plane, positive where its normal points. */
export function distancesFrom(
  { points, origin = [0, 0, 0] }: SolidMeshData,
  plane: Plane,
  size = spreadOf(points),
): Float64Array {
  const [nx, ny, nz] = unit(plane.normal);
  const [x, y, z] = origin.map((value, axis) => plane.point[axis] - value);
  const distances = new Float64Array(points.length / 3);
  const roundOff = 8 * Number.EPSILON * dot(plane.point.map(Math.abs), [nx, ny, nz].map(Math.abs));
  const tolerance = IN_PLANE * size + roundOff;
  for (let point = 0, at = 0; at < points.length; point++, at += 3) {
    const distance = nx * (points[at] - x) + ny * (points[at + 1] - y) + nz * (points[at + 2] - z);
    if (Math.abs(distance) > tolerance) distances[point] = distance;
  }
  return distances;
}

/** The cut edges round a polygon, each as its corner below the level and its corner above. */
type Loop = (readonly [below: number, above: number])[];

/**
 * Marching cells: every face cuts off each of its runs of corners above the level, and these segments join into loops.
 * Both cells of a face see the same runs, so the surface has no gaps.
 */
function findLoops({ faces, corners }: Shape, cornersAbove: number): Loop[] {
  const isAbove = (corner: number): boolean => (cornersAbove & (1 << corner)) !== 0;
  const next = new Map<number, number>();
  for (const face of faces) {
    face.forEach((last, k) => {
      const after = face[(k + 1) % face.length];
      if (!isAbove(last) || isAbove(after)) return;
      let first = k;
      while (isAbove(face.at(first - 1)!)) first--;
      next.set(after * corners + last, face.at(first - 1)! * corners + face.at(first)!);
    });
  }
  const loops: Loop[] = [];
  for (const start of next.keys()) {
    const loop: Loop = [];
    for (let edge = start, following; (following = next.get(edge)) !== undefined; edge = following) {
      next.delete(edge);
      loop.push([Math.floor(edge / corners), edge % corners]);
    }
    loops.push(loop);
  }
  return loops;
}

const LOOPS = new Map<Shape, Loop[][]>();

function loopsOf(shape: Shape, cornersAbove: number): Loop[] {
  if (!LOOPS.has(shape)) LOOPS.set(shape, []);
  return (LOOPS.get(shape)![cornersAbove] ??= findLoops(shape, cornersAbove));
}

const [ABOVE, BELOW, ON, UNDEFINED] = [1, 2, 4, 8];

/**
 * Cuts the cells by the zero level of a value given at every point, and linear along edges. A face that lies in the level
 * is given once: by the cell on its positive side, if there is one. Cells with a NaN are left out.
 */
export function sectionOf(mesh: SolidMeshData, values: ArrayLike<number>): Section {
  const { points: xyz, cellStart, corners } = mesh;
  const sides = new Uint8Array(values.length);
  for (let point = 0; point < sides.length; point++) {
    const value = values[point];
    sides[point] = value > 0 ? ABOVE : value < 0 ? BELOW : value === 0 ? ON : UNDEFINED;
  }
  const [points, polygonStart, cells, ends, shares]: number[][] = [[], [0], [], [], []];
  const [facesAbove, facesBelow]: CellFace[][] = [[], []];

  const addPoint = (below: number, above: number): void => {
    const share = below === above ? 0 : values[below] / (values[below] - values[above]);
    ends.push(below, share === 0 ? below : above);
    shares.push(share);
    for (let axis = 0; axis < 3; axis++)
      points.push(xyz[3 * below + axis] + share * (xyz[3 * above + axis] - xyz[3 * below + axis]));
  };
  const endPolygon = (cell: number): void => {
    const start = polygonStart[cells.length];
    if (points.length < 3 * (start + 3)) [points.length, ends.length, shares.length] = [3 * start, 2 * start, start];
    else polygonStart[cells.push(cell)] = points.length / 3;
  };
  const cut = (cell: number, shape: Shape): void => {
    const first = cellStart[cell];
    let cornersAbove = 0;
    for (let k = 0; k < shape.corners; k++) if (sides[corners[first + k]] === ABOVE) cornersAbove |= 1 << k;
    const sense = signedVolume(mesh, cell) < 0 ? -1 : 1;
    for (const loop of loopsOf(shape, cornersAbove)) {
      for (let k = 0; k < loop.length; k++) {
        const edge = loop.at(sense * k)!;
        const below = corners[first + edge[0]];
        // Several edges may meet the level in one corner.
        const isRepeat = sides[below] === ON && loop.at(sense * (k - 1))![0] === edge[0];
        if (!isRepeat) addPoint(below, corners[first + edge[1]]);
      }
      endPolygon(cell);
    }
  };
  const listFacesInLevel = (cell: number, shape: Shape, list: CellFace[]): void => {
    const first = cellStart[cell];
    for (const face of shape.faces) {
      let met = 0;
      for (const k of face) met |= sides[corners[first + k]];
      if (met === ON) list.push({ cell, points: face.map((k) => corners[first + k]) });
    }
  };

  for (let cell = 0, k = cellStart[0]; cell + 1 < cellStart.length; cell++) {
    let met = 0;
    for (const end = cellStart[cell + 1]; k < end; k++) met |= sides[corners[k]];
    if (met === ABOVE || met === BELOW || met === ON || met >= UNDEFINED) continue;
    const shape = shapeOf(3, k - cellStart[cell]);
    if (met & ABOVE) cut(cell, shape);
    if (met & ON) listFacesInLevel(cell, shape, met & ABOVE ? facesAbove : facesBelow);
  }
  for (const face of uncoveredFaces(xyz, facesBelow, facesAbove)) {
    if (signedVolume(mesh, face.cell) < 0) face.points.reverse();
    for (const point of face.points) addPoint(point, point);
    endPolygon(face.cell);
  }
  return {
    points: new Float64Array(points),
    polygonStart: new Int32Array(polygonStart),
    cells: new Int32Array(cells),
    ends: new Int32Array(ends),
    shares: new Float64Array(shares),
  };
}
