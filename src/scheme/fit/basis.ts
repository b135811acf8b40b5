import { CENTRE_Y, M00, M01, M10, M11 } from '../../mesh/frame.ts';
import { gauss } from '../../mesh/quadrature.ts';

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
  private readonly degree: number;
  private readonly terms: [number, number][];
  private readonly integrals: Float64Array;
  /** The weight is w[0] + w[1] xi + w[2] eta. */
  readonly weight: Float64Array | undefined;

  constructor(dimension: number, degree: number, isWeighted: boolean) {
    this.dimension = dimension;
    this.degree = degree + (isWeighted ? 1 : 0);
    this.terms = exponents(dimension, degree);
    this.integrals = new Float64Array(termCount(dimension, this.degree));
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

  /** A monomial of degree n integrates to the boundary integral of itself times x . normal, over n + dimension. */
  private integrate(xy: Float64Array, from: number, to: number): void {
    const { integrals, dimension, degree } = this;
    const { nodes, weights } = gauss(dimension === 1 ? 0 : degree);
    const count = integrals.length;
    for (let k = 0; k < count; k++) integrals[k] = 0;
    for (let corner = from, before = to - 1; corner < to; before = corner++) {
      const x = xy[2 * before],
        y = xy[2 * before + 1];
      const dx = dimension === 1 ? 0 : xy[2 * corner] - x,
        dy = xy[2 * corner + 1] - y;
      const reach = dimension === 1 ? (before === from ? -x : x) : x * dy - y * dx;
      for (let g = 0; g < nodes.length; g++) {
        const xi = x + (nodes[g] + 0.5) * dx,
          eta = y + (nodes[g] + 0.5) * dy;
        // From xi^a eta^b, the term with one more xi lies a + b + 1 further on.
        for (
          let b = 0, first = 0, power = weights[g] * reach;
          b <= (dimension - 1) * degree;
          first += ++b + 1, power *= eta
        ) {
          for (let n = b, k = first, term = power; n <= degree; k += (dimension - 1) * n++ + 1, term *= xi)
            integrals[k] += term;
        }
      }
    }
    for (let n = 0, k = 0; n <= degree; n++) {
      for (const end = termCount(dimension, n); k < end; k++) integrals[k] /= n + dimension;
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
