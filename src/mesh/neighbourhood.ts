import {
  CELL,
  CORNERS,
  FIRST_CORNER,
  firstFace,
  type Forest,
  type ForestViews,
  NEXT,
  NODE,
  PREVIOUS,
  shiftAcross,
  SIDE,
} from './forest.ts';
import { ANGLE } from './motion.ts';

/** The leaves round one leaf, ring by ring; a ring holds all that touch the one before in at least a point. */
export class Neighbourhood {
  /** Member 0 is the cell itself. A periodic cell may come several times, with different shifts. */
  readonly nodes: number[] = [];
  readonly shifts: number[] = [];
  count = 0;
  /** Per ring, the count of members up to its end; ring 0 is the cell. */
  readonly ringEnds: number[] = [];
  rings = 0;
  /** Per corner of the cell: how many other members touch it, then those members. */
  readonly fans: number[] = [];
  fanLength = 0;
  corners = 0;
  hasBoundaryFace = false;

  private readonly forest: Forest;
  private views!: ForestViews;
  /** How many turns of a periodic sector make a full circle; 0 if no whole number does. */
  private sectors = 0;
  private isPeriodic = false;
  /** Per node, the member that it was when last seen. It may be stale, and is checked. */
  private seenAs = new Int32Array(0);

  constructor(forest: Forest) {
    this.forest = forest;
  }

  /** Finds the first ring. */
  start(node: number): void {
    this.views = this.forest.views;
    if (this.seenAs.length < this.views.leafOf.length) this.fitForest();
    this.corners = this.views.nodes[NODE * node + CORNERS];
    this.count = this.fanLength = 0;
    this.hasBoundaryFace = false;
    this.add(node, 0);
    this.ringEnds[0] = 1;
    this.rings = 0;
    this.grow();
  }

  private fitForest(): void {
    const { periods } = this.forest.numbers.values;
    const turns = (2 * Math.PI) / Math.abs(periods[ANGLE]);
    this.sectors = Math.abs(turns - Math.round(turns)) < 1e-4 ? Math.round(turns) : 0;
    this.isPeriodic = this.forest.isPeriodic;
    this.seenAs = new Int32Array(this.views.leafOf.length);
  }

  /** Adds a ring, and tells whether it held any cell. */
  grow(): boolean {
    const end = this.count;
    for (let member = this.rings > 0 ? this.ringEnds[this.rings - 1] : 0; member < end; member++) this.surround(member);
    this.ringEnds[++this.rings] = this.count;
    return this.count > end;
  }

  private add(node: number, shift: number): number {
    const { nodes, shifts } = this;
    const last = this.seenAs[node];
    if (last < this.count && nodes[last] === node) {
      if (shifts[last] === shift) return last;
      for (let member = 0; member < this.count; member++)
        if (nodes[member] === node && shifts[member] === shift) return member;
    }
    nodes[this.count] = node;
    shifts[this.count] = shift;
    this.seenAs[node] = this.count;
    return this.count++;
  }

  private surround(member: number): void {
    const { nodes, cornerSides, edges, sides } = this.views;
    const node = this.nodes[member];
    const first = nodes[NODE * node + FIRST_CORNER],
      corners = nodes[NODE * node + CORNERS];
    let side = firstFace(edges, cornerSides[first]);
    for (let k = 0; k < corners; k++) {
      const end = firstFace(edges, cornerSides[first + (k + 1 < corners ? k + 1 : 0)]);
      for (let isCorner = true; side !== end; side = sides[SIDE * side + NEXT], isCorner = false) {
        const keepsFan = member === 0 && isCorner;
        const header = keepsFan ? this.fanLength++ : -1;
        const isClosed = this.turn(side, this.shifts[member], NEXT, keepsFan);
        if (!isClosed && this.forest.dimension === 2)
          this.turn(sides[SIDE * side + PREVIOUS], this.shifts[member], PREVIOUS, keepsFan);
        if (keepsFan) this.fans[header] = this.fanLength - header - 1;
        if (member === 0 && sides[SIDE * (side ^ 1) + CELL] < 0) this.hasBoundaryFace = true;
      }
    }
  }

  /**
   * Turns round the point where a face starts (NEXT) or ends (PREVIOUS), adding the cells on the way. Tells whether
   * it came full circle without meeting the boundary.
   */
  private turn(start: number, startShift: number, step: number, keepsFan: boolean): boolean {
    const { edges, sides } = this.views;
    for (let side = start, shift = startShift; ;) {
      const node = sides[SIDE * (side ^ 1) + CELL];
      if (node < 0) return false;
      if (this.isPeriodic) shift += shiftAcross(edges, side);
      if (this.sectors > 0) shift -= this.sectors * Math.round(shift / this.sectors);
      side = sides[SIDE * (side ^ 1) + step];
      if (side === start && shift === startShift) return true;
      const member = this.add(node, shift);
      if (keepsFan && member > 0) this.fans[this.fanLength++] = member;
      // Round the apex of a sector that does not divide the circle, the walk would never close.
      if ((side === start && this.sectors === 0) || this.forest.dimension === 1) return true;
    }
  }
}
