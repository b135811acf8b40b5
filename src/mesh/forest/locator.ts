import { type BoxTree, buildBoxTree, cellsNear, searchBoxTree } from '../geometry/box-tree.ts';
import { boxOf, distanceFromCurved } from '../geometry/curved-distance.ts';
import { curvedOf } from '../geometry/cell.ts';
import { surfaceRule } from '../geometry/quadrature.ts';
import { dot, minus, type Point, pointsOf } from '../geometry/vectors.ts';
import type { Forest } from './forest.ts';
import type { ForestGeometry } from './geometry.ts';

/** Of a cell's bulge: how far a map may lie off the wall that it stands for. */
const WALL_SHARE = 0.1;

/** From an interval or a polygon, which may be concave; 0 inside. */
function distanceInPlane(xy: readonly number[], [x, y]: Point): number {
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

/** Finds the leaf that holds a point. It indexes the roots only, so it outlives adaptation. */
export class Locator {
  private readonly forest: Forest;
  private readonly geometry: ForestGeometry;
  private readonly roots: BoxTree;
  /** A point this near to a cell counts as inside, so that points on the boundary are found. */
  private readonly reach: number;

  constructor(geometry: ForestGeometry) {
    const { forest } = geometry;
    this.geometry = geometry;
    this.forest = forest;
    this.reach = 1e-9 * forest.numbers.extent[0];
    const [points, cellStart]: number[][] = [[], [0]];
    for (let root = 0; root < forest.rootCount; root++) cellStart.push(points.push(...this.hullOf(root)) / forest.axes);
    const corners = new Int32Array(cellStart.at(-1)!).map((_, k) => k);
    this.roots = buildBoxTree({ points, cellStart, corners }, forest.axes);
  }

  /** The node, for coordinates relative to the forest's origin; nothing outside the mesh. It may be absent. A `likely` leaf is tried first. */
  find(point: Point, likely?: number): number | undefined {
    const { forest, reach } = this;
    if (likely !== undefined && this.distance(likely, point) <= reach) return likely;
    const nearest = (candidates: number[]): number => {
      // A curved cell is dear to ask, and the straight one most often tells.
      const straight = forest.isCurved
        ? candidates.find((node) => this.distanceFromStraight(node, point) === 0)
        : undefined;
      if (straight !== undefined && this.distance(straight, point) <= reach) return straight;
      const distances = candidates.map((node) => this.distance(node, point));
      return candidates[distances.indexOf(Math.min(...distances))];
    };
    const roots = cellsNear(this.roots, point, reach);
    if (roots.length === 0) return undefined;
    let node = nearest(roots);
    // A point on a curved wall is found however well the map follows that, and so is one in the straight cell.
    const isInside = this.distance(node, point) <= reach + this.bulgeOf(node);
    if (!isInside && this.distanceFromStraight(node, point) > reach) return undefined;
    for (let first; (first = forest.nodes.firstChild.get(node)) >= 0;)
      node = nearest(Array.from({ length: forest.nodes.children.get(node) }, (_, k) => first + k));
    return node;
  }

  /** The leaves whose bounding boxes meet a box. */
  leavesIn(low: Point, high: Point): number[] {
    const { forest } = this;
    const { axes, nodes } = forest;
    const leaves: number[] = [];
    const visit = (node: number): void => {
      const corners = this.hullOf(node);
      const along = (axis: number): number[] => corners.filter((_, k) => k % axes === axis);
      if (low.some((end, axis) => Math.max(...along(axis)) < end || Math.min(...along(axis)) > high[axis])) return;
      const first = nodes.firstChild.get(node);
      if (first < 0) leaves.push(node);
      else for (let k = 0; k < nodes.children.get(node); k++) visit(first + k);
    };
    searchBoxTree(
      this.roots,
      (box) => low.every((end, axis) => box[axes + axis] >= end && box[axis] <= high[axis]),
      visit,
    );
    return leaves;
  }

  private bulgeOf(node: number): number {
    const { map } = this.geometry.cellOf(node);
    return map ? WALL_SHARE * Math.max(...map.offsets.map(Math.abs)) : 0;
  }

  /** Points whose box holds a node. */
  private hullOf(node: number): readonly number[] {
    const { geometry } = this;
    return geometry.isCurved(node) ? boxOf(curvedOf(geometry.cellOf(node))!).flat() : this.forest.cornersOf(node);
  }

  private distance(node: number, point: Point): number {
    const curved = this.geometry.isCurved(node) && curvedOf(this.geometry.cellOf(node));
    return curved ? distanceFromCurved(curved, point) : this.distanceFromStraight(node, point);
  }

  /** In 3D, how far the point is beyond the mean plane of any face. */
  private distanceFromStraight(node: number, point: Point): number {
    const { forest } = this;
    if (forest.dimension < 3) return distanceInPlane(forest.cornersOf(node), point);
    const corners = pointsOf(forest.cornersOf(node), forest.axes);
    const planes = forest.shapeOf(node).faces.map(
      (face) =>
        surfaceRule(
          face.map((k) => corners[k]),
          0,
        )[0],
    );
    return Math.max(0, ...planes.map((plane) => dot(minus(point, plane.point), plane.normal)));
  }
}
