import { RunError } from '../errors.ts';
import type { CellType } from './cells/cell-type.ts';
import { cellTypes, cellType } from './cells/registry.ts';
import {
  BOUNDARY,
  CELL,
  CHILDREN,
  CORNERS,
  EDGE,
  FIRST_CHILD,
  FIRST_CORNER,
  FIRST_HALF,
  type Forest,
  LEVEL,
  NEXT,
  NODE,
  OWNER,
  PARENT,
  PREVIOUS,
  SHIFT,
  SIDE,
  startOf,
  TYPE,
} from './forest.ts';
import { CENTRE_X, CENTRE_Y, FRAME, SIZE, VOLUME, writeFrame } from './frame.ts';
import { Runs } from './runs.ts';
import { planOf, ruleFor, type SplitPlan, splitPoints } from './split-plan.ts';

/** A split whose children have more corners than this in all is left to one thread. It takes fewer nodes and edges. */
const SMALL_SPLIT = 64;

/**
 * Splits and merges the cells of a forest, and leaves the list of leaves to its caller. Threads may split at the same
 * time, or merge at the same time, if no leaf borders on the edits of two of them.
 */
export class ForestEditor {
  readonly forest: Forest;
  readonly types: readonly CellType[] = cellTypes();
  readonly nodeRuns: Runs;
  readonly cornerRuns: Runs;
  readonly edgeRuns: Runs;
  private readonly axisymmetric: boolean;
  private readonly faces: number[] = [];

  constructor(forest: Forest, axisymmetric: boolean) {
    this.forest = forest;
    this.axisymmetric = axisymmetric;
    const { nodes, corners, edges } = forest.counters.values;
    this.nodeRuns = new Runs(forest, nodes, { nodes: NODE, frames: FRAME, leafOf: 1 }, ['nodes', CORNERS]);
    this.cornerRuns = new Runs(forest, corners, { cornerPoints: 2, cornerSides: 1 }, ['cornerSides', 0]);
    this.edgeRuns = new Runs(forest, edges, { edges: EDGE, edgePoints: 4, sides: 2 * SIDE }, ['edges', BOUNDARY]);
  }

  /** A worker thread has only the built-in cell types. */
  knows(node: number): boolean {
    return this.forest.views.nodes[NODE * node + TYPE] < this.types.length;
  }

  /** Room for so many threads to split so many quadrilaterals. */
  makeRoom(splits: number, threads: number): void {
    this.nodeRuns.makeRoom(4 * splits + threads * SMALL_SPLIT);
    this.cornerRuns.makeRoom(16 * splits + threads * SMALL_SPLIT);
    this.edgeRuns.makeRoom(12 * splits + threads * SMALL_SPLIT);
  }

  /** Whether this thread can split a leaf, with no array moving even if all the others split one too. */
  maySplitAmong(node: number, threads: number): boolean {
    const room = Math.min(this.nodeRuns.room, this.cornerRuns.room, this.edgeRuns.room);
    return room >= threads * SMALL_SPLIT && this.knows(node) && this.planFor(node).points.length <= SMALL_SPLIT;
  }

  private planFor(node: number): SplitPlan {
    const xy = this.forest.cornersOf(node);
    return planOf(ruleFor(this.typeOf(node), xy), xy.length / 2, this.forest.dimension);
  }

  private countLeaves(level: number, change: number): void {
    Atomics.add(this.forest.counters.values.leavesPerLevel, level, change);
  }

  typeOf(node: number): CellType {
    return this.types[this.forest.views.nodes[NODE * node + TYPE]];
  }

  /** Makes a leaf of corners whose points and sides are in place. */
  makeNode(node: number, type: CellType, parent: number, firstCorner: number, corners: number): void {
    const { nodes, frames, leafOf, cornerPoints, cornerSides, sides } = this.forest.views;
    const at = NODE * node;
    nodes[at + TYPE] = this.types.indexOf(type);
    nodes[at + LEVEL] = parent < 0 ? 0 : nodes[NODE * parent + LEVEL] + 1;
    nodes[at + PARENT] = parent;
    nodes[at + FIRST_CHILD] = -1;
    nodes[at + FIRST_CORNER] = firstCorner;
    nodes[at + CORNERS] = corners;
    leafOf[node] = -1;
    for (let k = firstCorner; k < firstCorner + corners; k++) sides[SIDE * cornerSides[k] + OWNER] = node;
    writeFrame(cornerPoints, firstCorner, corners, frames, FRAME * node);
    const { origin } = this.forest.numbers.values;
    if (this.axisymmetric) frames[FRAME * node + VOLUME] *= 2 * Math.PI * (frames[FRAME * node + CENTRE_Y] + origin[1]);
    if (parent >= 0 && !(frames[FRAME * node + SIZE] > 0)) {
      const place = [CENTRE_X, CENTRE_Y].map((axis) => frames[FRAME * parent + axis] + origin[axis]).join(', ');
      throw new RunError(
        `Splitting the ${this.typeOf(parent).name} at (${place}) gives a folded cell. Mend its shape or its split rule.`,
      );
    }
  }

  /** `from` and `to` are the corners at which the left cell enters and leaves it; in 1D `to` is the cell's other end. */
  makeEdge(edge: number, from: number, to: number, boundary: number, shift: number): void {
    const { cornerPoints: xy } = this.forest.views;
    const sign = xy[2 * from] > xy[2 * to] ? 0.5 : -0.5;
    if (this.forest.dimension === 1) this.setEdge(edge, xy[2 * from], -sign, xy[2 * from], sign, boundary, shift);
    else this.setEdge(edge, xy[2 * from], xy[2 * from + 1], xy[2 * to], xy[2 * to + 1], boundary, shift);
  }

  private setEdge(edge: number, x0: number, y0: number, x1: number, y1: number, boundary: number, shift: number): void {
    const { edges, edgePoints, sides } = this.forest.views;
    edges[EDGE * edge + FIRST_HALF] = -1;
    edges[EDGE * edge + BOUNDARY] = boundary;
    edges[EDGE * edge + SHIFT] = shift;
    edgePoints[4 * edge] = x0;
    edgePoints[4 * edge + 1] = y0;
    edgePoints[4 * edge + 2] = x1;
    edgePoints[4 * edge + 3] = y1;
    for (let k = 2 * SIDE * edge; k < 2 * SIDE * (edge + 1); k++) sides[k] = -1;
  }

  /** Joins the faces round a leaf into a ring. */
  link(node: number): void {
    const { nodes, cornerSides, edges, sides } = this.forest.views;
    const { faces } = this;
    let count = 0;
    const collect = (side: number): void => {
      const half = edges[EDGE * (side >> 1) + FIRST_HALF];
      if (half < 0) return void (faces[count++] = side);
      collect(2 * half + 3 * (side & 1));
      collect(2 * half + 2 - (side & 1));
    };
    const first = nodes[NODE * node + FIRST_CORNER];
    for (let k = first; k < first + nodes[NODE * node + CORNERS]; k++) collect(cornerSides[k]);
    for (let k = 0, before = faces[count - 1]; k < count; before = faces[k++]) {
      sides[SIDE * faces[k] + CELL] = node;
      sides[SIDE * faces[k] + PREVIOUS] = before;
      sides[SIDE * before + NEXT] = faces[k];
    }
  }

  /** Halves an edge, and notes the leaf beyond it, which gains a face. */
  private halve(side: number, touched: number[]): number {
    const edge = side >> 1;
    if (this.forest.views.edges[EDGE * edge + FIRST_HALF] < 0) {
      const half = this.edgeRuns.take(2);
      const { edges, edgePoints, sides } = this.forest.views;
      const x0 = edgePoints[4 * edge],
        y0 = edgePoints[4 * edge + 1],
        x1 = edgePoints[4 * edge + 2],
        y1 = edgePoints[4 * edge + 3];
      const boundary = edges[EDGE * edge + BOUNDARY],
        shift = edges[EDGE * edge + SHIFT];
      this.setEdge(half, x0, y0, (x0 + x1) / 2, (y0 + y1) / 2, boundary, shift);
      this.setEdge(half + 1, (x0 + x1) / 2, (y0 + y1) / 2, x1, y1, boundary, shift);
      edges[EDGE * edge + FIRST_HALF] = half;
      touched.push(sides[SIDE * (side ^ 1) + CELL]);
    }
    return this.forest.views.edges[EDGE * edge + FIRST_HALF];
  }

  split(node: number): void {
    const { forest } = this;
    const { rule, points, sources, innerEdges } = this.planFor(node);
    const coordinates = splitPoints(rule, forest.cornersOf(node));
    const firstChild = this.nodeRuns.take(rule.children.length);
    const firstCorner = this.cornerRuns.take(points.length);
    const firstInner = this.edgeRuns.take(innerEdges);
    const parentCorner = forest.views.nodes[NODE * node + FIRST_CORNER];
    const touched: number[] = [];
    for (let k = 0; k < points.length; k++) {
      const { kind, index } = sources[k];
      let side = kind === 'inner' ? 2 * firstInner + index : forest.views.cornerSides[parentCorner + index];
      // The right cell meets the halves in reverse.
      if (kind === 'firstHalf') side = 2 * this.halve(side, touched) + 3 * (side & 1);
      if (kind === 'secondHalf') side = 2 * this.halve(side, touched) + 2 - (side & 1);
      const { cornerPoints, cornerSides } = forest.views;
      cornerSides[firstCorner + k] = side;
      cornerPoints[2 * (firstCorner + k)] = coordinates[2 * points[k]];
      cornerPoints[2 * (firstCorner + k) + 1] = coordinates[2 * points[k] + 1];
    }
    for (let child = 0, at = 0; child < rule.children.length; child++) {
      const count = rule.children[child].corners.length;
      for (let k = 0; k < count; k++) {
        const { kind, index } = sources[at + k];
        const next = firstCorner + at + ((k + 1) % count);
        if (kind === 'inner' && index % 2 === 0)
          this.makeEdge(firstInner + index / 2, firstCorner + at + k, next, -1, 0);
      }
      this.makeNode(firstChild + child, cellType(rule.children[child].type), node, firstCorner + at, count);
      this.link(firstChild + child);
      at += count;
    }
    const { nodes, leafOf } = forest.views;
    nodes[NODE * node + FIRST_CHILD] = firstChild;
    nodes[NODE * node + CHILDREN] = rule.children.length;
    this.countLeaves(nodes[NODE * node + LEVEL], -1);
    this.countLeaves(nodes[NODE * node + LEVEL] + 1, rule.children.length);
    leafOf[node] = -1;
    for (const neighbour of touched) if (neighbour >= 0 && neighbour !== node) this.link(neighbour);
  }

  /** Undoes the split of a node whose children are leaves. */
  merge(node: number): void {
    const { forest } = this;
    const { nodes, leafOf, cornerSides, edges, sides } = forest.views;
    const { sources, innerEdges } = this.planFor(node);
    const firstChild = nodes[NODE * node + FIRST_CHILD],
      children = nodes[NODE * node + CHILDREN];
    const firstCorner = nodes[NODE * firstChild + FIRST_CORNER],
      parentCorner = nodes[NODE * node + FIRST_CORNER];
    const firstInner = cornerSides[firstCorner + sources.findIndex(({ kind }) => kind === 'inner')] >> 1;
    for (let k = 0; k < sources.length; k++) sides[SIDE * cornerSides[firstCorner + k] + OWNER] = -1;
    const touched = [node];
    for (let k = parentCorner; k < parentCorner + nodes[NODE * node + CORNERS]; k++) {
      const side = cornerSides[k];
      sides[SIDE * side + OWNER] = node;
      const half = edges[EDGE * (side >> 1) + FIRST_HALF];
      if (half < 0 || sides[SIDE * (2 * half + 1 - (side & 1)) + OWNER] >= 0) continue;
      touched.push(sides[SIDE * (2 * half + 1 - (side & 1)) + CELL]);
      edges[EDGE * (side >> 1) + FIRST_HALF] = -1;
      this.edgeRuns.giveBack(half, 2);
    }
    nodes[NODE * node + FIRST_CHILD] = -1;
    this.countLeaves(nodes[NODE * node + LEVEL], 1);
    this.countLeaves(nodes[NODE * node + LEVEL] + 1, -children);
    leafOf.fill(-1, firstChild, firstChild + children);
    for (const leaf of touched) if (leaf >= 0 && nodes[NODE * leaf + PARENT] !== node) this.link(leaf);
    this.nodeRuns.giveBack(firstChild, children);
    this.cornerRuns.giveBack(firstCorner, sources.length);
    this.edgeRuns.giveBack(firstInner, innerEdges);
  }

  /** A leaf across a face of this one whose level is `step` (1 or -1) or more steps off, or -1. */
  neighbourOffLevel(node: number, step: number): number {
    const { views } = this.forest;
    const { nodes, sides } = views;
    const start = startOf(views, node);
    let side = start;
    do {
      const other = sides[SIDE * (side ^ 1) + CELL];
      if (other >= 0 && (nodes[NODE * other + LEVEL] - nodes[NODE * node + LEVEL]) * step > 0) return other;
      side = sides[SIDE * side + NEXT];
    } while (side !== start);
    return -1;
  }

  setLeaves(list: Int32Array): void {
    const { leafOf } = this.forest.views;
    for (let k = 0; k < list.length; k++) leafOf[list[k]] = k;
    this.setNumberedLeaves(list);
  }

  /** For leaves that have their places in `leafOf` already. */
  setNumberedLeaves(list: Int32Array): void {
    const { forest } = this;
    forest.table.reserve('leaves', list.length, forest.leafCount > 0 ? 1.5 : 1);
    forest.views.leaves.set(list);
    forest.numbers.set('leafCount', list.length);
  }

  /** Walks the trees depth first; `visit` may split the node that it is given. Gives the leaves. */
  walk(visit: (node: number) => void): Int32Array {
    const leaves: number[] = [];
    const descend = (node: number): void => {
      visit(node);
      const { nodes } = this.forest.views;
      const [first, count] = [nodes[NODE * node + FIRST_CHILD], nodes[NODE * node + CHILDREN]];
      if (first < 0) leaves.push(node);
      else for (let child = first; child < first + count; child++) descend(child);
    };
    for (let root = 0; root < this.forest.numbers.get('rootCount'); root++) descend(root);
    return Int32Array.from(leaves);
  }
}
