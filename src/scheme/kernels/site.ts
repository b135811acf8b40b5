import type { Value } from '../../kernel/ir.ts';
import type { Context } from './context.ts';
import type { Row } from './rows.ts';

/** The most stencil members whose differences fit in a thread's scratch memory; what follows them is for the blend. */
export const MAX_MEMBERS = 4096;

/** The cell at hand. Its members' differences to `mean` lie in scratch memory, a row each. */
export interface Site {
  cell: Value;
  operator: Value;
  mean: Row;
  rung: number;
}

/** The vector registers that running sums may fill. More coefficients than fit take several passes. */
export const REGISTERS = 10;

/**
 * Weights times differences. `count` members have `columns` weights each from `weights` on, and `difference` gives the
 * address of the j-th one's row from a counter that steps by `step` from `first`.
 */
export function applyWeights(
  { k, rows }: Context,
  weights: Value,
  columns: number,
  members: { first: Value; count: Value; step: number; difference: (entry: Value) => Value },
): Row[] {
  const passes = Math.ceil((columns * rows.zero.length) / (REGISTERS + 4));
  const perPass = Math.ceil(columns / passes);
  const coefficients: Row[] = [];
  for (let from = 0; from < columns; from += perPass) {
    const sums = Array.from({ length: Math.min(perPass, columns - from) }, () => rows.variable());
    const cursor = k.variable(weights, 1, 'int');
    k.loop(members.first, k.at(members.first, members.count, members.step), members.step, (entry) => {
      const [at, difference] = [cursor.get(), rows.load(members.difference(entry))];
      sums.forEach((sum, column) => sum.add(rows.mul(difference, k.load(at, from + column))));
      cursor.add(8 * columns);
    });
    coefficients.push(...sums.map((sum) => sum.get()));
  }
  return coefficients;
}
