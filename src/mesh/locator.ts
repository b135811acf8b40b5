import RBush, { type BBox } from 'rbush';
import { CHILDREN, FIRST_CHILD, type Forest, NODE } from './forest.ts';

/** Finds the leaf that holds a point. It indexes the roots only, so it outlives adaptation. */
export class Locator {
  private readonly forest: Forest;
  private readonly roots = new RBush<BBox & { root: number }>();
  /** A point this near to a cell counts as inside, so that points on the boundary are found. */
  private readonly reach: number;

  constructor(forest: Forest) {
    this.forest = forest;
    this.reach = 1e-9 * forest.numbers.get('extent');
    const boxes = Array.from({ length: forest.numbers.get('rootCount') }, (_, root) => {
      const [xs, ys] = [0, 1].map((axis) => forest.cornersOf(root).filter((_value, k) => k % 2 === axis));
      return { root, minX: Math.min(...xs), minY: Math.min(...ys), maxX: Math.max(...xs), maxY: Math.max(...ys) };
    });
    this.roots.load(boxes);
  }

  /** The node, for coordinates relative to the forest's origin; nothing outside the mesh. */
  find(x: number, y: number): number | undefined {
    const { reach } = this;
    const { nodes } = this.forest.views;
    const nearest = (candidates: number[]): number =>
      candidates.reduce((best, node) => (this.distance(node, x, y) < this.distance(best, x, y) ? node : best));
    const hits = this.roots.search({ minX: x - reach, minY: y - reach, maxX: x + reach, maxY: y + reach });
    if (hits.length === 0) return undefined;
    let node = nearest(hits.map(({ root }) => root));
    if (this.distance(node, x, y) > reach) return undefined;
    for (let first; (first = nodes[NODE * node + FIRST_CHILD]) >= 0;) {
      node = nearest(Array.from({ length: nodes[NODE * node + CHILDREN] }, (_, k) => first + k));
    }
    return node;
  }

  /** 0 inside the cell. */
  private distance(node: number, x: number, y: number): number {
    const xy = this.forest.cornersOf(node);
    let [isInside, least] = [false, Infinity];
    for (let k = 0; k < xy.length; k += 2) {
      const next = (k + 2) % xy.length;
      const [px, py, dx, dy] = [x - xy[k], y - xy[k + 1], xy[next] - xy[k], xy[next + 1] - xy[k + 1]];
      if (xy[k + 1] > y !== xy[next + 1] > y && px < (dx * py) / dy) isInside = !isInside;
      const along = Math.min(1, Math.max(0, (px * dx + py * dy) / (dx * dx + dy * dy)));
      least = Math.min(least, Math.hypot(px - along * dx, py - along * dy));
    }
    return isInside ? 0 : least;
  }
}
