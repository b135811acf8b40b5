import type { Value } from '../../compiler/ir.ts';
import type { KernelColumn } from '../../runtime/kernel-records.ts';
import type { Context } from '../../space/context.ts';
import type { Row } from '../../space/rows.ts';

/** Blocks up to this size get unrolled code. */
const MOST_UNROLLED = 5;

/** Square blocks as a kernel sees them. A block is an address, from which it has a row for each of its columns. */
export class Blocks {
  private readonly c: Context;
  private readonly size: number;

  constructor(c: Context) {
    this.c = c;
    this.size = c.config.variables;
  }

  columnsOf(block: Value): KernelColumn {
    return this.c.rows.arrayAt(block);
  }

  forEachColumn(write: (column: Value) => void): void {
    if (this.size > MOST_UNROLLED) return this.c.k.loop(0, this.size, 1, write);
    for (let column = 0; column < this.size; column++) write(column);
  }

  /** With the vector at an address. */
  times(block: Value, vector: Value): Row {
    const { rows } = this.c;
    const columns = Array.from({ length: this.size }, (_, column) => rows.get(this.columnsOf(block), column));
    return rows.combine(columns, rows.stateOf(rows.arrayAt(vector), 0));
  }

  /** Sets each column of `target` to what `change` makes of it and of that column of the product a b. */
  withProduct(target: Value, a: Value, b: Value, change: (own: Row, product: Row) => Row): void {
    const { rows } = this.c;
    const columns = this.columnsOf(target);
    this.forEachColumn((j) =>
      rows.set(columns, j, change(rows.get(columns, j), this.times(a, this.columnsOf(b).address(j)))),
    );
  }

  copy(from: Value, to: Value): void {
    const { rows } = this.c;
    this.forEachColumn((j) => rows.set(this.columnsOf(to), j, rows.get(this.columnsOf(from), j)));
  }

  /** Gauss-Jordan elimination on the columns, with pivoting. The `block` is spoilt. */
  invert(block: Value, inverse: Value): void {
    const { k, rows } = this.c;
    const both = [block, inverse].map((address) => this.columnsOf(address));
    const [given, result] = both;
    this.forEachColumn((j) => {
      rows.set(result, j, rows.zero);
      result.set(j, 1, j);
    });
    k.loop(0, this.size, 1, (i) => {
      const best = k.variable(i, 1, 'int');
      const sizeIn = (j: Value): Value => k.apply('abs', [given.get(j, i)]);
      k.loop(k.add(i, 1), this.size, 1, (j) =>
        best.set(k.select(k.apply('gt', [sizeIn(j), sizeIn(best.get())]), j, best.get())),
      );
      const factor = k.div(1, given.get(best.get(), i));
      const pivots = both.map((columns) => rows.mul(rows.get(columns, best.get()), factor));
      for (const columns of both) rows.set(columns, best.get(), rows.get(columns, i));
      this.forEachColumn((j) => {
        const share = given.get(j, i);
        both.forEach((columns, n) => rows.set(columns, j, rows.sub(rows.get(columns, j), rows.mul(pivots[n], share))));
      });
      both.forEach((columns, n) => rows.set(columns, i, pivots[n]));
    });
  }
}
