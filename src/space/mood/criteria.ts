// The tests by which MOOD tells a new extremum from a smooth one.

/** A least and a greatest value. */
type Range = readonly number[];

/** The discrete maximum principle, relaxed by a margin or a share of the neighbours' range, whichever is more. */
export function leavesRange(value: number, [least, greatest]: Range, margin: number, share: number): boolean {
  const slack = Math.max(margin, share * (greatest - least));
  return value < least - slack || value > greatest + slack;
}

/**
 * The u2 test of Diot, Loubère and Clain (2013): along each axis the curvatures round the cell have one sign and
 * differ by a factor of 2 at most, or are negligible.
 */
export function isSmoothExtremum(ranges: readonly Range[], flat: number): boolean {
  return ranges.reduce((holds, [least, greatest]) => {
    const [smallest, largest] = [Math.min(Math.abs(least), Math.abs(greatest)), Math.max(-least, greatest)];
    const haveOneSign = least > 0 || greatest < 0;
    return holds && (largest < flat || (haveOneSign && smallest >= 0.5 * largest));
  }, true);
}

/** How much the second differences vary round a cell, from the ranges of the curvatures and the inverse matrix of its local frame. */
export function bendOf(ranges: readonly Range[], inverse: readonly number[]): number {
  const axes = Math.sqrt(inverse.length);
  const squaredWidth = (axis: number): number =>
    inverse.slice(axes * axis, axes * (axis + 1)).reduce((sum, part) => sum + part * part, 0);
  return Math.max(...ranges.map(([least, greatest], axis) => (greatest - least) * squaredWidth(axis)));
}

/** The mean of a cell beyond the boundary: past the boundary's value, as far as the cell's own slope bears that out. */
export function ghostMean(mean: number, atFace: number, outside: number): number {
  const [own, given] = [atFace - mean, outside - mean];
  return outside + Math.max(Math.min(own, given), Math.min(Math.max(own, given), 0));
}

/** Whether the density changes by less than a share of what sound would give, from the ranges of the velocity's components and then of the sound speed. */
export function isSlight(compression: number, share: number, ranges: readonly Range[]): boolean {
  const change = Math.max(...ranges.slice(0, -1).map(([least, greatest]) => greatest - least));
  return compression * (ranges[ranges.length - 1][1] + change) < share * change;
}

/**
 * The polynomials of DG do not come from the neighbours' means, so the data are resolved where they nearly meet: within a
 * share of the span of those means, or far within h^(order / 2) (Krivodonova et al. 2004). All is scaled.
 */
export function modesMeet(gap: number, span: number, share: number, h: number, order: number): boolean {
  return gap <= Math.max(share * span, 0.1 * Math.sqrt(h ** order));
}
