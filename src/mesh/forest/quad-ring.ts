// The leaves round a leaf of a quad-tree whose roots form a grid, found by descending from those roots.
import { quad } from '../shapes/quad.ts';
import type { ForestGeometry } from './geometry.ts';

/** Points just outside a cell that is 8 wide: two along each side, and then one at each corner. */
const PROBE_X = [2, 6, 8, 8, 6, 2, -1, -1, -1, 8, 8, -1];
const PROBE_Y = [-1, -1, 2, 6, 8, 8, 6, 2, -1, -1, 8, 8];
const SIDE_PROBES = 8;

/** Of a root's place in `grids`: it has not been looked at; there is no such root. */
const [UNKNOWN, NONE] = [0, -1];
/** The face across which a step along x or y leads, by the step plus 1. */
const [ALONG_X, ALONG_Y] = [
  [3, -1, 1],
  [0, -1, 2],
];

export class QuadRing {
  /** After `patternOf`: the leaf at each probe. */
  readonly nodes = new Int32Array(PROBE_X.length);
  private readonly geometry: ForestGeometry;
  /** Per root, 1 + each root of the 3 x 3 round it that is a translate of it. */
  private grids?: Int32Array;

  constructor(geometry: ForestGeometry) {
    this.geometry = geometry;
  }

  /** A number that fixes the shape of the ring round a leaf, or -1 if the leaf is a root or the ring leaves the grid. */
  patternOf(leaf: number): number {
    const { nodes } = this.geometry.forest;
    const level = nodes.level.get(leaf);
    let root = leaf,
      i = 0,
      j = 0;
    for (let bit = 0; bit < level; bit++) {
      const parent = nodes.parent.get(root),
        child = root - nodes.firstChild.get(parent);
      i |= ((child ^ (child >> 1)) & 1) << bit;
      j |= (child >> 1) << bit;
      root = parent;
    }
    if (level === 0 || this.rootAt(root, 0, 0) < 0) return -1;
    let pattern = 0,
      coarsest = 0;
    for (let probe = 0; probe < PROBE_X.length; probe++) {
      const x = 8 * i + PROBE_X[probe],
        y = 8 * j + PROBE_Y[probe],
        reach = probe < SIDE_PROBES ? 1 : 2;
      let node = this.rootAt(root, x >> (level + 3), y >> (level + 3)),
        finer = -level;
      if (node < 0) return -1;
      for (let first; (first = nodes.firstChild.get(node)) >= 0 && finer < reach; finer++) {
        const right = (x >> (2 - finer)) & 1,
          up = (y >> (2 - finer)) & 1;
        node = first + 2 * up + (right ^ up);
      }
      if (finer < -reach || nodes.firstChild.get(node) >= 0 || nodes.isAbsent.get(node)) return -1;
      this.nodes[probe] = node;
      pattern = (2 * reach + 1) * pattern + finer + reach;
      coarsest = Math.max(coarsest, -finer);
    }
    // A coarser neighbour may lie in several ways.
    const mask = (1 << coarsest) - 1;
    return 16 * pattern + 4 * (i & mask) + (j & mask);
  }

  private rootAt(root: number, dx: number, dy: number): number {
    const grids = (this.grids ??= new Int32Array(9 * this.geometry.forest.rootCount));
    const place = 9 * root + 3 * dy + dx + 4;
    if (grids[place] === UNKNOWN) grids[place] = this.findRoot(root, dx, dy) + 1 || NONE;
    return grids[place] - 1;
  }

  private findRoot(root: number, dx: number, dy: number): number {
    const { geometry } = this;
    const step = (from: number, face: number): number => (from < 0 || face < 0 ? from : this.rootAcross(from, face));
    if (geometry.typeOf(root) !== quad) return -1;
    const [found, otherWay] = [
      step(step(root, ALONG_X[dx + 1]), ALONG_Y[dy + 1]),
      step(step(root, ALONG_Y[dy + 1]), ALONG_X[dx + 1]),
    ];
    if (found < 0 || found !== otherWay || geometry.typeOf(found) !== quad) return -1;
    const [own, other] = [root, found].map((node) => geometry.forest.cornersOf(node));
    const noise = 8 * Number.EPSILON * geometry.forest.numbers.extent[0];
    const isInPlace = (value: number, entry: number): boolean => {
      const [axis, corner] = [entry & 1, entry >> 1];
      const [s, t] = [dx + ((corner ^ (corner >> 1)) & 1), dy + (corner >> 1)];
      return Math.abs(value - own[axis] - s * (own[2 + axis] - own[axis]) - t * (own[6 + axis] - own[axis])) <= noise;
    };
    return other.every(isInPlace) ? found : -1;
  }

  /** Below 0 across the boundary or a periodic join. */
  private rootAcross(root: number, face: number): number {
    const { forest } = this.geometry;
    if (forest.nodes.corners.get(root) !== 4) return -1;
    let side = forest.sideOf(root, face);
    for (let first; (first = forest.faces.firstChild.get(side >> 1)) >= 0;) side = 2 * first + (side & 1);
    const other = forest.cellOn(side ^ 1);
    return other < 0 || forest.shiftAcross(side) !== 0 ? -1 : forest.rootOf(other);
  }
}
