import type { MeshData } from '../mesh-data.ts';

/** The sides of all cells, sorted by their lower-numbered end. Side k runs from corner slot k to the cell's next corner. */
export class Sides {
  /** The point at which each side ends. In 1D a side is one point, so it ends where it starts. */
  readonly to: Int32Array;
  /** The sides whose lower end is point p are `slots[start[p] .. start[p + 1])`, in rising order. */
  readonly start: Int32Array;
  readonly slots: Int32Array;
  readonly from: Int32Array;

  constructor({ dimension, points, cellStart, corners }: MeshData) {
    const to = corners.slice();
    if (dimension === 2) {
      to.set(corners.subarray(1));
      for (let cell = 1; cell < cellStart.length; cell++) to[cellStart[cell] - 1] = corners[cellStart[cell - 1]];
    }
    const start = new Int32Array((points.length >> 1) + 1);
    for (let k = 0; k < to.length; k++) start[Math.min(corners[k], to[k])]++;
    for (let point = 1; point < start.length; point++) start[point] += start[point - 1];
    const slots = new Int32Array(to.length);
    for (let k = to.length - 1; k >= 0; k--) slots[--start[Math.min(corners[k], to[k])]] = k;
    this.from = corners;
    this.to = to;
    this.start = start;
    this.slots = slots;
  }

  upperEnd(slot: number): number {
    return Math.max(this.from[slot], this.to[slot]);
  }

  /** The first side that joins two points, or -1. */
  between(a: number, b: number): number {
    const lower = Math.min(a, b);
    for (let k = this.start[lower]; k < this.start[lower + 1]; k++) {
      if (this.upperEnd(this.slots[k]) === Math.max(a, b)) return this.slots[k];
    }
    return -1;
  }

  /** The sides that these pairs of points name, each once. Pairs that are no cell's side are left out. */
  along(edges: ArrayLike<number>): Int32Array {
    const found = new Set<number>();
    for (let k = 0; k + 1 < edges.length; k += 2) found.add(this.between(edges[k], edges[k + 1]));
    found.delete(-1);
    return Int32Array.from(found);
  }

  /** Whether no other cell has this side. */
  isBoundary(slot: number): boolean {
    const lower = Math.min(this.from[slot], this.to[slot]);
    const rivals = this.slots.subarray(this.start[lower], this.start[lower + 1]);
    return rivals.every((other) => other === slot || this.upperEnd(other) !== this.upperEnd(slot));
  }

  /** The boundary sides that have both ends among these points. */
  boundaryAmong(points: Set<number>): number[] {
    return [...points].flatMap((lower) =>
      Array.from(this.slots.subarray(this.start[lower], this.start[lower + 1])).filter(
        (slot) => points.has(this.upperEnd(slot)) && this.isBoundary(slot),
      ),
    );
  }

  /** These sides as pairs of points. */
  ends(slots: Iterable<number>): Int32Array {
    return Int32Array.from([...slots].flatMap((slot) => [this.from[slot], this.to[slot]]));
  }
}
