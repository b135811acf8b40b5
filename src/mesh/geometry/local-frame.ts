import { type Cell, shapeOfCell } from './cell.ts';
import { cellRule } from './quadrature.ts';
import { cross, dot, minus, norm, pointAt, pointsOf, unit } from './vectors.ts';

/** A cell is thin if it is this many times as wide as high. */
const THIN = 8;

/**
 * The affine map xi = M (x - centroid) under which a cell has the second moments of a unit cube and its first edge runs
 * along the first axis. Cells that are affine images of each other look the same in their local frames.
 */
export class LocalFrame {
  readonly centroid: Float64Array;
  /** M, by rows. */
  readonly matrix: Float64Array;
  /** The cell's length, area or volume. */
  size = 0;
  private readonly offset: Float64Array;

  constructor(axes: number) {
    [this.centroid, this.offset, this.matrix] = [axes, axes, axes * axes].map((length) => new Float64Array(length));
  }

  /** By which it scales sizes. */
  get determinant(): number {
    const m = this.matrix;
    if (m.length === 4) return m[0] * m[3] - m[1] * m[2];
    return dot(pointAt(m, 3, 0), cross(pointAt(m, 3, 1), pointAt(m, 3, 2)));
  }

  /** The unit vector across a thin cell, which M stretches most; nothing for another cell. */
  get across(): number[] | undefined {
    const [{ matrix }, axes] = [this, this.centroid.length];
    let squared = 0;
    for (const entry of matrix) squared += entry * entry;
    if (squared ** (axes / 2) <= THIN ** (axes - 1) * Math.abs(this.determinant)) return undefined;
    const across = unit(pointsOf(matrix, axes).reduce((a, b) => (norm(b) > norm(a) ? b : a)));
    // A needle is stretched as much along a second direction.
    const most = norm(applied([...matrix], across)) ** 2;
    return (axes - 1) * most > THIN ** 2 * (squared - most) ? across : undefined;
  }

  /** Maps the first `count` points of a list into it, in place. */
  take(points: Float64Array | number[], count: number): void {
    const { centroid, matrix, offset } = this;
    const axes = centroid.length;
    for (let at = 0; at < axes * count; at += axes) {
      for (let axis = 0; axis < axes; axis++) offset[axis] = points[at + axis] - centroid[axis];
      for (let row = 0, entry = 0; row < axes; row++) {
        let sum = 0;
        for (let axis = 0; axis < axes; axis++) sum += matrix[entry++] * offset[axis];
        points[at + row] = sum;
      }
    }
  }

  /**
   * Of any cell, by quadrature. From the last row up, each row of M is a direction along the cell's edges, less its parts
   * along the rows below, and scaled: Gram-Schmidt with 12 times the covariance as the inner product.
   */
  fit(cell: Cell): void {
    const { centroid, matrix } = this;
    const axes = centroid.length;
    const { points, weights } = cellRule(cell, cell.map?.degree ?? 2);
    const count = weights.length;
    let size = 0;
    for (let k = 0; k < count; k++) size += weights[k];
    this.size = size;
    for (let axis = 0; axis < axes; axis++) {
      let moment = 0;
      for (let k = 0; k < count; k++) moment += weights[k] * (points[axes * k + axis] - points[axis]);
      centroid[axis] = points[axis] + moment / size;
    }
    edgeBasis(cell, axes).forEach((row, i) => matrix.set(row, axes * i));
    // The points go through every change that the rows do.
    this.take(points, count);
    const product = (i: number, j: number): number => {
      let sum = 0;
      for (let k = 0; k < count; k++) sum += weights[k] * points[axes * k + i] * points[axes * k + j];
      return (12 * sum) / size;
    };
    const combine = (i: number, own: number, j: number, other: number): void => {
      for (let k = 0; k < axes; k++) matrix[axes * i + k] = own * matrix[axes * i + k] + other * matrix[axes * j + k];
      for (let at = 0; at < axes * count; at += axes) points[at + i] = own * points[at + i] + other * points[at + j];
    };
    for (let i = axes - 1; i >= 0; i--) {
      for (let j = i + 1; j < axes; j++) combine(i, 1, j, -product(i, j));
      combine(i, 1 / Math.sqrt(product(i, i)), i, 0);
    }
  }

  /** Of the interval or the polygon whose `count` corners start `xy`, in closed form. */
  fitStraight(xy: ArrayLike<number>, count: number): void {
    const { centroid, matrix } = this;
    const x0 = xy[0],
      y0 = xy[1];
    const dx = xy[2] - x0,
      dy = xy[3] - y0;
    if (count === 2) {
      centroid.set([x0 + dx / 2, y0]);
      matrix.set([1 / dx, 0, 0, 1]);
      return void (this.size = dx);
    }
    // Moments along (s) and across (t) the first side, which keeps their digits in a stretched cell.
    const length = Math.sqrt(dx * dx + dy * dy);
    const ux = dx / length,
      uy = dy / length;
    let area = 0,
      s = 0,
      t = 0,
      ss = 0,
      st = 0,
      tt = 0;
    let s1 = length,
      t1 = 0;
    for (let k = 2; k < count; k++) {
      const s2 = (xy[2 * k] - x0) * ux + (xy[2 * k + 1] - y0) * uy;
      const t2 = (xy[2 * k + 1] - y0) * ux - (xy[2 * k] - x0) * uy;
      const piece = (s1 * t2 - t1 * s2) / 2;
      area += piece;
      s += (piece * (s1 + s2)) / 3;
      t += (piece * (t1 + t2)) / 3;
      ss += piece * 2 * (s1 * s1 + s1 * s2 + s2 * s2);
      tt += piece * 2 * (t1 * t1 + t1 * t2 + t2 * t2);
      st += piece * (2 * s1 * t1 + s1 * t2 + s2 * t1 + 2 * s2 * t2);
      s1 = s2;
      t1 = t2;
    }
    s /= area;
    t /= area;
    // Twelve times the covariance, then its inverse Cholesky factor.
    tt = tt / area - 12 * t * t;
    const shear = (st / area - 12 * s * t) / tt;
    const along = 1 / Math.sqrt(ss / area - 12 * s * s - shear * shear * tt);
    const across = 1 / Math.sqrt(tt);

    centroid[0] = x0 + s * ux - t * uy;
    centroid[1] = y0 + s * uy + t * ux;
    matrix[0] = along * (ux + shear * uy);
    matrix[1] = along * (uy - shear * ux);
    matrix[2] = -across * uy;
    matrix[3] = across * ux;
    this.size = area;
  }
}

/** Unit vectors at right angles: along the first edge, and in 3D across it within the base. */
function edgeBasis(cell: Cell, axes: number): number[][] {
  const cornerAt = (corner: number): number[] => pointAt(cell.corners, axes, corner);
  const first = unit(minus(cornerAt(1), cornerAt(0)));
  if (axes === 2) return [first, [-first[1], first[0]]];
  const third = unit(cross(first, minus(cornerAt(shapeOfCell(cell).faces[0][1]), cornerAt(0))));
  return [first, cross(third, first), third];
}

/** Of a matrix with two or three rows, given row by row. */
export function inverseOf(m: readonly number[]): number[] {
  if (m.length === 4) return [m[3], -m[1], -m[2], m[0]].map((entry) => entry * (1 / (m[0] * m[3] - m[1] * m[2])));
  const [a, b, c, d, e, f, g, h, i] = m;
  const [first, second, third] = [e * i - f * h, f * g - d * i, d * h - e * g];
  const adjugate = [
    first,
    c * h - b * i,
    b * f - c * e,
    second,
    a * i - c * g,
    c * d - a * f,
    third,
    b * g - a * h,
    a * e - b * d,
  ];
  const scale = 1 / (a * first + b * second + c * third);
  for (let k = 0; k < 9; k++) adjugate[k] *= scale;
  return adjugate;
}

/** That matrix times a vector. */
export function applied(matrix: readonly number[], vector: readonly number[]): number[] {
  return vector.map((_, row) =>
    vector.reduce((sum, part, column) => sum + matrix[row * vector.length + column] * part, 0),
  );
}
