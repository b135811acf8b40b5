import { type Heap, Numbers, Table, type Views } from '../kernel/memory.ts';
import { PERIODS } from './motion.ts';
import { RUN_COUNTERS } from './runs.ts';

/** The deepest refinement allowed. */
export const MAX_LEVEL = 20;

/** Per node of the trees. Its children are consecutive nodes; a leaf has FIRST_CHILD -1. */
export const [TYPE, LEVEL, PARENT, FIRST_CHILD, CHILDREN, FIRST_CORNER, CORNERS] = [0, 1, 2, 3, 4, 5, 6];
export const NODE = 7;

/**
 * Per edge. Edges form trees too: one that is halved has two consecutive children, in the order in which its left
 * cell runs along it. The edges without children are the faces. BOUNDARY is -1 inside the mesh. SHIFT moves the right
 * cell next to the left one.
 */
export const [FIRST_HALF, BOUNDARY, SHIFT] = [0, 1, 2];
export const EDGE = 3;

/**
 * Per side: side 2e is edge e as its left cell sees it, and 2e + 1 as its right cell does. OWNER is the deepest node
 * that has all of it as a side, or -1. On faces, CELL is the leaf (-1 outside), and NEXT and PREVIOUS run round it
 * anticlockwise, so that a hanging node is a corner like any other.
 */
export const [OWNER, CELL, NEXT, PREVIOUS] = [0, 1, 2, 3];
export const SIDE = 4;

const LAYOUT = {
  nodes: 'int',
  frames: 'real',
  /** Per node, its place among the leaves, or -1. */
  leafOf: 'int',
  /** Per corner: x, y, and the side that starts there (in 1D: that end). */
  cornerPoints: 'real',
  cornerSides: 'int',
  edges: 'int',
  /** Per edge, x and y of its start and end as its left cell runs. In 1D they lie 1/2 below and above the point. */
  edgePoints: 'real',
  sides: 'int',
  /** The leaves in order: roots along a space-filling curve, each followed depth first. */
  leaves: 'int',
} as const;

export type ForestViews = Views<typeof LAYOUT>;

/** Root cells and their refinement trees, as integers and doubles in shared memory that every thread can read. */
export class Forest {
  readonly table: Table<typeof LAYOUT>;
  /** Coordinates are relative to `origin`; `extent` bounds their size. */
  readonly numbers: Numbers<'periods' | 'origin' | 'extent' | 'leafCount' | 'rootCount'>;
  readonly counters: Numbers<'nodes' | 'corners' | 'edges' | 'leavesPerLevel', 'int'>;
  readonly dimension: 1 | 2;

  constructor(heap: Heap, dimension: 1 | 2) {
    this.table = new Table(heap, LAYOUT);
    this.numbers = new Numbers(heap, { periods: PERIODS, origin: 2, extent: 1, leafCount: 1, rootCount: 1 });
    const runs = { nodes: RUN_COUNTERS, corners: RUN_COUNTERS, edges: RUN_COUNTERS };
    this.counters = new Numbers(heap, { ...runs, leavesPerLevel: MAX_LEVEL + 1 }, 'int');
    this.dimension = dimension;
  }

  get views(): ForestViews {
    return this.table.views;
  }

  get leafCount(): number {
    return this.numbers.get('leafCount');
  }

  get isPeriodic(): boolean {
    return this.numbers.values.periods.some((value) => value !== 0);
  }

  /** Up to the deepest level that has any. */
  get leavesPerLevel(): number[] {
    return [...this.counters.values.leavesPerLevel.subarray(0, this.finestLevel + 1)];
  }

  get finestLevel(): number {
    const counts = this.counters.values.leavesPerLevel;
    let level = counts.length - 1;
    while (counts[level] === 0) level--;
    return level;
  }

  /** A node's corners, x and y in turn. A copy is made far sooner than a view. */
  cornersOf(node: number): number[] {
    const { nodes, cornerPoints } = this.views;
    const first = nodes[NODE * node + FIRST_CORNER];
    const xy: number[] = [];
    for (let k = 2 * first; k < 2 * (first + nodes[NODE * node + CORNERS]); k++) xy.push(cornerPoints[k]);
    return xy;
  }
}

/** The face with which a side starts. */
export function firstFace(edges: Int32Array, whole: number): number {
  let side = whole;
  for (let half; (half = edges[EDGE * (side >> 1) + FIRST_HALF]) >= 0;) side = 2 * half + 3 * (side & 1);
  return side;
}

/** The face with which a leaf starts; `sides[SIDE * face + NEXT]` leads round it. */
export function startOf({ nodes, cornerSides, edges }: ForestViews, node: number): number {
  return firstFace(edges, cornerSides[nodes[NODE * node + FIRST_CORNER]]);
}

/** The shift that moves the cell across a side next to the cell on it. */
export function shiftAcross(edges: Int32Array, side: number): number {
  const shift = edges[EDGE * (side >> 1) + SHIFT];
  return side & 1 ? 0 - shift : shift;
}
