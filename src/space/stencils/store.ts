import type { Forest } from '../../mesh/forest/forest.ts';
import { type Heap, LINE } from '../../runtime/heap.ts';
import { arrayOf, type Column, int, layoutOf, type Records, recordsOf, WORD } from '../../runtime/records.ts';
import { type Arena, LineArena, MEGABYTE, SLAB_BYTES, WordArena } from './arena.ts';
import { type FitPlan, type OperatorDraft, type OperatorHeader, operatorHeader } from './operator.ts';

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

/** Where the operators and the stencil records lie. An operator goes by its first line, and a record by its first word. */
export class StencilStore {
  /** Per node: its record, negated if that is an earlier cell's; 0 for none. */
  readonly recordOf: Column<'int'>;
  readonly records: Records<typeof STENCIL_RECORD>;
  /** Operators are read in every stage and records only when the mesh changes, so they are kept apart. */
  readonly operatorArena: LineArena;
  readonly recordArena: WordArena;
  private readonly heap: Heap;
  private readonly offsets: Record<keyof OperatorHeader, number>;
  private view: DataView;
  private liveBytes = 0;

  constructor(heap: Heap, { cascade }: FitPlan) {
    this.recordOf = arrayOf(heap, int());
    this.operatorArena = new LineArena(heap);
    this.recordArena = new WordArena(heap);
    this.records = recordsOf(heap, STENCIL_RECORD, this.recordArena.storage);
    this.heap = heap;
    this.offsets = layoutOf(operatorHeader(cascade.length)).offsets;
    this.view = new DataView(heap.buffer);
  }

  /** An entry of an operator's header. */
  headerOf(operator: number, name: keyof OperatorHeader): number {
    const address = this.heap.addressOfLine(operator) + this.offsets[name];
    if (address >= this.view.byteLength) this.view = new DataView(this.heap.buffer);
    return this.view.getInt32(address, true);
  }

  /** Gives the new operator, or 0 if the store is full. */
  keep(draft: OperatorDraft): number {
    const operator = this.operatorArena.take(Math.ceil((WORD * draft.words) / LINE));
    if (operator !== 0) draft.copyTo(this.heap.buffer, this.heap.addressOfLine(operator));
    return operator;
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
    const { operatorArena, recordArena } = this;
    const wanted = ({ bytesTaken }: Arena): number => Math.max(128 * forest.leafCount, bytesTaken / 3);
    this.cover(forest);
    for (let isDone = false; !isDone;) {
      if (operatorArena.isFull) operatorArena.extend(Math.min(128 * MEGABYTE, wanted(operatorArena)), threads);
      if (recordArena.isFull) recordArena.extend(wanted(recordArena), threads);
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
