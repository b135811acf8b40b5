import type { Neighbourhood } from '../../mesh/neighbourhood.ts';
import { cellRule } from '../../mesh/quadrature.ts';
import { chooseCentral, stencilSize } from './central.ts';
import { Members } from './members.ts';
import {
  CENTRAL,
  CENTRAL_COUNT,
  type FitPlan,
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
} from './operator.ts';
import type { Patch } from './patch.ts';
import { Sectors, sectorSize } from './sectors.ts';
import { StencilFit } from './stencil-fit.ts';

/** Rings that a neighbourhood may grow by when the usual ones give a poor fit. */
const EXTRA_RINGS = 6;

/** Chooses a cell's stencils from its neighbourhood and fits them, in the cell's frame. */
export class Fitter {
  readonly draft = new OperatorDraft();
  /** The members of the neighbourhood that the operator uses, in its order. */
  readonly chosen: number[] = [];

  private readonly plan: FitPlan;
  private readonly around: Neighbourhood;
  private readonly patch: Patch;
  private readonly members: Members;
  private readonly stencil: StencilFit;
  private readonly sectors: Sectors;

  constructor(plan: FitPlan, around: Neighbourhood, patch: Patch) {
    this.plan = plan;
    this.around = around;
    this.patch = patch;
    this.members = new Members(plan, around, patch);
    this.stencil = new StencilFit(this.members);
    this.sectors = new Sectors(this.members, this.stencil, this.draft, this.chosen);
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
        stencils * (sectors === 'directional' ? sectorSize(dimension, degree) : stencilSize(dimension, degree)),
      );
    }
    return most;
  }

  /** Fills the draft from the patch. Unless `isLastTry`, it gives false where a wider neighbourhood would fit better. */
  fit(isLastTry: boolean): boolean {
    const { draft, plan, chosen, members } = this;
    members.measure();
    draft.start(plan.rungs.length);
    chosen.length = 0;
    const near = this.around.ringEnds[1] - 1;
    for (let k = 0; k < near; k++) chosen.push(members.order[k]);
    draft.ints[NEAR] = near;
    draft.point(MEANS);
    members.meansOf(0);
    draft.push(members.means.subarray(0, members.terms));
    for (let rung = 0; rung < plan.rungs.length; rung++) if (!this.addCentral(rung, isLastTry)) return false;
    plan.rungs.forEach(({ sectors }, rung) => sectors !== 'none' && this.sectors.add(rung));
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

  private addCentral(rung: number, isLastTry: boolean): boolean {
    const { draft, plan, members } = this;
    const { degree } = plan.rungs[rung];
    const header = rungHeader(rung);
    if (degree === 0) return true;
    if (degree === plan.rungs[rung - 1]?.degree) {
      draft.ints[header + CENTRAL_COUNT] = draft.ints[rungHeader(rung - 1) + CENTRAL_COUNT];
      draft.point(header + CENTRAL, draft.ints[rungHeader(rung - 1) + CENTRAL]);
      return true;
    }
    const choice = chooseCentral(members, this.stencil, degree, isLastTry);
    if (!choice) return false;
    const { count, degree: solvedDegree } = choice;
    if (choice.isReduced) draft.ints[REDUCED] = 1;
    draft.ints[header + CENTRAL_COUNT] = count;
    draft.point(header + CENTRAL);
    this.stencil.keepWeights(draft, count, solvedDegree, degree);
    while (this.chosen.length < count) this.chosen.push(members.order[this.chosen.length]);
    return true;
  }

  private addRule(outline: Float64Array): void {
    const { draft } = this;
    const rule = cellRule(this.plan.families[this.patch.type], outline, this.plan.ruleDegree);
    const { weight } = this.members.moments;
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
