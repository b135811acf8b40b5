import { EDGE, SHIFT } from '../../mesh/forest.ts';
import { CENTRE_X, FRAME, M00 } from '../../mesh/frame.ts';
import { CELL_NODE } from '../workspace.ts';
import type { KernelWriter } from './context.ts';
import { cellOn, faceRule } from './face-data.ts';

type Numbers = readonly number[];

/** The points `reach` either side of a face's middle in a cell's frame, and its length times its distance from the centroid. */
function seenFrom([x0, y0, x1, y1]: Numbers, [cx, cy]: Numbers, [m00, m01, m10, m11]: Numbers, reach: number): Numbers {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const [x, y] = [x0 - cx + dx / 2, y0 - cy + dy / 2];
  const inFrame = (a: number, b: number): Numbers => [m00 * a + m01 * b, m10 * a + m11 * b];
  const at = (along: number): Numbers => inFrame(x + along * dx, y + along * dy);
  return [...at(-reach), ...at(reach), Math.abs(x * dy - y * dx)];
}

function normalOf([x0, y0, x1, y1]: Numbers, gap: number): Numbers {
  const length = Math.hypot(x1 - x0, y1 - y0);
  return [(y1 - y0) / length, (x0 - x1) / length, length, length / gap];
}

/** Fills `faceNormals`, `facePoints` and `facePlaces` from the forest. */
export const measureFaces: KernelWriter = (c) => {
  const { k, array } = c;
  const origin = c.workspace.forest.numbers.address('origin');
  k.forEachItem((face) => {
    const edge = k.loadInt(k.at(array.faceEdges, face, 4));
    const [own, points] = [k.at(array.edgePoints, edge, 32), k.at(array.facePoints, face, 64)];
    const shifted = k.select(k.loadInt(k.at(array.edges, edge, 4 * EDGE), SHIFT), k.add(points, 32), own);
    const ends = [own, shifted].map((address) => [0, 1, 2, 3].map((entry) => k.load(address, entry)));
    const gap = k.variable(0);
    for (const side of [0, 1]) {
      const cell = cellOn(c, face, side);
      k.when(side === 0 ? 1 : k.apply('ge', [cell, 0]), () => {
        const frame = k.at(array.frames, c.cellInt(cell, CELL_NODE), 8 * FRAME);
        const centre = [0, 1].map((axis) => k.load(frame, CENTRE_X + axis));
        const seen = k.run(
          seenFrom,
          ends[side],
          centre,
          [0, 1, 2, 3].map((entry) => k.load(frame, M00 + entry)),
          faceRule(c.model).nodes.at(-1)!,
        );
        seen.slice(0, 4).forEach((value, entry) => k.store(points, 4 * side + entry, value));
        gap.add(seen[4]);
      });
    }
    k.run(normalOf, ends[0], gap.get()).forEach((value, entry) =>
      k.store(k.at(array.faceNormals, face, 32), entry, value),
    );
    for (const axis of [0, 1]) {
      const middle = k.mul(k.add(ends[0][axis], ends[0][axis + 2]), 0.5);
      k.store(k.at(array.facePlaces, face, 16), axis, k.add(middle, k.load(origin, axis)));
    }
  });
};
