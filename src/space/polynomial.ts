// A cell's polynomial as kernels read it: a row of coefficients per monomial, in the cell's local frame.
import type { Value } from '../compiler/ir.ts';
import { applied, inverseOf } from '../mesh/geometry/local-frame.ts';
import { placeAt } from '../physics/equations.ts';
import { type KernelColumn, recordsAt } from '../runtime/kernel-records.ts';
import { byte } from '../runtime/records.ts';
import type { At, Context, Values } from './context.ts';
import type { Row } from './rows.ts';
import { exponents } from './stencils/basis.ts';
import { RULE_LANES, ruleGroup } from './stencils/operator.ts';

/** The rows of a cell's polynomial at a cascade level. Without one it is the constant. */
export function rowsOfPolynomial(c: Context, cell: Value, level?: number): Row[] {
  if (level === undefined) return [c.rows.get(c.reconstructed, cell)];
  return Array.from({ length: c.config.terms[level] }, (_, term) => c.rows.get(c.work.polynomials[level], cell, term));
}

/** The coefficients of each variable in a cell's top polynomial, or in another of as many terms. */
export function coefficientsOf(c: Context, cell: Value, polynomials: KernelColumn = c.work.polynomials[0]): Values[] {
  const byTerm = Array.from({ length: c.config.terms[0] }, (_, term) => c.rows.stateOf(polynomials, cell, term));
  return byTerm[0].map((_, variable) => byTerm.map((row) => row[variable]));
}

/** Some polynomials side by side: their count of terms, and their coefficients of each. */
export interface Polynomials {
  terms: number;
  rowOf(term: number): Row;
}

/**
 * Horner's rule along each axis in turn, or the same for the derivative along one of them. Gives a row per point.
 * Each partial result passes through `settle`.
 */
export function evaluateAt(
  { k, config }: Context,
  { terms, rowOf }: Polynomials,
  points: readonly Values[],
  along?: number,
  settle = (row: Row): Row => row,
): Row[] {
  const monomials = exponents(config.dimension, 6)
    .slice(0, terms)
    .map((own, term) => ({ term, powers: own.map((power, axis) => (axis === along ? power - 1 : power)) }))
    .filter(({ powers }) => Math.min(...powers) >= 0);
  const horner = (some: typeof monomials, axis: number): Row[] => {
    if (axis < 0) {
      const row = rowOf(some[0].term).map((value) => k.mul(value, along === undefined ? 1 : some[0].powers[along] + 1));
      return points.map(() => row);
    }
    const byPower: (typeof monomials)[] = [];
    for (const monomial of some) (byPower[monomial.powers[axis]] ??= []).push(monomial);
    return byPower
      .slice(0, -1)
      .reduceRight(
        (sums, own) =>
          horner(own, axis - 1).map((row, g) =>
            settle(row.map((value, part) => k.fma(sums[g][part], points[g][axis], value))),
          ),
        horner(byPower.at(-1)!, axis - 1),
      );
  };
  return monomials.length > 0 ? horner(monomials, points[0].length - 1) : points.map(() => rowOf(0).map(() => 0));
}

/** The same for one polynomial at one point. */
export function evaluate(c: Context, coefficients: Values, point: Values, along?: number): Value {
  return evaluateAt(c, { terms: coefficients.length, rowOf: (term) => [coefficients[term]] }, [point], along)[0][0];
}

/** From the derivatives along the axes of a local frame with this matrix to those along the mesh's. */
export function alongMeshAxes({ k }: Context, slopes: Values, matrix: Values): Values {
  return slopes.map((_, axis) =>
    k.dot(
      slopes,
      matrix.filter((__, entry) => entry % slopes.length === axis),
    ),
  );
}

/** The derivatives along the mesh's axes of a polynomial in a local frame with this matrix. */
export function gradientOf(c: Context, coefficients: Values, point: Values, matrix: Values): Values {
  return alongMeshAxes(
    c,
    point.map((_, axis) => evaluate(c, coefficients, point, axis)),
    matrix,
  );
}

/** From a cell's centroid to a point of its local frame. */
export function offsetOf({ k }: Context, matrix: Values, point: Values): Values {
  return k.run(applied, k.run(inverseOf, matrix), point);
}

/** The mean over a cell of so many values, by its quadrature rule, with the lanes running over the points. */
export function cellMean(
  c: Context,
  cell: Value,
  t: Value,
  count: number,
  integrand: (point: Values, at: At) => Values,
): Value[] {
  const { k } = c;
  const operator = c.operatorOf(cell);
  const { centre, matrix } = c.frameOf(cell);
  const lanes = Math.min(k.width, RULE_LANES);
  const sums = Array.from({ length: count }, () => k.variable(0, lanes));
  const isUsed = sums.map(() => false);
  const rule = recordsAt(k, ruleGroup(centre.length), operator.part(operator.rule, byte()).address(0));
  k.loop(0, operator.ruleGroups.get(0), 1, (group) =>
    k.loop(0, RULE_LANES, lanes, (first) => {
      const point = centre.map((_, axis) => k.load(rule.points.address(group, first), axis * RULE_LANES, lanes));
      const weight = k.load(rule.weights.address(group, first), 0, lanes);
      const at = placeAt(
        offsetOf(c, matrix, point).map((offset, axis) => k.add(centre[axis], offset)),
        t,
      );
      integrand(point, at).forEach((value, entry) => {
        isUsed[entry] = value !== 0;
        if (isUsed[entry]) sums[entry].addProduct(weight, value);
      });
    }),
  );
  return sums
    .map((sum, entry) => (isUsed[entry] ? sum.get() : 0))
    .map((sum) => k.sum(Array.from({ length: lanes }, (_, lane) => k.lane(sum, lane))));
}
