import type { Slot } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/ir.ts';
import { NEAR } from '../fit/operator.ts';
import type { MoodOptions } from '../options.ts';
import type { Context, Values } from './context.ts';

/** The margin as a share of the neighbours' range, at the top of the cascade and below it (Farmakis et al. 2020). */
const [TOP_SHARE, LOWER_SHARE] = [1e-3, 1e-1];

function leavesRange(value: number, least: number, greatest: number, margin: number, share: number): boolean {
  const slack = Math.max(margin, share * (greatest - least));
  return value < least - slack || value > greatest + slack;
}

/**
 * The u2 test of Diot, Loubère and Clain (2013): along each axis the curvatures round the cell have one sign and
 * differ by a factor of 2 at most, or are negligible. Along a ridge that means small beside the other axis.
 */
function isSmoothExtremum(ranges: readonly (readonly number[])[], flat: number): boolean {
  const sizes = ranges.map(([least, greatest]) => Math.max(-least, greatest));
  const negligible = Math.max(flat, 0.25 * Math.max(...sizes));
  return ranges.reduce(
    (holds, [least, greatest], axis) =>
      holds && (sizes[axis] < negligible || Math.max(least, -greatest) >= 0.5 * sizes[axis]),
    true,
  );
}

/** The second derivatives along the axes of a cell's first variable, at its centroid. */
function curvatures(c: Context, cell: Value): Values {
  const { k, model, rows } = c;
  const polynomial = c.polynomialOf(cell, 0);
  const [m00, m01, m10, m11] = c.frameOf(cell).matrix;
  const terms = (model.dimension === 1 ? [2] : [3, 4, 5]).map((term) => k.load(polynomial, (term * rows.bytes) / 8));
  const along = (a: Value, b: Value): Value => k.mul(2, k.dot(terms, [k.mul(a, a), k.mul(a, b), k.mul(b, b)]));
  return model.dimension === 1 ? [along(m00, 0)] : [along(m00, m10), along(m01, m11)];
}

/** Sets `fails` to 1 if a candidate, in reconstructed variables, makes a new extremum that is not a smooth one. */
export function detectOscillation(
  c: Context,
  options: Required<MoodOptions>,
  cell: Value,
  candidate: Values,
  fails: Slot,
): void {
  const { k, model } = c;
  const { detector, margin } = options;
  const rung = c.rungOf(cell);
  const bounds = k.at(c.array.bounds, cell, 16 * model.boundedVariables);
  const share = margin === 0 ? 0 : k.select(rung, LOWER_SHARE, TOP_SHARE);
  const leaves = candidate.slice(0, model.boundedVariables).map((value, variable) => {
    // With no margin at all, round-off would decide.
    const slack = k.mul(Math.max(margin, 1e-14), c.scale(variable));
    return k.run(leavesRange, value, k.load(bounds, 2 * variable), k.load(bounds, 2 * variable + 1), slack, share);
  });
  const isSuspect = k.apply('and', [
    leaves.reduce((a, b) => k.apply('or', [a, b])),
    k.apply('lt', [rung, model.constantRung]),
  ]);
  k.when(isSuspect, () => {
    if (detector !== 'u2') return fails.set(1);
    const h = c.scaledSize(cell);
    const isPlateau = k.apply('lt', [
      k.sub(k.load(bounds, 1), k.load(bounds, 0)),
      k.mul(k.apply('pow', [h, 3]), c.scale(0)),
    ]);
    k.when(k.apply('not', [isPlateau]), () => {
      if (model.scheme.order < 3) return fails.set(1);
      const ranges = curvatures(c, cell).map((own) => [k.variable(own), k.variable(own)]);
      c.forEachInt(c.membersOf(cell), k.loadInt(c.operatorOf(cell), NEAR), (member) =>
        curvatures(c, member).forEach((value, axis) => {
          ranges[axis][0].set(k.min(ranges[axis][0].get(), value));
          ranges[axis][1].set(k.max(ranges[axis][1].get(), value));
        }),
      );
      const flat = k.mul(k.mul(h, c.scale(0)), k.mul(c.real.perLength, c.real.perLength));
      fails.set(
        k.apply('not', [
          k.run(
            isSmoothExtremum,
            ranges.map((range) => range.map((slot) => slot.get())),
            flat,
          ),
        ]),
      );
    });
  });
}
