import { dot, meanOf, pointAt, unit } from '../../mesh/geometry/vectors.ts';
import { termCount } from './basis.ts';
import { safeInverse } from './least-squares.ts';
import type { Members } from './members.ts';
import type { FitPlan, OperatorDraft } from './operator.ts';
import type { StencilFit } from './stencil-fit.ts';

/** A directional stencil with a larger amplification is as good as singular. */
const SECTOR_AMPLIFICATION = 1000;

/**
 * The near cells of a solid beside finer ones crowd to that side. A plane through fewer than this many is so steep
 * that the weights never settle, so such a corner takes all the near cells.
 */
const LEAST_SOLID_FAN = 5;

/** The cells in a directional stencil. */
export function sectorSize(dimension: number, degree: number): number {
  return dimension === 1 ? degree : 2 * (termCount(dimension, degree) - 1);
}

/** Writes the one-sided fits of a cascade level into a draft, and adds to `chosen` the members that they need. */
export class Sectors {
  private readonly plan: FitPlan;
  private readonly members: Members;
  private readonly fit: StencilFit;
  private readonly draft: OperatorDraft;
  private readonly chosen: number[];

  constructor(members: Members, fit: StencilFit, draft: OperatorDraft, chosen: number[]) {
    this.plan = members.plan;
    this.members = members;
    this.fit = fit;
    this.draft = draft;
    this.chosen = chosen;
  }

  add(level: number): void {
    const { draft } = this;
    const { degree, sectors } = this.plan.cascade[level];
    draft.header.sectors[level] = draft.nextShort;
    draft.header.sectorWeights[level] = draft.realCount;
    const counter = draft.shorts.push(0) - 1;
    draft.shorts[counter] = sectors === 'planes' ? this.addPlanes() : this.addDirectional(degree);
  }

  /**
   * A plane through the cells round each corner. At a boundary some cannot carry one, and give a line or the constant;
   * these are deficient. A boundary cell with none such gets the constant, for a jump next to it (Naumann et al. 2018).
   */
  private addPlanes(): number {
    const { draft } = this;
    const { around } = this.members;
    const { header } = draft;
    const fullRank = header.isReduced[0]
      ? this.addPlane(this.members.order, header.near[0], false)
      : this.plan.dimension;
    const sectors = around.corners;
    const near = this.chosen.slice(0, header.near[0]);
    const isInSolid = this.members.span === 3 && !around.touchesBoundary;
    for (const atCorner of around.findFans(near)) {
      const isTooSmall =
        isInSolid && (atCorner.length < LEAST_SOLID_FAN || this.addPlane(atCorner, atCorner.length, false) < fullRank);
      const fan = isTooSmall ? near : atCorner;
      const size = fan.length;
      const isDeficient = this.addPlane(fan, size, true) < fullRank ? 1 : 0;
      header.hasDeficient[0] |= isDeficient;
      const padded = size > 0 ? Math.max(size, this.plan.fanSize ?? 0) : 0;
      draft.shorts.push(padded, isDeficient);
      for (let k = 1; k <= padded; k++) draft.shorts.push(this.chosen.indexOf(fan[Math.min(k, size) - 1]));
      const zeros = draft.extend((padded - size) * this.plan.dimension);
      draft.reals.fill(0, zeros, draft.realCount);
    }
    if (!around.hasBoundaryFace || header.hasDeficient[0] || fullRank < this.plan.dimension) return sectors;
    header.hasDeficient[0] = 1;
    draft.shorts.push(0, 1);
    return sectors + 1;
  }

  /** Solves the normal equations of a plane, or of a line where the members lie nearly on one. Gives its rank. */
  private addPlane(cells: readonly number[], size: number, keeps: boolean): number {
    const { draft } = this;
    const { means, nearness } = this.members;
    const { dimension } = this.plan;
    if (dimension === 3) return this.addSolidPlane(cells, size, keeps);
    let xx = 0,
      xy = 0,
      yy = 0;
    for (let k = 0; k < size; k++) {
      const row = this.members.meansOf(cells[k]),
        weight = nearness[cells[k]] ** 2;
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
      const row = this.members.meansOf(cells[k]),
        weight = nearness[cells[k]] ** 2;
      const x = weight * (means[row] - means[0]),
        y = dimension === 1 ? 0 : weight * (means[row + 1] - means[1]);
      draft.reals[at + dimension * k] = rank === 2 ? (yy * x - xy * y) / determinant : x / trace;
      if (dimension === 2) draft.reals[at + 2 * k + 1] = rank === 2 ? (xx * y - xy * x) / determinant : y / trace;
    }
    return rank;
  }

  private addSolidPlane(cells: readonly number[], size: number, keeps: boolean): number {
    const { draft, members } = this;
    const { means, nearness } = members;
    let xx = 0,
      xy = 0,
      xz = 0,
      yy = 0,
      yz = 0,
      zz = 0;
    const at = draft.extend(3 * size);
    const { reals } = draft;
    for (let k = 0; k < size; k++) {
      const row = members.meansOf(cells[k]),
        weight = nearness[cells[k]] ** 2;
      const x = means[row] - means[0],
        y = means[row + 1] - means[1],
        z = means[row + 2] - means[2];
      xx += (reals[at + 3 * k] = weight * x) * x;
      yy += (reals[at + 3 * k + 1] = weight * y) * y;
      zz += (reals[at + 3 * k + 2] = weight * z) * z;
      xy += weight * x * y;
      xz += weight * x * z;
      yz += weight * y * z;
    }
    const { inverse, nullSpace } = safeInverse([xx, xy, xz, xy, yy, yz, xz, yz, zz]);
    for (let k = at; k < at + 3 * size; k += 3) {
      const x = reals[k],
        y = reals[k + 1],
        z = reals[k + 2];
      for (let i = 0; i < 3; i++) reals[k + i] = inverse[3 * i] * x + inverse[3 * i + 1] * y + inverse[3 * i + 2] * z;
    }
    if (!keeps) draft.realCount = at;
    return 3 - nullSpace.length;
  }

  /** The nearest cells in the cone through each face, of 90 degrees at least. One that cannot be filled is dropped. */
  private addDirectional(degree: number): number {
    const { draft, chosen, fit } = this;
    const { centres, squares, axes } = this.members;
    const size = sectorSize(this.plan.dimension, degree);
    const form = { weighting: this.plan.weighting, isAnchored: true };
    let sectors = 0;
    for (const face of this.members.shapeOf(0).faces) {
      const corners = this.members.cornersOf(0, face).map(unit);
      const axis = unit(meanOf(corners));
      const opening = Math.min(Math.SQRT1_2, ...corners.map((corner) => dot(corner, axis))) - 1e-6;
      const inCone = this.members.order.filter(
        (m) => dot(pointAt(centres, axes, m), axis) >= opening * Math.sqrt(squares[m]),
      );
      const count = this.members.countWithTies(inCone, size);
      if (count < 0.75 * size || !fit.solve(inCone, count, degree, form)) continue;
      if (!(fit.judge(count, degree).amplification <= SECTOR_AMPLIFICATION)) continue;
      fit.keepWeights(draft, count, degree, degree);
      draft.shorts.push(count, 0);
      for (const member of inCone.slice(0, count)) {
        const place = chosen.indexOf(member);
        draft.shorts.push(place >= 0 ? place : chosen.push(member) - 1);
      }
      sectors++;
    }
    return sectors;
  }
}
