import type { Value } from '../compiler/ir.ts';
import { LOWER_GRID, MOST_TERMS, rounded } from '../runtime/comm/exact-sums.ts';
import { listOf } from '../runtime/jobs.ts';
import { int } from '../runtime/records.ts';
import type { Context } from './context.ts';
import { cellOn } from './faces/geometry.ts';
import { MAX_VARIABLES } from './kernel-config.ts';
import { byChunks, type Kernel, kernel, STATES } from './kernel.ts';
import type { Row } from './rows.ts';

/** A power of two. An item has two terms at most. */
const GRAIN = MOST_TERMS / 2;

/** Unless it `rounds`, it finds the largest terms. */
const SUM = { ...STATES, rounds: int(), rounders: listOf(MAX_VARIABLES) } as const;
export type Sum = Kernel<typeof SUM>;

/** Of the terms that `write` adds for each item. Each chunk has two rows of `partialSums` (see `PartSums`). */
const sumOf = (write: (c: Context, item: Value, add: (term: Row) => void) => void): Sum =>
  byChunks(
    kernel(SUM, GRAIN, (c, { rounds, rounders }) => {
      const { k, rows } = c;
      const [upper, lower] = [rows.variable(), rows.variable()];
      const rounder = rows.load(rounders.address(0));
      const addParts = (term: Row): void => {
        const part = rows.map(rounded, term, rounder);
        upper.add(part);
        lower.add(rows.map(rounded, rows.sub(term, part), rows.mul(rounder, LOWER_GRID)));
      };
      const widen = (term: Row): void =>
        upper.set(rows.map((most, x) => Math.max(most, Math.abs(x)), upper.get(), term));
      const sweep = (add: (term: Row) => void) => (): void => k.forEachItem((item) => write(c, item, add));
      k.when(rounds, sweep(addParts), sweep(widen));
      [upper, lower].forEach((sum, part) => rows.set(c.work.partialSums, k.quotient(k.begin, GRAIN), sum.get(), part));
    }),
  );

const sumOverRows = (term: (c: Context, row: Row, item: Value) => Row): Sum =>
  sumOf((c, item, add) => add(term(c, c.rows.get(c.input, item), item)));

/** Of the inflows on the own cells' sides of the faces that have so many cells: 1 on the boundary, and 2 within. */
const sumOverFaces = (cells: 1 | 2): Sum =>
  sumOf((c, face, add) =>
    c.k.when(c.k.apply(cells === 1 ? 'lt' : 'ge', [cellOn(c, face, 1), 0]), () => {
      for (let side = 0; side < cells; side++)
        c.k.when(c.isOwn(cellOn(c, face, side)), () => add(c.rows.mul(...c.inflowOn(c.k.at(side, face, 2)))));
    }),
  );

export const SUMS = {
  ofRows: sumOverRows((_, row) => row),
  overVolumes: sumOverRows((c, row, cell) => c.rows.mul(row, c.k.div(1, c.inverseVolume(cell)))),
  ofSquaredChanges: sumOverRows(({ rows, fields }, row, cell) => {
    const change = rows.sub(rows.get(fields.state, cell), row);
    return rows.mul(change, change);
  }),
  overOuterSides: sumOverFaces(1),
  overInnerSides: sumOverFaces(2),
};
