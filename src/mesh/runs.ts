import type { Forest, ForestViews } from './forest.ts';

const GROWTH = 1.5;
/** Longer runs are not handed out again. No built-in cell type makes one. */
const LONGEST = 2048;
/** The counters of one kind of item. From FREE on, by length: 1 + the first of a chain of free runs, or 0. */
const [COUNT, CAPACITY, FREE] = [0, 1, 2];
export const RUN_COUNTERS = FREE + LONGEST + 1;

/** The arrays that hold an item, with its width in each. */
type Widths = Partial<Record<keyof ForestViews, number>>;
/** The array and the field in which a free run's first item leads to the next run. */
type Link = readonly ['nodes' | 'cornerSides' | 'edges', number];

/**
 * Consecutive items, handed out again once they are given back in a run of the same length. Several threads may take
 * runs at once where there is room, or give them back at once, but not both.
 */
export class Runs {
  private readonly forest: Forest;
  private readonly counters: Int32Array;
  private readonly widths: Widths;
  private readonly link: Link;
  private readonly stride: number;

  constructor(forest: Forest, counters: Int32Array, widths: Widths, link: Link) {
    this.forest = forest;
    this.counters = counters;
    this.widths = widths;
    this.link = link;
    this.stride = widths[link[0]]!;
  }

  /** The items that can be taken before the arrays must move. */
  get room(): number {
    return this.counters[CAPACITY] - this.counters[COUNT];
  }

  makeRoom(length: number): void {
    const { counters } = this;
    if (this.room >= length) return;
    const capacity = Math.ceil((counters[COUNT] + length) * (counters[COUNT] > 0 ? GROWTH : 1));
    for (const [name, width] of Object.entries(this.widths))
      this.forest.table.reserve(name as keyof ForestViews, capacity * width, 1, true);
    counters[CAPACITY] = capacity;
  }

  take(length: number): number {
    const { counters, link, stride } = this;
    const links = this.forest.views[link[0]];
    for (let head; length <= LONGEST && (head = counters[FREE + length]) > 0;) {
      const next = links[stride * (head - 1) + link[1]];
      if (Atomics.compareExchange(counters, FREE + length, head, next) === head) return head - 1;
    }
    this.makeRoom(length);
    return Atomics.add(counters, COUNT, length);
  }

  giveBack(first: number, length: number): void {
    const { counters, link, stride } = this;
    if (length === 0 || length > LONGEST) return;
    this.forest.views[link[0]][stride * first + link[1]] = Atomics.exchange(counters, FREE + length, first + 1);
  }
}
