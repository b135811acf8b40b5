// The modes of a cell are the monomials of its local frame, less their means.
import { invertPositive } from '../dense.ts';
import { monomials, termCount } from '../stencils/basis.ts';

/** Points of a cell's local frame, and weights that add up to 1. */
export interface LocalRule {
  points: ArrayLike<number>;
  weights: readonly number[];
}

/** The value of each mode at each point. */
export function modesAt(dimension: number, degree: number, { points, weights }: LocalRule): Float64Array[] {
  const [coordinates, axes] = [Float64Array.from(points), points.length / weights.length];
  const values = weights.map((_, g) => {
    const all = new Float64Array(termCount(dimension, degree));
    monomials(dimension, degree, coordinates, axes * g, 1, all);
    return all.subarray(1);
  });
  for (let mode = 0; mode < values[0].length; mode++) {
    const mean = weights.reduce((sum, weight, g) => sum + weight * values[g][mode], 0);
    for (const own of values) own[mode] -= mean;
  }
  return values;
}

/** The inverse of the matrix of the modes' mean products, by rows. */
export function inverseMass(values: readonly Float64Array[], weights: readonly number[]): Float64Array {
  const n = values[0].length;
  const a = new Float64Array(n * n);
  values.forEach((own, g) => {
    for (let i = 0; i < n; i++) for (let j = 0; j < n; j++) a[n * i + j] += weights[g] * own[i] * own[j];
  });
  return invertPositive(a, n);
}
