import { termCount } from './basis.ts';
import type { Members } from './members.ts';
import type { StencilFit } from './stencil-fit.ts';

/** Limits on `hold` and `gain` (see `StencilFit.judge`), found by running disturbed uniform flows on many meshes. */
const LEAST_HOLD = 0.2;
const anchoredGain = (dimension: number, degree: number): number => (degree > 2 ? 1.5 : dimension === 1 ? Infinity : 3);
const looseGain = (degree: number): number => 2 * degree;
/** By degree, how many times the usual count of cells a one-sided stencil needs to be stable at a wall. */
const WIDENING = [1, 1, 1.25, 1.25, 2, 3];

/** The usual count of cells in a central stencil. */
export function stencilSize(dimension: number, degree: number): number {
  return dimension === 1 ? degree : ([0, 3, 7][degree] ?? 2 * (termCount(2, degree) - 1));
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
  const { order } = members;
  const { dimension } = members.plan;
  const size = stencilSize(dimension, degree);
  let count = members.countWithTies(order, size);
  if (fit.solve(order, count, degree, true)) {
    const { gain, hold } = fit.judge(count, degree);
    if (hold >= LEAST_HOLD && gain <= anchoredGain(dimension, degree)) return { count, degree, isReduced: false };
  }
  for (const widening of [WIDENING[degree], WIDENING[degree] + 1, WIDENING[degree] + 2]) {
    if (widening * size > order.length && !isLastTry) return undefined;
    count = members.countWithTies(order, widening * size);
    if (!fit.solve(order, count, degree, false)) continue;
    const { gain, hold } = fit.judge(count, degree);
    if (hold >= LEAST_HOLD && gain <= looseGain(degree)) return { count, degree, isReduced: false };
  }
  for (let lower = degree; ; lower--) {
    for (const isAnchored of [true, false]) {
      count = members.countWithTies(order, isAnchored ? stencilSize(dimension, Math.max(1, lower)) : size);
      fit.solve(order, count, lower, isAnchored, true);
      const { gain, hold } = fit.judge(count, lower);
      if (hold >= LEAST_HOLD && gain <= looseGain(lower)) return { count, degree: lower, isReduced: true };
    }
  }
}
