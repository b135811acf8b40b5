import type { Heap } from '../../runtime/heap.ts';
import { type Column, type Fixed, fixedRecord, int, type Storage } from '../../runtime/records.ts';

const GROWTH = 1.5;
/** Longer runs are not handed out again. No built-in cell type makes one. */
const LONGEST = 2048;

/** `free` and `held` hold, by length, 1 + the first of a chain of runs, or 0. */
const COUNTERS = { count: int(), capacity: int(), free: int(LONGEST + 1), isHolding: int(), held: int(LONGEST + 1) };

/**
 * Hands out runs of consecutive records, and again once they are given back. Several threads may take runs at once
 * where there is room, or give them back at once, but not both.
 */
export class Allocator {
  private readonly counters: Fixed<typeof COUNTERS>;
  private readonly link: Column<'int'>;
  private readonly storages: readonly Storage[];

  /** In a free run's first record, `link` leads to the next run. `others` have a record for each of its own. */
  constructor(heap: Heap, link: Column<'int'>, ...others: { storage: Storage }[]) {
    this.counters = fixedRecord(heap, COUNTERS);
    this.link = link;
    this.storages = [link, ...others].map(({ storage }) => storage);
  }

  /** The records that can be taken before the arrays must move. */
  get room(): number {
    return this.counters.capacity[0] - this.counters.count[0];
  }

  makeRoom(length: number): void {
    const { count, capacity } = this.counters;
    if (this.room >= length) return;
    const wanted = Math.ceil((count[0] + length) * (count[0] > 0 ? GROWTH : 1));
    for (const storage of this.storages) storage.grow(wanted);
    capacity[0] = wanted;
  }

  take(length: number): number {
    const { count, free } = this.counters;
    for (let head; length <= LONGEST && (head = free[length]) > 0;)
      if (Atomics.compareExchange(free, length, head, this.link.get(head - 1)) === head) return head - 1;
    this.makeRoom(length);
    return Atomics.add(count, 0, length);
  }

  giveBack(first: number, length: number): void {
    const { free, held, isHolding } = this.counters;
    if (length > 0 && length <= LONGEST)
      this.link.set(first, Atomics.exchange(isHolding[0] ? held : free, length, first + 1));
  }

  /** Until `release`, what is given back is not handed out again. */
  hold(): void {
    this.counters.isHolding[0] = 1;
  }

  release(): void {
    const { held, isHolding } = this.counters;
    isHolding[0] = 0;
    for (let length = 1; length <= LONGEST; length++) {
      for (let head; (head = held[length]) > 0;) {
        held[length] = this.link.get(head - 1);
        this.giveBack(head - 1, length);
      }
    }
  }
}
