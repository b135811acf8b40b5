import type { Value } from '../compiler/ir.ts';
import type { Context } from './context.ts';
import { cellOn } from './faces/geometry.ts';
import { byChunks, type Kernel, kernel, STATES } from './kernel.ts';
import type { Row } from './rows.ts';

/** A power of two. */
const GRAIN = 2048;

export type Sum = Kernel<typeof STATES>;

/** Sums the terms that `write` adds for each item. Each chunk has a row of `partialSums`. */
const sumOf = (write: (c: Context, item: Value, add: (term: Row) => void) => void): Sum =>
  byChunks(
    kernel(STATES, GRAIN, (c) => {
      const { k, rows } = c;
      const sum = rows.variable();
      k.forEachItem((item) => write(c, item, sum.add));
      rows.set(c.work.partialSums, k.quotient(k.begin, GRAIN), sum.get());
    }),
  );

const sumOverRows = (term: (c: Context, row: Row, item: Value) => Row): Sum =>
  sumOf((c, item, add) => add(term(c, c.rows.get(c.input, item), item)));

/** Of the rows on the sides of the faces that have so many cells: 1 on the boundary, and 2 within. */
const sumOverFaces = (cells: 1 | 2): Sum =>
  sumOf((c, face, add) =>
    c.k.when(c.k.apply(cells === 1 ? 'lt' : 'ge', [cellOn(c, face, 1), 0]), () => {
      for (let side = 0; side < cells; side++) add(c.rows.get(c.input, c.k.mul(face, 2), side));
    }),
  );

export const SUMS = {
  ofRows: sumOverRows((_, row) => row),
  overVolumes: sumOverRows((c, row, cell) => c.rows.mul(row, c.k.div(1, c.inverseVolume(cell)))),
  ofSquaredChanges: sumOverRows(({ rows, fields }, row, cell) => {
    const change = rows.sub(rows.get(fields.state, cell), row);
    return rows.mul(change, change);
  }),
  overOuterSides: sumOverFaces(1),
  overInnerSides: sumOverFaces(2),
};
