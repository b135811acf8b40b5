// The CWENO interpolant of Carlini, Ferretti, Preda and Semplice, between the nodes of a uniform grid. It blends the cubic
// through 4 nodes along each axis with the parabolas through 3. Terms are s^a t^b, with a running fastest, on the unit square.
import type { Value } from '../../compiler/ir.ts';
import type { Context, Values } from '../../space/context.ts';
import { Cweno, smoothnessIndicator } from '../../space/reconstruct/cweno.ts';
import { falling } from '../../space/stencils/basis.ts';

type Numbers = readonly number[];

/** The coefficients of the polynomial through the values at -1, 0, 1 and 2: of all, or without the last (-1) or the first (1). */
export function through([a, b, c, d]: Numbers, side: number): number[] {
  const [left, right] = [0.5 * (a - 2 * b + c), 0.5 * (b - 2 * c + d)];
  const [square, cube] = [side > 0 ? right : left, side === 0 ? (right - left) / 3 : 0];
  return [b, c - b - square - cube, square, cube];
}

/** The sum over derivatives of order 2 and more of D^(2 |alpha| - 2 - dimension) times their squares' integrals, for the diameter D. */
export function indicatorMatrix(spacing: Numbers): number[][] {
  const diameter = Math.hypot(...spacing);
  const terms = Array.from({ length: 4 ** spacing.length }, (_, n) => [n % 4, n >> 2].slice(0, spacing.length));
  const along = (a: number, b: number, taken: number, h: number): number =>
    taken > Math.min(a, b)
      ? 0
      : ((falling(a, taken) * falling(b, taken)) / (a + b - 2 * taken + 1)) * (diameter / h) ** (2 * taken - 1);
  const derivatives = terms.filter((taken) => taken.reduce((sum, n) => sum + n) >= 2);
  const entry = (a: Numbers, b: Numbers): number =>
    derivatives.reduce(
      (sum, taken) => sum + taken.reduce((product, n, axis) => product * along(a[axis], b[axis], n, spacing[axis]), 1),
      0,
    ) /
    diameter ** 2;
  return terms.map((row) => terms.map((column) => entry(row, column)));
}

function tensorThrough({ k }: Context, lines: readonly Values[], [alongX, alongY]: Numbers): Values {
  const rows = lines.map((line) => k.run(through, line, alongX));
  if (lines.length === 1) return rows[0];
  const columns = [0, 1, 2, 3].map((a) =>
    k.run(
      through,
      rows.map((row) => row[a]),
      alongY,
    ),
  );
  return [0, 1, 2, 3].flatMap((b) => columns.map((column) => column[b]));
}

/** From the values on one or four lines of nodes. */
export function interpolant(c: Context, lines: readonly Values[], matrix: readonly Values[], epsilon: Value): Values {
  const { k, config } = c;
  const { weights, power, centralWeight } = config.scheme;
  const sides = [-1, 1].flatMap((x) => (lines.length === 1 ? [[x]] : [-1, 1].map((y) => [x, y])));
  const cweno = k.traced(new Cweno(weights, power));
  const candidate = (linear: number, side: Numbers): { coefficients: Values; linear: number; indicator: Value } => {
    const coefficients = tensorThrough(c, lines, side);
    return { coefficients, linear, indicator: k.run(smoothnessIndicator, matrix, coefficients) };
  };
  const sectors = sides.map((side) => candidate((1 - centralWeight) / sides.length, side));
  const optimal = candidate(centralWeight, [0, 0]);
  const central = {
    ...optimal,
    coefficients: cweno.centralCandidate(optimal.coefficients, sectors as never, centralWeight),
  };
  return cweno.blend(central, sectors as never, cweno.tau(optimal.indicator, sectors as never), epsilon);
}

export function valueAt(coefficients: Numbers, [s, t]: Numbers): number {
  const horner = (terms: Numbers, x: number): number => terms.reduceRight((sum, term) => term + sum * x, 0);
  const lines = [0, 4, 8, 12].filter((first) => first < coefficients.length);
  return horner(
    lines.map((first) => horner(coefficients.slice(first, first + 4), s)),
    t ?? 0,
  );
}
