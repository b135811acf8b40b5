import { Comm } from '../../runtime/comm/comm.ts';
import type { Heap } from '../../runtime/heap.ts';
import { ARRAY, type Jobs, recordsLike } from '../../runtime/jobs.ts';
import { arrayAt } from '../../runtime/kernel-records.ts';
import { arrayOf, type Column, int, real, type Records, recordsOf, reserve } from '../../runtime/records.ts';
import type { Context } from '../../space/context.ts';
import { byChunks, type Kernel, kernel } from '../../space/kernel.ts';
import { Rows } from '../../space/rows.ts';

/** A row per cell, or a number. */
export type Vector = Column<'real'>;

/** A power of two. A chunk of one vector stays in the first cache while the others pass. */
const GRAIN = 256;
/** Sums that run side by side, so that none waits for its last addition. */
const STRIDE = 4;

const TERM = { factor: real(), address: real() };
const TERMS = { vector: ARRAY, terms: recordsLike(TERM), count: int() } as const;

type RowsOf = (c: Context) => Rows;

const dotProducts = (rowsOf: RowsOf): Kernel<typeof TERMS & { sums: typeof ARRAY }> =>
  byChunks(
    kernel({ ...TERMS, sums: ARRAY }, GRAIN, (c, { vector, terms, count, sums }) =>
      c.k.loop(0, count, STRIDE, (first) => {
        const [{ k }, rows] = [c, rowsOf(c)];
        const places = Array.from({ length: STRIDE }, (_, n) => k.min(k.add(first, n), k.sub(count, 1)));
        const others = places.map((place) => rows.arrayAt(k.toInt(terms.address.get(place))));
        const products = places.map(() => rows.variable());
        k.loop(k.begin, k.end, 1, (cell) => {
          const own = rows.get(rows.arrayAt(vector), cell);
          products.forEach((sum, n) => sum.add(rows.mul(own, rows.get(others[n], cell))));
        });
        const chunk = k.mul(k.quotient(k.begin, GRAIN), count);
        places.forEach((place, n) =>
          arrayAt(k, real(), sums).set(k.add(chunk, place), k.sum(rows.scalars(products[n].get()))),
        );
      }),
    ),
  );

const linearCombination = (rowsOf: RowsOf): Kernel<typeof TERMS> =>
  byChunks(
    kernel(TERMS, GRAIN, (c, { vector, terms, count }) =>
      c.k.loop(c.k.begin, c.k.end, STRIDE, (first) => {
        const [{ k }, rows] = [c, rowsOf(c)];
        const cells = Array.from({ length: STRIDE }, (_, n) => k.min(k.add(first, n), k.sub(k.end, 1)));
        const sums = cells.map(() => rows.variable());
        k.loop(0, count, 1, (term) => {
          const [other, factor] = [rows.arrayAt(k.toInt(terms.address.get(term))), terms.factor.get(term)];
          sums.forEach((sum, n) => sum.add(rows.mul(rows.get(other, cells[n]), factor)));
        });
        sums.forEach((sum, n) => rows.set(rows.arrayAt(vector), cells[n], sum.get()));
      }),
    ),
  );

/** Products and sums of vectors, on all threads and with the same bits for any number of them. */
export class Vectors {
  readonly kernels: { dotProducts: ReturnType<typeof dotProducts>; linearCombination: Kernel<typeof TERMS> };
  /** This rank's rows of each vector. */
  size = 0;
  private readonly heap: Heap;
  private readonly jobs: Jobs;
  private readonly comm: Comm;
  private readonly row: number;
  private readonly terms: Records<typeof TERM>;
  private readonly sums: Column<'real'>;

  constructor(heap: Heap, jobs: Jobs, row: number, comm = new Comm()) {
    const rowsOf: RowsOf = (c) => (row === 1 ? new Rows(c.k, 1) : c.rows);
    this.kernels = { dotProducts: dotProducts(rowsOf), linearCombination: linearCombination(rowsOf) };
    this.comm = comm;
    this.heap = heap;
    this.jobs = jobs;
    this.row = row;
    this.terms = recordsOf(heap, TERM);
    this.sums = arrayOf(heap, real());
  }

  /** It is empty until `reserve`. */
  create(): Vector {
    return arrayOf(this.heap, real(this.row));
  }

  reserve(...vectors: Vector[]): void {
    reserve(this.size, ...vectors);
  }

  dots(vector: Vector, others: readonly Vector[]): number[] {
    const { sums } = this;
    reserve(others.length * Math.ceil(this.size / GRAIN), sums);
    const chunks = this.jobs.run(this.kernels.dotProducts, this.size, { vector, ...this.listed(others), sums });
    return this.comm.sums(
      others.map((_, n) => chunks.reduce((sum, __, chunk) => sum + sums.get(chunk * others.length + n), 0)),
    );
  }

  norm(vector: Vector): number {
    return Math.sqrt(this.dots(vector, [vector])[0]);
  }

  /** Sets `vector` to the sum of the `others` times their factors. It may be among them. */
  combine(vector: Vector, others: readonly Vector[], factors: readonly number[]): void {
    this.jobs.run(this.kernels.linearCombination, this.size, { vector, ...this.listed(others, factors) });
  }

  /** Takes out of a vector its parts along some orthonormal ones. Gives those, and the length of what is left. */
  orthogonalise(vector: Vector, basis: readonly Vector[]): number[] {
    const parts = this.dots(vector, basis);
    this.combine(vector, [vector, ...basis], [1, ...parts.map((part) => -part)]);
    return [...parts, this.norm(vector)];
  }

  private listed(
    vectors: readonly Vector[],
    factors: readonly number[] = [],
  ): { terms: Vectors['terms']; count: number } {
    const { terms } = this;
    reserve(vectors.length, terms);
    vectors.forEach(({ storage }, n) => terms.address.set(n, storage.address));
    factors.forEach((factor, n) => terms.factor.set(n, factor));
    return { terms, count: vectors.length };
  }
}
