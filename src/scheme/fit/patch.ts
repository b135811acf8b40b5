import { CORNERS, FIRST_CORNER, type Forest, NODE, TYPE } from '../../mesh/forest.ts';
import { applyShift } from '../../mesh/motion.ts';
import type { Neighbourhood } from '../../mesh/neighbourhood.ts';

/** Corners of the cells round a split parallelogram or triangle lie on this lattice of the cell's own two sides. */
const LATTICE = 64;

/** The corners of a neighbourhood's members, relative to the cell's first corner. */
export class Patch {
  /** Member m has the corners `starts[m] .. starts[m + 1]`. */
  readonly starts: number[] = [0];
  xy = new Float64Array(256);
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

  gather(): void {
    const { nodes, cornerPoints } = this.forest.views;
    const { periods, origin } = this.forest.numbers.values;
    const { around, starts } = this;
    const own = 2 * nodes[NODE * around.nodes[0] + FIRST_CORNER];
    const x0 = cornerPoints[own],
      y0 = cornerPoints[own + 1];
    this.type = nodes[NODE * around.nodes[0] + TYPE];
    this.height = y0 + origin[1];
    for (let member = 0; member < around.count; member++) {
      starts[member + 1] = starts[member] + nodes[NODE * around.nodes[member] + CORNERS];
    }
    const length = 2 * starts[around.count];
    if (this.xy.length < length) this.xy = new Float64Array(2 * length);
    const { xy } = this;
    for (let member = 0; member < around.count; member++) {
      const end = 2 * starts[member + 1];
      let source = 2 * nodes[NODE * around.nodes[member] + FIRST_CORNER];
      for (let k = 2 * starts[member]; k < end; k++) xy[k] = cornerPoints[source++];
      if (around.shifts[member] !== 0)
        applyShift(periods, around.shifts[member], xy, starts[member], starts[member + 1]);
    }
    for (let k = 0; k < length; k += 2) {
      xy[k] -= x0;
      xy[k + 1] -= y0;
    }
  }

  /** Writes the key, if every corner lies on the lattice to round-off. */
  snap(): boolean {
    const { xy, starts, around } = this;
    const corners = starts[around.count];
    const needed = corners + around.count + around.fanLength + around.rings + 2;
    if (this.key.length < needed) this.key = new Int32Array(2 * needed);
    const { key } = this;
    const last = 2 * starts[1] - 2;
    const isLine = this.forest.dimension === 1;
    const ax = xy[2],
      ay = xy[3],
      bx = isLine ? 0 : xy[last],
      by = isLine ? ax : xy[last + 1];
    const inverse = LATTICE / (ax * by - ay * bx);
    const size = Math.abs(ax) + Math.abs(ay) + Math.abs(bx) + Math.abs(by);
    const noise = Math.min(1e-6, 16 * Number.EPSILON * this.forest.numbers.get('extent') * size * Math.abs(inverse));
    let length = 0;
    for (let k = 0; k < 2 * corners; k += 2) {
      const s = (xy[k] * by - xy[k + 1] * bx) * inverse,
        t = (xy[k + 1] * ax - xy[k] * ay) * inverse;
      const i = Math.floor(s + 0.5),
        j = Math.floor(t + 0.5);
      if (!(Math.abs(s - i) + Math.abs(t - j) <= noise && Math.abs(i) + Math.abs(j) < 30_000)) return false;
      key[length++] = (i << 16) | (j & 0xffff);
    }
    for (let member = 1; member <= around.count; member++) key[length++] = starts[member];
    for (let k = 0; k < around.fanLength; k++) key[length++] = around.fans[k];
    for (let ring = 1; ring <= around.rings; ring++) key[length++] = around.ringEnds[ring];
    key[length++] = this.type;
    key[length++] = around.hasBoundaryFace ? 1 : 0;
    let hash = 0;
    for (let k = 0; k < length; k++) hash = (Math.imul(hash, 0x9e3779b1) + key[k]) ^ (hash >>> 15);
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

  /** Replaces the corners by the key's, so that an operator has the same bits whichever cell asked for it first. */
  adoptKey(): void {
    for (let k = 0; k < this.starts[this.around.count]; k++) {
      this.xy[2 * k] = (this.key[k] >> 16) / LATTICE;
      this.xy[2 * k + 1] = ((this.key[k] << 16) >> 16) / LATTICE;
    }
  }
}
