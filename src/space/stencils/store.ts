import type { Forest } from '../../mesh/forest/forest.ts';
import type { Heap } from '../../runtime/heap.ts';
import {
  arrayOf,
  type Column,
  type Fixed,
  fixedRecord,
  headersOf,
  int,
  real,
  type Records,
  WORD,
} from '../../runtime/records.ts';
import { type FitPlan, type OperatorHeader, operatorHeader } from './operator.ts';

/**
 * A leaf's record lasts until a cell near it changes. Its `entries` are the `watched` nodes that its stencils were chosen
 * from, the `members` first; then its `sides` in the forest; and with a periodic rotation the members' shifts.
 */
export const STENCIL_RECORD = {
  operator: int(),
  members: int(),
  watched: int(),
  sides: int(),
  /** Of the faces whose left cell it is. */
  plainFaces: int(),
  specialFaces: int(),
  /** The memory that it alone holds, and the words that a later record of the same node may fill. */
  bytes: int(),
  room: int(),
  entries: int(0),
};

const MEGABYTE = 1 << 20;
/** What a thread takes at a time. */
const SLAB_WORDS = 1 << 14;
const SLAB_BYTES = WORD * SLAB_WORDS;

/** `epoch` counts the times that it was emptied. */
const ARENA = { next: int(), limit: int(), epoch: int() };

/** Memory that threads take words from, and that is freed only as a whole. The leader alone may extend or empty it. */
export class Arena {
  private readonly heap: Heap;
  private readonly shared: Fixed<typeof ARENA>;
  private readonly segments: [address: number, bytes: number][] = [];
  /** This thread's own part. */
  private readonly slab = { next: 0, limit: 0, epoch: 0 };

  constructor(heap: Heap) {
    this.heap = heap;
    this.shared = fixedRecord(heap, ARENA);
  }

  get epoch(): number {
    return this.shared.epoch[0];
  }

  get isFull(): boolean {
    return Atomics.load(this.shared.next, 0) >= this.shared.limit[0];
  }

  get bytesTaken(): number {
    const unused = WORD * Math.max(0, this.shared.limit[0] - this.shared.next[0]);
    return this.segments.reduce((sum, [, bytes]) => sum + bytes, -unused);
  }

  /** Gives the first word, or 0 if that leaves it full. */
  take(words: number): number {
    const { slab, shared, epoch } = this;
    if (slab.epoch !== epoch || slab.next + words > slab.limit) {
      const wanted = Math.max(words, SLAB_WORDS);
      if (this.isFull) return 0;
      const next = Atomics.add(shared.next, 0, wanted);
      if (next + wanted > shared.limit[0]) return 0;
      Object.assign(slab, { next, limit: next + wanted, epoch });
    }
    slab.next += words;
    return slab.next - words;
  }

  extend(cells: number, threads: number): void {
    const wanted = Math.min(128 * MEGABYTE, Math.max(128 * cells, this.bytesTaken / 3));
    const bytes = SLAB_BYTES * (Math.ceil(wanted / SLAB_BYTES) + threads + 2);
    const address = this.heap.allocate(bytes);
    this.segments.push([address, bytes]);
    this.shared.next[0] = address / WORD;
    this.shared.limit[0] = (address + bytes) / WORD;
  }

  empty(): void {
    for (const [address, bytes] of this.segments.splice(0)) this.heap.free(address, bytes);
    this.shared.next[0] = this.shared.limit[0] = 0;
    this.shared.epoch[0]++;
  }
}

/** Where the operators and the stencil records lie. Both are addressed by their first word in the heap. */
export class StencilStore {
  /** Per node: its record, negated if that is an earlier cell's; 0 for none. */
  readonly recordOf: Column<'int'>;
  readonly records: Records<typeof STENCIL_RECORD>;
  readonly operators: Records<OperatorHeader>;
  /** The heap itself, by word. */
  readonly ints: Column<'int'>;
  readonly reals: Column<'real'>;
  /** Operators are read in every stage and records only when the mesh changes, so they are kept apart. */
  readonly operatorArena: Arena;
  readonly recordArena: Arena;
  private liveBytes = 0;

  constructor(heap: Heap, { cascade }: FitPlan) {
    this.recordOf = arrayOf(heap, int());
    this.records = headersOf(heap, STENCIL_RECORD);
    this.operators = headersOf(heap, operatorHeader(cascade.length));
    this.ints = headersOf(heap, { ints: int() }).ints;
    this.reals = headersOf(heap, { reals: real() }).reals;
    this.operatorArena = new Arena(heap);
    this.recordArena = new Arena(heap);
  }

  /** Gives every node of the forest an entry in `recordOf`. */
  cover({ nodes }: Forest): void {
    const covered = this.recordOf.storage.capacity;
    this.recordOf.storage.grow(nodes.storage.capacity);
    this.recordOf.values.fill(0, covered);
  }

  /** For a node that has just become a leaf. */
  outdate(node: number): void {
    this.recordOf.set(node, -Math.abs(this.recordOf.get(node)));
  }

  outdateAll(forest: Forest, nodes: Iterable<number>): void {
    this.cover(forest);
    for (const node of nodes) this.outdate(node);
  }

  /** Outdated records are not freed one by one. An operator depends on shapes alone, so all can be made again. */
  clearIfWasteful(threads: number): void {
    const taken = this.operatorArena.bytesTaken + this.recordArena.bytesTaken;
    if (taken <= 2 * this.liveBytes + 24 * MEGABYTE + 4 * threads * SLAB_BYTES) return;
    this.operatorArena.empty();
    this.dropRecords();
  }

  /** Makes room until `sweep`, which gives the bytes in use chunk by chunk, no longer gives -1. */
  renew(forest: Forest, threads: number, sweep: () => Float64Array): void {
    const arenas = [this.operatorArena, this.recordArena];
    this.cover(forest);
    for (let isDone = false; !isDone;) {
      for (const arena of arenas) if (arena.isFull) arena.extend(forest.leafCount, threads);
      const bytes = sweep();
      this.liveBytes = bytes.reduce((sum, value) => sum + value, 0);
      isDone = !bytes.includes(-1);
    }
  }

  /** A mesh that never changes needs them only once. */
  dropRecords(): void {
    this.recordArena.empty();
    this.recordOf.values.fill(0);
  }
}
