import { turnsOf } from '../geometry/periods.ts';
import type { Forest } from './forest.ts';
import { ABSENT, LeafCache, OUTSIDE } from './leaf-cache.ts';
import { ShiftedSet } from './shifted-set.ts';

/**
 * The leaves round one leaf, layer by layer; a layer holds all that touch the one before in at least a point. They are
 * found in integers alone: the vertices on a layer are marked, and a flood passes every face that has one of them.
 * With `byFaces`, a layer holds only those that share a face with the one before.
 */
export class Neighbourhood {
  /** Per layer, the count of members up to its end; layer 0 is the cell. */
  readonly layerEnds: number[] = [];
  layers = 0;
  corners = 0;
  hasBoundaryFace = false;
  /** Whether a point of the cell lies on the boundary. */
  touchesBoundary = false;
  /** The absent nodes that the layers have run into. With any, they are incomplete. */
  readonly absent: number[] = [];

  readonly forest: Forest;
  readonly cache: LeafCache;
  private readonly byFaces: boolean;
  private readonly members = new ShiftedSet();
  /** The cell's corners come first. */
  private readonly marked = new ShiftedSet();
  private readonly mark = (vertex: number, shift: number): void => this.marked.add(vertex, shift);
  private hasReadPeriods = false;
  private isPeriodic = false;
  /** How many turns of a periodic sector make a full circle, and whether that is a whole number. */
  private sectors = 0;
  private closesCircle = false;

  constructor(forest: Forest, byFaces = false) {
    this.byFaces = byFaces;
    this.forest = forest;
    this.cache = new LeafCache(forest);
  }

  /** Member 0 is the cell itself. A periodic cell may come several times, with different shifts. */
  get nodes(): Int32Array {
    return this.members.items;
  }

  get shifts(): Int32Array {
    return this.members.shifts;
  }

  get count(): number {
    return this.members.count;
  }

  /** Finds the first layer. */
  start(node: number): void {
    const { forest, members, marked } = this;
    const { nodes, corners } = forest;
    if (!this.hasReadPeriods) this.readPeriods();
    this.cache.open();
    members.clear(nodes.storage.capacity);
    marked.clear(forest.points.storage.capacity);
    members.add(node, 0);
    this.corners = nodes.corners.get(node);
    for (let k = 0, first = nodes.firstCorner.get(node); k < this.corners; k++) {
      marked.add(
        corners.vertex.get(first + k),
        this.shiftOfPoint(corners.vertex.get(first + k), corners.shift.get(first + k)),
      );
    }
    this.hasBoundaryFace = this.touchesBoundary = false;
    if (this.absent.length > 0) this.absent.length = 0;
    this.layerEnds[0] = 1;
    this.layers = 0;
    this.grow();
  }

  /** Adds a layer, and tells whether it held any cell. */
  grow(): boolean {
    const { members } = this;
    const [first, end] = [this.layers > 0 ? this.layerEnds[this.layers - 1] : 0, members.count];
    for (let member = first; member < end; member++) {
      if (this.byFaces) this.crossAllFaces(member);
      else this.forEachPoint(member, this.mark);
    }
    for (let member = first; !this.byFaces && member < members.count; member++) this.crossFaces(member);
    this.layerEnds[++this.layers] = members.count;
    return members.count > end;
  }

  /** A member's k-th face, if it lies on the boundary; else -1. */
  boundaryFace(member: number, k: number): number {
    const face = this.forest.sideOf(this.nodes[member], k) >> 1;
    return this.forest.faces.boundary.get(face) >= 0 ? face : -1;
  }

  /** Whether any member has a face on the boundary. */
  get reachesBoundary(): boolean {
    for (let member = 0; member < this.count; member++)
      for (let k = this.forest.faceCount(this.nodes[member]) - 1; k >= 0; k--)
        if (this.boundaryFace(member, k) >= 0) return true;
    return false;
  }

  /** Visits the points on a member's faces, some of them several times. */
  private forEachPoint(member: number, visit: (vertex: number, shift: number) => void): void {
    const entry = this.cache.entryOf(this.nodes[member]);
    const { faces, faceStarts } = this.cache;
    for (let face = faceStarts[entry]; face < faceStarts[entry + 1]; face = faces[face + 2])
      for (let at = face + 3; at < faces[face + 2]; at += 2)
        visit(faces[at], this.shiftOfPoint(faces[at], this.shifts[member] + faces[at + 1]));
  }

  /** Adds the cells across those faces of a member that have a marked point. */
  private crossFaces(member: number): void {
    const { members, marked, isPeriodic } = this;
    const entry = this.cache.entryOf(members.items[member]),
      shift = members.shifts[member];
    const { faces, faceStarts } = this.cache;
    // Most tests need no look at the shifts.
    const { last: lastMember, base: memberBase } = members;
    const { last: lastMark, base: markBase } = marked;
    for (let face = faceStarts[entry], stop = faceStarts[entry + 1], end; face < stop; face = end) {
      const other = faces[face],
        across = shift + faces[face + 1];
      end = faces[face + 2];
      if (other >= 0 && lastMember[other] >= memberBase && (!isPeriodic || members.indexOf(other, across) >= 0))
        continue;
      for (let at = face + 3; at < end; at += 2) {
        if (lastMark[faces[at]] < markBase) continue;
        if (isPeriodic && marked.indexOf(faces[at], this.shiftOfPoint(faces[at], shift + faces[at + 1])) < 0) continue;
        this.reach(member, other, across);
        break;
      }
    }
  }

  private crossAllFaces(member: number): void {
    const entry = this.cache.entryOf(this.nodes[member]),
      shift = this.shifts[member];
    const { faces, faceStarts } = this.cache;
    for (let face = faceStarts[entry]; face < faceStarts[entry + 1]; face = faces[face + 2]) {
      this.reach(member, faces[face], shift + faces[face + 1]);
      for (let at = face + 3; faces[face] === OUTSIDE && at < faces[face + 2]; at += 2)
        this.touchesBoundary ||=
          this.marked.indexOf(faces[at], this.shiftOfPoint(faces[at], shift + faces[at + 1])) >= 0;
    }
  }

  private reach(member: number, other: number, shift: number): void {
    if (other === OUTSIDE) {
      this.touchesBoundary ||= this.layers === 0;
      this.hasBoundaryFace ||= member === 0;
    } else if (other < 0) this.absent.push(ABSENT - other);
    else if (this.sectors === 0) this.members.add(other, shift);
    else if (this.closesCircle || 2 * Math.abs(turnsOf(shift)) <= this.sectors)
      this.members.add(other, this.withinCircle(shift));
  }

  /** Per corner of the cell, the members that touch it: of those given, or of the first layer. */
  findFans(among?: readonly number[]): number[][] {
    const fans: number[][] = [];
    while (fans.length < this.corners) fans.push([]);
    let member = 1;
    const note = (vertex: number, shift: number): void => {
      const corner = this.marked.indexOf(vertex, shift);
      if (corner >= 0 && corner < fans.length && fans[corner].at(-1) !== member) fans[corner].push(member);
    };
    if (among) for (member of among) this.forEachPoint(member, note);
    else for (; member < this.layerEnds[1]; member++) this.forEachPoint(member, note);
    return fans;
  }

  private shiftOfPoint(vertex: number, shift: number): number {
    return this.sectors === 0 ? shift : this.withinCircle(this.forest.leastShift(vertex, shift));
  }

  /** The same place within half a turn. Round the axis of a sector that does not divide the circle, the flood ends there. */
  private withinCircle(shift: number): number {
    return this.closesCircle ? shift - this.sectors * Math.round(turnsOf(shift) / this.sectors) : shift;
  }

  private readPeriods(): void {
    const { isRotating, periods } = this.forest;
    const turns = isRotating ? (2 * Math.PI) / Math.abs(periods.angle) : 0;
    this.hasReadPeriods = true;
    this.isPeriodic = this.forest.isPeriodic;
    this.closesCircle = Math.abs(turns - Math.round(turns)) < 1e-4;
    this.sectors = this.closesCircle ? Math.round(turns) : turns;
  }
}
