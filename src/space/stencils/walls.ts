import { LuDecomposition, Matrix } from 'ml-matrix';
import { surfaceRule } from '../../mesh/geometry/quadrature.ts';
import { dot } from '../../mesh/geometry/vectors.ts';
import { monomials, termCount } from './basis.ts';
import type { Central } from './central.ts';
import { type BoundarySide, type Members, rowWeight } from './members.ts';
import type { OperatorDraft } from './operator.ts';
import type { StencilFit } from './stencil-fit.ts';

/** The row of a boundary face counts this many times that of a cell as far away. */
const WALL_WEIGHT = 2;

/** A side's mean of each monomial but the constant, less the cell's. A curved one has its normal at its middle alone. */
function sideMeans({ plan, means }: Members, { corners, middle, isCurved }: BoundarySide, degree: number): number[] {
  const values = new Float64Array(termCount(plan.dimension, degree));
  const row = Array.from(means.subarray(0, values.length - 1), (own) => -own);
  const rule = isCurved || corners.length === 1 ? [{ point: middle, weight: 1 }] : surfaceRule(corners, degree);
  const size = rule.reduce((sum, { weight }) => sum + weight, 0);
  for (const { point, weight } of rule) {
    monomials(plan.dimension, degree, Float64Array.from(point), 0, weight / size, values);
    row.forEach((_, term) => (row[term] += values[term + 1]));
  }
  return row;
}

/**
 * Adds to the solved fit of a vector one row per boundary face of its stencil, which says that the mean of its normal
 * part is 0 there. By the Woodbury identity that changes the coefficients along axis a by
 * -G^-1 H' N_a (H G^-1 H' o N N' + W^-2)^-1 r, where G is the matrix of the normal equations, H holds the rows, N their
 * normals and W their weights, and r is what the plain fit lets through each face.
 */
export function addWalls(
  members: Members,
  fit: StencilFit,
  central: Central,
  draft: OperatorDraft,
  level: number,
): void {
  const { dimension, cascade } = members.plan;
  const rows = members
    .boundarySides([0, ...members.order.slice(0, central.count)])
    .map((side) => ({ ...side, means: sideMeans(members, side, cascade[level].degree) }));
  const solved = termCount(dimension, central.degree) - 1;
  if (rows.length === 0 || solved === 0) return;
  const inverse = new Matrix(fit.pseudoInverse(solved));
  const seen = new Matrix(rows.map(({ means }) => means.slice(0, solved))).mmul(inverse);
  const normals = new Matrix(rows.map(({ normal }) => normal));
  const slack = rows.map(
    ({ middle }) => (WALL_WEIGHT * rowWeight(Math.max(1, dot(middle, middle)), central.weighting)) ** -2,
  );
  const coupling = seen.mmul(seen.transpose()).mul(normals.mmul(normals.transpose())).add(Matrix.diag(slack));
  const pull = seen.mmul(inverse.transpose());
  const factors = new LuDecomposition(coupling);
  const changes = rows[0].normal.map((_, axis) =>
    factors.solve(pull.clone().mulColumnVector(normals.getColumn(axis))).neg(),
  );

  draft.header.walls[level] = rows.length;
  draft.header.wallWeights[level] = draft.realCount;
  rows.forEach(({ face, normal, means }, row) => {
    draft.push([face, ...normal, ...means]);
    for (const change of changes) draft.push(means.map((_, term) => (term < solved ? change.get(row, term) : 0)));
  });
}
