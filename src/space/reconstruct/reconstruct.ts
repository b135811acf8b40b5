import type { Value } from '../../compiler/ir.ts';
import { mapValues } from '../../runtime/records.ts';
import type { Context, Values } from '../context.ts';
import { CELL_GRAIN, keptRows, kernel, STATES } from '../kernel.ts';
import { MAX_CASCADE } from '../options.ts';
import type { Row, RowSlot } from '../rows.ts';
import { MAX_MEMBERS } from '../stencils/operator.ts';
import { blendAny, blendPlanes } from './blend.ts';
import { chooserOf } from './choices.ts';
import { fitCentral, fitPlanes, type Fits, isUsual } from './fit.ts';
import { limit } from './limit.ts';
import type { Site, Stencil } from './stencil.ts';

export function stencilOf(c: Context, cells: Values, level: number): Stencil {
  const [operator, differences] = [c.operatorOf(cells[0]), c.rows.arrayAt(c.k.scratch)];
  return { cells, level, operator, differences, mean: c.rows.ofEach(c.reconstructed, cells) };
}

function siteOf(c: Context, cells: Values, level: number, { means: [mean] }: Fits): Site {
  return { cells, level, mean, choose: chooserOf(c, cells, level) };
}

/** The item at a place of the list, or its last one. */
const itemNear = ({ k }: Context, place: Value): Value => k.listedAt(k.min(place, k.sub(k.end, 1)));

/** A row is first read as some earlier cell's neighbour, in an order that the processor cannot foresee. */
function prefetchRows(c: Context, cell: Value, count: number): void {
  const { k, connectivity, config } = c;
  c.reconstructed.prefetch(k.add(cell, 200), count);
  c.work.polynomials[0].prefetch(cell, count);
  connectivity.members.prefetch(connectivity.cells.firstMember.get(cell), count * (config.usualNear ?? 4));
}

/**
 * Where cells share no operators, each one's is read once per stage from far memory. A small one is asked for whole, and
 * a large one bit by bit, as the same part of an earlier one is read.
 */
function lookingAhead(c: Context, stencil: Stencil, place: Value): Stencil {
  const { k, config } = c;
  if (!k.canPrefetch) return stencil;
  const isSmall = config.terms[0] <= 6;
  const cell = itemNear(c, k.add(place, isSmall ? 4 : 2));
  const later = c.operatorOf(cell).address;
  const ahead = k.sub(later, stencil.operator.address);
  prefetchRows(c, cell, 1);
  k.when(ahead, () => k.prefetch(later, isSmall ? 460 + 20 * (config.terms[0] - 1) ** 2 : 512));
  return isSmall ? stencil : { ...stencil, ahead };
}

/** With the lanes over the variables. Planes of the usual count stay in registers, and their linear weights are known. */
export function reconstructCell(c: Context, stencil: Stencil, mayBeUsual = true): void {
  const [{ k, rows }, { cells, level }] = [c, stencil];
  const fits = fitCentral(c, stencil);
  const site = siteOf(c, cells, level, fits);
  limit(c, site, fits, () => {
    const blended = fits.central.map(() => rows.variable());
    const keep = (coefficients: Row[]): void => coefficients.forEach((row, term) => blended[term].set(row));
    k.when(
      mayBeUsual ? isUsual(c, stencil.operator, level) : 0,
      () => keep(blendPlanes(c, site, fits.central, fitPlanes(c, stencil))),
      () => keep(blendAny(c, site, fits.central, stencil)),
    );
    return blended.map((row) => row.get());
  });
}

type UsualFits = Fits & { planes: Row[] };

const fitUsual = (c: Context, stencil: Stencil): UsualFits => ({
  ...fitCentral(c, stencil),
  planes: fitPlanes(c, stencil),
});

/** Whether the cells of a batch have one usual operator, whose differences fit in the scratch memory. */
function shareOperator(c: Context, cells: Values): Value {
  const { k, config } = c;
  if (config.isRotating) return 0;
  const [operator, [first, ...others]] = [
    c.operatorOf(cells[0]),
    cells.map((cell) => c.connectivity.cells.operator.get(cell)),
  ];
  const all = (...conditions: Value[]): Value => conditions.reduce((a, b) => k.apply('and', [a, b]));
  const isSmall = k.apply('le', [operator.members.get(0), MAX_MEMBERS / k.width]);
  return all(
    ...others.map((line) => k.apply('eq', [line, first])),
    isSmall,
    k.apply('not', [operator.walls.get(0)]),
    isUsual(c, operator, 0),
  );
}

/**
 * With the lanes over the cells of a list, which is filled up to whole batches. Those that share an operator are fitted
 * together, and others one by one, to the same bits. All are limited together, and then the few that are not usual are done again.
 */
function reconstructBatches(c: Context): void {
  const [{ k, rows }, batch] = [c, c.inBatches()];
  const kept = rows.arrayAt(rows.arrayAt(k.scratch).address(MAX_MEMBERS), keptRows(c.config));
  k.forEachBatch((places) => {
    // Read anew where they are needed, as registers are few.
    const cells = (): Values => places.map((place) => k.listedAt(place));
    const forEachCell = (write: (cell: Value, lane: Value) => void): void =>
      k.loop(0, k.width, 1, (lane) => write(k.listedAt(k.add(places[0], lane)), lane));
    const unusual = k.variable(0, 1, 'int');
    let slots: Record<keyof UsualFits, RowSlot[]> | undefined;
    const keep = (fits: UsualFits): void => {
      slots ??= k.atStart(() => mapValues(fits, (own) => own.map(() => batch.rows.variable())));
      for (const name in fits) fits[name].forEach((row, index) => slots![name][index].set(row));
    };
    const fitTogether = (): void => {
      prefetchRows(c, itemNear(c, k.add(places[0], k.width)), k.width);
      keep(fitUsual(batch, stencilOf(batch, cells(), 0)));
    };
    const fitOneByOne = (): void => {
      let fits!: UsualFits;
      forEachCell((cell, lane) => {
        const stencil = lookingAhead(c, stencilOf(c, [cell], 0), k.add(places[0], lane));
        const fit = (): void =>
          Object.values((fits = fitUsual(c, stencil)))
            .flat()
            .forEach((row, index) => rows.set(kept, lane, row, index));
        k.when(isUsual(c, stencil.operator, 0), fit, () => unusual.set(1));
      });
      let index = 0;
      keep(mapValues(fits, (own) => own.map(() => batch.rows.ofEach(kept, [...places.keys()], index++))) as UsualFits);
    };
    k.when(shareOperator(c, cells()), fitTogether, fitOneByOne);
    const fits = mapValues(slots!, (own) => own.map((slot) => slot.get())) as UsualFits;
    const site = siteOf(batch, cells(), 0, fits);
    limit(batch, site, fits, () => blendPlanes(batch, site, fits.central, fits.planes));
    if (fits.planes.length === 0) return;
    k.when(unusual.get(), () =>
      forEachCell((cell) =>
        k.unless(isUsual(c, c.operatorOf(cell), 0), () => reconstructCell(c, stencilOf(c, [cell], 0), false)),
      ),
    );
  });
}

/** Batches lose with narrow vectors, with more coefficients than registers can serve, and on tetrahedra, which share few operators. */
function isBatched({ k, config }: Context): boolean {
  const coefficients = (config.terms[0] - 1) * config.variables;
  const areTetrahedra = config.dimension === 3 && config.usualCorners === 4;
  if (areTetrahedra || ['weno', 'weno3'].includes(config.cascade[0].reconstruction)) return false;
  return k.width === 8 ? coefficients <= 100 : k.width === 4 && coefficients <= 24;
}

/** Per cascade level: writes each cell's polynomial. */
export const reconstructAt = Array.from({ length: MAX_CASCADE }, (_, level) =>
  kernel(STATES, CELL_GRAIN, (c) => {
    if (level === 0 && isBatched(c)) return reconstructBatches(c);
    c.k.forEachItem((cell, place) => {
      const stencil = stencilOf(c, [cell], level);
      reconstructCell(c, level === 0 ? lookingAhead(c, stencil, place) : stencil);
    });
  }),
);
