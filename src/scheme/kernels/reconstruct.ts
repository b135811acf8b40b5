import type { Value } from '../../kernel/ir.ts';
import { CENTRAL, CENTRAL_COUNT, MEANS, MEMBERS, NEAR, OUTLINE, OUTLINE_CORNERS, rungHeader } from '../fit/operator.ts';
import { rungFit } from '../model.ts';
import { blend } from './blend.ts';
import type { Context, KernelWriter } from './context.ts';
import type { Row } from './rows.ts';
import { applyWeights, REGISTERS, type Site } from './site.ts';

/**
 * Stores the differences and finds their range among the near members. A small central fit over just the near
 * members is summed in the same loop.
 */
function gather(
  c: Context,
  { cell, operator, mean, rung }: Site,
): { low: Row; high: Row; widest: Row[]; central: Row[] } {
  const { k, rows, model } = c;
  const columns = model.terms[rung] - 1;
  const header = rungHeader(rung);
  const members = c.membersOf(cell);
  const [low, high] = [rows.variable(), rows.variable()];
  // The range of all members, for a system that keeps some cells out of every fit.
  const widest = model.equations.needsFirstOrder ? [rows.variable(), rows.variable()] : [];
  const rangeParts =
    model.rungs[rung].reconstruction === 'muscl' ? Infinity : Math.ceil(model.boundedVariables / rows.lanes);
  const isFused = columns * rows.zero.length <= REGISTERS;
  const sums = Array.from({ length: isFused ? columns : 0 }, () => rows.variable());
  const weights = c.part(operator, header + CENTRAL);
  const arrays = [
    [members, 4],
    [k.scratch, rows.bytes],
    [weights, 8 * columns],
  ] as const;
  const keepsDifferences = !isFused || rungFit(model.rungs[rung]).sectors !== 'none';

  const sweep = (from: Value, to: Value, isNear: boolean, isCentral: boolean): void =>
    k.walk(
      k.sub(to, from),
      isNear ? model.usualNear : undefined,
      arrays.map(([start, bytes]) => [k.at(start, from, bytes), bytes]),
      ([entry, target, at]) => {
        let neighbour = rows.load(rows.at(c.int.reconstructed, k.loadInt(entry)));
        if (model.isRotating) {
          const [turned, shift] = [
            rows.variable(neighbour),
            k.loadInt(k.add(c.array.memberShifts, k.sub(entry, c.array.members))),
          ];
          k.when(shift, () => turned.set(rows.fromScalars(c.turnState(rows.scalars(neighbour), c.turnOf(shift)))));
          neighbour = turned.get();
        }
        const difference = rows.sub(neighbour, mean);
        if (keepsDifferences) rows.store(target, 0, difference);
        widest[0]?.set(rows.min(widest[0].get(), difference));
        widest[1]?.set(rows.max(widest[1].get(), difference));
        if (isNear) {
          const tracked = difference.map((value, part) => (part < rangeParts ? value : undefined));
          low.set(low.get().map((value, part) => (tracked[part] ? k.min(value, tracked[part]) : 0)));
          high.set(high.get().map((value, part) => (tracked[part] ? k.max(value, tracked[part]) : 0)));
        }
        if (isCentral) sums.forEach((sum, column) => sum.add(rows.mul(difference, k.load(at, column))));
      },
    );

  const [near, count] = [k.loadInt(operator, NEAR), k.loadInt(operator, header + CENTRAL_COUNT)];
  sweep(0, near, true, true);
  if (columns > 0) k.when(k.apply('lt', [near, count]), () => sweep(near, count, false, true));
  if (rungFit(model.rungs[rung]).sectors === 'directional') sweep(count, k.loadInt(operator, MEMBERS), false, false);
  const range = { low: low.get(), high: high.get(), widest: widest.map((end) => end.get()) };
  if (isFused) return { ...range, central: sums.map((sum) => sum.get()) };
  return {
    ...range,
    central: applyWeights(c, weights, columns, { first: k.scratch, count, step: rows.bytes, difference: (row) => row }),
  };
}

/** Barth and Jespersen (1989), tested at the corners, so that it holds on every part of a side. */
function limitSlopes(c: Context, { operator }: Site, slopes: Row[], low: Row, high: Row): Row[] {
  const { k, rows } = c;
  const [fall, rise] = [rows.variable(), rows.variable()];
  const [outline, means] = [c.part(operator, OUTLINE), c.part(operator, MEANS)];
  k.loop(outline, k.at(outline, k.loadInt(operator, OUTLINE_CORNERS), 16), 16, (corner) => {
    const change = rows.combine(
      slopes,
      slopes.map((_, axis) => k.sub(k.load(corner, axis), k.load(means, axis))),
    );
    fall.set(rows.min(fall.get(), change));
    rise.set(rows.max(rise.get(), change));
  });
  const limiter = rows.map(
    (down, up, floor, ceiling) => Math.min(down < floor ? floor / down : 1, up > ceiling ? ceiling / up : 1),
    fall.get(),
    rise.get(),
    low,
    high,
  );
  return slopes.map((slope) => rows.mul(slope, limiter));
}

/**
 * Where cells share no operators, each one's is read once per stage from far memory, and found only through its header.
 * A row is first read as some earlier cell's neighbour, in an order that the processor cannot foresee.
 */
function prefetchAhead(c: Context, cell: Value): void {
  const { k, model, rows } = c;
  k.prefetch(rows.at(c.int.reconstructed, k.add(cell, 200)), rows.bytes);
  k.prefetch(c.polynomialOf(k.add(cell, 4), 0), model.terms[0] * rows.bytes);
  const columns = model.terms[0] - 1;
  const ahead = c.operatorOf(k.min(k.add(cell, 3), k.sub(k.end, 1)));
  k.when(k.apply('ne', [ahead, c.operatorOf(cell)]), () =>
    k.prefetch(ahead, Math.min(1536, 500 + 18 * columns * columns)),
  );
}

/** Writes each cell's polynomial of one rung. The top rung also records the range of the cell's neighbours. */
export function reconstruct(rung: number): KernelWriter {
  return (c) => {
    const { k, rows, model, equations } = c;
    k.forEachItem((cell) => {
      if (rung === 0) prefetchAhead(c, cell);
      const site = { cell, rung, operator: c.operatorOf(cell), mean: rows.load(rows.at(c.int.reconstructed, cell)) };
      const { low, high, widest, central } = gather(c, site);
      const [least, greatest] = [low, high].map((change) => rows.scalars(rows.add(site.mean, change)));
      for (let variable = 0; rung === 0 && variable < model.boundedVariables; variable++) {
        const bounds = c.boundsOf(cell);
        k.store(bounds, 2 * variable, least[variable]);
        k.store(bounds, 2 * variable + 1, greatest[variable]);
      }
      let coefficients = central;
      if (model.rungs[rung].reconstruction === 'muscl') coefficients = limitSlopes(c, site, central, low, high);
      if (rungFit(model.rungs[rung]).sectors !== 'none') coefficients = blend(c, site, central);
      if (equations.needsFirstOrder) {
        const [lowest, highest] = widest.map((change) => rows.scalars(rows.add(site.mean, change)));
        const flags = [equations.needsFirstOrder(lowest, highest)].flat().map((flag) => k.select(flag, 0, 1));
        const kept = flags.length === 1 ? flags[0] : rows.fromScalars(flags);
        coefficients = coefficients.map((row) => rows.mul(row, kept));
      }
      const means = c.part(site.operator, MEANS);
      // The frame is centred, so the linear terms have no mean unless means are weighted by the radius.
      const offsets = coefficients.map((_, term) =>
        term < model.dimension && !model.axisymmetric ? 0 : k.load(means, term),
      );
      const constant = rows.sub(site.mean, rows.combine(coefficients, offsets));
      const polynomial = c.polynomialOf(cell, rung);
      [constant, ...coefficients].forEach((row, term) => rows.store(polynomial, term, row));
    });
  };
}
