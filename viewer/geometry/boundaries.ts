import { positionOf } from '../../src/mesh/inspect/geometry.ts';
import type { MeshData } from '../../src/mesh/mesh-data.ts';
import type { Box, Point } from './box-tree.ts';

export interface Boundary {
  name: string;
  /** x and y of both ends of each edge. In 1D the two ends are one point. */
  ends: Float64Array;
}

export function boundariesOf(mesh: MeshData): Boundary[] {
  return mesh.groups.map(({ name, edges }) => {
    const ends = new Float64Array(2 * edges.length);
    edges.forEach((point, k) => ends.set(positionOf(mesh, point), 2 * k));
    return { name, ends };
  });
}

/** The end of a 1D mesh is drawn across its strip, which fills `bounds`. */
export function segmentsOf({ ends }: Boundary, bounds: Box): Point[][] {
  return Array.from({ length: ends.length / 4 }, (_, k) => {
    const [x0, y0, x1, y1] = ends.subarray(4 * k, 4 * k + 4);
    return [
      [x0, y0],
      [x1, x0 === x1 && y0 === y1 ? bounds[3] : y1],
    ];
  });
}
