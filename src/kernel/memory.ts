import { RunError } from '../errors.ts';
import { MAX_PAGES } from './targets/wasm-encoding.ts';

const PAGE = 65536;
const ALIGNMENT = 64;
/** The first page holds what has a fixed address: a count of changes, the arrays' places and the named numbers. */
const HEADER = PAGE;
export const MEMORY_LIMIT = MAX_PAGES * PAGE;

const VIEWS = { real: Float64Array, int: Int32Array, byte: Uint8Array };
type Layout = Record<string, keyof typeof VIEWS>;
type ViewOf<Kind> = Kind extends 'real' ? Float64Array : Kind extends 'int' ? Int32Array : Uint8Array;
export type Views<L extends Layout> = { readonly [Name in keyof L]: ViewOf<L[Name]> };

/**
 * One WebAssembly memory that all threads and targets work on in place. Every thread must claim its fixed places in
 * the same order; only the thread that made the memory may allocate.
 */
export class Heap {
  readonly memory: WebAssembly.Memory;
  readonly header: Int32Array;
  private claimed = ALIGNMENT;
  private top = HEADER;
  /** Free blocks as [address, bytes], in order of address. */
  private readonly holes: [number, number][] = [];

  constructor(memory = new WebAssembly.Memory({ initial: 16, maximum: MAX_PAGES, shared: true })) {
    this.memory = memory;
    this.header = new Int32Array(memory.buffer, 0, HEADER / 4);
  }

  get bytesInUse(): number {
    return this.holes.reduce((bytes, hole) => bytes - hole[1], this.top);
  }

  /** The whole memory, also if another thread has just grown it. */
  get buffer(): ArrayBufferLike {
    if (this.memory.buffer.byteLength < this.header[1] * PAGE) this.memory.grow(0);
    return this.memory.buffer;
  }

  /** Rises whenever an array moves or the memory grows. */
  get generation(): number {
    return this.header[0];
  }

  touch(): void {
    this.header[0]++;
  }

  claim(bytes: number): number {
    const address = this.claimed;
    this.claimed += aligned(bytes);
    if (this.claimed > HEADER) throw new Error('The header of the shared memory is full.');
    return address;
  }

  allocate(bytes: number): number {
    const size = aligned(bytes);
    const place = this.holes.findIndex((hole) => hole[1] >= size);
    if (place >= 0) {
      const [address, room] = this.holes[place];
      this.holes.splice(place, 1, ...(room > size ? [[address + size, room - size] as [number, number]] : []));
      return address;
    }
    this.growTo(this.top + size);
    this.top += size;
    return this.top - size;
  }

  private growTo(end: number): void {
    const [pages, needed] = [this.memory.buffer.byteLength / PAGE, Math.ceil(end / PAGE)];
    if (needed <= pages) return;
    try {
      this.memory.grow(Math.max(needed, Math.min(MAX_PAGES - 1, Math.ceil(1.25 * pages))) - pages);
    } catch {
      const limit = end > MEMORY_LIMIT ? 'the limit of 4 GiB' : 'what the system gives';
      throw new RunError(`The mesh needs more memory than ${limit}. Use fewer cells or levels, or a lower order.`);
    }
    this.header[1] = this.memory.buffer.byteLength / PAGE;
    this.touch();
  }

  free(address: number, bytes: number): void {
    let [start, end] = [address, address + aligned(bytes)];
    if (start === end) return;
    let place = this.holes.findLastIndex((hole) => hole[0] < start) + 1;
    if (this.holes[place]?.[0] === end) end += this.holes.splice(place, 1)[0][1];
    const before = this.holes[place - 1];
    if (before && before[0] + before[1] === start) start = this.holes.splice(--place, 1)[0][0];
    if (end === this.top) this.top = start;
    else this.holes.splice(place, 0, [start, end - start]);
  }
}

function aligned(bytes: number): number {
  return Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
}

/** Named arrays in a heap. Each has a slot at a fixed address that holds its place and length, so it can move. */
export class Table<L extends Layout> {
  private readonly heap: Heap;
  private readonly layout: L;
  private readonly slots: Record<keyof L, number>;
  private readonly cached: { [Name in keyof L]?: ViewOf<L[Name]> };
  /** Per array, its slot in the header and what that held when its view was made. */
  private readonly viewed: { name: keyof L; at: number; address: number; length: number }[];
  private seen = -1;

  constructor(heap: Heap, layout: L) {
    this.heap = heap;
    this.layout = layout;
    // Fields that are added one by one would make it a slow dictionary.
    this.cached = Object.fromEntries(Object.keys(layout).map((name) => [name, undefined])) as typeof this.cached;
    const first = heap.claim(8 * Object.keys(layout).length);
    this.slots = Object.fromEntries(Object.keys(layout).map((name, k) => [name, first + 8 * k])) as Record<
      keyof L,
      number
    >;
    this.viewed = Object.keys(layout).map((name) => ({ name, at: this.slots[name] / 4, address: 0, length: -1 }));
  }

  /** The views go stale when any array is reserved or swapped. */
  get views(): Views<L> {
    if (this.seen !== this.heap.generation) this.renewViews();
    return this.cached as Views<L>;
  }

  /** Every thread comes here after each swap, so an array that has stayed costs no look-up by name. */
  private renewViews(): void {
    const { header, generation } = this.heap;
    this.seen = generation;
    for (const place of this.viewed) {
      if (header[place.at] === place.address && header[place.at + 1] === place.length) continue;
      place.address = header[place.at];
      place.length = header[place.at + 1];
      this.cached[place.name] = this.view(place.name);
    }
  }

  view<Name extends keyof L>(name: Name): ViewOf<L[Name]> {
    const View = VIEWS[this.layout[name]];
    return new View(this.heap.buffer as ArrayBuffer, this.address(name), this.length(name)) as ViewOf<L[Name]>;
  }

  /** Where kernels find the array's address. */
  slot(name: keyof L): number {
    return this.slots[name];
  }

  address(name: keyof L): number {
    return this.heap.header[this.slots[name] / 4] >>> 0;
  }

  length(name: keyof L): number {
    return this.heap.header[this.slots[name] / 4 + 1];
  }

  /** Makes room for `length` items, times `slack` if it has to move. Without `keep` the contents are then undefined. */
  reserve(name: keyof L, length: number, slack = 1, keep = false): void {
    const { heap } = this;
    if (this.length(name) >= length) return;
    const itemBytes = VIEWS[this.layout[name]].BYTES_PER_ELEMENT;
    const [from, bytes] = [this.address(name), this.length(name) * itemBytes];
    const capacity = Math.ceil(length * slack);
    const to = heap.allocate(capacity * itemBytes);
    if (keep) new Uint8Array(heap.buffer, to, bytes).set(new Uint8Array(heap.buffer, from, bytes));
    heap.free(from, bytes);
    heap.header.set([to, capacity], this.slots[name] / 4);
    heap.touch();
  }

  swap(a: keyof L, b: keyof L): void {
    const { header } = this.heap;
    const [i, j] = [this.slots[a] / 4, this.slots[b] / 4];
    [header[i], header[i + 1], header[j], header[j + 1]] = [header[j], header[j + 1], header[i], header[i + 1]];
    this.heap.touch();
  }
}

/** Named numbers, or rows of them, at fixed addresses. */
export class Numbers<Name extends string, Kind extends 'real' | 'int' = 'real'> {
  readonly values: Readonly<Record<Name, ViewOf<Kind>>>;

  constructor(heap: Heap, lengths: Record<Name, number>, kind = 'real' as Kind) {
    const View = VIEWS[kind];
    const entries = Object.entries<number>(lengths).map(([name, length]) => [
      name,
      new View(heap.memory.buffer, heap.claim(View.BYTES_PER_ELEMENT * length), length),
    ]);
    this.values = Object.fromEntries(entries) as Record<Name, ViewOf<Kind>>;
  }

  address(name: Name): number {
    return this.values[name].byteOffset;
  }

  get(name: Name): number {
    return this.values[name][0];
  }

  set(name: Name, value: number): void {
    this.values[name][0] = value;
  }
}
