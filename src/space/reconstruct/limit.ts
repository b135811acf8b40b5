// The nonlinear part of a reconstruction: from a cell's fits to its polynomial.
import type { Value } from '../../compiler/ir.ts';
import { real } from '../../runtime/records.ts';
import type { Context } from '../context.ts';
import { dampsAtContacts, hasKnownMeans, levelFit } from '../kernel-config.ts';
import type { Row } from '../rows.ts';
import { exponents } from '../stencils/basis.ts';
import { dampAtContact } from './contact.ts';
import type { Fits } from './fit.ts';
import type { Site } from './stencil.ts';

/** Barth and Jespersen (1989). It is tested at the corners, so that it holds on every part of a side. */
function slopeLimiter(fall: number, rise: number, floor: number, ceiling: number): number {
  return Math.min(fall < floor ? floor / fall : 1, rise > ceiling ? ceiling / rise : 1);
}

/** The constant that gives a polynomial the cell's mean. */
function constantOf(c: Context, { cells, level, mean }: Place, coefficients: readonly Row[]): Row {
  const { k, rows, config } = c;
  // The local frame is centred, so the linear terms have no mean unless means are weighted by the radius.
  const curved = coefficients.slice(config.axisymmetric ? 0 : config.dimension);
  if (hasKnownMeans(config, config.cascade[level])) {
    const squares = exponents(config.dimension, 2).slice(1 + config.dimension);
    return rows.sub(
      mean,
      rows.combine(
        curved,
        squares.map((powers) => (powers.includes(2) ? 1 / 12 : 0)),
      ),
    );
  }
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

type Place = Omit<Site, 'choose'>;

const statesAt = ({ rows }: Context, { mean }: Place, range: readonly Row[]): Value[][] =>
  range.map((change) => rows.scalars(rows.add(mean, change)));

/** The range of the cell's neighbours. */
export function recordBounds(c: Context, site: Place, { near }: Fits): void {
  const [least, greatest] = statesAt(c, site, near).map((state) => state.slice(0, c.config.boundedVariables));
  c.work.bounds.least.scatter(site.cells, least);
  c.work.bounds.greatest.scatter(site.cells, greatest);
}

/** Whether the system wants the cell at first order: not at all, as a whole, or variable by variable. */
export function firstOrderFlags(c: Context, site: Place, { widest }: Fits): Value[] {
  if (!c.equations.needsFirstOrder) return [];
  const [lowest, highest] = statesAt(c, site, widest);
  return [c.equations.needsFirstOrder(lowest, highest)].flat();
}

export function writePolynomial(c: Context, site: Place, coefficients: readonly Row[]): void {
  [constantOf(c, site, coefficients), ...coefficients].forEach((row, term) =>
    c.rows.setEach(c.work.polynomials[site.level], site.cells, row, term),
  );
}

/** Writes the polynomial. The top level also records the bounds. `blend` weighs the sectors. */
export function limit(c: Context, site: Site, fits: Fits, blend: () => Row[]): void {
  const { k, rows, config } = c;
  const scheme = config.cascade[site.level];
  if (site.level === 0) recordBounds(c, site, fits);
  let coefficients = levelFit(scheme).sectors === 'none' ? fits.central : blend();
  if (scheme.reconstruction === 'muscl') {
    const limiter = site.choose(() => rows.map(slopeLimiter, ...fits.atCorners, ...fits.near));
    coefficients = coefficients.map((slope) => rows.mul(slope, limiter));
  }
  if (dampsAtContacts(config, scheme)) {
    const [[least], [greatest]] = statesAt(c, site, fits.near);
    coefficients = dampAtContact(c, site, [least, greatest], coefficients);
  }
  const flags = firstOrderFlags(c, site, fits).map((flag) => k.select(flag, 0, 1));
  if (flags.length > 0) {
    const kept = site.choose(() => (flags.length === 1 ? rows.zero.map(() => flags[0]) : rows.fromScalars(flags)));
    coefficients = coefficients.map((row) => rows.mul(row, kept));
  }
  writePolynomial(c, site, coefficients);
}
