import type { Forest } from '../../mesh/forest/forest.ts';
import type { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { inverseOf } from '../../mesh/geometry/local-frame.ts';
import { enlarged } from '../../mesh/forest/shifted-set.ts';

/** Corners of the cells round a split parallelogram or triangle lie on this lattice of the cell's own two sides. */
const LATTICE = 64;
/** A key holds a corner's lattice coordinates, each plus this, in 16 bits: two to an integer, and a third in the next. */
const REACH = 0x8000;

/** By its count of corners, those at the ends of a solid's reference axes. */
const SOLID_AXES: Record<number, number[]> = { 4: [1, 2, 3], 5: [1, 3, 4], 6: [1, 2, 3], 8: [1, 3, 4] };

/** The corners of a neighbourhood's members, relative to the cell's first corner. */
export class Patch {
  /** Member m has the corners `starts[m] .. starts[m + 1]`. */
  readonly starts: number[] = [0];
  xy: Float64Array = new Float64Array(256);
  /** The type of the cell, and the y of its first corner. */
  type = 0;
  height = 0;
  /** After `gather`: that corner in the forest. */
  readonly corner = new Float64Array(3);
  /** After `snap`: integers that fix the patch up to an affine map. */
  key = new Int32Array(256);
  keyLength = 0;
  hash = 0;
  isFromKey = false;

  private readonly forest: Forest;
  private readonly around: Neighbourhood;

  constructor(forest: Forest, around: Neighbourhood) {
    this.forest = forest;
    this.around = around;
  }

  /** Writes a member's corners, moved next to the cell, from `xy[at]` on. Gives their end. */
  private place(member: number, at: number): number {
    const { forest, around } = this;
    const end = at + forest.axes * forest.nodes.corners.get(around.nodes[member]);
    if (this.xy.length < end) this.xy = enlarged(this.xy, end);
    return forest.writeCorners(around.nodes[member], around.shifts[member], this.xy, at);
  }

  gather(): void {
    const { around, starts } = this;
    const { axes } = this.forest;
    for (let member = 0; member < around.count; member++)
      starts[member + 1] = this.place(member, axes * starts[member]) / axes;
    const { xy } = this;
    this.isFromKey = false;
    this.type = this.forest.nodes.type.get(around.nodes[0]);
    this.height = xy[1] + this.forest.numbers.origin[1];
    for (let axis = 0; axis < axes; axis++)
      for (let k = axis, first = (this.corner[axis] = xy[axis]), end = axes * starts[around.count]; k < end; k += axes)
        xy[k] -= first;
  }

  /** Writes the key, if every corner lies on the lattice to round-off. It needs no `gather`, and spoils one. */
  snap(isKnownToFit = false): boolean {
    const { around, forest } = this;
    if (!(forest.dimension === 3 ? this.snapSolids() : this.snapPolygons(isKnownToFit))) return false;
    // Only at a boundary may cells meet in a point and not be joined there.
    if (around.touchesBoundary)
      for (const fan of around.findFans()) for (const entry of [fan.length, ...fan]) this.extendKey(entry);
    for (let layer = 1; layer <= around.layers; layer++) this.extendKey(around.layerEnds[layer]);
    this.extendKey((this.type = forest.nodes.type.get(around.nodes[0])));
    this.extendKey(around.hasBoundaryFace ? 2 : around.touchesBoundary ? 1 : 0);
    return true;
  }

  private extendKey(entry: number): void {
    if (this.keyLength === this.key.length) this.key = enlarged(this.key, this.keyLength);
    this.key[this.keyLength++] = entry;
  }

  /** The lattice is that of the edges along the axes of the cell's reference shape. */
  private snapSolids(): boolean {
    const { around, forest } = this;
    const own = forest.cornersOf(around.nodes[0]);
    const ends = SOLID_AXES[own.length / 3];
    const edges = [0, 1, 2].flatMap((axis) => ends.map((corner) => own[3 * corner + axis] - own[axis]));
    const inverse = inverseOf(edges).map((entry) => LATTICE * entry);
    const noise = Math.min(
      1e-6,
      32 * Number.EPSILON * forest.numbers.extent[0] * inverse.reduce((sum, entry) => sum + Math.abs(entry), 0),
    );
    let hash = (this.keyLength = 0);
    for (let member = 0; member < around.count; member++) {
      const end = this.place(member, 0);
      const { xy } = this;
      this.extendKey(end / 3);
      for (let at = 0; at < end; at += 3) {
        let entry = 0;
        for (let row = 0; row < 9; row += 3) {
          const s =
            inverse[row] * (xy[at] - own[0]) +
            inverse[row + 1] * (xy[at + 1] - own[1]) +
            inverse[row + 2] * (xy[at + 2] - own[2]);
          const i = (s + (REACH + 0.5)) & 0xffff;
          if (!(Math.abs(s - (i - REACH)) <= noise)) return false;
          entry = (entry << 16) | i;
          if (row > 0) this.extendKey(entry);
          hash = (Math.imul(hash, 0x9e3779b1) + i) ^ (hash >>> 15);
        }
      }
    }
    this.hash = hash >> 2;
    return true;
  }

  private snapPolygons(isKnownToFit: boolean): boolean {
    const { around, forest } = this;
    const { count, cache, nodes, shifts } = around;
    const last = this.place(0, 0) - 2;
    const isLine = forest.dimension === 1;
    const x0 = this.xy[0],
      y0 = this.xy[1];
    const ax = this.xy[2] - x0,
      ay = this.xy[3] - y0,
      bx = isLine ? 0 : this.xy[last] - x0,
      by = isLine ? ax : this.xy[last + 1] - y0;
    const inverse = LATTICE / (ax * by - ay * bx);
    const size = Math.abs(ax) + Math.abs(ay) + Math.abs(bx) + Math.abs(by);
    const noise = isKnownToFit
      ? 1
      : Math.min(1e-6, 16 * Number.EPSILON * forest.numbers.extent[0] * size * Math.abs(inverse));
    let { key } = this;
    let length = 0,
      hash = 0;
    for (let member = 0; member < count; member++) {
      const entry = cache.entryOf(nodes[member]),
        isShifted = shifts[member] !== 0;
      const first = isShifted ? 0 : cache.coordinateStarts[entry],
        end = isShifted ? this.place(member, 0) : cache.coordinateStarts[entry + 1];
      const xy = isShifted ? this.xy : cache.coordinates,
        corners = (end - first) >> 1;
      if (key.length <= length + corners) key = this.key = enlarged(key, length + corners);
      key[length++] = corners;
      for (let at = first; at < end; at += 2) {
        const x = xy[at] - x0,
          y = xy[at + 1] - y0;
        const s = (x * by - y * bx) * inverse,
          t = (y * ax - x * ay) * inverse;
        // Out of range, the mask leaves a gap far above the noise.
        const i = (s + (REACH + 0.5)) & 0xffff,
          j = (t + (REACH + 0.5)) & 0xffff;
        if (!(Math.abs(s - (i - REACH)) + Math.abs(t - (j - REACH)) <= noise)) return false;
        hash = (Math.imul(hash, 0x9e3779b1) + (key[length++] = (i << 16) | j)) ^ (hash >>> 15);
      }
    }
    this.hash = hash >> 2;
    this.keyLength = length;
    return true;
  }

  hasKey(other: Int32Array): boolean {
    const { key, keyLength } = this;
    if (other.length !== keyLength) return false;
    for (let k = 0; k < keyLength; k++) if (other[k] !== key[k]) return false;
    return true;
  }

  /** Takes the corners from the key, so that an operator has the same bits whichever cell asked for it first. */
  adoptKey(): void {
    const { key, starts } = this;
    const { axes } = this.forest;
    this.isFromKey = true;
    if (this.xy.length < 2 * this.keyLength) this.xy = enlarged(this.xy, 2 * this.keyLength);
    for (let member = 0, at = 0; member < this.around.count; member++) {
      starts[member + 1] = starts[member] + key[at++];
      for (let k = starts[member]; k < starts[member + 1]; k++, at++) {
        this.xy[axes * k] = ((key[at] >>> 16) - REACH) / LATTICE;
        this.xy[axes * k + 1] = ((key[at] & 0xffff) - REACH) / LATTICE;
        if (axes === 3) this.xy[axes * k + 2] = ((key[++at] & 0xffff) - REACH) / LATTICE;
      }
    }
  }
}
