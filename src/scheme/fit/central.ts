import type { Neighbourhood } from '../../mesh/neighbourhood.ts';
import { termCount } from './basis.ts';
import type { Members } from './members.ts';
import type { StencilFit } from './stencil-fit.ts';

/** Limits on `hold` and `gain` (see `StencilFit.judge`), found by running disturbed uniform flows on many meshes. */
const LEAST_HOLD = 0.2;
const anchoredGain = (dimension: number, degree: number): number => (degree > 2 ? 1.5 : dimension === 1 ? Infinity : 3);
/** For loose fits, per degree: as a rule, in a strip, and once the degree is reduced. */
const [LOOSE_GAIN, STRIP_GAIN, REDUCED_GAIN] = [2, 1.25, 1];
/** An anchored fit at a boundary takes this many times the usual cells; with fewer, waves grow in a narrow neck. */
const BOUNDARY_WIDENING = 1.25;
/** By degree, how many times the usual count of cells a one-sided stencil needs to be stable at a wall. */
const WIDENING = [1, 1, 1.25, 1.25, 2, 3];
/** What is added to that, try by try. The last ones serve a large cell beside a cluster of small ones. */
const FURTHER_WIDENING = [0, 1, 2, 4, 8];

/** The usual count of cells in a central stencil. */
export function stencilSize(dimension: number, degree: number): number {
  return dimension === 1 ? degree : ([0, 3, 7][degree] ?? 2 * (termCount(2, degree) - 1));
}

/** Rings do not grow along a strip, and however far a stencil reaches there, it sees no more across it. */
function isStrip({ rings, ringEnds }: Neighbourhood): boolean {
  return ringEnds[rings] - ringEnds[rings - 1] <= 1.5 * (ringEnds[1] - 1);
}

/** The first `count` members in order, fitted up to `degree`. */
export interface Central {
  count: number;
  degree: number;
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
  isLastTry: boolean,
): Central | undefined {
  const { order, around } = members;
  const { dimension } = members.plan;
  const size = stencilSize(dimension, degree);
  const holds = (count: number, solved: number, mostGain: number): boolean => {
    const { gain, hold } = fit.judge(count, solved);
    return hold >= LEAST_HOLD && gain <= mostGain;
  };

  const wanted = around.hasBoundaryFace && dimension === 2 && degree > 1 ? BOUNDARY_WIDENING * size : size;
  let count = members.countWithTies(order, wanted);
  if (fit.solve(order, count, degree, true) && holds(count, degree, anchoredGain(dimension, degree)))
    return { count, degree, isReduced: false };

  for (const further of FURTHER_WIDENING) {
    const wide = (WIDENING[degree] + further) * size;
    if (wide > order.length && !isLastTry) return undefined;
    count = members.countWithTies(order, wide);
    const gain = further > 0 && dimension === 2 && isStrip(around) ? STRIP_GAIN : LOOSE_GAIN;
    if (fit.solve(order, count, degree, false) && holds(count, degree, gain * degree))
      return { count, degree, isReduced: false };
  }

  for (let lower = degree; ; lower--) {
    for (const isAnchored of [true, false]) {
      count = members.countWithTies(order, isAnchored ? stencilSize(dimension, Math.max(1, lower)) : size);
      fit.solve(order, count, lower, isAnchored, true);
      if (holds(count, lower, REDUCED_GAIN * lower)) return { count, degree: lower, isReduced: true };
    }
  }
}
