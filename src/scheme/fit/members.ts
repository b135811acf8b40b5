import { FRAME, intoFrame, writeFrame } from '../../mesh/frame.ts';
import type { Neighbourhood } from '../../mesh/neighbourhood.ts';
import { Moments, termCount } from './basis.ts';
import type { FitPlan } from './operator.ts';
import type { Patch } from './patch.ts';

/** Distances this close count as equal, so that a stencil takes all of a symmetric set of cells or none. */
const TIE = 1 + 1e-6;

/** The members of a neighbourhood as the cell, which is member 0, sees them in its frame. */
export class Members {
  readonly plan: FitPlan;
  readonly around: Neighbourhood;
  readonly patch: Patch;
  readonly moments: Moments;
  /** The monomials but the constant. */
  readonly terms: number;
  /** All other members, ring by ring and from the second ring on by distance. */
  readonly order: number[] = [];
  /** Per member: x, y, squared distance and row weight of its centroid. */
  centres = new Float64Array(0);
  /** Per member that `meansOf` was asked for: its mean of each term. */
  means = new Float64Array(0);

  private readonly frame = new Float64Array(FRAME);
  private readonly rings: number[] = [];
  private readonly hasMeans: boolean[] = [];

  constructor(plan: FitPlan, around: Neighbourhood, patch: Patch) {
    this.plan = plan;
    this.around = around;
    this.patch = patch;
    const degree = Math.max(1, plan.rungs[0].degree);
    this.moments = new Moments(plan.dimension, degree, plan.axisymmetric);
    this.terms = termCount(plan.dimension, degree) - 1;
  }

  /** Takes the patch into the cell's frame, and puts its members in order. */
  measure(): void {
    const { around, frame, order, rings, terms } = this;
    const { xy, starts, height } = this.patch;
    writeFrame(xy, 0, starts[1], frame, 0);
    intoFrame(frame, 0, xy, 0, starts[around.count]);
    this.moments.weighByRadius(frame, 0, height);
    if (this.centres.length < 4 * around.count) {
      this.centres = new Float64Array(8 * around.count);
      this.means = new Float64Array(2 * around.count * terms);
    }
    const { centres } = this;
    order.length = 0;
    for (let member = 0, ring = 0; member < around.count; member++) {
      if (member >= around.ringEnds[ring]) ring++;
      rings[member] = ring;
      this.hasMeans[member] = false;
      writeCentroid(xy, starts[member], starts[member + 1], centres, 4 * member);
      const squared = centres[4 * member] ** 2 + centres[4 * member + 1] ** 2;
      centres[4 * member + 2] = squared;
      centres[4 * member + 3] = this.plan.weighting === 2 ? 1 / squared : squared ** (-this.plan.weighting / 2);
      if (member === 0) continue;
      let place = order.push(member) - 1;
      for (; ring > 1 && rings[order[place - 1]] === ring && centres[4 * order[place - 1] + 2] > squared; place--) {
        order[place] = order[place - 1];
      }
      order[place] = member;
    }
  }

  /** Where a member's means start. */
  meansOf(member: number): number {
    const { xy, starts } = this.patch;
    if (!this.hasMeans[member])
      this.moments.means(xy, starts[member], starts[member + 1], this.means, member * this.terms);
    this.hasMeans[member] = true;
    return member * this.terms;
  }

  /** The first `wanted` of some members in order, and those that tie with the last. */
  countWithTies(members: readonly number[], wanted: number): number {
    const { rings, centres } = this;
    let count = Math.min(Math.ceil(wanted), members.length);
    const last = members[count - 1];
    const ties = (member: number): boolean =>
      rings[member] === rings[last] &&
      (rings[last] === 1 || this.plan.dimension === 1 || centres[4 * member + 2] <= TIE * centres[4 * last + 2]);
    while (count < members.length && ties(members[count])) count++;
    return count;
  }
}

function writeCentroid(xy: Float64Array, from: number, to: number, out: Float64Array, at: number): void {
  const x0 = xy[2 * from],
    y0 = xy[2 * from + 1];
  let area = 0,
    x = 0,
    y = 0;
  for (let k = 2 * from + 2; k + 2 < 2 * to; k += 2) {
    const piece = (xy[k] - x0) * (xy[k + 3] - y0) - (xy[k + 1] - y0) * (xy[k + 2] - x0);
    area += piece;
    x += piece * (x0 + xy[k] + xy[k + 2]);
    y += piece * (y0 + xy[k + 1] + xy[k + 3]);
  }
  out[at] = to - from === 2 ? (x0 + xy[2 * from + 2]) / 2 : x / (3 * area);
  out[at + 1] = to - from === 2 ? 0 : y / (3 * area);
}
