import type { Value } from '../../kernel/ir.ts';
import { gauss, type LineRule } from '../../mesh/quadrature.ts';
import { EDGE, SHIFT } from '../../mesh/forest.ts';
import type { Context, Pair, Values } from './context.ts';
import { type FaceGeometry } from './face-flux.ts';

export const faceRule = ({ dimension, scheme }: Context['model']): LineRule =>
  gauss(dimension === 1 ? 0 : scheme.order - 1);

/** The places `nodes` along a face, from -1/2 to 1/2, in the frame of the cell on one side. */
export function pointsInFrame(
  { k, array, model }: Context,
  face: Value,
  side: number,
  nodes: readonly number[],
): Pair[] {
  const [xi0, eta0, xi1, eta1] = [0, 1, 2, 3].map((entry) =>
    k.load(k.at(array.facePoints, face, 64), 4 * side + entry),
  );
  const outermost = faceRule(model).nodes.at(-1)!;
  return nodes.map((node) => {
    const share = outermost === 0 ? 0 : 0.5 + (0.5 * node) / outermost;
    return [k.dot([xi0, xi1], [1 - share, share]), k.dot([eta0, eta1], [1 - share, share])];
  });
}

/** The faces in the lanes of a vector, from `first` on. Past the end the last one is done again. */
export function facesFrom({ k }: Context, first: Value): Value[] {
  return Array.from({ length: k.width }, (_, lane) =>
    lane === 0 ? first : k.min(k.add(first, lane), k.sub(k.end, 1)),
  );
}

export function cellOn({ k, array }: Context, face: Value, side: number): Value {
  return k.loadInt(k.at(array.faceCells, face, 8), side);
}

/** The left cells of some faces, and the right ones. */
export function cellsOn(c: Context, faces: Values): Values[] {
  return [0, 1].map((side) => faces.map((face) => cellOn(c, face, side)));
}

export function geometryOf({ k, array, model }: Context, faces: Values): FaceGeometry {
  const lanes = faces.length;
  const records = faces.map((face) => k.at(array.faceNormals, face, 32));
  const parts = Array.from({ length: 4 / lanes }, (_, part) =>
    k.transpose(records.map((record) => k.load(record, part * lanes, lanes))),
  );
  const [nx, ny, length, inverseGap] = parts.flat();
  const [x, y] = [0, 1].map((axis) => k.pack(faces.map((face) => k.load(k.at(array.facePlaces, face, 16), axis))));
  return model.dimension === 1
    ? { normal: [nx, 0], length: 1, inverseGap, middle: [x, 0] }
    : { normal: [nx, ny], length, inverseGap, middle: [x, y] };
}

/** The mean states of some cells, one in each lane. */
export function statesOf(c: Context, cells: Values, base: Value = c.int.input): Values {
  return c.rows.toLanes(cells.map((cell) => c.rows.load(c.rows.at(base, cell))));
}

/** The turn that takes the right cell's vectors into the left cell's frame. */
export function turnAt(c: Context, face: Value): Pair {
  const { k, array } = c;
  return c.turnOf(k.loadInt(k.at(array.edges, k.loadInt(k.at(array.faceEdges, face, 4)), 4 * EDGE), SHIFT));
}
