// The central WENO reconstruction of Levy, Puppo and Russo (1999), which blends three parabolas through five values.

type Numbers = readonly number[];

/** The linear weights that make half-cell means and point values fourth order, and those that make slopes so. */
export const [FOR_VALUES, FOR_SLOPES] = [
  [3 / 16, 5 / 8, 3 / 16],
  [1 / 6, 2 / 3, 1 / 6],
];

/** Of the left, the middle and the right parabola: h times the slope at the middle value, and h^2 times the curvature. */
export function parabolas(values: Numbers): number[][] {
  return [0, 1, 2].map((k) => {
    const curvature = values[k] - 2 * values[k + 1] + values[k + 2];
    return [0.5 * (values[k + 2] - values[k]) + (1 - k) * curvature, curvature];
  });
}

/** Jiang and Shu (1996). */
export function smoothness([slope, curvature]: Numbers): number {
  return slope * slope + (13 / 12) * curvature * curvature;
}

/**
 * The mean at the end of a step over the cell between two centres, from the means and slopes there and the fluxes' means
 * over the step (Pareschi, Puppo and Russo 2005).
 */
export function staggeredMean(means: Numbers, slopes: Numbers, fluxes: Numbers, ratio: number): number {
  return 0.5 * (means[0] + means[1]) + (slopes[0] - slopes[1]) / 8 - ratio * (fluxes[1] - fluxes[0]);
}
