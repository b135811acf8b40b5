import type { MeshData } from '../mesh-data.ts';

/** Twice the cell's area (its length in 1D), positive if it runs anticlockwise (left to right). */
export function twiceSignedSize({ dimension, points, cellStart, corners }: MeshData, cell: number): number {
  const first = cellStart[cell];
  const x = points[2 * corners[first]];
  const y = points[2 * corners[first] + 1];
  if (dimension === 1) return 2 * (points[2 * corners[first + 1]] - x);
  let sum = 0;
  for (let k = first + 2; k < cellStart[cell + 1]; k++) {
    const a = 2 * corners[k - 1];
    const b = 2 * corners[k];
    sum += (points[a] - x) * (points[b + 1] - y) - (points[a + 1] - y) * (points[b] - x);
  }
  return sum;
}

export function distance(points: Float64Array, a: number, b: number): number {
  return Math.sqrt((points[2 * a] - points[2 * b]) ** 2 + (points[2 * a + 1] - points[2 * b + 1]) ** 2);
}

/** A point's coordinates with the mesh's origin added. */
export function positionOf({ points, origin }: MeshData, point: number): [number, number] {
  return [points[2 * point] + (origin?.[0] ?? 0), points[2 * point + 1] + (origin?.[1] ?? 0)];
}

export function describePoint(mesh: MeshData, point: number): string {
  const [x, y] = positionOf(mesh, point).map((value) => Number(value.toPrecision(12)));
  return mesh.dimension === 1 ? `x = ${x}` : `(${x}, ${y})`;
}

export function describeCell(mesh: MeshData, cell: number): string {
  const corners = mesh.corners.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]);
  const shown = Array.from(corners.subarray(0, 6), (point) => describePoint(mesh, point));
  return `cell with corners ${shown.join(', ')}${corners.length > 6 ? ', ...' : ''}`;
}
