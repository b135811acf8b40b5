import type { Value } from '../../compiler/ir.ts';
import { KernelColumn } from '../../runtime/kernel-records.ts';
import type { Context, KernelOperator } from '../context.ts';
import type { Row } from '../rows.ts';
import type { Chooser } from './choices.ts';

/** The cell at hand, at a cascade level. */
export interface Site {
  cell: Value;
  operator: KernelOperator;
  mean: Row;
  level: number;
  /** Per member of its stencils: the difference to `mean`. */
  differences: KernelColumn;
  choose: Chooser;
}

/** The vector registers that running sums may fill. More coefficients than fit take several passes. */
export const REGISTERS = 10;

/** The members of a fit: the first so many, or those in a list. */
export interface Members {
  count: Value;
  list?: KernelColumn;
  usual?: number;
}

/** Weights times differences. Each member has a weight per coefficient. */
export function applyWeights(
  { rows }: Context,
  { differences }: Site,
  weights: KernelColumn,
  { count, list, usual }: Members,
): Row[] {
  const columns = weights.length;
  const passes = Math.ceil((columns * rows.zero.length) / (REGISTERS + 4));
  const perPass = Math.ceil(columns / passes);
  const coefficients: Row[] = [];
  for (let from = 0; from < columns; from += perPass) {
    const sums = Array.from({ length: Math.min(perPass, columns - from) }, () => rows.variable());
    KernelColumn.walk([list ?? differences, weights], 0, count, usual, ([member, own]) => {
      const difference = list ? rows.get(differences, member.get(0)) : rows.get(member, 0);
      sums.forEach((sum, column) => sum.add(rows.mul(difference, own.get(0, from + column))));
    });
    coefficients.push(...sums.map((sum) => sum.get()));
  }
  return coefficients;
}
