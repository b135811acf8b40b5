import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import type { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { ruleFamily, straightRule } from '../../mesh/geometry/quadrature.ts';
import { inverseMass, modesAt } from '../dg/mass-matrix.ts';
import { chooseCentral, countFor, stencilSize } from './central.ts';
import { CHANNEL_LAYERS, liesInChannel } from './channel.ts';
import { isSteeplyGraded } from './grading.ts';
import { Members } from './members.ts';
import { type FitPlan, type LevelFit, OperatorDraft, RULE_LANES } from './operator.ts';
import type { Patch } from './patch.ts';
import { Sectors, sectorSize } from './sectors.ts';
import { StencilFit } from './stencil-fit.ts';
import { addWalls } from './walls.ts';

/** Layers that a neighbourhood may grow by when the usual ones give a poor fit. */
const EXTRA_LAYERS = 6;

/** In 3D layers of faces are ragged, so the nearest cells are chosen from this many times as many. */
const SOLID_SURPLUS = 1.3;

/** Chooses a cell's stencils from its neighbourhood and fits them, in the cell's local frame. */
export class Fitter {
  readonly draft: OperatorDraft;
  /** The members of the neighbourhood that the operator uses, in its order. */
  readonly chosen: number[] = [];

  private readonly plan: FitPlan;
  private readonly around: Neighbourhood;
  private readonly patch: Patch;
  private readonly members: Members;
  private readonly stencil: StencilFit;
  private readonly sectors: Sectors;

  constructor(plan: FitPlan, around: Neighbourhood, patch: Patch, geometry: ForestGeometry) {
    this.plan = plan;
    this.draft = new OperatorDraft(plan.cascade.length);
    this.around = around;
    this.patch = patch;
    this.members = new Members(plan, around, patch, geometry);
    this.stencil = new StencilFit(this.members);
    this.sectors = new Sectors(this.members, this.stencil, this.draft, this.chosen);
  }

  /** Gathers whole layers round a leaf until `tryFit` is content, which at the last try it must be. */
  search(node: number, tryFit: (isLastTry: boolean) => boolean): void {
    const { around } = this;
    around.start(node);
    const wanted = this.neighboursWanted(around.corners);
    while (around.count <= wanted && around.grow());
    const looksAcross =
      this.plan.dimension < 3 && around.touchesBoundary && this.plan.cascade.some(({ fitsWalls }) => fitsWalls);
    while (looksAcross && around.layers < CHANNEL_LAYERS && around.grow());
    let isContent = tryFit(false);
    for (let extra = 1; !isContent; extra++) isContent = tryFit(!around.grow() || extra === EXTRA_LAYERS);
  }

  /** Whether a fit takes rows for walls. A parabola gains so little at each that only a narrow channel adds it up. */
  meetsWalls({ fitsWalls, degree }: LevelFit): boolean {
    const { around } = this;
    if (!fitsWalls) return false;
    return degree > 2
      ? around.reachesBoundary
      : around.touchesBoundary && this.plan.dimension === 2 && liesInChannel(around);
  }

  private neighboursWanted(corners: number): number {
    const { dimension, cascade } = this.plan;
    let most = 0;
    for (const { degree, sectors } of cascade) {
      const stencils = sectors !== 'directional' ? 1 : dimension === 1 ? 2 : 1.05 * Math.min(corners, 4);
      most = Math.max(
        most,
        stencils * (sectors === 'directional' ? sectorSize(dimension, degree) : stencilSize(dimension, degree)),
      );
    }
    return dimension === 3 ? SOLID_SURPLUS * most : most;
  }

  /** Fills the draft from the patch. Unless `isLastTry`, it gives false where a wider neighbourhood would fit better. */
  fit(isLastTry: boolean): boolean {
    const { draft, plan, chosen, members } = this;
    const { header } = draft;
    members.measure();
    draft.start();
    chosen.length = 0;
    const near = countFor(members, 0);
    for (let k = 0; k < near; k++) chosen.push(members.order[k]);
    header.near[0] = near;
    header.isInBentLayer[0] = Number(members.isInBentLayer);
    header.means[0] = draft.realCount;
    members.meansOf(0);
    if (plan.needsMeans) draft.push(members.means.subarray(0, members.terms));
    // What every stage reads comes first. Directional sectors add members, which must follow those of all central fits.
    for (const [level, { sectors }] of plan.cascade.entries()) {
      if (!this.addCentral(level, isLastTry)) return false;
      if (sectors === 'planes') this.sectors.add(level);
    }
    plan.cascade.forEach(({ sectors }, level) => sectors === 'directional' && this.sectors.add(level));
    const outline = this.patch.xy.subarray(0, members.axes * this.patch.starts[1]);
    if (plan.needsOutline) {
      header.outline[0] = draft.realCount;
      header.outlineCorners[0] = this.patch.starts[1];
      draft.push(outline);
    }
    if (plan.ruleDegree > 0) this.addRule(outline);
    header.members[0] = chosen.length;
    return true;
  }

  /**
   * Where a steady run fits a plane, whatever its order: see `isSteeplyGraded`. Without viscosity nothing ties a thin layer
   * to the next, and what a parabola gets wrong at a stagnation point makes a shear layer that never settles.
   */
  private keepsToPlane(): boolean {
    const { plan, members } = this;
    if (!plan.isSteady || this.patch.isFromKey) return false;
    return (members.isInBentLayer && !plan.isViscous) || isSteeplyGraded(members);
  }

  private addCentral(level: number, isLastTry: boolean): boolean {
    const { draft, plan, members } = this;
    const { degree } = plan.cascade[level];
    const { header } = draft;
    if (degree === 0) return true;
    if (degree === plan.cascade[level - 1]?.degree) {
      for (const part of [header.centralCount, header.central, header.walls, header.wallWeights])
        part[level] = part[level - 1];
      return true;
    }
    const isPlane = this.keepsToPlane();
    const meetsWalls = this.meetsWalls(plan.cascade[level]) && !isPlane;
    const choice = chooseCentral(members, this.stencil, isPlane ? 1 : degree, { meetsWalls, isPlane, isLastTry });
    if (!choice) return false;
    const { count, degree: solvedDegree } = choice;
    if (choice.isReduced || solvedDegree < degree) header.isReduced[0] = 1;
    header.centralCount[level] = count;
    header.central[level] = draft.realCount;
    this.stencil.keepWeights(draft, count, solvedDegree, degree);
    if (meetsWalls) addWalls(members, this.stencil, choice, draft, level);
    while (this.chosen.length < count) this.chosen.push(members.order[this.chosen.length]);
    return true;
  }

  /** The last group is filled up with points of weight 0. */
  private addRule(outline: Float64Array): void {
    const { draft, plan } = this;
    const family = ruleFamily(plan.families[this.patch.type], plan.ruleDegree);
    const { points, weights } =
      this.members.curved?.ownRule() ?? straightRule(family, plan.dimension, [...outline], plan.ruleDegree);
    const { weight: radius } = this.members.moments;
    for (let k = 0; radius && k < weights.length; k++)
      weights[k] *= radius[0] + radius[1] * points[2 * k] + radius[2] * points[2 * k + 1];
    const total = weights.reduce((sum, weight) => sum + weight);
    const [lanes, { axes }] = [RULE_LANES, this.members];
    draft.header.rule[0] = draft.realCount;
    draft.header.ruleGroups[0] = Math.ceil(weights.length / lanes);
    for (let first = 0; first < weights.length; first += lanes) {
      const at = draft.extend((axes + 1) * lanes);
      for (let lane = 0; lane < lanes; lane++) {
        const point = Math.min(first + lane, weights.length - 1);
        for (let axis = 0; axis < axes; axis++) draft.reals[at + axis * lanes + lane] = points[axes * point + axis];
        draft.reals[at + axes * lanes + lane] = point === first + lane ? weights[point] / total : 0;
      }
    }
    if (!plan.needsInverseMass) return;
    const shares = weights.map((weight) => weight / total);
    draft.push(inverseMass(modesAt(plan.dimension, plan.cascade[0].degree, { points, weights: shares }), shares));
  }
}
