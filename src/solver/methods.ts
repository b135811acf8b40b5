// The methods that take the place of explicit Runge-Kutta steps, and their defaults. Only a case that uses one loads it.
import { formula } from '../compiler/formula.ts';
import { HamiltonJacobi } from '../physics/systems/hamilton-jacobi.ts';
import type { Discretization } from '../space/discretization.ts';
import { CELL_SIZE_SQUARED, type SchemeOptions } from '../space/options.ts';
import type { Residual } from '../space/residual.ts';
import type { TimeMethod } from '../time/method.ts';
import type { Problem } from './problem.ts';

/** As their papers have them. */
export function usualOfMethod({ equations, time, scheme }: Problem): SchemeOptions & { cfl?: number } {
  if (equations instanceof HamiltonJacobi) {
    const weights = scheme.reconstruction === 'cwenoz' ? 'z' : 'js';
    return {
      limiter: 'none',
      integrator: 'rk3',
      weights,
      power: 2,
      centralWeight: 0.75,
      epsilon: CELL_SIZE_SQUARED,
      cfl: 3,
    };
  }
  if (time.stepping === 'staggered')
    return { order: 4, limiter: 'none', variables: 'shared', weights: 'js', power: 2, epsilon: formula(1e-6) };
  return time.stepping === 'all-mach' ? { flux: 'rusanov', integrator: 'ssp-rk2', cfl: 0.45 } : {};
}

export async function methodOf(
  { equations, time }: Problem,
  space: Discretization,
  residual: Residual,
): Promise<TimeMethod | undefined> {
  if (equations instanceof HamiltonJacobi)
    return new (await import('../time/semi-lagrangian/scheme.ts')).SemiLagrangian(space, residual, equations.problem);
  if (time.stepping === 'staggered')
    return new (await import('../time/staggered/central.ts')).CentralRungeKutta(space, residual);
  if (time.stepping === 'all-mach') return new (await import('../time/all-mach/imex.ts')).AllMach(space, residual);
  return undefined;
}
