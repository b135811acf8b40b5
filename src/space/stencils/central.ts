import type { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { termCount } from './basis.ts';
import { channelConstraints, liesInSlab, sheetConstraints } from './channel.ts';
import type { Members } from './members.ts';
import type { FitForm, StencilFit } from './stencil-fit.ts';

// The figures here were chosen with the stability bench (`npm run stability`).

/** Limits on `hold` and `amplification` (see `StencilFit.judge`). */
const COMPACT_HOLD = 0.2;
/** Tried in turn for wide stencils. In 1D the first would widen them until they amplify sound. */
const wideHolds = (dimension: number): number[] => (dimension === 1 ? [COMPACT_HOLD] : [0.45, COMPACT_HOLD]);
/** By dimension and then degree. */
const COMPACT_AMPLIFICATION = [
  [Infinity, Infinity, Infinity, 1.5, 1.5, 1.5],
  [3, 3, 3, 1.5, 1.5, 1.5],
  [3, 3, 1, 2.2, 1.5, 1.5],
];
/** For wide stencils, per degree: as a rule, in a strip, and once the degree is reduced. */
const [WIDE_AMPLIFICATION, STRIP_AMPLIFICATION, REDUCED_AMPLIFICATION] = [2, 1.25, 1];
/** Above this a fit is as good as singular. */
const SINGULAR_AMPLIFICATION = 100;
/** No layer of a strip has more cells. The last layers of a small mesh shrink too, but only after wider ones. */
const STRIP_LAYER = 16;
/** By degree, how many times the usual count of cells a one-sided stencil takes. With fewer, modes grow in corners. */
const widening = (dimension: number, degree: number): number => [1, 1, dimension === 3 ? 3 : 2, 2, 1.5, 2.5][degree];
/** What is added to that, try by try. The last ones serve a large cell beside a cluster of small ones. */
const FURTHER_WIDENING = [0, 0.5, 1, 2, 4, 8];
/** The steepest weighting of a wide stencil above degree 1: a steeper one would leave its far cells without a say. */
const WIDE_WEIGHTING = 1;
/** Above this degree an anchored one-sided fit amplifies what a stream carries past it. */
const HIGHEST_ANCHORED = 4;

/** The usual count of cells in a central stencil. In 3D even a plane takes as many as a parabola: the near cells. */
export function stencilSize(dimension: number, degree: number): number {
  if (dimension === 3) return 2 * (termCount(3, Math.max(2, degree)) - 1);
  return dimension === 1 ? degree : ([0, 3, 7][degree] ?? 2 * (termCount(2, degree) - 1));
}

/** Layers do not grow along a strip, and however far a stencil reaches there, it sees no more across it. */
function isStrip({ layers, layerEnds }: Neighbourhood): boolean {
  const sizes = Array.from({ length: layers }, (_, layer) => layerEnds[layer + 1] - layerEnds[layer]);
  return sizes[layers - 1] <= 1.5 * sizes[0] && Math.max(...sizes) <= STRIP_LAYER;
}

/** The cells that bound a cell's range in MOOD and make its sectors. In 3D, too many touch it to take them all. */
function nearCount({ plan, around, span }: Members): number {
  if (plan.dimension < 3) return around.layerEnds[1] - 1;
  // As many as touch an interval, a quadrilateral or a triangle.
  return span === 3 ? stencilSize(3, 1) : span === 1 ? 2 : around.corners === 8 ? 8 : 12;
}

/** A central stencil always holds the near cells. */
export const countFor = (members: Members, wanted: number): number =>
  members.countWithTies(members.order, Math.max(wanted, nearCount(members)));

function holds(fit: StencilFit, count: number, degree: number, limit: number, leastHold = COMPACT_HOLD): boolean {
  const { amplification, hold } = fit.judge(count, degree);
  return hold >= leastHold && amplification <= limit;
}

function isSingular({ order }: Members, fit: StencilFit, count: number, degree: number): boolean {
  const isSolved = fit.solve(order, count, degree, { weighting: 1, isAnchored: true });
  return !isSolved || fit.judge(count, degree).amplification > SINGULAR_AMPLIFICATION;
}

/** The first `count` members in order, fitted up to `degree`. */
export interface Central {
  count: number;
  degree: number;
  weighting: number;
  isReduced: boolean;
}

/**
 * Leaves the fit solved: the sharpest one that is stable, of the full degree if there is any. Unless `isLastTry`, it
 * gives nothing where that takes more members.
 */
export function chooseCentral(
  members: Members,
  fit: StencilFit,
  degree: number,
  { meetsWalls, isPlane, isLastTry }: Record<'meetsWalls' | 'isPlane' | 'isLastTry', boolean>,
): Central | undefined {
  const { order, around } = members;
  // A mesh that is one cell thick takes the stencils of the plane or line that it stands for.
  const dimension = members.span;
  const isSheet = dimension < members.plan.dimension;
  const isAtRim = isSheet ? members.boundarySides([0]).length > 2 : around.touchesBoundary;
  const size = stencilSize(dimension, degree);

  const constraints = isSheet
    ? sheetConstraints(members, degree)
    : meetsWalls
      ? channelConstraints(members, degree)
      : [];
  const isReduced = constraints.length > 0;
  let { weighting } = members.plan;
  // Weighted more steeply, a plane hangs on four or five cells, and sound grows.
  if ((dimension === 3 || isPlane || members.isInBentLayer) && degree === 1)
    weighting = Math.min(weighting, WIDE_WEIGHTING);
  let count = countFor(members, size);
  const isOneSided = isAtRim && dimension > 1 && degree > 1;
  const isSolved = !isOneSided && fit.solve(order, count, degree, { weighting, isAnchored: true, constraints });
  if (isSolved && holds(fit, count, degree, COMPACT_AMPLIFICATION[dimension - 1][degree]))
    return { count, degree, weighting, isReduced };

  if (degree > 1) weighting = Math.min(weighting, WIDE_WEIGHTING);
  const forms = [
    { weighting, isAnchored: true },
    { weighting: Math.min(weighting, 1), isAnchored: false },
    { weighting: 0, isAnchored: false },
  ].filter(({ isAnchored }) => !isAnchored || degree <= HIGHEST_ANCHORED);
  for (const leastHold of wideHolds(dimension)) {
    for (const further of FURTHER_WIDENING) {
      const wide = (widening(dimension, degree) + further) * size;
      if (wide > order.length && !isLastTry) return undefined;
      count = countFor(members, wide);
      const limit = further > 0 && dimension === 2 && isStrip(around) ? STRIP_AMPLIFICATION : WIDE_AMPLIFICATION;
      const form = forms.find(
        (one) =>
          fit.solve(order, count, degree, { ...one, constraints }) &&
          holds(fit, count, degree, limit * degree, leastHold),
      );
      if (form) return { count, degree, weighting: form.weighting, isReduced };
      // However wide it is, a stencil sees no more layers than a slab has.
      if (dimension === 3 && isSingular(members, fit, count, degree) && liesInSlab(members))
        return reducedFit(members, fit, degree, forms);
    }
  }

  return reducedFit(members, fit, degree, forms);
}

/** Keeps what the usual cells can tell apart, of the highest degree that is stable. */
function reducedFit(members: Members, fit: StencilFit, degree: number, forms: readonly FitForm[]): Central {
  for (let lower = degree; ; lower--) {
    for (const form of forms) {
      const count = countFor(members, stencilSize(members.span, form.isAnchored ? Math.max(1, lower) : degree));
      fit.solve(members.order, count, lower, { ...form, allowsDeficient: true });
      if (holds(fit, count, lower, REDUCED_AMPLIFICATION * lower))
        return { count, degree: lower, weighting: form.weighting, isReduced: true };
    }
  }
}
