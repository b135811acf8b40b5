import { CENTRE_Y, M00, M01, M10, M11 } from '../../mesh/frame.ts';

/** Monomials xi^a eta^b are ordered by degree, and then by b. Term 0 is the constant. */
export function termCount(dimension: number, degree: number): number {
  return dimension === 1 ? degree + 1 : ((degree + 1) * (degree + 2)) / 2;
}

export function exponents(dimension: number, degree: number): [number, number][] {
  const terms: [number, number][] = [];
  for (let n = 0; n <= degree; n++) for (let b = 0; b <= (dimension === 1 ? 0 : n); b++) terms.push([n - b, b]);
  return terms;
}

/** Writes `scale` times each monomial at a point. */
export function monomials(
  dimension: number,
  degree: number,
  x: number,
  y: number,
  scale: number,
  out: Float64Array,
): void {
  out[0] = scale;
  for (let n = 1, at = 1; n <= degree; n++) {
    const before = dimension === 1 ? 1 : n;
    for (let b = 0; b < before; b++, at++) out[at] = x * out[at - before];
    if (dimension === 2) out[at] = y * out[at++ - n - 1];
  }
}

export function falling(n: number, steps: number): number {
  return steps === 0 ? 1 : n * falling(n - 1, steps - 1);
}

export const binomial = (n: number, k: number): number => falling(n, k) / falling(k, k);

/** Means of the monomials over cells, exact for any polygon, optionally weighted by a linear function. */
export class Moments {
  private readonly dimension: number;
  private readonly terms: [number, number][];
  private readonly integrals: Float64Array;
  /** Three numbers per term, and then three zeros. */
  private readonly series: Float64Array;
  /** Per term, where in `series` the terms with one xi and one eta less stand. */
  private readonly lower: Int32Array;
  private readonly factors: Float64Array;
  /** The weight is w[0] + w[1] xi + w[2] eta. */
  readonly weight: Float64Array | undefined;

  constructor(dimension: number, degree: number, isWeighted: boolean) {
    this.dimension = dimension;
    this.terms = exponents(dimension, degree);
    const all = exponents(dimension, degree + (isWeighted ? 1 : 0));
    const placeOf = (a: number, b: number): number =>
      3 * (a < 0 || b < 0 ? all.length : termCount(dimension, a + b - 1) + b);
    this.integrals = new Float64Array(all.length);
    this.series = new Float64Array(3 * all.length + 3);
    this.lower = Int32Array.from(all.flatMap(([a, b]) => [placeOf(a - 1, b), placeOf(a, b - 1)]));
    this.factors = Float64Array.from(all, ([a, b]) => 1 / (binomial(a + b, a) * falling(a + b + dimension, dimension)));
    this.weight = isWeighted ? new Float64Array(3) : undefined;
  }

  /** Where means are weighted, makes the weight y + `height` in the frame at `frames[at]`. */
  weighByRadius(frames: Float64Array, at: number, height: number): void {
    if (!this.weight) return;
    const determinant = frames[at + M00] * frames[at + M11] - frames[at + M01] * frames[at + M10];
    this.weight.set([height + frames[at + CENTRE_Y], -frames[at + M10] / determinant, frames[at + M00] / determinant]);
  }

  /** Writes, from `out[at]` on, the means of all terms but the constant over the cell with the corners `from .. to`. */
  means(xy: Float64Array, from: number, to: number, out: Float64Array, at: number): void {
    const { integrals, weight, terms } = this;
    this.integrate(xy, from, to);
    if (weight) {
      // In place: xi and eta times a term are later terms.
      terms.forEach(([a, b], k) => {
        integrals[k] =
          weight[0] * integrals[k] + weight[1] * integrals[k + a + b + 1] + weight[2] * integrals[k + a + b + 2];
      });
    }
    const inverse = 1 / integrals[0];
    for (let k = 1; k < terms.length; k++) out[at + k - 1] = integrals[k] * inverse;
  }

  /**
   * Over a fan of simplices. On one of dimension d, xi^a eta^b integrates to its size times d! a! b! / (a + b + d)! times
   * the coefficient of s^a t^b in the product over its corners of 1 / (1 - s xi - t eta) (Baldoni et al. 2011).
   */
  private integrate(xy: Float64Array, from: number, to: number): void {
    const { integrals, series, lower, factors, dimension } = this;
    const x0 = xy[2 * from],
      y0 = xy[2 * from + 1];
    for (let corner = from + dimension; corner < to; corner++) {
      const x1 = xy[2 * corner - 2],
        y1 = xy[2 * corner - 1],
        x2 = xy[2 * corner],
        y2 = xy[2 * corner + 1];
      const size = dimension === 1 ? x2 - x0 : (x1 - x0) * (y2 - y0) - (y1 - y0) * (x2 - x0);
      const isFirst = corner === from + dimension;
      // The products with one, two and all three corners; an interval's third corner is 0.
      const x = dimension === 1 ? 0 : x1,
        y = dimension === 1 ? 0 : y1;
      for (let k = 0; k < integrals.length; k++) {
        const left = lower[2 * k],
          below = lower[2 * k + 1];
        const one = (series[3 * k] = k === 0 ? size : x0 * series[left] + y0 * series[below]);
        const two = (series[3 * k + 1] = one + x * series[left + 1] + y * series[below + 1]);
        const three = (series[3 * k + 2] = two + x2 * series[left + 2] + y2 * series[below + 2]);
        integrals[k] = (isFirst ? 0 : integrals[k]) + factors[k] * three;
      }
    }
  }
}

/** The mean of xi^a eta^b over the unit interval, or over the disc with the second moments of a unit square. */
function referenceMean(dimension: number, a: number, b: number): number {
  if (a % 2 === 1 || b % 2 === 1) return 0;
  if (dimension === 1) return 0.5 ** a / (a + 1);
  const oddProduct = (n: number): number => (n <= 1 ? 1 : n * oddProduct(n - 2));
  const half = (a + b) / 2;
  return (oddProduct(a - 1) * oddProduct(b - 1)) / (6 ** half * falling(half + 1, half + 1));
}

/**
 * The smoothness indicator of Jiang and Shu as a matrix B on the coefficients without the constant: the mean square of
 * every derivative. Mixed derivatives count as often as they can be taken and the cell is a disc, so that the
 * indicator does not depend on how a cell's frame is turned, and one matrix serves all cells.
 */
export function oscillationMatrix(dimension: number, degree: number): number[][] {
  const terms = exponents(dimension, degree).slice(1);
  const entry = ([a, b]: number[], [c, d]: number[]): number =>
    terms
      .filter(([i, j]) => i <= Math.min(a, c) && j <= Math.min(b, d))
      .reduce((sum, [i, j]) => {
        const factors = binomial(i + j, i) * falling(a, i) * falling(b, j) * falling(c, i) * falling(d, j);
        return sum + factors * referenceMean(dimension, a + c - 2 * i, b + d - 2 * j);
      }, 0);
  return terms.map((row) => terms.map((column) => entry(row, column)));
}
