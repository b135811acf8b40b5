import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import type { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { LocalFrame } from '../../mesh/geometry/local-frame.ts';
import { surfaceRule } from '../../mesh/geometry/quadrature.ts';
import { meanOf, pointAt, unit } from '../../mesh/geometry/vectors.ts';
import { axesOf } from '../../mesh/mesh-data.ts';
import { MAX_CORNERS, type Shape, shapeOf } from '../../mesh/shapes/shape.ts';
import { SOLIDS } from '../../mesh/shapes/solids.ts';
import { termCount } from './basis.ts';
import { CurvedMembers } from './curved-members.ts';
import { safeInverse } from './least-squares.ts';
import { type Moments, momentsOf } from './moments.ts';
import type { FitPlan } from './operator.ts';
import type { Patch } from './patch.ts';
import { WallLayers } from './wall-layers.ts';

/** Distances this close count as equal, so that a stencil takes all of a symmetric set of cells or none. */
const TIE = 1 + 1e-6;

/** distance^-weighting. */
export function rowWeight(squaredDistance: number, weighting: number): number {
  return weighting === 2 ? 1 / squaredDistance : squaredDistance ** (-weighting / 2);
}

/** A member's face on the boundary. Its corners and its middle are in the local frame. */
export interface BoundarySide {
  member: number;
  face: number;
  corners: number[][];
  middle: number[];
  /** The outward unit normal, along the mesh's own axes. */
  normal: number[];
  isCurved?: boolean;
}

/** The members of a neighbourhood as the cell, which is member 0, sees them in its local frame. */
export class Members {
  readonly plan: FitPlan;
  readonly around: Neighbourhood;
  readonly patch: Patch;
  readonly moments: Moments;
  /** The monomials but the constant. */
  readonly terms: number;
  /** All other members, layer by layer and from the second layer on by distance. In 3D all those count as the second. */
  readonly order: number[] = [];
  /** Per member: its centroid, the squared distance of that, and its row weight. */
  centres = new Float64Array(0);
  squares = new Float64Array(0);
  nearness = new Float64Array(0);
  /** Per member that `meansOf` was asked for: its mean of each term. */
  means = new Float64Array(0);
  /** Of the cell's own faces, in turn. */
  readonly middles = new Float64Array(3 * MAX_CORNERS);
  /** In a curved mesh. */
  readonly curved?: CurvedMembers;
  readonly axes: number;
  readonly frame: LocalFrame;
  /** Per member. */
  readonly layers: number[] = [];
  readonly sizes: number[] = [];
  /** In a 3D mesh that is one cell thick, the directions in the local frame in which the cell has no neighbours. */
  across: number[][] = [];
  /** The cell is thin, and lies along a bent wall. */
  isInBentLayer = false;

  private readonly hasMeans: boolean[] = [];
  private readonly wallLayers: WallLayers;
  /** The corners where they truly lie, if the patch has been unbent. */
  private bent?: Float64Array;

  constructor(plan: FitPlan, around: Neighbourhood, patch: Patch, geometry: ForestGeometry) {
    this.plan = plan;
    this.around = around;
    this.patch = patch;
    this.wallLayers = new WallLayers(around, patch);
    this.axes = axesOf(plan.dimension);
    this.frame = new LocalFrame(this.axes);
    const degree = Math.max(1, plan.cascade[0].degree);
    this.moments = momentsOf(plan.dimension, degree, plan.axisymmetric);
    this.terms = termCount(plan.dimension, degree) - 1;
    if (geometry.forest.isCurved) this.curved = new CurvedMembers(geometry, this);
  }

  shapeOf(member: number): Shape {
    return shapeOf(this.plan.dimension, this.patch.starts[member + 1] - this.patch.starts[member]);
  }

  /** The corners of one of a member's faces. */
  cornersOf(member: number, face: readonly number[], xy = this.patch.xy): number[][] {
    return face.map((corner) => pointAt(xy, this.axes, this.patch.starts[member] + corner));
  }

  /** Takes the patch into the cell's local frame, and puts its members in order. */
  measure(): void {
    const { around, frame, order, layers, terms, axes } = this;
    const { xy, starts, height } = this.patch;
    const { curved } = this;
    if (curved?.has(0)) curved.fitFrame();
    else if (axes === 2) frame.fitStraight(xy, starts[1]);
    else frame.fit({ type: SOLIDS[0], corners: pointAt(xy, axes * starts[1], 0) });
    frame.take(xy, starts[around.count]);
    this.moments.weighByRadius?.(frame, height);
    this.unbend();
    if (this.squares.length < around.count) {
      [this.centres, this.squares, this.nearness] = [axes, 1, 1].map(
        (length) => new Float64Array(2 * length * around.count),
      );
      this.means = new Float64Array(2 * around.count * terms);
    }
    const { centres, squares } = this;
    order.length = 0;
    for (let member = 0, layer = 0; member < around.count; member++) {
      if (member >= around.layerEnds[layer] && (axes === 2 || layer < 2)) layer++;
      layers[member] = layer;
      this.hasMeans[member] = false;
      this.sizes[member] = curved?.has(member)
        ? curved.measure(member, centres)
        : this.moments.centroid(xy, starts[member], starts[member + 1], centres, axes * member);
      let squared = 0;
      for (let axis = 0; axis < axes; axis++) squared += centres[axes * member + axis] ** 2;
      squares[member] = squared;
      this.nearness[member] = rowWeight(squared, this.plan.weighting);
      if (member === 0) continue;
      let place = order.push(member) - 1;
      for (; layer > 1 && layers[order[place - 1]] === layer && squares[order[place - 1]] > squared; place--) {
        order[place] = order[place - 1];
      }
      order[place] = member;
    }
    this.findMiddles();
    this.across = axes === 3 && around.hasBoundaryFace ? this.emptyDirections() : [];
  }

  /** A patch from a key serves cells of any aspect ratio. Curved cells that are not bowed follow their wall as they are. */
  private unbend(): void {
    const { around, curved, patch, wallLayers, frame } = this;
    const wall = this.plan.dimension > 1 && !patch.isFromKey ? wallLayers.bentWallBelow(frame) : undefined;
    const isStraight = wall && around.nodes.subarray(0, around.count).every((_, member) => !curved?.has(member));
    const flat = isStraight ? wallLayers.unbent(frame, wall) : undefined;
    const unbent = flat && this.keepsSizes(flat) ? flat : undefined;
    this.isInBentLayer = isStraight ? unbent !== undefined : wall !== undefined;
    this.bent = unbent && patch.xy.slice(0, unbent.length);
    if (unbent) patch.xy.set(unbent);
  }

  /** Taking out a bend only shears the cells of a layer. Others may be crushed. */
  private keepsSizes(moved: Float64Array): boolean {
    const [{ xy, starts }, centre] = [this.patch, new Float64Array(3)];
    for (let member = 1; member < this.around.count; member++) {
      const [before, after] = [xy, moved].map((points) =>
        this.moments.centroid(points, starts[member], starts[member + 1], centre, 0),
      );
      if (!(after > before / 4 && after < 4 * before)) return false;
    }
    return true;
  }

  private findMiddles(): void {
    const { middles, axes, curved } = this;
    const { xy } = this.patch;
    this.shapeOf(0).faces.forEach((face, k) => {
      if (curved?.has(0)) return middles.set(curved.sideOf(0, k).middle, axes * k);
      for (let axis = 0, at = axes * k; axis < axes; axis++, at++) {
        middles[at] = 0;
        for (const corner of face) middles[at] += xy[axes * corner + axis] / face.length;
      }
    });
  }

  /** The dimension that the centroids span. */
  get span(): number {
    return Math.max(1, this.plan.dimension - this.across.length);
  }

  private emptyDirections(): number[][] {
    const { centres, squares } = this;
    const scatter = Array.from({ length: 9 }, (_, k) =>
      this.order.reduce(
        (sum, m) => sum + (centres[3 * m + (k % 3)] * centres[3 * m + Math.floor(k / 3)]) / squares[m],
        0,
      ),
    );
    return safeInverse(scatter).nullSpace;
  }

  /** Where a member's means start. */
  meansOf(member: number): number {
    const { xy, starts } = this.patch;
    const at = member * this.terms;
    if (this.hasMeans[member]) return at;
    if (this.curved?.has(member)) this.means.set(this.curved.means(member), at);
    else this.moments.means(xy, starts[member], starts[member + 1], this.means, at);
    this.hasMeans[member] = true;
    return at;
  }

  boundarySides(members: readonly number[]): BoundarySide[] {
    const { around, axes } = this;
    const { matrix } = this.frame;
    const sides: BoundarySide[] = [];
    for (const member of members) {
      this.shapeOf(member).faces.forEach((own, k) => {
        const face = around.boundaryFace(member, k);
        if (face < 0) return;
        const corners = this.cornersOf(member, own);
        if (this.curved?.has(member))
          return void sides.push({ member, face, corners, ...this.curved.sideOf(member, k), isCurved: true });
        const inFrame =
          own.length === 1 ? [2 * k - 1, 0] : surfaceRule(this.cornersOf(member, own, this.bent), 0)[0].normal;
        // Normals go back by the transpose.
        const normal = unit(
          inFrame.map((_, axis) => inFrame.reduce((sum, part, row) => sum + part * matrix[axes * row + axis], 0)),
        );
        sides.push({ member, face, corners, middle: meanOf(corners), normal });
      });
    }
    return sides;
  }

  /** The first `wanted` of some members in order, and those that tie with the last. */
  countWithTies(members: readonly number[], wanted: number): number {
    const { layers, squares } = this;
    let count = Math.min(Math.ceil(wanted), members.length);
    const last = members[count - 1];
    const ties = (member: number): boolean =>
      layers[member] === layers[last] &&
      (layers[last] === 1 || this.plan.dimension === 1 || squares[member] <= TIE * squares[last]);
    while (count < members.length && ties(members[count])) count++;
    return count;
  }
}
