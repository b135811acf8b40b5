import { invertPositive } from '../../space/dense.ts';
import type { Vector, Vectors } from './vectors.ts';

/** Keeps the products positive definite. */
const RIDGE = 1e-11;

/**
 * Anderson's acceleration (1965) of x = x + f(x). The next x blends the last few results, with the weights that make
 * the blend of their corrections f least. On a linear problem that is GMRES.
 */
export class Anderson {
  private readonly vectors: Vectors;
  private readonly corrections: Vector[];
  private readonly results: Vector[];
  private readonly products: number[][];

  constructor(vectors: Vectors, depth: number) {
    this.vectors = vectors;
    [this.corrections, this.results] = [0, 1].map(() => Array.from({ length: depth }, () => vectors.create()));
    this.products = this.results.map(() => []);
  }

  /** `correct` writes f(x). Iterations count from 0. */
  advance(x: Vector, iteration: number, correct: (correction: Vector) => void): void {
    const { vectors, corrections, results, products } = this;
    const [own, count] = [iteration % results.length, Math.min(iteration + 1, results.length)];
    vectors.reserve(corrections[own], results[own]);
    correct(corrections[own]);
    vectors.combine(results[own], [x, corrections[own]], [1, 1]);
    vectors.dots(corrections[own], corrections.slice(0, count)).forEach((product, other) => {
      products[own][other] = products[other][own] = product;
    });
    const scales = products.slice(0, count).map((row, k) => 1 / Math.sqrt(row[k]));
    const scaled = scales.flatMap((a, i) => scales.map((b, j) => a * b * products[i][j] + (i === j ? RIDGE : 0)));
    const inverse = invertPositive(Float64Array.from(scaled), count);
    const weights = scales.map((a, i) => a * scales.reduce((sum, b, j) => sum + inverse[count * i + j] * b, 0));
    const total = weights.reduce((sum, weight) => sum + weight);
    vectors.combine(
      x,
      results.slice(0, count),
      weights.map((weight) => weight / total),
    );
  }
}
