import type { Builder } from '../compiler/builder.ts';
import type { Cell as Kind, Node, Value } from '../compiler/ir.ts';
import { bytesOf, Column, layoutOf, mapValues, type Member, type Members, Storage } from './records.ts';

/** A `Column` as a kernel that is being written sees it. */
export class KernelColumn {
  readonly length: number;
  /** From one record to the next. */
  readonly bytes: number;
  private readonly k: Builder;
  private readonly kind: Kind;
  private readonly base: () => Value;
  private readonly offset: number;

  /** `base` gives the address of the first record. */
  constructor(k: Builder, { kind, length }: Member, base: () => Value, offset: number, bytes: number) {
    this.k = k;
    this.kind = kind;
    this.length = length;
    this.base = base;
    this.offset = offset;
    this.bytes = bytes;
  }

  address(item: Value, entry: Value = 0): Value {
    const { k } = this;
    return k.add(k.at(this.base(), item, this.bytes), k.at(this.offset, entry, bytesOf(this.kind)));
  }

  get(item: Value, entry: Value = 0): Node {
    return this.k.loadAs(this.kind, this.address(item, entry));
  }

  set(item: Value, value: Value, entry: Value = 0): void {
    this.k.storeAs(this.kind, this.address(item, entry), value);
  }

  read(item: Value, length = this.length): Node[] {
    return Array.from({ length }, (_, entry) => this.get(item, entry));
  }

  write(item: Value, values: readonly Value[]): void {
    values.forEach((value, entry) => this.set(item, value, entry));
  }

  /** The doubles of some records from an entry on, with the records in the lanes. */
  gather(items: readonly Value[], count = this.length, entry: Value = 0): Value[] {
    return this.k.gather(
      items.map((item) => this.address(item, entry)),
      count,
    );
  }

  scatter(items: readonly Value[], values: readonly Value[], entry: Value = 0): void {
    this.k.scatter(
      items.map((item) => this.address(item, entry)),
      values,
    );
  }

  /** A hint that so many records will be used soon. */
  prefetch(first: Value, count = 1): void {
    this.k.prefetch(this.address(first), count * this.bytes);
  }

  /** Loops over the values of `count` records from `first` on. */
  forEach(first: Value, count: Value, write: (value: Node) => void, usual?: number): void {
    KernelColumn.walk([this], first, count, usual, ([column]) => write(column.get(0)));
  }

  /** Steps through some arrays side by side, and hands `write` the rest of each. The `usual` count gets unrolled code. */
  static walk(
    columns: KernelColumn[],
    first: Value,
    count: Value,
    usual: number | undefined,
    write: (rests: KernelColumn[]) => void,
  ): void {
    const arrays = columns.map((column) => [column.address(first), column.bytes] as const);
    columns[0].k.walk(count, usual, arrays, (addresses) =>
      write(
        columns.map(
          ({ k, kind, length, bytes }, place) =>
            new KernelColumn(k, { kind, length }, () => addresses[place], 0, bytes),
        ),
      ),
    );
  }
}

/** An array that starts at an address known only to the kernel, and whose records are one member. */
export function arrayAt(k: Builder, member: Member, address: Value): KernelColumn {
  return recordsAt(k, { member }, address).member;
}

export type KernelRecords<M> = { readonly [Name in Exclude<keyof M, 'storage'>]: KernelColumn };

/** Records that start at an address known only to the kernel. */
export function recordsAt<M extends Members>(k: Builder, members: M, address: Value): KernelRecords<M> {
  const { offsets, bytes } = layoutOf(members);
  return mapValues(members, (member, name) => new KernelColumn(k, member, () => address, offsets[name], bytes));
}

type Bindable = { readonly storage: Storage } | readonly Column[];

const isBindable = (part: unknown): part is Bindable =>
  Array.isArray(part) ? part[0] instanceof Column : (part as Partial<Column> | undefined)?.storage instanceof Storage;

/** The arrays of an object, with a kernel's columns in place of the heap's. */
export type Bound<T> = T extends Column
  ? KernelColumn
  : T extends readonly Column[]
    ? KernelColumn[]
    : { readonly [Name in keyof T as T[Name] extends Bindable ? Name : never]: Bound<T[Name]> };

/** Gives one kernel its view of the heap. What it does not use costs nothing. */
export class Binder {
  readonly k: Builder;
  private readonly bases = new Map<Storage, Node>();
  private readonly numbers = new Map<number, Node>();

  constructor(k: Builder) {
    this.k = k;
  }

  addressOf(storage: Storage): Node {
    if (!this.bases.has(storage))
      this.bases.set(
        storage,
        this.k.atStart(() => this.k.loadAddress(storage.slot)),
      );
    return this.bases.get(storage)!;
  }

  bind<T extends object>(arrays: T): Bound<T> {
    if (arrays instanceof Column) {
      const { storage, offset } = arrays;
      return new KernelColumn(this.k, arrays, () => this.addressOf(storage), offset, storage.recordBytes) as Bound<T>;
    }
    if (Array.isArray(arrays)) return arrays.map((column) => this.bind(column)) as Bound<T>;
    const parts = Object.entries(arrays).filter(([, part]) => isBindable(part));
    return Object.fromEntries(parts.map(([name, part]) => [name, this.bind(part)])) as Bound<T>;
  }

  /** An entry of a fixed record's member, as it is when the kernel starts. */
  number(member: Float64Array | Int32Array, entry = 0): Node {
    const { k, numbers } = this;
    const address = member.byteOffset + entry * member.BYTES_PER_ELEMENT;
    const load = (): Node => (member instanceof Float64Array ? k.load(address) : k.loadInt(address));
    if (!numbers.has(address)) numbers.set(address, k.atStart(load));
    return numbers.get(address)!;
  }
}
