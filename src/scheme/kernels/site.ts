import type { Value } from '../../kernel/ir.ts';
import type { Context } from './context.ts';
import type { Row } from './rows.ts';

/** The cell at hand. Its members' differences to `mean` lie in scratch memory, a row each. */
export interface Site {
  cell: Value;
  operator: Value;
  mean: Row;
  rung: number;
}

/** The vector registers that running sums may fill. More coefficients than fit take several passes. */
export const REGISTERS = 10;

/** The members of a fit: an array with an entry of `step` bytes for each, and the way from an entry to its difference. */
export interface Members {
  first: Value;
  count: Value;
  usual?: number;
  step: number;
  difference(entry: Value): Value;
}

/** Weights times differences. Each member has `columns` weights, from `weights` on. */
export function applyWeights({ k, rows }: Context, weights: Value, columns: number, members: Members): Row[] {
  const passes = Math.ceil((columns * rows.zero.length) / (REGISTERS + 4));
  const perPass = Math.ceil(columns / passes);
  const coefficients: Row[] = [];
  for (let from = 0; from < columns; from += perPass) {
    const sums = Array.from({ length: Math.min(perPass, columns - from) }, () => rows.variable());
    k.walk(
      members.count,
      members.usual,
      [
        [members.first, members.step],
        [weights, 8 * columns],
      ],
      ([entry, at]) => {
        const difference = rows.load(members.difference(entry));
        sums.forEach((sum, column) => sum.add(rows.mul(difference, k.load(at, from + column))));
      },
    );
    coefficients.push(...sums.map((sum) => sum.get()));
  }
  return coefficients;
}
