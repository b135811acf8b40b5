import type { Value } from '../../compiler/ir.ts';
import type { Equations, State } from '../../physics/equations.ts';
import type { Context } from '../context.ts';
import type { Row } from '../rows.ts';
import type { Site } from './stencil.ts';

/** Densities round a cell may differ by this factor before its sound and shear are damped. */
const CONTRAST = 4;

/** The change of a gas's state across a contact, per unit change of its first variable. */
function contactWave(equations: Equations, state: State): State {
  const [rho, ...others] = equations.toPrimitive!(state);
  const [thin, dense] = [rho, 2 * rho].map((density) => equations.toConserved!([density, ...others]));
  return dense.map((value, k) => (value - thin[k]) / (dense[0] - thin[0]));
}

/**
 * A fit hands the momentum of heavy cells to the faces of light ones, where it makes a velocity as many times larger as
 * the gas is lighter, and round-off grows at a strong contact. So all of a polynomial but the contact's own wave shrinks
 * with the ratio of the densities round the cell.
 */
export function dampAtContact(c: Context, { mean, choose }: Site, range: Value[], coefficients: readonly Row[]): Row[] {
  const { k, rows, config } = c;
  const [least, greatest] = rows.scalars(choose(() => rows.fromScalars(range)));
  const result = coefficients.map((row) => rows.variable(row));
  const isStrong = k.apply('lt', [k.mul(CONTRAST, least), greatest]);
  k.when(k.any(isStrong), () => {
    const kept = k.div(k.mul(CONTRAST, least), greatest);
    const wave = rows.fromScalars(k.run(contactWave, config.equations as never, rows.scalars(mean)));
    coefficients.forEach((row, term) => {
      const damped = rows.combine([row, wave], [kept, k.mul(k.sub(1, kept), rows.scalars(row)[0])]);
      result[term].set(damped.map((value, part) => k.select(isStrong, value, row[part])));
    });
  });
  return result.map((row) => row.get());
}
