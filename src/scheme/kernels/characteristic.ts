import type { Context } from './context.ts';
import { decode } from './point.ts';
import type { Row } from './rows.ts';
import type { Site } from './site.ts';

/** The variables in which candidates are weighed, and 1 / scale^2 of each. */
export interface WaveBasis {
  into(row: Row): Row;
  back(row: Row): Row;
  inverseSquares: Row;
}

/** The unit vector along which the scaled variables change most, from their gradients. */
function steepest(
  gradients: readonly (readonly [number, number])[],
  inverseSquares: readonly number[],
): [number, number] {
  const moment = (a: number, b: number): number =>
    gradients.reduce((sum, g, k) => sum + g[a] * g[b] * inverseSquares[k], 0);
  const [half, mixed] = [0.5 * (moment(0, 0) - moment(1, 1)), moment(0, 1)];
  const radius = Math.hypot(half, mixed);
  const [x, y] = half >= 0 ? [half + radius, mixed] : [mixed, radius - half];
  const length = Math.hypot(x, y);
  return length > 1e-100 ? [x / length, y / length] : [1, 0];
}

/**
 * The conserved variables, or the waves of the cell's mean state along the direction of steepest change. One direction
 * per cell, not one per face, leaves the cell a single polynomial, which sources, transfer and probes need.
 */
export function waveBasis(c: Context, { cell, mean }: Site, central: readonly Row[]): WaveBasis {
  const { k, rows, model, equations } = c;
  const inverseSquares = rows.load(c.workspace.reals.address('inverseSquares'));
  if (model.scheme.variables === 'conserved' || !equations.eigenvectors) {
    return { into: (row) => row, back: (row) => row, inverseSquares };
  }
  const { centre, matrix } = c.frameOf(cell);
  const slopes = central.slice(0, model.dimension).map((row) => rows.scalars(row));
  const gradients = slopes[0].map((_, variable) =>
    c.gradient([0, ...slopes.map((slope) => slope[variable])], [0, 0], matrix),
  );
  const normal = model.dimension === 1 ? ([1, 0] as const) : k.run(steepest, gradients, rows.scalars(inverseSquares));
  const { left, right } = equations.eigenvectors(
    decode(c, rows.scalars(mean), { x: centre[0], y: centre[1], t: 0 }),
    normal,
  );
  const leftColumns = left.map((_, column) => rows.fromScalars(left.map((row) => row[column])));
  const rightColumns = right.map((vector) => rows.fromScalars(vector));
  return {
    into: (row) => rows.combine(leftColumns, rows.scalars(row)),
    back: (row) => rows.combine(rightColumns, rows.scalars(row)),
    inverseSquares: rows.zero.map(() => c.real.inverseSquares),
  };
}
