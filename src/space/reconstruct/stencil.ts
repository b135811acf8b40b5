import type { Value } from '../../compiler/ir.ts';
import { KernelColumn } from '../../runtime/kernel-records.ts';
import type { Context, KernelOperator, Values } from '../context.ts';
import type { Row } from '../rows.ts';
import type { Chooser } from './choices.ts';

/** The cell at hand, or one in each lane, at a cascade level. */
export interface Site {
  cells: Values;
  mean: Row;
  level: number;
  choose: Chooser;
}

/** The same, where the cells have one operator. */
export interface Stencil extends Omit<Site, 'choose'> {
  operator: KernelOperator;
  /** Per member of its stencils: the difference to `mean`. */
  differences: KernelColumn;
  /** From a large operator to one that will be needed soon, in bytes. */
  ahead?: Value;
}

/** The vector registers that running sums may fill. More coefficients than fit take several passes. */
export const registersFor = ({ k }: Context): number => (k.width === 8 ? 24 : 14);

/** The members of a fit: the first so many, or those in a list. */
export interface Members {
  count: Value;
  list?: KernelColumn;
  usual?: number;
}

/** Weights times differences. Each member has a weight per coefficient. */
export function applyWeights(
  c: Context,
  { differences, ahead }: Stencil,
  weights: KernelColumn,
  { count, list, usual }: Members,
): Row[] {
  const [{ rows }, columns] = [c, weights.length];
  const passes = Math.ceil((columns * rows.zero.length) / registersFor(c));
  const perPass = Math.ceil(columns / passes);
  const coefficients: Row[] = [];
  for (let from = 0; from < columns; from += perPass) {
    const sums = Array.from({ length: Math.min(perPass, columns - from) }, () => rows.variable());
    KernelColumn.walk([list ?? differences, weights], 0, count, usual, ([member, own]) => {
      if (ahead && from === 0) c.k.prefetch(c.k.add(own.address(0), ahead), own.bytes);
      const difference = list ? rows.get(differences, member.get(0)) : rows.get(member, 0);
      sums.forEach((sum, column) => sum.addProduct(difference, own.get(0, from + column)));
    });
    coefficients.push(...sums.map((sum) => sum.get()));
  }
  return coefficients;
}
