import { formula, type Formula } from '../kernel/formula.ts';
import type { Equations, State, Vector } from './equations.ts';

/** A steady state that the scheme holds to round-off: at rest, or with a wind. */
export interface Equilibrium {
  rho: Formula;
  u?: Formula;
  v?: Formula;
  p: Formula;
}

export interface Gravity {
  potential: Formula;
  equilibrium?: Equilibrium;
}

export function primitivesOf({ rho, u = formula(0), v = formula(0), p }: Equilibrium): Formula[] {
  return [rho, u, v, p];
}

/**
 * How far a state is from steady under a potential at a point: the largest imbalance of any conserved variable, as a
 * share of the terms that make it up. By central differences, with one step per axis of the mesh.
 */
export function imbalance(
  equations: Equations,
  stateAt: (x: number, y: number) => State,
  potential: Formula,
  [x, y]: Vector,
  steps: readonly Vector[],
  axisymmetric: boolean,
): number {
  const state = stateAt(x, y);
  const terms = steps.flatMap(([dx, dy]) => {
    const step = Math.hypot(dx, dy);
    const normal = [dx / step, dy / step] as const;
    const [ahead, behind] = [1, -1].map((sign) => {
      const at = { x: x + sign * dx, y: y + sign * dy, t: 0 };
      const flux = equations.flux(stateAt(at.x, at.y), normal, at);
      return {
        flux: flux.map((value) => (axisymmetric ? (value * at.y) / y : value)),
        height: potential(at.x, at.y, 0),
      };
    });
    const slope = (ahead.height - behind.height) / (2 * step);
    return [
      ahead.flux.map((value, k) => (value - behind.flux[k]) / (2 * step)),
      equations.bodyForce!(state, [slope * normal[0], slope * normal[1]]),
    ];
  });
  const [xMomentum, yMomentum] = equations.vectors![0];
  if (axisymmetric) terms.push(state.map((_, k) => (k === yMomentum ? -equations.pressure!(state) / y : 0)));
  // Differences lose this much of a flux to round-off, and then some.
  const noise =
    (1e-11 * equations.waveSpeeds(state, [1, 0], { x, y, t: 0 }).reduce((a, b) => Math.abs(a) + Math.abs(b))) /
    Math.hypot(...steps[0]);
  const magnitudes = equations.magnitudes?.(state) ?? state;
  const sizeOf = (k: number): number => terms.reduce((sum, term) => sum + Math.abs(term[k]), noise * magnitudes[k]);
  const shares = state.map((_, k) => {
    const size = k === xMomentum || k === yMomentum ? sizeOf(xMomentum) + sizeOf(yMomentum) : sizeOf(k);
    return Math.abs(terms.reduce((sum, term) => sum + term[k], 0)) / size;
  });
  return Math.max(...shares);
}
