import { FRAME, intoFrame, writeFrame } from '../../mesh/frame.ts';
import type { Neighbourhood } from '../../mesh/neighbourhood.ts';
import { cellRule } from '../../mesh/quadrature.ts';
import { Moments, monomials, termCount } from './basis.ts';
import { invertDeficient, invertInPlace } from './least-squares.ts';
import {
  CENTRAL,
  CENTRAL_COUNT,
  type FitPlan,
  HAS_WEAK,
  MEANS,
  MEMBERS,
  NEAR,
  OperatorDraft,
  OUTLINE,
  OUTLINE_CORNERS,
  REDUCED,
  RULE,
  RULE_END,
  RULE_GROUP,
  rungHeader,
  SECTOR_INTS,
  SECTOR_WEIGHTS,
} from './operator.ts';
import type { Patch } from './patch.ts';

/** Distances this close count as equal, so that a stencil takes all of a symmetric set of cells or none. */
const TIE = 1 + 1e-6;
/** Limits on `hold` and `gain` (see `judge`), found by running disturbed uniform flows on many meshes. */
const LEAST_HOLD = 0.2;
const anchoredGain = (dimension: number, degree: number): number => (degree > 2 ? 1.5 : dimension === 1 ? Infinity : 3);
const looseGain = (degree: number): number => 2 * degree;
const SECTOR_GAIN = 1000;
/** By degree, how many times the usual count of cells a one-sided stencil needs to be stable at a wall. */
const WIDENING = [1, 1, 1.25, 1.25, 2, 3];
/** Rings that a neighbourhood may grow by when the usual ones give a poor fit. */
const EXTRA_RINGS = 6;

function stencilSize(dimension: number, degree: number): number {
  return dimension === 1 ? degree : ([0, 3, 7][degree] ?? 2 * (termCount(2, degree) - 1));
}

/** Chooses a cell's stencils from its neighbourhood and fits them, in the cell's frame. */
export class Fitter {
  readonly draft = new OperatorDraft();
  /** The members of the neighbourhood that the operator uses, in its order. */
  readonly chosen: number[] = [];

  private readonly plan: FitPlan;
  private readonly around: Neighbourhood;
  private readonly patch: Patch;
  private readonly moments: Moments;
  private readonly terms: number;
  private readonly frame = new Float64Array(FRAME);
  private readonly values: Float64Array;
  /** All other members, ring by ring and from the second ring on by distance. */
  private readonly order: number[] = [];
  /** Per member: its ring, and x, y, squared distance and row weight of its centroid. */
  private readonly rings: number[] = [];
  private centres = new Float64Array(0);
  private readonly hasMeans: boolean[] = [];
  private means = new Float64Array(0);
  private matrix = new Float64Array(0);
  private rows = 0;

  constructor(plan: FitPlan, around: Neighbourhood, patch: Patch) {
    this.plan = plan;
    this.around = around;
    this.patch = patch;
    const degree = Math.max(1, plan.rungs[0].degree);
    this.moments = new Moments(plan.dimension, degree, plan.axisymmetric);
    this.terms = termCount(plan.dimension, degree) - 1;
    this.values = new Float64Array(this.terms + 1);
  }

  /** Gathers whole rings round a leaf until `tryFit` is content, which at the last try it must be. */
  search(node: number, tryFit: (isLastTry: boolean) => boolean): void {
    const { around } = this;
    around.start(node);
    const wanted = this.neighboursWanted(around.corners);
    while (around.count <= wanted && around.grow());
    let isContent = tryFit(false);
    for (let extra = 1; !isContent; extra++) isContent = tryFit(!around.grow() || extra === EXTRA_RINGS);
  }

  private neighboursWanted(corners: number): number {
    const { dimension, rungs } = this.plan;
    let most = 0;
    for (const { degree, sectors } of rungs) {
      const stencils = sectors !== 'directional' ? 1 : dimension === 1 ? 2 : 1.05 * Math.min(corners, 4);
      most = Math.max(
        most,
        stencils * (sectors === 'directional' ? this.sectorSize(degree) : stencilSize(dimension, degree)),
      );
    }
    return most;
  }

  /** Fills the draft from the patch. Unless `isLastTry`, it gives false where a wider neighbourhood would fit better. */
  fit(isLastTry: boolean): boolean {
    const { draft, plan, chosen } = this;
    this.measure();
    draft.start(plan.rungs.length);
    chosen.length = 0;
    const near = this.around.ringEnds[1] - 1;
    for (let k = 0; k < near; k++) chosen.push(this.order[k]);
    draft.ints[NEAR] = near;
    draft.point(MEANS);
    this.meansOf(0);
    draft.push(this.means.subarray(0, this.terms));
    for (let rung = 0; rung < plan.rungs.length; rung++) if (!this.addCentral(rung, isLastTry)) return false;
    plan.rungs.forEach(({ sectors }, rung) => sectors !== 'none' && this.addSectors(rung));
    const outline = this.patch.xy.subarray(0, 2 * this.patch.starts[1]);
    if (plan.needsOutline) {
      draft.point(OUTLINE);
      draft.ints[OUTLINE_CORNERS] = outline.length / 2;
      draft.push(outline);
    }
    if (plan.ruleDegree > 0) this.addRule(outline);
    draft.ints[MEMBERS] = chosen.length;
    return true;
  }

  private measure(): void {
    const { around, frame, order, rings, terms } = this;
    const { xy, starts, height } = this.patch;
    writeFrame(xy, 0, starts[1], frame, 0);
    intoFrame(frame, 0, xy, 0, starts[around.count]);
    this.moments.weighByRadius(frame, 0, height);
    if (this.centres.length < 4 * around.count) {
      this.centres = new Float64Array(8 * around.count);
      this.means = new Float64Array(2 * around.count * terms);
      this.matrix = new Float64Array(2 * around.count * terms);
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

  private meansOf(member: number): number {
    const { xy, starts } = this.patch;
    if (!this.hasMeans[member])
      this.moments.means(xy, starts[member], starts[member + 1], this.means, member * this.terms);
    this.hasMeans[member] = true;
    return member * this.terms;
  }

  /** The first `wanted` of some members in order, and those that tie with the last. */
  private countWithTies(members: readonly number[], wanted: number): number {
    const { rings, centres } = this;
    let count = Math.min(Math.ceil(wanted), members.length);
    const last = members[count - 1];
    const ties = (member: number): boolean =>
      rings[member] === rings[last] &&
      (rings[last] === 1 || this.plan.dimension === 1 || centres[4 * member + 2] <= TIE * centres[4 * last + 2]);
    while (count < members.length && ties(members[count])) count++;
    return count;
  }

  /**
   * Leaves the weights in `matrix`, by coefficient and then row, and gives false if the columns are dependent. An
   * `anchored` fit passes through the cell's mean. Any other takes it as one more row, and is shifted to it afterwards:
   * as exact for polynomials, less sharp, and far less ready to overshoot.
   */
  private solve(
    members: readonly number[],
    count: number,
    degree: number,
    isAnchored: boolean,
    allowsDeficient = false,
  ): boolean {
    const { matrix, means, centres } = this;
    const { dimension } = this.plan;
    const columns = termCount(dimension, degree) - 1;
    const rows = (this.rows = isAnchored ? count : count + 1);
    let total = 0,
      heaviest = 0;
    const weightOf = (member: number): number =>
      isAnchored ? centres[4 * member + 3] : Math.sqrt(centres[4 * member + 3]);
    for (let j = 0; j < count; j++) {
      const row = this.meansOf(members[j]),
        weight = weightOf(members[j]);
      for (let k = 0; k < columns; k++) matrix[k * rows + j] = weight * (means[row + k] - means[k]);
      total += weight * weight;
      heaviest = Math.max(heaviest, weight);
    }
    if (count === 0 || columns === 0) return allowsDeficient || columns === 0;
    const own = heaviest / 2;
    for (let k = 0; !isAnchored && k < columns; k++) {
      // The free constant is eliminated by taking each column's weighted mean off it.
      let mean = 0;
      for (let j = 0; j < count; j++) mean += weightOf(members[j]) * matrix[k * rows + j];
      mean /= total + own * own;
      for (let j = 0; j < count; j++) matrix[k * rows + j] -= weightOf(members[j]) * mean;
      matrix[k * rows + count] = -own * mean;
    }
    if (allowsDeficient) invertDeficient(matrix, rows, dimension, degree);
    else if (count < columns || !invertInPlace(matrix, rows, columns)) return false;
    for (let j = 0; j < count; j++) {
      const weight = weightOf(members[j]);
      for (let k = 0; k < columns; k++) matrix[k * rows + j] *= weight;
    }
    return true;
  }

  /**
   * Judges the solved fit at the middles of the cell's sides. `gain` is the most that unit changes in the members can
   * move its value there. `hold` is the least weight of the cell's own mean in that value: if it is not positive, a
   * cell that gains also lets less flow out.
   */
  private judge(count: number, degree: number): { gain: number; hold: number } {
    const { matrix, means, values, rows } = this;
    const { dimension } = this.plan;
    const { xy, starts } = this.patch;
    const columns = termCount(dimension, degree) - 1;
    let gain = 0,
      hold = 1;
    for (let corner = 0; corner < starts[1]; corner++) {
      const next = dimension === 1 ? corner : (corner + 1) % starts[1];
      monomials(
        dimension,
        degree,
        (xy[2 * corner] + xy[2 * next]) / 2,
        (xy[2 * corner + 1] + xy[2 * next + 1]) / 2,
        1,
        values,
      );
      for (let k = 0; k < columns; k++) values[k + 1] -= means[k];
      let size = 0,
        sum = 0;
      for (let j = 0; j < count; j++) {
        let response = 0;
        for (let k = 0; k < columns; k++) response += values[k + 1] * matrix[k * rows + j];
        size += Math.abs(response);
        sum += response;
      }
      gain = Math.max(gain, size);
      hold = Math.min(hold, 1 - sum);
    }
    return { gain, hold };
  }

  /** Appends the solved weights by member and then coefficient, with zeros above the degree that was solved for. */
  private keepWeights(count: number, solvedDegree: number, degree: number): void {
    const solved = termCount(this.plan.dimension, solvedDegree) - 1,
      columns = termCount(this.plan.dimension, degree) - 1;
    const at = this.draft.extend(count * columns);
    const { reals } = this.draft;
    for (let j = 0; j < count; j++) {
      for (let k = 0; k < columns; k++) reals[at + j * columns + k] = k < solved ? this.matrix[k * this.rows + j] : 0;
    }
  }

  private addCentral(rung: number, isLastTry: boolean): boolean {
    const { draft, order, plan } = this;
    const { degree } = plan.rungs[rung];
    const header = rungHeader(rung);
    if (degree === 0) return true;
    if (degree === plan.rungs[rung - 1]?.degree) {
      draft.ints[header + CENTRAL_COUNT] = draft.ints[rungHeader(rung - 1) + CENTRAL_COUNT];
      draft.point(header + CENTRAL, draft.ints[rungHeader(rung - 1) + CENTRAL]);
      return true;
    }
    const choice = this.chooseCentral(degree, isLastTry);
    if (!choice) return false;
    const { count, degree: solvedDegree } = choice;
    draft.ints[header + CENTRAL_COUNT] = count;
    draft.point(header + CENTRAL);
    this.keepWeights(count, solvedDegree, degree);
    while (this.chosen.length < count) this.chosen.push(order[this.chosen.length]);
    return true;
  }

  /** Leaves the fit solved: the sharpest one that is stable, of the full degree if there is any. */
  private chooseCentral(degree: number, isLastTry: boolean): { count: number; degree: number } | undefined {
    const { order, draft } = this;
    const { dimension } = this.plan;
    const size = stencilSize(dimension, degree);
    let count = this.countWithTies(order, size);
    if (this.solve(order, count, degree, true)) {
      const { gain, hold } = this.judge(count, degree);
      if (hold >= LEAST_HOLD && gain <= anchoredGain(dimension, degree)) return { count, degree };
    }
    for (const widening of [WIDENING[degree], WIDENING[degree] + 1, WIDENING[degree] + 2]) {
      if (widening * size > order.length && !isLastTry) return undefined;
      count = this.countWithTies(order, widening * size);
      if (!this.solve(order, count, degree, false)) continue;
      const { gain, hold } = this.judge(count, degree);
      if (hold >= LEAST_HOLD && gain <= looseGain(degree)) return { count, degree };
    }
    draft.ints[REDUCED] = 1;
    for (let lower = degree; ; lower--) {
      for (const isAnchored of [true, false]) {
        count = this.countWithTies(order, isAnchored ? stencilSize(dimension, Math.max(1, lower)) : size);
        this.solve(order, count, lower, isAnchored, true);
        const { gain, hold } = this.judge(count, lower);
        if (hold >= LEAST_HOLD && gain <= looseGain(lower)) return { count, degree: lower };
      }
    }
  }

  private addSectors(rung: number): void {
    const { draft } = this;
    const { degree, sectors } = this.plan.rungs[rung];
    const header = rungHeader(rung);
    draft.ints[header + SECTOR_INTS] = 4 * draft.ints.length;
    draft.point(header + SECTOR_WEIGHTS);
    const counter = draft.ints.push(0) - 1;
    draft.ints[counter] = sectors === 'planes' ? this.addPlanes() : this.addDirectional(degree);
  }

  /**
   * A plane through the cells round each corner. At a boundary some cannot carry one, and give a line or the constant;
   * these are weak. A boundary cell with no weak sector gets the constant, for a jump next to it (Naumann et al. 2018).
   */
  private addPlanes(): number {
    const { draft, around } = this;
    const fullRank = draft.ints[REDUCED] ? this.addPlane(this.order, 0, draft.ints[NEAR], false) : this.plan.dimension;
    let sectors = 0;
    for (let at = 0; at < around.fanLength; at += around.fans[at] + 1, sectors++) {
      const size = around.fans[at];
      const isWeak = this.addPlane(around.fans, at + 1, size, true) < fullRank ? 1 : 0;
      draft.ints[HAS_WEAK] |= isWeak;
      draft.ints.push(size, isWeak);
      for (let k = 1; k <= size; k++) draft.ints.push(around.fans[at + k] - 1);
    }
    if (!around.hasBoundaryFace || draft.ints[HAS_WEAK] || fullRank < this.plan.dimension) return sectors;
    draft.ints[HAS_WEAK] = 1;
    draft.ints.push(0, 1);
    return sectors + 1;
  }

  /** Solves the normal equations of a plane, or of a line where the members lie nearly on one. Gives its rank. */
  private addPlane(members: readonly number[], from: number, size: number, keeps: boolean): number {
    const { means, centres, draft } = this;
    const { dimension } = this.plan;
    let xx = 0,
      xy = 0,
      yy = 0;
    for (let k = from; k < from + size; k++) {
      const row = this.meansOf(members[k]),
        weight = centres[4 * members[k] + 3] ** 2;
      const x = means[row] - means[0],
        y = dimension === 1 ? 0 : means[row + 1] - means[1];
      xx += weight * x * x;
      xy += weight * x * y;
      yy += weight * y * y;
    }
    const trace = xx + yy,
      determinant = xx * yy - xy * xy;
    const rank = size === 0 ? 0 : determinant > 1e-3 * trace * trace ? 2 : 1;
    const at = keeps ? draft.extend(size * dimension) : 0;
    for (let k = 0; keeps && k < size; k++) {
      const row = this.meansOf(members[from + k]),
        weight = centres[4 * members[from + k] + 3] ** 2;
      const x = weight * (means[row] - means[0]),
        y = dimension === 1 ? 0 : weight * (means[row + 1] - means[1]);
      draft.reals[at + dimension * k] = rank === 2 ? (yy * x - xy * y) / determinant : x / trace;
      if (dimension === 2) draft.reals[at + 2 * k + 1] = rank === 2 ? (xx * y - xy * x) / determinant : y / trace;
    }
    return rank;
  }

  private sectorSize(degree: number): number {
    return this.plan.dimension === 1 ? degree : 2 * (termCount(2, degree) - 1);
  }

  /** The nearest cells in the cone through each side, of 90 degrees at least. One that cannot be filled is dropped. */
  private addDirectional(degree: number): number {
    const { draft, centres, chosen } = this;
    const { xy, starts } = this.patch;
    const size = this.sectorSize(degree);
    let sectors = 0;
    for (let corner = 0; corner < starts[1]; corner++) {
      const next = this.plan.dimension === 1 ? corner : (corner + 1) % starts[1];
      const from = Math.atan2(xy[2 * corner + 1], xy[2 * corner]);
      const width = (Math.atan2(xy[2 * next + 1], xy[2 * next]) - from + 2 * Math.PI) % (2 * Math.PI);
      const [ax, ay] = [Math.cos(from + width / 2), Math.sin(from + width / 2)];
      const opening = Math.cos(Math.max(width, Math.PI / 2) / 2) - 1e-6;
      const inCone = this.order.filter(
        (m) => centres[4 * m] * ax + centres[4 * m + 1] * ay >= opening * Math.sqrt(centres[4 * m + 2]),
      );
      const count = this.countWithTies(inCone, size);
      if (count < 0.75 * size || !this.solve(inCone, count, degree, true)) continue;
      if (!(this.judge(count, degree).gain <= SECTOR_GAIN)) continue;
      this.keepWeights(count, degree, degree);
      draft.ints.push(count, 0);
      for (const member of inCone.slice(0, count)) {
        const place = chosen.indexOf(member);
        draft.ints.push(place >= 0 ? place : chosen.push(member) - 1);
      }
      sectors++;
    }
    return sectors;
  }

  private addRule(outline: Float64Array): void {
    const { draft } = this;
    const rule = cellRule(this.plan.families[this.patch.type], outline, this.plan.ruleDegree);
    const { weight } = this.moments;
    const points = rule.length / 3;
    let total = 0;
    for (let k = 0; k < rule.length; k += 3) {
      if (weight) rule[k + 2] *= weight[0] + weight[1] * rule[k] + weight[2] * rule[k + 1];
      total += rule[k + 2];
    }
    draft.point(RULE);
    for (let first = 0; first < points; first += RULE_GROUP) {
      const at = draft.extend(3 * RULE_GROUP);
      for (let lane = 0; lane < RULE_GROUP; lane++) {
        const point = 3 * Math.min(first + lane, points - 1);
        draft.reals[at + lane] = rule[point];
        draft.reals[at + RULE_GROUP + lane] = rule[point + 1];
        draft.reals[at + 2 * RULE_GROUP + lane] = first + lane < points ? rule[point + 2] / total : 0;
      }
    }
    draft.point(RULE_END);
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
