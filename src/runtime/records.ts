import type { Cell as Kind } from '../compiler/ir.ts';
import { RunError } from '../errors.ts';
import type { Heap } from './heap.ts';

const VIEWS = { real: Float64Array, int: Int32Array, short: Uint16Array, byte: Uint8Array };
type View<K extends Kind> = { real: Float64Array; int: Int32Array; short: Uint16Array; byte: Uint8Array }[K];

/** One named part of a record: so many numbers of a kind. */
export interface Member<K extends Kind = Kind> {
  readonly kind: K;
  readonly length: number;
}

/** A record is declared as an object of members, which lie in that order. */
export type Members = Readonly<Record<string, Member>>;

export const real = (length = 1): Member<'real'> => ({ kind: 'real', length });
export const int = (length = 1): Member<'int'> => ({ kind: 'int', length });
export const short = (length = 1): Member<'short'> => ({ kind: 'short', length });
export const byte = (length = 1): Member<'byte'> => ({ kind: 'byte', length });

/** An array that may lie in a file, and is read in parts. A typed array is one too. */
export interface Slices<Part> {
  readonly length: number;
  subarray(first: number, end: number): Part;
}

export const bytesOf = (kind: Kind): number => VIEWS[kind].BYTES_PER_ELEMENT;
const roundedUp = (bytes: number, unit: number): number => unit * Math.ceil(bytes / unit);

export function mapValues<T extends object, U>(
  object: T,
  change: (value: T[keyof T], name: keyof T) => U,
): Record<keyof T, U> {
  const entries = Object.entries(object).map(([name, value]) => [name, change(value, name as keyof T)]);
  return Object.fromEntries(entries) as Record<keyof T, U>;
}

/** Where each member starts and how long the record is, in bytes. Every number is aligned to its size. */
export function layoutOf<M extends Members>(members: M): { offsets: Record<keyof M, number>; bytes: number } {
  let [end, widest] = [0, 1];
  const offsets = mapValues(members, ({ kind, length }) => {
    const start = roundedUp(end, bytesOf(kind));
    [end, widest] = [start + length * bytesOf(kind), Math.max(widest, bytesOf(kind))];
    return start;
  });
  return { offsets, bytes: roundedUp(end, widest) };
}

/** In bytes. TypeScript indexes its integers with 31 bits. */
const LONGEST_ARRAY = 2 ** 33;

/** The memory of an array of records. Its address and capacity stand at a fixed place, so it can move. */
export class Storage {
  readonly recordBytes: number;
  private readonly heap: Heap;
  private readonly place: Float64Array;

  constructor(heap: Heap, recordBytes: number) {
    this.heap = heap;
    this.recordBytes = recordBytes;
    this.place = new Float64Array(heap.memory.buffer, heap.claim(16), 2);
  }

  /** Where kernels find the address, as a double. */
  get slot(): number {
    return this.place.byteOffset;
  }

  get address(): number {
    return this.place[0];
  }

  get capacity(): number {
    return this.place[1];
  }

  /** Makes room for so many records, and some more in an adaptive run. If it has to move, its contents are lost. */
  reserve(count: number): void {
    if (count > this.capacity) this.move(Math.ceil(count * this.heap.slack), false);
  }

  /** Makes room for so many records, and keeps those that it has. */
  grow(count: number): void {
    if (count > this.capacity) this.move(count, true);
  }

  free(): void {
    this.move(0, false);
  }

  private move(capacity: number, keeps: boolean): void {
    const { heap, address, recordBytes } = this;
    const bytes = this.capacity * recordBytes;
    if (capacity * recordBytes >= LONGEST_ARRAY)
      throw new RunError('The mesh needs an array of more than 8 GiB in one process. Use more ranks, or fewer cells.');
    const to = heap.allocate(capacity * recordBytes);
    const wordsAt = (start: number): Int32Array => new Int32Array(heap.buffer, start, Math.ceil(bytes / 4));
    if (keeps) wordsAt(to).set(wordsAt(address));
    heap.free(address, bytes);
    this.place.set([to, capacity]);
    heap.touch();
  }

  /** Exchanges the contents of two arrays of like records. */
  swap(other: Storage): void {
    const own = this.place.slice();
    this.place.set(other.place);
    other.place.set(own);
    this.heap.touch();
  }
}

/** One member of all the records of an array. It follows the array when that moves. */
export abstract class Column<K extends Kind = Kind> implements Member<K> {
  readonly kind: K;
  readonly length: number;
  readonly storage: Storage;
  /** In bytes, within the record. */
  readonly offset: number;
  /** From this member of the first record on. It goes stale when the array moves. */
  values: View<K>;
  protected readonly stride: number;

  constructor(storage: Storage, { kind, length }: Member<K>, offset: number) {
    this.kind = kind;
    this.length = length;
    this.storage = storage;
    this.offset = offset;
    this.values = new VIEWS[kind](0) as View<K>;
    this.stride = storage.recordBytes / bytesOf(kind);
  }

  abstract get(item: number): number;
  abstract set(item: number, value: number): void;
  /** For a member of several numbers. */
  abstract at(item: number, entry: number): number;
  abstract put(item: number, entry: number, value: number): void;

  /** A copy of its first numbers. */
  read(item: number, length = this.length): number[] {
    const numbers: number[] = [];
    for (let entry = 0; entry < length; entry++) numbers.push(this.at(item, entry));
    return numbers;
  }

  write(item: number, numbers: ArrayLike<number>): void {
    for (let entry = 0; entry < numbers.length; entry++) this.put(item, entry, numbers[entry]);
  }

  /** Looks at the records that fill `bytes` from an address on. */
  lookAt(buffer: ArrayBufferLike, address: number, bytes: number): void {
    const length = Math.max(0, bytes - this.offset) / bytesOf(this.kind);
    this.values = new VIEWS[this.kind](buffer as ArrayBuffer, address + this.offset, length) as View<K>;
  }
}

// A class for each kind, and indices that are integers whatever a caller passes: an accessor that has seen several kinds
// of array or of number runs many times more slowly for all.
class Reals extends Column<'real'> {
  get(item: number): number {
    return this.values[Math.imul(this.stride, item)];
  }
  set(item: number, value: number): void {
    this.values[Math.imul(this.stride, item)] = value;
  }
  at(item: number, entry: number): number {
    return this.values[(Math.imul(this.stride, item) + entry) | 0];
  }
  put(item: number, entry: number, value: number): void {
    this.values[(Math.imul(this.stride, item) + entry) | 0] = value;
  }
}

class Ints extends Column<'int'> {
  get(item: number): number {
    return this.values[Math.imul(this.stride, item)];
  }
  set(item: number, value: number): void {
    this.values[Math.imul(this.stride, item)] = value;
  }
  at(item: number, entry: number): number {
    return this.values[(Math.imul(this.stride, item) + entry) | 0];
  }
  put(item: number, entry: number, value: number): void {
    this.values[(Math.imul(this.stride, item) + entry) | 0] = value;
  }
}

class SmallInts extends Column<'short' | 'byte'> {
  get(item: number): number {
    return this.values[Math.imul(this.stride, item)];
  }
  set(item: number, value: number): void {
    this.values[Math.imul(this.stride, item)] = value;
  }
  at(item: number, entry: number): number {
    return this.values[(Math.imul(this.stride, item) + entry) | 0];
  }
  put(item: number, entry: number, value: number): void {
    this.values[(Math.imul(this.stride, item) + entry) | 0] = value;
  }
}

const COLUMNS = { real: Reals, int: Ints, short: SmallInts, byte: SmallInts };

export type Columns<M extends Members> = { readonly [Name in keyof M]: Column<M[Name]['kind']> };
export type Records<M extends Members> = Columns<M> & { readonly storage: Storage };

/** An array of records in the heap, empty at first. With a `storage` of words, an item is the word at which a record starts. */
export function recordsOf<M extends Members>(
  heap: Heap,
  members: M,
  storage = new Storage(heap, layoutOf(members).bytes),
): Records<M> {
  const { offsets } = layoutOf(members);
  const columns = mapValues(
    members,
    (member, name): Column => new COLUMNS[member.kind](storage, member as never, offsets[name]),
  );
  let [address, capacity] = [-1, -1];
  heap.follow(() => {
    if (storage.address === address && storage.capacity === capacity) return;
    ({ address, capacity } = storage);
    for (const name in columns) columns[name].lookAt(heap.buffer, address, capacity * storage.recordBytes);
  });
  return { ...columns, storage } as Records<M>;
}

/** An array whose records have a single member. */
export function arrayOf<K extends Kind>(heap: Heap, member: Member<K>): Column<K> {
  return recordsOf(heap, { member }).member;
}

/** The unit in which records of varying length are addressed. */
export const WORD = 8;

export type Fixed<M extends Members> = { readonly [Name in keyof M]: View<M[Name]['kind']> };

export function recordIn<M extends Members>(buffer: ArrayBuffer, address: number, members: M): Fixed<M> {
  const { offsets } = layoutOf(members);
  return mapValues(
    members,
    ({ kind, length }, name) => new VIEWS[kind](buffer, address + offsets[name], length),
  ) as Fixed<M>;
}

/** A single record in the heap, which never moves. */
export function fixedRecord<M extends Members>(heap: Heap, members: M): Fixed<M> {
  return recordIn(heap.buffer as ArrayBuffer, heap.claim(layoutOf(members).bytes), members);
}

export function reserve(count: number, ...arrays: { readonly storage: Storage }[]): void {
  for (const { storage } of arrays) storage.reserve(count);
}
