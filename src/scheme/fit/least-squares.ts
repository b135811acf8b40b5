import { Matrix, pseudoInverse, SingularValueDecomposition } from 'ml-matrix';
import { binomial, exponents } from './basis.ts';

/** A column counts as dependent if this share of its size, or less, is left beside the columns before it. */
const RANK_TOLERANCE = 1e-7;

let triangle = new Float64Array(0);

/**
 * Replaces a matrix, stored by columns, with the transpose of its pseudo-inverse, Q R^-T: Gram-Schmidt, done twice
 * where once would lose digits. Allocates nothing. Gives false, and leaves rubbish, if the columns are dependent.
 */
export function invertInPlace(matrix: Float64Array, rows: number, columns: number): boolean {
  if (triangle.length < columns * columns) triangle = new Float64Array(columns * columns);
  const r = triangle;
  let largest = 0;
  for (let k = 0; k < columns; k++) {
    const own = k * rows;
    let size = dot(matrix, own, own, rows);
    const start = size;
    largest = Math.max(largest, size);
    for (let q = 0; q < k; q++) r[q * columns + k] = 0;
    for (let pass = 0; pass < 2 && k > 0; pass++) {
      for (let q = 0; q < k; q++) {
        const overlap = dot(matrix, q * rows, own, rows);
        r[q * columns + k] += overlap;
        subtract(matrix, own, q * rows, overlap, rows);
      }
      size = dot(matrix, own, own, rows);
      if (size > 0.01 * start) break;
    }
    if (!(size > RANK_TOLERANCE ** 2 * start && size > 1e-26 * largest)) return false;
    r[k * columns + k] = 1 / Math.sqrt(size);
    scale(matrix, own, r[k * columns + k], rows);
  }
  for (let k = columns - 1; k >= 0; k--) {
    for (let q = k + 1; q < columns; q++) subtract(matrix, k * rows, q * rows, r[k * columns + q], rows);
    scale(matrix, k * rows, r[k * columns + k], rows);
  }
  return true;
}

function dot(data: Float64Array, a: number, b: number, length: number): number {
  let sum = 0;
  for (let j = 0; j < length; j++) sum += data[a + j] * data[b + j];
  return sum;
}

function subtract(data: Float64Array, target: number, source: number, times: number, length: number): void {
  for (let j = 0; j < length; j++) data[target + j] -= times * data[source + j];
}

function scale(data: Float64Array, target: number, times: number, length: number): void {
  for (let j = 0; j < length; j++) data[target + j] *= times;
}

/**
 * As `invertInPlace`, for monomials that a stencil cannot all tell apart. Degree by degree it keeps the combinations
 * that differ from all lower ones, so a strip of cells keeps the full degree along itself. The plain minimum-norm
 * solution would mix the degrees instead, and miss even a plane.
 */
export function invertDeficient(matrix: Float64Array, rows: number, dimension: number, degree: number): void {
  const terms = exponents(dimension, degree).slice(1);
  const whole = Matrix.from1DArray(terms.length, rows, matrix.subarray(0, rows * terms.length)).transpose();
  const kept: number[][] = [];
  const basis = (): Matrix => new Matrix(kept).transpose();
  for (let n = 1; n <= degree; n++) {
    // With these factors the choice does not depend on how the frame is turned.
    const combinations = terms.flatMap(([a, b], k) =>
      a + b === n ? [terms.map((_, q) => (q === k ? Math.sqrt(binomial(n, a)) : 0))] : [],
    );
    const directions = new Matrix(combinations).transpose();
    const block = whole.mmul(directions);
    const lower = kept.length > 0 ? whole.mmul(basis()) : undefined;
    const rest = lower ? Matrix.sub(block, lower.mmul(pseudoInverse(lower).mmul(block))) : block;
    const { diagonal, rightSingularVectors } = new SingularValueDecomposition(rest, { autoTranspose: true });
    diagonal.forEach((size, k) => {
      if (size > 1e-4 * block.norm()) kept.push(directions.mmul(rightSingularVectors.getColumnVector(k)).getColumn(0));
    });
  }
  if (kept.length === 0) matrix.fill(0, 0, rows * terms.length);
  else
    matrix.set(
      basis()
        .mmul(pseudoInverse(whole.mmul(basis())))
        .to1DArray(),
    );
}
