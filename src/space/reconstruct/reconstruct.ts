import type { Value } from '../../compiler/ir.ts';
import { arrayAt, KernelColumn } from '../../runtime/kernel-records.ts';
import { int, real } from '../../runtime/records.ts';
import { dampsAtContacts, fitsWalls, levelFit } from '../kernel-config.ts';
import { blend } from './blend.ts';
import { chooserOf } from './choices.ts';
import { dampAtContact } from './contact.ts';
import type { Context } from '../context.ts';
import { CELL_GRAIN, kernel, STATES } from '../kernel.ts';
import { MAX_CASCADE } from '../options.ts';
import { turnOf, turnState } from '../rotation.ts';
import type { Row } from '../rows.ts';
import { applyWeights, REGISTERS, type Site } from './stencil.ts';
import { withWalls } from './walls.ts';

/**
 * Stores the differences and finds their range among the near members. A small central fit over just the near
 * members is summed in the same loop.
 */
function gather(c: Context, site: Site): { low: Row; high: Row; widest: Row[]; central: Row[] } {
  const { k, rows, config } = c;
  const { cell, operator, mean, level, differences } = site;
  const columns = config.terms[level] - 1;
  const [low, high] = [rows.variable(), rows.variable()];
  // The range of all members, for a system that keeps some cells out of every fit.
  const widest = config.equations.needsFirstOrder ? [rows.variable(), rows.variable()] : [];
  const rangeParts =
    config.cascade[level].reconstruction === 'muscl' ? Infinity : Math.ceil(config.boundedVariables / rows.lanes);
  const isFused = columns * rows.zero.length <= REGISTERS;
  const sums = Array.from({ length: isFused ? columns : 0 }, () => rows.variable());
  const weights = operator.part(operator.central, real(columns), level);
  const first = c.connectivity.cells.firstMember.get(cell);
  const [members, shifts] = [c.connectivity.members, c.connectivity.memberShifts].map((all) =>
    arrayAt(k, int(), all.address(first)),
  );
  const arrays = [members, differences, weights, ...(config.isRotating ? [shifts] : [])];
  const keepsDifferences = !isFused || levelFit(config.cascade[level]).sectors !== 'none';

  const sweep = (from: Value, to: Value, isNear: boolean, isCentral: boolean): void =>
    KernelColumn.walk(
      arrays,
      from,
      k.sub(to, from),
      isNear ? config.usualNear : undefined,
      ([member, target, own, shift]) => {
        let neighbour = rows.get(c.reconstructed, member.get(0));
        if (config.isRotating) {
          const turned = rows.variable(neighbour);
          k.when(shift.get(0), () =>
            turned.set(rows.fromScalars(turnState(c, rows.scalars(neighbour), turnOf(c, shift.get(0))))),
          );
          neighbour = turned.get();
        }
        const difference = rows.sub(neighbour, mean);
        if (keepsDifferences) rows.set(target, 0, difference);
        widest[0]?.set(rows.min(widest[0].get(), difference));
        widest[1]?.set(rows.max(widest[1].get(), difference));
        if (isNear) {
          const tracked = difference.map((value, part) => (part < rangeParts ? value : undefined));
          low.set(low.get().map((value, part) => (tracked[part] ? k.min(value, tracked[part]) : 0)));
          high.set(high.get().map((value, part) => (tracked[part] ? k.max(value, tracked[part]) : 0)));
        }
        if (isCentral) sums.forEach((sum, column) => sum.add(rows.mul(difference, own.get(0, column))));
      },
    );

  const [near, count] = [operator.near.get(0), operator.centralCount.get(0, level)];
  sweep(0, near, true, true);
  if (columns > 0) k.when(k.apply('lt', [near, count]), () => sweep(near, count, false, true));
  if (levelFit(config.cascade[level]).sectors === 'directional') sweep(count, operator.members.get(0), false, false);
  const range = { low: low.get(), high: high.get(), widest: widest.map((end) => end.get()) };
  if (isFused) return { ...range, central: sums.map((sum) => sum.get()) };
  return {
    ...range,
    central: applyWeights(c, site, weights, { count }),
  };
}

/** Barth and Jespersen (1989), tested at the corners, so that it holds on every part of a side. */
function limitSlopes(c: Context, { operator, choose }: Site, slopes: Row[], low: Row, high: Row): Row[] {
  const { k, rows } = c;
  const [fall, rise] = [rows.variable(), rows.variable()];
  const [outline, means] = [
    operator.part(operator.outline, real(c.config.axes)),
    operator.part(operator.means, real()),
  ];
  k.loop(0, operator.outlineCorners.get(0), 1, (corner) => {
    const change = rows.combine(
      slopes,
      slopes.map((_, axis) => k.sub(outline.get(corner, axis), means.get(axis))),
    );
    fall.set(rows.min(fall.get(), change));
    rise.set(rows.max(rise.get(), change));
  });
  const limiter = choose(() =>
    rows.map(
      (down, up, floor, ceiling) => Math.min(down < floor ? floor / down : 1, up > ceiling ? ceiling / up : 1),
      fall.get(),
      rise.get(),
      low,
      high,
    ),
  );
  return slopes.map((slope) => rows.mul(slope, limiter));
}

/**
 * Where cells share no operators, each one's is read once per stage from far memory, and found only through its header.
 * A row is first read as some earlier cell's neighbour, in an order that the processor cannot foresee.
 */
function prefetchAhead(c: Context, cell: Value): void {
  const { k, config, reconstructed } = c;
  const [polynomials] = c.work.polynomials;
  k.prefetch(reconstructed.address(k.add(cell, 200)), reconstructed.bytes);
  k.prefetch(polynomials.address(k.add(cell, 4)), polynomials.bytes);
  const columns = config.terms[0] - 1;
  const ahead = c.operatorOf(k.min(k.add(cell, 3), k.sub(k.end, 1))).address;
  k.when(k.apply('ne', [ahead, c.operatorOf(cell).address]), () =>
    k.prefetch(ahead, Math.min(1536, 500 + 18 * columns * columns)),
  );
}

/** Per cascade level: writes each cell's polynomial. The top level also records the range of the cell's neighbours. */
export const reconstructAt = Array.from({ length: MAX_CASCADE }, (_, level) =>
  kernel(STATES, CELL_GRAIN, (c) => {
    const { k, rows, config, equations } = c;
    k.forEachItem((cell) => {
      if (level === 0) prefetchAhead(c, cell);
      const site = {
        cell,
        level,
        operator: c.operatorOf(cell),
        mean: rows.get(c.reconstructed, cell),
        differences: rows.arrayAt(k.scratch),
        choose: chooserOf(c, cell, level),
      };
      const { low, high, widest, central: free } = gather(c, site);
      const central = fitsWalls(config, config.cascade[level]) ? withWalls(c, site, free) : free;
      const [least, greatest] = [low, high].map((change) => rows.scalars(rows.add(site.mean, change)));
      for (let variable = 0; level === 0 && variable < config.boundedVariables; variable++) {
        c.work.bounds.least.set(cell, least[variable], variable);
        c.work.bounds.greatest.set(cell, greatest[variable], variable);
      }
      let coefficients = central;
      if (config.cascade[level].reconstruction === 'muscl') coefficients = limitSlopes(c, site, central, low, high);
      if (levelFit(config.cascade[level]).sectors !== 'none') coefficients = blend(c, site, central);
      if (dampsAtContacts(config, config.cascade[level]))
        coefficients = dampAtContact(c, site, [least[0], greatest[0]], coefficients);
      if (equations.needsFirstOrder) {
        const [lowest, highest] = widest.map((change) => rows.scalars(rows.add(site.mean, change)));
        const flags = [equations.needsFirstOrder(lowest, highest)].flat().map((flag) => k.select(flag, 0, 1));
        const kept = site.choose(() => (flags.length === 1 ? rows.zero.map(() => flags[0]) : rows.fromScalars(flags)));
        coefficients = coefficients.map((row) => rows.mul(row, kept));
      }
      const means = site.operator.part(site.operator.means, real());
      // The local frame is centred, so the linear terms have no mean unless means are weighted by the radius.
      const offsets = coefficients.map((_, term) =>
        term < config.dimension && !config.axisymmetric ? 0 : means.get(term),
      );
      const constant = rows.sub(site.mean, rows.combine(coefficients, offsets));
      [constant, ...coefficients].forEach((row, term) => rows.set(c.work.polynomials[level], cell, row, term));
    });
  }),
);
