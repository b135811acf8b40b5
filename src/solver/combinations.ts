// What the methods beside the usual finite volumes cannot be combined with, and why.
import { demand } from '../errors.ts';
import type { ResolvedProblem } from './problem.ts';

const LEAVE_OUT = 'Leave it out';

function checkNetwork({ equations, gravity, time, initialFrom }: ResolvedProblem): void {
  const isGlobal = (time.stepping ?? 'global') === 'global';
  demand(isGlobal, 'time.stepping', 'the edges at a node of a network take its explicit steps together', LEAVE_OUT);
  demand(time.method !== 'implicit', 'time.steady.method', 'the Jacobian does not know the nodes', 'Use explicit');
  demand(!equations.diffusiveFlux, 'equations', 'the nodes of a network pass no viscous flux', 'Use euler');
  demand(!gravity?.equilibrium, 'equations.gravity.equilibrium', 'node rules would disturb it', LEAVE_OUT);
  demand(!initialFrom, 'initial.from', 'a state is not carried between networks', 'Resume the run, or give formulas');
}

export function checkCombinations(problem: ResolvedProblem): void {
  if (problem.network) checkNetwork(problem);
}
