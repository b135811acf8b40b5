// A cell's modes are laid out as its polynomial is. In place of the constant stands a stamp: 1 more than the level of the
// cell that they were written for. Unless that is above 0 the cell has no modes, and its polynomial is fitted to the means.
import type { Value } from '../../compiler/ir.ts';
import { applied } from '../../mesh/geometry/local-frame.ts';
import { ARRAY } from '../../runtime/jobs.ts';
import { arrayAt, type KernelColumn, recordsAt } from '../../runtime/kernel-records.ts';
import { byte, real } from '../../runtime/records.ts';
import type { At, Context, Values } from '../context.ts';
import { CELL_GRAIN, kernel, STATES } from '../kernel.ts';
import { cellMean, coefficientsOf, evaluate, offsetOf } from '../polynomial.ts';
import { fitCentral } from '../reconstruct/fit.ts';
import { firstOrderFlags, recordBounds, writePolynomial } from '../reconstruct/limit.ts';
import { reconstructCell, stencilOf } from '../reconstruct/reconstruct.ts';
import type { Row } from '../rows.ts';
import { exponents } from '../stencils/basis.ts';
import { ruleGroup } from '../stencils/operator.ts';

export const modesIn = ({ rows, config }: Context, address: Value): KernelColumn =>
  rows.arrayAt(address, config.terms[0]);

export const rowsOfModes = ({ rows, config }: Context, modes: KernelColumn, cell: Value): Row[] =>
  Array.from({ length: config.terms[0] }, (_, term) => rows.get(modes, cell, term));

const stampOf = (c: Context, cell: Value): Value =>
  c.k.add(c.k.as(c.forest.nodes.level.get(c.nodeOf(cell)), 'real', 1), 1);

function writeModes(c: Context, modes: KernelColumn, cell: Value, stamp: Value, own: readonly Row[]): void {
  [c.rows.fromScalars([stamp]), ...own].forEach((row, term) => c.rows.set(modes, cell, row, term));
}

/** All but the constant. */
export function monomialsAt({ k, config }: Context, point: Values): Values {
  const power = (base: Value, n: number): Value => (n === 0 ? 1 : k.mul(power(base, n - 1), base));
  return exponents(config.dimension, config.scheme.order - 1)
    .slice(1)
    .map((powers) => powers.reduce<Value>((product, n, axis) => k.mul(product, power(point[axis], n)), 1));
}

/** Gives the value of each of a cell's modes at a point of its local frame. */
export function basisOf(c: Context, cell: Value): (point: Values) => Values {
  const operator = c.operatorOf(cell);
  const means = operator.part(operator.means, real(c.config.terms[0] - 1)).read(0);
  return (point) => monomialsAt(c, point).map((monomial, mode) => c.k.sub(monomial, means[mode]));
}

type Field = (point: Values, at: At) => Values;

/** The mean of a field over a cell, and then that of its product with each mode. */
export function momentsOf(c: Context, cell: Value, t: Value, field: Field, basisAt = basisOf(c, cell)): Row[] {
  const { k, rows, config } = c;
  const { variables, terms } = config;
  const means = cellMean(c, cell, t, variables * terms[0], (point, at) => {
    const values = field(point, at);
    return [1, ...basisAt(point)].flatMap((mode) => values.map((value) => k.mul(mode, value)));
  });
  return Array.from({ length: terms[0] }, (_, term) => rows.fromScalars(means.slice(term * variables)));
}

/** The coefficients of the modes that have these moments. */
export function solveMass(c: Context, cell: Value, moments: readonly Row[]): Row[] {
  const [{ k, rows, config }, operator] = [c, c.operatorOf(cell)];
  const rule = recordsAt(k, ruleGroup(config.axes), operator.part(operator.rule, byte()).address(0));
  const inverse = arrayAt(k, real(moments.length), rule.points.address(operator.ruleGroups.get(0)));
  return moments.map((_, mode) => rows.combine(moments, inverse.read(mode)));
}

/** The L2 projection of a field: its mean, and its modes. */
function projected(c: Context, cell: Value, field: Field): Row[] {
  const [mean, ...moments] = momentsOf(c, cell, 0, field);
  return [mean, ...solveMass(c, cell, moments)];
}

/** The state that a cell's mean and its modes give at a point. */
export function stateOfModes(c: Context, cell: Value, mean: Values, modes: KernelColumn): Field {
  const basisAt = basisOf(c, cell);
  return (point) =>
    coefficientsOf(c, cell, modes).map(([, ...own], entry) => c.k.add(mean[entry], c.k.dot(own, basisAt(point))));
}

/**
 * Writes each cell's top polynomial, and in `work.modes` the modes that go with it. These are of the conserved variables,
 * so where a system reconstructs others, one is projected from the other.
 */
export const polynomialsOfModes = kernel({ ...STATES, modes: ARRAY }, CELL_GRAIN, (c, { modes: address }) => {
  const { k, rows, work, equations } = c;
  const modes = modesIn(c, address);
  k.forEachItem((cell) => {
    const stencil = stencilOf(c, [cell], 0);
    const fits = fitCentral(c, stencil);
    const isFlat = firstOrderFlags(c, stencil, fits).reduce((a, b) => k.apply('or', [a, b]), 0);
    const fromModes = (): void => {
      const own = rowsOfModes(c, modes, cell).slice(1);
      const stateAt = stateOfModes(c, cell, rows.stateOf(c.input, cell), modes);
      const [mean, ...coefficients] = equations.toReconstructed
        ? projected(c, cell, (point, at) => equations.toReconstructed!(stateAt(point, at)))
        : [stencil.mean, ...own];
      recordBounds(c, stencil, fits);
      writePolynomial(c, { ...stencil, mean }, coefficients);
      writeModes(c, work.modes, cell, stampOf(c, cell), own);
    };
    const fromMeans = (): void => {
      reconstructCell(c, stencil);
      const [, ...own] = equations.fromReconstructed
        ? projected(c, cell, (point) =>
            equations.fromReconstructed!(coefficientsOf(c, cell).map((terms) => evaluate(c, terms, point))),
          )
        : rowsOfModes(c, work.polynomials[0], cell);
      writeModes(c, work.modes, cell, k.select(isFlat, NaN, stampOf(c, cell)), own);
    };
    const hasModes = k.apply('gt', [rows.stateOf(modes, cell)[0], 0]);
    k.when(k.apply('and', [hasModes, k.apply('not', [isFlat])]), fromModes, fromMeans);
  });
});

/** From a cell's local frame to its parent's. */
export function towardsParent(c: Context, cell: Value): (point: Values) => Values {
  const { k, forest } = c;
  const [node, { centroid, matrix }] = [c.nodeOf(cell), forest.measures];
  const parent = forest.nodes.parent.get(node);
  const shift = centroid.read(node).map((value, axis) => k.sub(value, centroid.get(parent, axis)));
  const [own, outer] = [c.frameOf(cell).matrix, matrix.read(parent)];
  return (point) =>
    k.run(
      applied,
      outer,
      offsetOf(c, own, point).map((value, axis) => k.add(value, shift[axis])),
    );
}

/** A new child has a copy of its parent's modes, and a merged cell the moments of its children's. Each makes its own of them. */
export const inheritModes = kernel({}, CELL_GRAIN, (c) => {
  const { k } = c;
  const { modes } = c.fields;
  k.forEachItem((cell) => {
    const [stamp, own] = [modes.get(cell), stampOf(c, cell)];
    k.when(k.apply('gt', [stamp, own]), () =>
      writeModes(c, modes, cell, own, solveMass(c, cell, rowsOfModes(c, modes, cell).slice(1))),
    );
    k.when(k.apply('and', [k.apply('gt', [stamp, 0]), k.apply('lt', [stamp, own])]), () => {
      const inParent = towardsParent(c, cell);
      const [, ...restricted] = projected(c, cell, (point) =>
        coefficientsOf(c, cell, modes).map(([, ...terms]) => evaluate(c, [0, ...terms], inParent(point))),
      );
      writeModes(c, modes, cell, own, restricted);
    });
  });
});
