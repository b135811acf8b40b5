import { type BoxTree, buildBoxTree, searchBoxTree } from '../geometry/box-tree.ts';
import { cross, dot, minus, norm, plus, type Point, times } from '../geometry/vectors.ts';
import { startsOf } from '../mesh-data.ts';
import type { Forest } from './forest.ts';
import { rootBoundaryFaces } from './root-boundary.ts';

/** The point of the boundary that is nearest to another, and the normal of its face. */
export interface Foot {
  point: Point;
  normal: Point;
}

function footOnSegment(point: Point, from: Point, to: Point): number[] {
  const along = minus(to, from);
  return plus(from, times(along, Math.min(1, Math.max(0, dot(minus(point, from), along) / dot(along, along)))));
}

function footOnTriangle(point: Point, corners: readonly Point[]): Point {
  const edges = corners.map((from, k) => [from, corners[(k + 1) % 3]]);
  const normal = cross(minus(corners[1], corners[0]), minus(corners[2], corners[0]));
  const passed = edges.filter(([from, to]) => dot(cross(minus(to, from), minus(point, from)), normal) < 0);
  if (passed.length > 0)
    return nearestOf(
      point,
      passed.map(([from, to]) => footOnSegment(point, from, to)),
    );
  return minus(point, times(normal, dot(minus(point, corners[0]), normal) / dot(normal, normal)));
}

const nearestOf = (point: Point, others: readonly Point[]): Point =>
  others.reduce((best, other) => (norm(minus(other, point)) < norm(minus(best, point)) ? other : best));

/** A quadrangle counts as two triangles. */
function footOnFace(point: Point, corners: readonly Point[]): Point {
  if (corners.length === 2) return footOnSegment(point, corners[0], corners[1]);
  return nearestOf(
    point,
    corners.slice(2).map((last, k) => footOnTriangle(point, [corners[0], corners[k + 1], last])),
  );
}

/** Finds feet on the straight faces of the roots. Points are relative to the forest's origin. */
export class BoundaryFeet {
  /** Each with a ball that holds it. */
  private readonly faces: { corners: Point[]; normal: Point; middle: Point; radius: number }[];
  private readonly tree?: BoxTree;
  /** A length at which to start looking: that of the smallest face. */
  private readonly least: number;

  constructor(forest: Forest) {
    const origin = [...forest.numbers.origin];
    this.faces = rootBoundaryFaces(forest).map(({ corners, normal, middle }) => ({
      corners: corners.map((corner) => minus(corner, origin)),
      normal,
      middle: minus(middle, origin),
      radius: Math.max(...corners.map((corner) => norm(minus(corner, middle)))),
    }));
    this.least = this.faces.reduce((least, { radius }) => Math.min(least, radius), Infinity);
    const points = this.faces.flatMap(({ corners }) => corners);
    const cellStart = startsOf(this.faces.map(({ corners }) => corners));
    if (points.length > 0)
      this.tree = buildBoxTree({ points: points.flat(), cellStart, corners: [...points.keys()] }, forest.axes);
  }

  /** Among the faces whose normals it `accepts`, and no further off than `furthest`. */
  find(point: Point, furthest: number, accepts: (normal: Point) => boolean = () => true): Foot | undefined {
    for (let reach = this.least; this.tree; reach *= 8) {
      const foot = this.within(point, Math.min(reach, furthest), accepts);
      if (foot || reach >= furthest) return foot;
    }
    return undefined;
  }

  private within(point: Point, limit: number, accepts: (normal: Point) => boolean): Foot | undefined {
    const axes = point.length;
    let [best, reach]: [Foot | undefined, number] = [undefined, limit];
    const meets = (box: Float64Array): boolean => {
      let squared = 0;
      for (let axis = 0; axis < axes; axis++)
        squared += Math.max(0, box[axis] - point[axis], point[axis] - box[axes + axis]) ** 2;
      return squared <= reach * reach;
    };
    searchBoxTree(this.tree!, meets, (face) => {
      const { corners, normal, middle, radius } = this.faces[face];
      let squared = 0;
      for (let axis = 0; axis < axes; axis++) squared += (point[axis] - middle[axis]) ** 2;
      if (squared > (reach + radius) ** 2 || !accepts(normal)) return;
      const foot = footOnFace(point, corners);
      const distance = norm(minus(foot, point));
      if (distance < reach) [best, reach] = [{ point: foot, normal }, distance];
    });
    return best;
  }
}
