import type { Value } from '../../kernel/ir.ts';
import type { Context, KernelWriter } from './context.ts';
import { cellOn } from './face-data.ts';
import type { Row } from './rows.ts';

type Add = (term: Row) => void;

/** Sums the terms that `write` adds for each item. Each chunk has a row of `partialSums`. */
const sumOf =
  (write: (c: Context, item: Value, add: Add) => void): KernelWriter =>
  (c) => {
    const { k, rows } = c;
    const sum = rows.variable();
    k.loop(k.begin, k.end, 1, (item) => write(c, item, sum.add));
    rows.store(rows.at(c.array.partialSums, k.quotient(k.begin, SUM_GRAIN)), 0, sum.get());
  };

/** A term for each row at the address `list`. */
const sumOverRows = (term: (c: Context, row: Row, item: Value) => Row): KernelWriter =>
  sumOf((c, item, add) => add(term(c, c.rows.load(c.rows.at(c.k.list, item)), item)));

/** What flows into the cells of the listed faces that have so many: 1 on the boundary, and 2 within. */
const sumOverFaces = (cells: 1 | 2): KernelWriter =>
  sumOf((c, item, add) => {
    const { k, rows } = c;
    const face = k.loadInt(k.at(k.list, item, 4));
    k.when(k.apply(cells === 1 ? 'lt' : 'ge', [cellOn(c, face, 1), 0]), () => {
      for (let side = 0; side < cells; side++) add(rows.load(rows.at(c.array.fluxes, face, 2), side));
    });
  });

/** A power of two. */
export const SUM_GRAIN = 2048;

export const SUM_KERNELS = {
  sumRows: sumOverRows((_, row) => row),
  integrateRows: sumOverRows((c, row, cell) => c.rows.mul(row, c.k.div(1, c.inverseVolume(cell)))),
  sumSquaredChanges: sumOverRows(({ rows, array }, row, cell) => {
    const change = rows.sub(rows.load(rows.at(array.state, cell)), row);
    return rows.mul(change, change);
  }),
  sumOuterFluxes: sumOverFaces(1),
  sumTurnedFluxes: sumOverFaces(2),
};
