import { BLOCK, type Builder, type Slot } from '../compiler/builder.ts';
import type { Value } from '../compiler/ir.ts';
import { arrayAt, type KernelColumn } from '../runtime/kernel-records.ts';
import { real } from '../runtime/records.ts';
import { rowLength } from './kernel-config.ts';

/** The variables of one state side by side, in as many vectors as they need. */
export type Row = readonly Value[];

export interface RowSlot {
  get(): Row;
  set(row: Row): void;
  add(row: Row): void;
  addProduct(row: Row, factor: Value): void;
}

/** A row is so many vectors of so many lanes, and takes `length` doubles of memory. */
interface RowShape {
  lanes: number;
  parts: number;
  length: number;
}

function overVariables({ width }: Builder, variables: number): RowShape {
  const length = rowLength(variables);
  const lanes = length % width === 0 ? width : variables === 1 ? 1 : BLOCK;
  return { lanes, parts: Math.ceil(variables / lanes), length };
}

/** Arithmetic with the lanes running over the variables. */
export class Rows {
  readonly lanes: number;
  readonly length: number;
  readonly zero: Row;
  protected readonly k: Builder;
  private readonly variables: number;

  constructor(k: Builder, variables: number, { lanes, parts, length } = overVariables(k, variables)) {
    this.k = k;
    this.variables = variables;
    this.lanes = lanes;
    this.length = length;
    this.zero = Array<Value>(parts).fill(0);
  }

  /** The array at an address that has so many rows per item. */
  arrayAt(address: Value, rowsPerItem = 1): KernelColumn {
    return arrayAt(this.k, real(rowsPerItem * this.length), address);
  }

  load(address: Value): Row {
    return this.zero.map((_, part) => this.k.load(address, part * this.lanes, this.lanes));
  }

  store(address: Value, values: Row): void {
    values.forEach((value, part) => this.k.store(address, part * this.lanes, value, this.lanes));
  }

  private addressOf(array: KernelColumn, item: Value, row: Value): Value {
    return array.address(item, this.k.mul(row, this.length));
  }

  get(array: KernelColumn, item: Value, row: Value = 0): Row {
    return this.load(this.addressOf(array, item, row));
  }

  set(array: KernelColumn, item: Value, values: Row, row: Value = 0): void {
    this.store(this.addressOf(array, item, row), values);
  }

  /** A row, entry by entry. */
  stateOf(array: KernelColumn, item: Value, row = 0): Value[] {
    return Array.from({ length: this.variables }, (_, entry) => array.get(item, row * this.length + entry));
  }

  variable(initial: Row = this.zero): RowSlot {
    const slots: Slot[] = initial.map((value) => this.k.variable(value, this.lanes));
    return {
      get: () => slots.map((slot) => slot.get()),
      set: (row) => slots.forEach((slot, part) => slot.set(row[part])),
      add: (row) => slots.forEach((slot, part) => slot.add(row[part])),
      addProduct: (row, factor) => slots.forEach((slot, part) => slot.addProduct(row[part], factor)),
    };
  }

  /** Runs a plain function of numbers on each variable. Scalars among the arguments are the same for all. */
  map(fn: (...args: number[]) => number, ...args: (Row | Value)[]): Row {
    return this.zero.map((_, part) =>
      this.k.run(fn, ...args.map((arg) => (Array.isArray(arg) ? (arg[part] as Value) : (arg as Value)))),
    );
  }

  add(a: Row, b: Row): Row {
    return a.map((value, part) => this.k.add(value, b[part]));
  }

  sub(a: Row, b: Row): Row {
    return a.map((value, part) => this.k.sub(value, b[part]));
  }

  mul(a: Row, b: Row | Value): Row {
    return a.map((value, part) => this.k.mul(value, Array.isArray(b) ? b[part] : b));
  }

  min(a: Row, b: Row): Row {
    return a.map((value, part) => this.k.min(value, b[part]));
  }

  max(a: Row, b: Row): Row {
    return a.map((value, part) => this.k.max(value, b[part]));
  }

  /** The sum of each row times its factor. */
  combine(rows: readonly Row[], factors: readonly (Row | Value)[]): Row {
    const partOf = (factor: Row | Value, part: number): Value =>
      Array.isArray(factor) ? factor[part] : (factor as Value);
    return this.zero.map((_, part) =>
      this.k.dot(
        rows.map((row) => row[part]),
        factors.map((factor) => partOf(factor, part)),
      ),
    );
  }

  scalars(row: Row): Value[] {
    return Array.from({ length: this.variables }, (_, entry) =>
      this.k.lane(row[Math.floor(entry / this.lanes)], entry % this.lanes),
    );
  }

  fromScalars(state: readonly Value[]): Row {
    return this.zero.map((_, part) =>
      this.k.pack(Array.from({ length: this.lanes }, (_lane, lane) => state[part * this.lanes + lane] ?? 0)),
    );
  }

  /** How many parts of a row hold its first variables. */
  partsFor(variables: number): number {
    return Math.ceil(variables / this.lanes);
  }

  /** A row in memory that holds for every cell. */
  common(address: Value): Row {
    return this.load(address);
  }

  /** As `get` and `set`, for the item or the items that a row of this kind is about. */
  ofEach(array: KernelColumn, items: readonly Value[], row: Value = 0): Row {
    return this.get(array, items[0], row);
  }

  setEach(array: KernelColumn, items: readonly Value[], values: Row, row: Value = 0): void {
    this.set(array, items[0], values, row);
  }

  /** The rows of some items, entry by entry, with the items in the lanes. */
  gather(array: KernelColumn, items: readonly Value[], row: Value = 0): Value[] {
    const count = this.padded(items.length);
    return array.gather(items, count, this.k.mul(row, rowLength(this.variables))).slice(0, this.variables);
  }

  scatter(array: KernelColumn, items: readonly Value[], state: readonly Value[], row: Value = 0): void {
    if (items.length === 1) return this.set(array, items[0], this.fromScalars(state), row);
    const padded = Array.from({ length: this.padded(items.length) }, (_, entry) => state[entry] ?? 0);
    array.scatter(items, padded, this.k.mul(row, rowLength(this.variables)));
  }

  private padded(lanes: number): number {
    const block = this.variables === 1 ? 1 : Math.min(lanes, BLOCK);
    return block * Math.ceil(this.variables / block);
  }
}

/** The same with the lanes running over the cells or faces of a batch: each variable is a vector. `get` and `set` are for scratch memory. */
export class BatchRows extends Rows {
  constructor(k: Builder, variables: number) {
    super(k, variables, { lanes: k.width, parts: variables, length: variables * k.width });
  }

  override scalars(row: Row): Value[] {
    return [...row];
  }

  override fromScalars(state: readonly Value[]): Row {
    return this.zero.map((_, entry) => state[entry] ?? 0);
  }

  override partsFor(variables: number): number {
    return variables;
  }

  override common(address: Value): Row {
    return this.zero.map((_, entry) => this.k.load(address, entry));
  }

  override ofEach(array: KernelColumn, items: readonly Value[], row: Value = 0): Row {
    return this.gather(array, items, row);
  }

  override setEach(array: KernelColumn, items: readonly Value[], values: Row, row: Value = 0): void {
    this.scatter(array, items, values, row);
  }
}
