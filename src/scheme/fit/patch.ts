import { CORNERS, FIRST_CORNER, type Forest, NODE, TYPE } from '../../mesh/forest.ts';
import { applyShift } from '../../mesh/motion.ts';
import type { Neighbourhood } from '../../mesh/neighbourhood.ts';

/** Corners of the cells round a split parallelogram or triangle lie on this lattice of the cell's own two sides. */
const LATTICE = 64;
/** A key holds a corner's two lattice coordinates, each plus this, in 16 bits. */
const REACH = 0x8000;

/** The corners of a neighbourhood's members, relative to the cell's first corner. */
export class Patch {
  /** Member m has the corners `starts[m] .. starts[m + 1]`. */
  readonly starts: number[] = [0];
  xy: Float64Array = new Float64Array(256);
  /** The type of the cell, and the y of its first corner. */
  type = 0;
  height = 0;
  /** After `snap`: integers that fix the patch up to an affine map. */
  key = new Int32Array(256);
  keyLength = 0;
  hash = 0;

  private readonly forest: Forest;
  private readonly around: Neighbourhood;

  constructor(forest: Forest, around: Neighbourhood) {
    this.forest = forest;
    this.around = around;
  }

  /** Writes a member's corners, moved next to the cell, from `xy[at]` on. */
  private place(member: number, at: number): number {
    const { nodes, cornerPoints } = this.forest.views;
    const node = this.around.nodes[member],
      shift = this.around.shifts[member];
    const first = 2 * nodes[NODE * node + FIRST_CORNER],
      end = at + 2 * nodes[NODE * node + CORNERS];
    if (this.xy.length < end) this.xy = enlarged(this.xy, end);
    const { xy } = this;
    for (let k = at; k < end; k++) xy[k] = cornerPoints[first + k - at];
    if (shift !== 0) applyShift(this.forest.numbers.values.periods, shift, xy, at / 2, end / 2);
    return end;
  }

  gather(): void {
    const { around, starts } = this;
    for (let member = 0; member < around.count; member++)
      starts[member + 1] = this.place(member, 2 * starts[member]) / 2;
    const { xy } = this;
    const x0 = xy[0],
      y0 = xy[1];
    this.type = this.forest.views.nodes[NODE * around.nodes[0] + TYPE];
    this.height = y0 + this.forest.numbers.values.origin[1];
    for (let k = 0, end = 2 * starts[around.count]; k < end; k += 2) {
      xy[k] -= x0;
      xy[k + 1] -= y0;
    }
  }

  /** Writes the key, if every corner lies on the lattice to round-off. It needs no `gather`, and spoils one. */
  snap(): boolean {
    const { around, forest } = this;
    const { nodes, cornerPoints } = forest.views;
    const { count, fans, fanLength, rings } = around;
    const own = NODE * around.nodes[0];
    const first = 2 * nodes[own + FIRST_CORNER],
      last = first + 2 * nodes[own + CORNERS] - 2;
    const isLine = forest.dimension === 1;
    const x0 = cornerPoints[first],
      y0 = cornerPoints[first + 1];
    const ax = cornerPoints[first + 2] - x0,
      ay = cornerPoints[first + 3] - y0,
      bx = isLine ? 0 : cornerPoints[last] - x0,
      by = isLine ? ax : cornerPoints[last + 1] - y0;
    const inverse = LATTICE / (ax * by - ay * bx);
    const size = Math.abs(ax) + Math.abs(ay) + Math.abs(bx) + Math.abs(by);
    const noise = Math.min(1e-6, 16 * Number.EPSILON * forest.numbers.values.extent[0] * size * Math.abs(inverse));
    const tail = fanLength + rings + 2;
    let { key } = this;
    let length = 0,
      hash = 0;
    for (let member = 0; member < count; member++) {
      const node = NODE * around.nodes[member];
      const corners = nodes[node + CORNERS];
      let source = cornerPoints,
        at = 2 * nodes[node + FIRST_CORNER];
      if (around.shifts[member] !== 0) {
        this.place(member, (at = 0));
        source = this.xy;
      }
      if (key.length <= length + corners + tail) key = this.key = enlarged(key, length + corners + tail);
      key[length++] = corners;
      for (const end = at + 2 * corners; at < end; at += 2) {
        const x = source[at] - x0,
          y = source[at + 1] - y0;
        const s = (x * by - y * bx) * inverse,
          t = (y * ax - x * ay) * inverse;
        // Out of range, the mask leaves a gap far above the noise.
        const i = (s + (REACH + 0.5)) & 0xffff,
          j = (t + (REACH + 0.5)) & 0xffff;
        if (!(Math.abs(s - (i - REACH)) + Math.abs(t - (j - REACH)) <= noise)) return false;
        hash = (Math.imul(hash, 0x9e3779b1) + (key[length++] = (i << 16) | j)) ^ (hash >>> 15);
      }
    }
    for (let k = 0; k < fanLength; k++) key[length++] = fans[k];
    for (let ring = 1; ring <= rings; ring++) key[length++] = around.ringEnds[ring];
    key[length++] = this.type = nodes[own + TYPE];
    key[length++] = around.hasBoundaryFace ? 1 : 0;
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
    if (this.xy.length < 2 * this.keyLength) this.xy = enlarged(this.xy, 2 * this.keyLength);
    for (let member = 0, at = 0; member < this.around.count; member++) {
      starts[member + 1] = starts[member] + key[at++];
      for (let k = starts[member]; k < starts[member + 1]; k++, at++) {
        this.xy[2 * k] = ((key[at] >>> 16) - REACH) / LATTICE;
        this.xy[2 * k + 1] = ((key[at] & 0xffff) - REACH) / LATTICE;
      }
    }
  }
}

function enlarged<T extends Float64Array | Int32Array>(array: T, length: number): T {
  const larger = new (array.constructor as new (length: number) => T)(2 * length);
  larger.set(array);
  return larger;
}
