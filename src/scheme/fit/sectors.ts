import { termCount } from './basis.ts';
import type { Members } from './members.ts';
import {
  type FitPlan,
  HAS_WEAK,
  NEAR,
  type OperatorDraft,
  REDUCED,
  rungHeader,
  SECTOR_INTS,
  SECTOR_WEIGHTS,
} from './operator.ts';
import type { StencilFit } from './stencil-fit.ts';

/** A directional stencil with a larger gain is as good as singular. */
const SECTOR_GAIN = 1000;

/** The cells in a directional stencil. */
export function sectorSize(dimension: number, degree: number): number {
  return dimension === 1 ? degree : 2 * (termCount(2, degree) - 1);
}

/** Writes the one-sided fits of a rung into a draft, and adds to `chosen` the members that they need. */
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

  add(rung: number): void {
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
    const { draft } = this;
    const { around } = this.members;
    const fullRank = draft.ints[REDUCED]
      ? this.addPlane(this.members.order, 0, draft.ints[NEAR], false)
      : this.plan.dimension;
    let sectors = 0;
    for (let at = 0; at < around.fanLength; at += around.fans[at] + 1, sectors++) {
      const size = around.fans[at];
      const isWeak = this.addPlane(around.fans, at + 1, size, true) < fullRank ? 1 : 0;
      draft.ints[HAS_WEAK] |= isWeak;
      const padded = size > 0 ? Math.max(size, this.plan.fanSize ?? 0) : 0;
      draft.ints.push(padded, isWeak);
      for (let k = 1; k <= padded; k++) draft.ints.push(around.fans[at + Math.min(k, size)] - 1);
      const zeros = draft.extend((padded - size) * this.plan.dimension);
      draft.reals.fill(0, zeros, draft.realCount);
    }
    if (!around.hasBoundaryFace || draft.ints[HAS_WEAK] || fullRank < this.plan.dimension) return sectors;
    draft.ints[HAS_WEAK] = 1;
    draft.ints.push(0, 1);
    return sectors + 1;
  }

  /** Solves the normal equations of a plane, or of a line where the members lie nearly on one. Gives its rank. */
  private addPlane(cells: readonly number[], from: number, size: number, keeps: boolean): number {
    const { draft } = this;
    const { means, centres } = this.members;
    const { dimension } = this.plan;
    let xx = 0,
      xy = 0,
      yy = 0;
    for (let k = from; k < from + size; k++) {
      const row = this.members.meansOf(cells[k]),
        weight = centres[4 * cells[k] + 3] ** 2;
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
      const row = this.members.meansOf(cells[from + k]),
        weight = centres[4 * cells[from + k] + 3] ** 2;
      const x = weight * (means[row] - means[0]),
        y = dimension === 1 ? 0 : weight * (means[row + 1] - means[1]);
      draft.reals[at + dimension * k] = rank === 2 ? (yy * x - xy * y) / determinant : x / trace;
      if (dimension === 2) draft.reals[at + 2 * k + 1] = rank === 2 ? (xx * y - xy * x) / determinant : y / trace;
    }
    return rank;
  }

  /** The nearest cells in the cone through each side, of 90 degrees at least. One that cannot be filled is dropped. */
  private addDirectional(degree: number): number {
    const { draft, chosen, fit } = this;
    const { centres } = this.members;
    const { xy, starts } = this.members.patch;
    const size = sectorSize(this.plan.dimension, degree);
    let sectors = 0;
    for (let corner = 0; corner < starts[1]; corner++) {
      const next = this.plan.dimension === 1 ? corner : (corner + 1) % starts[1];
      const from = Math.atan2(xy[2 * corner + 1], xy[2 * corner]);
      const width = (Math.atan2(xy[2 * next + 1], xy[2 * next]) - from + 2 * Math.PI) % (2 * Math.PI);
      const [ax, ay] = [Math.cos(from + width / 2), Math.sin(from + width / 2)];
      const opening = Math.cos(Math.max(width, Math.PI / 2) / 2) - 1e-6;
      const inCone = this.members.order.filter(
        (m) => centres[4 * m] * ax + centres[4 * m + 1] * ay >= opening * Math.sqrt(centres[4 * m + 2]),
      );
      const count = this.members.countWithTies(inCone, size);
      if (count < 0.75 * size || !fit.solve(inCone, count, degree, true)) continue;
      if (!(fit.judge(count, degree).gain <= SECTOR_GAIN)) continue;
      fit.keepWeights(draft, count, degree, degree);
      draft.ints.push(count, 0);
      for (const member of inCone.slice(0, count)) {
        const place = chosen.indexOf(member);
        draft.ints.push(place >= 0 ? place : chosen.push(member) - 1);
      }
      sectors++;
    }
    return sectors;
  }
}
