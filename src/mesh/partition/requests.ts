import type { Heap } from '../../runtime/heap.ts';
import { arrayOf, type Column, fixedRecord, int } from '../../runtime/records.ts';
import type { Forest } from '../forest/forest.ts';

/** The value of `isAbsent` for a node that is in the list. */
const REQUESTED = 2;

/** The absent nodes that the threads have run into, each once. */
export class Requests {
  private readonly forest: Forest;
  private readonly nodes: Column<'int'>;
  private readonly count: Int32Array;

  constructor(heap: Heap, forest: Forest) {
    this.forest = forest;
    this.nodes = arrayOf(heap, int());
    this.count = fixedRecord(heap, { count: int() }).count;
  }

  /** Before the threads begin. */
  makeRoom(): void {
    this.nodes.storage.grow(this.forest.nodes.storage.capacity);
  }

  add(node: number): void {
    const { isAbsent, storage } = this.forest.nodes;
    if (Atomics.exchange(isAbsent.values, (node * storage.recordBytes) / 4, REQUESTED) !== REQUESTED)
      this.nodes.set(Atomics.add(this.count, 0, 1), node);
  }

  /** Empties the list. They are sorted, so that nothing depends on the threads. */
  take(): Int32Array {
    const nodes = this.nodes.values.slice(0, Atomics.exchange(this.count, 0, 0)).sort();
    for (const node of nodes) this.forest.nodes.isAbsent.set(node, 1);
    return nodes;
  }
}
