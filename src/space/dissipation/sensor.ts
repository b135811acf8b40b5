// Automatic dissipation adjustment (Fernández-Fidalgo et al.): each cell has its own share of the upwind dissipation.

export const DISSIPATION = {
  /** A central flux is not stable on irregular cells. */
  floor: 0.1,
  /** What a step adds to the share, or takes off. */
  change: 0.15,
  /** Of the `roughness`: below the first the share falls, and above the second it rises. */
  thresholds: [0.12, 0.2],
};

/**
 * From the sums over a cell's faces of the squared jumps of the polynomials, and of the means. For a wave of n cells on a
 * uniform grid it is 2/3 sin(pi / n)^2 at order 3, and 8/15 sin(pi / n)^4 at order 5.
 */
export function roughness(gaps: number, rises: number): number {
  return Math.sqrt(gaps / (rises + 1e-24));
}

export function adjusted(share: number, rough: number, { floor, change, thresholds }: typeof DISSIPATION): number {
  const direction = rough > thresholds[1] ? 1 : rough < thresholds[0] ? -1 : 0;
  return Math.min(1, Math.max(floor, share + direction * change));
}
