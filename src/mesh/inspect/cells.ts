import { orient2d } from 'robust-predicates';
import { InputError } from '../../errors.ts';
import { MAX_CELLS, type MeshData } from '../mesh-data.ts';
import { describeCell, describePoint, twiceSignedSize } from './geometry.ts';

/** The most corners that one cell may have. */
export const MAX_CORNERS = 256;

/** Checks each cell on its own. Returns a copy of the corners with every cell anticlockwise (left to right in 1D). */
export function orientCells(mesh: MeshData): Int32Array {
  const { cellStart } = mesh;
  checkArrays(mesh);
  const corners = mesh.corners.slice();
  for (let cell = 0; cell + 1 < cellStart.length; cell++) {
    if (checkedSize(mesh, cell) > 0) continue;
    // A 2D cell keeps its first corner.
    for (let a = cellStart[cell] + mesh.dimension - 1, b = cellStart[cell + 1] - 1; a < b; a++, b--) {
      corners[a] = mesh.corners[b];
      corners[b] = mesh.corners[a];
    }
  }
  return corners;
}

function checkArrays({ dimension, points, cellStart, corners, groups }: MeshData): void {
  const cells = cellStart.length - 1;
  if (cells < 1) throw new InputError('The mesh has no cells.');
  if (cells > MAX_CELLS) throw new InputError(`The mesh has ${cells} cells; the limit is ${MAX_CELLS}.`);
  if (cellStart[0] !== 0 || cellStart[cells] !== corners.length) {
    throw new InputError(`The mesh's cellStart must run from 0 to ${corners.length}, the length of its corners.`);
  }
  const [fewest, most] = dimension === 1 ? [2, 2] : [3, MAX_CORNERS];
  for (let cell = 0; cell < cells; cell++) {
    const count = cellStart[cell + 1] - cellStart[cell];
    if (count >= fewest && count <= most) continue;
    const allowed = dimension === 1 ? '2' : `${fewest} to ${most}`;
    throw new InputError(`Cell ${cell} has ${count} corners; a ${dimension}D cell has ${allowed}.`);
  }
  const pointCount = points.length >> 1;
  for (const { name, edges } of [{ name: undefined, edges: corners }, ...groups]) {
    for (let k = 0; k < edges.length; k++) {
      if (edges[k] >= 0 && edges[k] < pointCount) continue;
      const owner = name === undefined ? 'A cell' : `The group "${name}"`;
      throw new InputError(`${owner} refers to point ${edges[k]}, but the points run from 0 to ${pointCount - 1}.`);
    }
  }
}

function checkedSize(mesh: MeshData, cell: number): number {
  const { points, corners } = mesh;
  const first = mesh.cellStart[cell];
  const end = mesh.cellStart[cell + 1];
  // How far rounding of the coordinates alone can move twice the size.
  let noise = 0;
  for (let k = first, a = corners[end - 1]; k < end; a = corners[k++]) {
    const x = points[2 * corners[k]];
    const y = points[2 * corners[k] + 1];
    if (!(Math.abs(x) < 1e100 && Math.abs(y) < 1e100)) {
      throw new InputError(`The ${describeCell(mesh, cell)} has a coordinate that is not finite, or beyond 1e100.`);
    }
    const dx = x - points[2 * a];
    const dy = y - points[2 * a + 1];
    if (dx === 0 && dy === 0) {
      const place = describePoint(mesh, a);
      throw new InputError(
        `The ${describeCell(mesh, cell)} has an empty side: two corners lie at ${place}. Remesh there.`,
      );
    }
    noise += Number.EPSILON * (mesh.dimension === 1 ? Math.abs(x) : Math.abs(x * dy) + Math.abs(y * dx));
  }
  if (end - first > 3 && crossesItself(points, corners, first, end)) {
    const cure = 'List its corners in order round it, or remesh there.';
    throw new InputError(`The ${describeCell(mesh, cell)} is folded: its sides cross. ${cure}`);
  }
  const size = twiceSignedSize(mesh, cell);
  if (Math.abs(size) > noise) return size;
  const measure = mesh.dimension === 1 ? 'length' : 'area';
  throw new InputError(`The ${describeCell(mesh, cell)} is empty: it has no ${measure}. Remesh there.`);
}

function crossesItself(points: Float64Array, corners: Int32Array, first: number, end: number): boolean {
  for (let i = first; i < end - 2; i++) {
    for (let j = i + 2; j < (i === first ? end - 1 : end); j++) {
      const after = j + 1 < end ? j + 1 : first;
      if (sidesMeet(points, 2 * corners[i], 2 * corners[i + 1], 2 * corners[j], 2 * corners[after])) return true;
    }
  }
  return false;
}

/** Whether the segments ab and cd share a point, decided exactly. The arguments are offsets into `xy`. */
function sidesMeet(xy: Float64Array, a: number, b: number, c: number, d: number): boolean {
  for (let axis = 0; axis < 2; axis++) {
    if (Math.max(xy[a + axis], xy[b + axis]) < Math.min(xy[c + axis], xy[d + axis])) return false;
    if (Math.min(xy[a + axis], xy[b + axis]) > Math.max(xy[c + axis], xy[d + axis])) return false;
  }
  return turn(xy, a, b, c) * turn(xy, a, b, d) <= 0 && turn(xy, c, d, a) * turn(xy, c, d, b) <= 0;
}

function turn(xy: Float64Array, a: number, b: number, c: number): number {
  return Math.sign(orient2d(xy[a], xy[a + 1], xy[b], xy[b + 1], xy[c], xy[c + 1]));
}
