import type { MeshData } from '../../mesh-data.ts';

/** Whether every cell has points of its own, as in the output of discontinuous methods. */
export function sharesNoPoints({ points, corners }: MeshData): boolean {
  const used = new Uint8Array(points.length / 2);
  return corners.every((point) => used[point]++ === 0);
}

/** Makes cells and groups use the first of all points that lie at exactly the same place. */
export function weld(mesh: MeshData): MeshData {
  const { points } = mesh;
  const compare = (a: number, b: number): number =>
    points[2 * a] - points[2 * b] || points[2 * a + 1] - points[2 * b + 1];
  const order = Int32Array.from({ length: points.length / 2 }, (_, point) => point)
    .filter((point) => Number.isFinite(points[2 * point] + points[2 * point + 1]))
    .sort((a, b) => compare(a, b) || a - b);
  const first = Int32Array.from({ length: points.length / 2 }, (_, point) => point);
  for (let k = 1; k < order.length; k++)
    if (compare(order[k - 1], order[k]) === 0) first[order[k]] = first[order[k - 1]];
  const renumber = (list: Int32Array): Int32Array => list.map((point) => first[point]);
  const groups = mesh.groups.map(({ name, edges }) => ({ name, edges: renumber(edges) }));
  return { ...mesh, corners: renumber(mesh.corners), groups };
}
