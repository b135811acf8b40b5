// The nonlinear part of a reconstruction: from a cell's fits to its polynomial.
import type { Value } from '../../compiler/ir.ts';
import { real } from '../../runtime/records.ts';
import type { Context } from '../context.ts';
import { dampsAtContacts, levelFit } from '../kernel-config.ts';
import type { Row } from '../rows.ts';
import { dampAtContact } from './contact.ts';
import type { Fits } from './fit.ts';
import type { Site } from './stencil.ts';

/** Barth and Jespersen (1989). It is tested at the corners, so that it holds on every part of a side. */
function slopeLimiter(fall: number, rise: number, floor: number, ceiling: number): number {
  return Math.min(fall < floor ? floor / fall : 1, rise > ceiling ? ceiling / rise : 1);
}

/** The constant that gives a polynomial the cell's mean. */
function constantOf(c: Context, { cells, mean }: Site, coefficients: readonly Row[]): Row {
  const { k, rows, config } = c;
  // The local frame is centred, so the linear terms have no mean unless means are weighted by the radius.
  const curved = coefficients.slice(config.axisymmetric ? 0 : config.dimension);
  const addresses = cells
    .map((cell) => c.operatorOf(cell))
    .map((operator) => operator.part(operator.means, real()).address(coefficients.length - curved.length));
  return rows.sub(
    mean,
    rows.combine(
      curved,
      k.gather(addresses, cells.length > 1 && curved.length % 4 === 3 ? curved.length + 1 : curved.length),
    ),
  );
}

/** Writes the polynomial. The top level also records the range of the cell's neighbours. `blend` weighs the sectors. */
export function limit(c: Context, site: Site, fits: Fits, blend: () => Row[]): void {
  const { k, rows, config, equations } = c;
  const { cells, level, mean } = site;
  const scheme = config.cascade[level];
  const statesAt = (range: Row[]): Value[][] => range.map((change) => rows.scalars(rows.add(mean, change)));
  const [least, greatest] = statesAt(fits.near);
  if (level === 0) {
    c.work.bounds.least.scatter(cells, least.slice(0, config.boundedVariables));
    c.work.bounds.greatest.scatter(cells, greatest.slice(0, config.boundedVariables));
  }
  let coefficients = levelFit(scheme).sectors === 'none' ? fits.central : blend();
  if (scheme.reconstruction === 'muscl') {
    const limiter = site.choose(() => rows.map(slopeLimiter, ...fits.atCorners, ...fits.near));
    coefficients = coefficients.map((slope) => rows.mul(slope, limiter));
  }
  if (dampsAtContacts(config, scheme)) coefficients = dampAtContact(c, site, [least[0], greatest[0]], coefficients);
  if (equations.needsFirstOrder) {
    const [lowest, highest] = statesAt(fits.widest);
    const flags = [equations.needsFirstOrder(lowest, highest)].flat().map((flag) => k.select(flag, 0, 1));
    const kept = site.choose(() => (flags.length === 1 ? rows.zero.map(() => flags[0]) : rows.fromScalars(flags)));
    coefficients = coefficients.map((row) => rows.mul(row, kept));
  }
  [constantOf(c, site, coefficients), ...coefficients].forEach((row, term) =>
    rows.setEach(c.work.polynomials[level], cells, row, term),
  );
}
