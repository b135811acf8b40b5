import { type Heap, LINE } from '../../runtime/heap.ts';
import { type Fixed, fixedRecord, int, Storage, WORD } from '../../runtime/records.ts';

export const MEGABYTE = 1 << 20;
/** What a thread takes at a time. */
export const SLAB_BYTES = 1 << 17;

/** `epoch` counts the times that it was emptied. */
const ARENA = { next: int(), limit: int(), epoch: int() };

/** Memory that threads take units from, and that is freed only as a whole. The leader alone may extend or empty it. */
export abstract class Arena {
  private readonly unit: number;
  private readonly shared: Fixed<typeof ARENA>;
  private bytes = 0;
  /** This thread's own part. */
  private readonly slab = { next: 0, limit: 0, epoch: 0 };

  constructor(heap: Heap, unit: number) {
    this.unit = unit;
    this.shared = fixedRecord(heap, ARENA);
  }

  /** Gives the first of the new units, which is never 0. */
  protected abstract add(bytes: number): number;
  protected abstract freeAll(): void;

  get epoch(): number {
    return this.shared.epoch[0];
  }

  get isFull(): boolean {
    return Atomics.load(this.shared.next, 0) >= this.shared.limit[0];
  }

  get bytesTaken(): number {
    return this.bytes - this.unit * Math.max(0, this.shared.limit[0] - this.shared.next[0]);
  }

  /** Gives the first unit, or 0 if that leaves it full. */
  take(units: number): number {
    const { slab, shared, epoch } = this;
    if (slab.epoch !== epoch || slab.next + units > slab.limit) {
      const wanted = Math.max(units, SLAB_BYTES / this.unit);
      if (this.isFull) return 0;
      const next = Atomics.add(shared.next, 0, wanted);
      if (next + wanted > shared.limit[0]) return 0;
      Object.assign(slab, { next, limit: next + wanted, epoch });
    }
    slab.next += units;
    return slab.next - units;
  }

  extend(wanted: number, threads: number): void {
    const bytes = SLAB_BYTES * (Math.ceil(wanted / SLAB_BYTES) + threads + 2);
    this.shared.next[0] = this.add(bytes);
    this.shared.limit[0] = this.shared.next[0] + bytes / this.unit;
    this.bytes += bytes;
  }

  empty(): void {
    this.freeAll();
    this.bytes = this.shared.next[0] = this.shared.limit[0] = 0;
    this.shared.epoch[0]++;
  }
}

/** Its units are lines of the heap, anywhere in it, and never move. */
export class LineArena extends Arena {
  private readonly heap: Heap;
  private readonly segments: [address: number, bytes: number][] = [];

  constructor(heap: Heap) {
    super(heap, LINE);
    this.heap = heap;
  }

  protected add(bytes: number): number {
    const address = this.heap.allocate(bytes);
    this.segments.push([address, bytes]);
    return this.heap.lineAt(address);
  }

  protected freeAll(): void {
    for (const [address, bytes] of this.segments.splice(0)) this.heap.free(address, bytes);
  }
}

/** Its units are the words of one array, which TypeScript can index however large the heap is. */
export class WordArena extends Arena {
  readonly storage: Storage;

  constructor(heap: Heap) {
    super(heap, WORD);
    this.storage = new Storage(heap, WORD);
  }

  protected add(bytes: number): number {
    const first = Math.max(1, this.storage.capacity);
    this.storage.grow(first + bytes / WORD);
    return first;
  }

  protected freeAll(): void {
    this.storage.free();
  }
}
