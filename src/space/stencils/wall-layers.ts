// Along a bent wall, the next thin cell of a layer may lie thousands of cell heights off this one's plane. No polynomial
// in x, y and z follows a boundary layer round that. So the neighbours are fitted where they would lie if the wall were
// flat, as in the approximate mapping of Diskin and Thomas (2008). The cell itself stays as it is.
import { BoundaryFeet, type Foot } from '../../mesh/forest/boundary-feet.ts';
import type { Forest } from '../../mesh/forest/forest.ts';
import type { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { applied, type LocalFrame } from '../../mesh/geometry/local-frame.ts';
import { dot, minus, norm, plus, type Point, pointAt, pointsOf, times } from '../../mesh/geometry/vectors.ts';
import type { Patch } from './patch.ts';

/** The cosine of the largest angle between a cell and a face that it may follow. */
const PARALLEL = 0.5;
/** A wall is bent if it leaves its plane by this share of a root cell's height, just beyond that cell's ends. */
const BENT = 0.05;
/** Cells follow a wall unless taking out its bend spreads them over this many times the mean square height. */
const MOST_SPREAD = 1.25;
/** A cell follows no wall that is further off than this many times its radius. */
const FURTHEST = 4;
/** The roots of neighbouring layers differ in height by less than this factor. */
const LIKE = 2.5;
const MOST_REMEMBERED = 1 << 16;

/** The wall under a thin cell. */
export interface WallBelow extends Foot {
  isParallel(normal: Point): boolean;
  /** How far from it the cell's neighbours may lie. */
  reach: number;
}

const riseTo = (point: Point, wall: Foot): number => dot(minus(point, wall.point), wall.normal);

export class WallLayers {
  private readonly forest: Forest;
  private readonly around: Neighbourhood;
  private readonly patch: Patch;
  private boundaryFeet?: BoundaryFeet;
  /** By vertex. One that has been used again since lies elsewhere. */
  private readonly known = new Map<number, { place: Point; foot?: Foot }>();

  constructor(around: Neighbourhood, patch: Patch) {
    this.forest = around.forest;
    this.around = around;
    this.patch = patch;
  }

  private get feet(): BoundaryFeet {
    return (this.boundaryFeet ??= new BoundaryFeet(this.forest));
  }

  /** Nothing unless the cell is thin, and the boundary that it lies along is bent. Its root decides that for all its parts. */
  bentWallBelow({ across }: LocalFrame): WallBelow | undefined {
    if (!across || !this.isAmongItsLike(across)) return undefined;
    const { forest, feet } = this;
    const [node] = this.around.nodes;
    const root = forest.rootOf(node);
    const [centre, matrix] = [forest.measures.centroid.read(root), forest.measures.matrix.read(root)];
    const arms = pointsOf(forest.cornersOf(root), forest.axes).map((corner) => minus(corner, centre));
    const reach = FURTHEST * Math.max(...arms.map(norm));
    const isParallel = (normal: Point): boolean => Math.abs(dot(normal, across)) > PARALLEL;
    const wall = feet.find(forest.measures.centroid.read(node), reach, isParallel);
    if (!wall) return undefined;
    const perHeight = norm(applied(matrix, wall.normal));
    const heightAt = (point: Point): number =>
      Math.abs(riseTo((feet.find(point, 2 * reach, isParallel) ?? wall).point, wall)) * perHeight;
    const isBent = arms.some((arm) => heightAt(plus(centre, times(arm, 3))) > BENT);
    return isBent ? { ...wall, isParallel, reach: 4 * reach } : undefined;
  }

  /** A sliver that a mesh generator has left is in no layer: some cell beside it is far higher. */
  private isAmongItsLike(across: Point): boolean {
    const { around, forest } = this;
    const perHeights = Array.from(around.nodes.subarray(0, around.layerEnds[1]), (node) =>
      norm(applied(forest.measures.matrix.read(forest.rootOf(node)), across)),
    );
    return forest.dimension < 3 || perHeights.every((own) => LIKE * own > perHeights[0]);
  }

  /** The corners of the patch, which is in the cell's `frame`, with the bend taken out; nothing if they do not follow it. */
  unbent(frame: LocalFrame, wall: WallBelow): Float64Array | undefined {
    const { forest, around, patch } = this;
    const [{ axes, corners }, { starts }] = [forest, patch];
    const upwards = applied([...frame.matrix], wall.normal);
    const xy = patch.xy.slice(0, axes * starts[around.count]);
    for (let member = 1; member < around.count; member++) {
      const first = forest.nodes.firstCorner.get(around.nodes[member]) - starts[member];
      for (let k = starts[member]; k < starts[member + 1]; k++) {
        const shift = around.shifts[member] + corners.shift.get(first + k);
        const foot = this.footOf(corners.vertex.get(first + k), wall.reach, (normal) =>
          wall.isParallel(forest.turned(normal, shift)),
        );
        if (!foot) return undefined;
        const rise = riseTo(forest.moved(foot.point, shift), wall);
        for (let axis = 0; axis < axes; axis++) xy[axes * k + axis] -= rise * upwards[axis];
      }
    }
    const spreadOf = (points: Float64Array): number => {
      let sum = 0;
      for (let k = 0; k < starts[around.layerEnds[1]]; k++) sum += dot(pointAt(points, axes, k), upwards) ** 2;
      return sum;
    };
    return spreadOf(xy) < MOST_SPREAD * spreadOf(patch.xy) ? xy : undefined;
  }

  private footOf(vertex: number, reach: number, accepts: (normal: Point) => boolean): Foot | undefined {
    const { known, feet } = this;
    const place = this.forest.points.read(vertex);
    if (known.size > MOST_REMEMBERED) known.clear();
    if (!known.get(vertex)?.place.every((value, axis) => value === place[axis]))
      known.set(vertex, { place, foot: feet.find(place, Infinity) });
    const { foot } = known.get(vertex)!;
    return foot && accepts(foot.normal) ? foot : feet.find(place, reach, accepts);
  }
}
