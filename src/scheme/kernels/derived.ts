import type { Value } from '../../kernel/ir.ts';
import type { Model } from '../model.ts';
import type { Context, KernelWriter } from './context.ts';
import { faceState } from './point.ts';

type DerivedField = 'gradient' | 'vorticity' | 'mach';

/** The fields that `deriveFields` writes. */
export function derivedFields({ equations: { velocity, soundSpeed }, dimension, scheme }: Model): DerivedField[] {
  return [
    'gradient',
    ...(velocity && dimension === 2 && scheme.order > 1 ? (['vorticity'] as const) : []),
    ...(velocity && soundSpeed ? (['mach'] as const) : []),
  ];
}

/** Of the cell's size. */
const NUDGE = 1e-4;

/** The size of the first variable's gradient, and the vorticity, by differences of the polynomial at the centroid. */
function slopes(c: Context, cell: Value): { gradient: Value; vorticity: Value } {
  const { k, rows, array, model, equations } = c;
  const h = c.sizeOf(cell);
  if (model.scheme.order === 1) {
    const bounds = c.boundsOf(cell);
    return { gradient: k.div(k.sub(k.load(bounds, 1), k.load(bounds)), k.mul(h, 2)), vorticity: 0 };
  }
  const step = k.mul(h, NUDGE);
  const { centre, matrix } = c.frameOf(cell);
  const mean = rows.loadScalars(rows.at(array.state, cell));
  const polynomials = c.coefficientsAt(c.polynomialOf(cell, 0), model.terms[0]);
  // One piece of code for the centroid and the points east and north of it, so that a uniform state gives exactly 0.
  k.loop(0, 3, 1, (place) => {
    const shift = [1, 2].map((nudged) => k.select(k.apply('eq', [place, nudged]), step, 0));
    const point = [k.dot(matrix.slice(0, 2), shift), k.dot(matrix.slice(2), shift)] as const;
    const at = { x: k.add(centre[0], shift[0]), y: k.add(centre[1], shift[1]), t: 0 };
    const values = polynomials.map((coefficients) => c.evaluate(coefficients, point));
    const state = faceState(c, values, mean, at);
    [equations.density?.(state) ?? state[0], ...(equations.velocity?.(state) ?? [0, 0])].forEach((value, entry) =>
      k.store(k.at(k.scratch, place, 24), entry, value),
    );
  });
  const [here, east, north] = [0, 3, 6].map((first) => [0, 1, 2].map((entry) => k.load(k.scratch, first + entry)));
  return k.run(
    ([value, u, v], [eastValue, , eastV], [northValue, northU], length) => ({
      gradient: Math.hypot(eastValue - value, northValue - value) / length,
      vorticity: (eastV - v - (northU - u)) / length,
    }),
    ...([here, east, north, step] as unknown as [number[], number[], number[], number]),
  );
}

function machNumber({ k, rows, array, equations }: Context, cell: Value): Value {
  const mean = rows.loadScalars(rows.at(array.state, cell));
  const velocity = equations.velocity!(mean);
  return k.div(k.apply('sqrt', [k.dot(velocity, velocity)]), equations.soundSpeed!(mean));
}

/** Needs the top polynomials of `state`. A vorticity or a Mach number that is not defined, as on dry land, is 0. */
export const deriveFields: KernelWriter = (c) => {
  const { k } = c;
  const fields = derivedFields(c.model);
  const orZero = (value: Value): Value => k.select(k.apply('eq', [value, value]), value, 0);
  k.forEachItem((cell) => {
    const { gradient, vorticity } = slopes(c, cell);
    const values = { gradient, vorticity: orZero(vorticity), mach: 0 as Value };
    if (fields.includes('mach')) values.mach = orZero(machNumber(c, cell));
    fields.forEach((name, entry) => k.store(k.at(c.array.derived, cell, 8 * fields.length), entry, values[name]));
  });
};
