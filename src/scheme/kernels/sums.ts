import type { Value } from '../../kernel/ir.ts';
import type { Context, KernelWriter } from './context.ts';
import type { Row } from './rows.ts';

/** Sums a term for each row at the address `list`. Each chunk has a row of `partialSums`. */
const sumOf =
  (term: (c: Context, row: Row, item: Value) => Row): KernelWriter =>
  (c) => {
    const { k, rows } = c;
    const sum = rows.variable();
    k.loop(k.begin, k.end, 1, (item) => sum.add(term(c, rows.load(rows.at(k.list, item)), item)));
    rows.store(rows.at(c.array.partialSums, k.quotient(k.begin, SUM_GRAIN)), 0, sum.get());
  };

/** A power of two. */
export const SUM_GRAIN = 2048;

export const SUM_KERNELS = {
  sumRows: sumOf((_, row) => row),
  integrateRows: sumOf((c, row, cell) => c.rows.mul(row, c.k.div(1, c.inverseVolume(cell)))),
  sumSquaredChanges: sumOf(({ rows, array }, row, cell) => {
    const change = rows.sub(rows.load(rows.at(array.state, cell)), row);
    return rows.mul(change, change);
  }),
};
