// What the methods beside the usual finite volumes cannot be combined with, and why.
import { demand } from '../errors.ts';
import type { ResolvedProblem, TimeOptions } from './problem.ts';

const LEAVE_OUT = 'Leave it out';

const isGlobal = ({ stepping = 'global' }: TimeOptions): boolean => stepping === 'global';

function checkNetwork({ equations, gravity, scheme, time, initialFrom }: ResolvedProblem): void {
  demand(scheme.reconstruction !== 'dg', 'scheme.reconstruction', 'the nodes of a network have no modes', 'Use cweno');
  demand(
    isGlobal(time),
    'time.stepping',
    'the edges at a node of a network take its explicit steps together',
    LEAVE_OUT,
  );
  demand(time.method !== 'implicit', 'time.steady.method', 'the Jacobian does not know the nodes', 'Use explicit');
  demand(!equations.diffusiveFlux, 'equations', 'the nodes of a network pass no viscous flux', 'Use euler');
  demand(!gravity?.equilibrium, 'equations.gravity.equilibrium', 'node rules would disturb it', LEAVE_OUT);
  demand(!initialFrom, 'initial.from', 'a state is not carried between networks', 'Resume the run, or give formulas');
}

function checkGalerkin({ equations, time }: ResolvedProblem): void {
  const [key, cure] = ['scheme.reconstruction', 'Use cweno'];
  demand(!equations.diffusiveFlux, key, 'dg has no viscous terms', cure);
  demand(!time.steady, key, 'the residual of a steady run does not see the modes of dg', cure);
  demand(isGlobal(time), 'time.stepping', 'the modes of dg take explicit steps together', LEAVE_OUT);
}

export function checkCombinations(problem: ResolvedProblem): void {
  const { reconstruction, order, limiter } = problem.scheme;
  const isDgBelow = limiter !== 'none' && limiter.cascade.some((level) => level.reconstruction === 'dg');
  demand(
    !isDgBelow,
    'scheme.limiter.cascade',
    'only the top of a cascade has modes',
    'Give dg as scheme.reconstruction',
  );
  if (reconstruction === 'dg' && order > 1) checkGalerkin(problem);
  if (problem.network) checkNetwork(problem);
}
