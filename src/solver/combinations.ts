// What the methods beside the usual finite volumes cannot be combined with, and why.
import { deepestLevel, mainIndicator } from '../adapt/options.ts';
import { demand } from '../errors.ts';
import { ClosedRoad } from '../physics/boundaries/closed-road.ts';
import { usualFlux } from '../physics/fluxes/fluxes.ts';
import { HamiltonJacobi } from '../physics/systems/hamilton-jacobi.ts';
import { Mhd } from '../physics/systems/mhd.ts';
import { ShallowWater } from '../physics/systems/shallow-water.ts';
import { flowOf, tracersOf } from '../physics/systems/tracers.ts';
import { integrator } from '../time/tableaux.ts';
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

function checkAdaptiveDissipation({ scheme, time }: ResolvedProblem): void {
  const key = 'scheme.dissipation';
  demand(
    scheme.order > 1 && scheme.reconstruction !== 'dg',
    key,
    'its sensor compares fitted polynomials',
    'Use cweno, of order 2 or more',
  );
  demand(scheme.limiter !== 'none', key, 'it needs MOOD to fall back on', 'Use the limiter mood');
  demand(!time.steady, key, 'shares that switch keep a steady run from settling', LEAVE_OUT);
  demand(
    ['global', 'local', undefined].includes(time.stepping),
    key,
    `${time.stepping} steps have no upwind flux`,
    LEAVE_OUT,
  );
}

/** What the methods on uniform grids have in common. */
function checkGridMethod(problem: ResolvedProblem, method: string, order: number): void {
  const { equations, scheme, time, adapt, network, sources, gravity, axisymmetric } = problem;
  const hasSources = sources?.length || gravity || equations.pointSources?.length || axisymmetric;
  demand(
    !network && deepestLevel(adapt) === 0,
    network ? 'mesh' : 'adapt',
    `${method} needs a uniform grid`,
    'Use a box alone',
  );
  demand(!time.steady, 'time.steady', `${method} has no residual`, 'Give time.end');
  demand(!hasSources, 'equations', `${method} takes no sources, gravity, sponge or axis`, 'Leave them out');
  demand(scheme.order === order, 'scheme.order', `${method} is of order ${order}`, LEAVE_OUT);
  demand(scheme.reconstruction.startsWith('cweno'), 'scheme.reconstruction', `${method} has its own CWENO`, LEAVE_OUT);
  demand(scheme.limiter === 'none', 'scheme.limiter', `${method} has no cascade`, LEAVE_OUT);
  const hasFlux = scheme.flux !== usualFlux(flowOf(equations)) || scheme.lowMach !== 'none';
  demand(!hasFlux, 'scheme.flux', `${method} has no Riemann solver`, 'Leave out flux and lowMach');
}

function checkStaggered(problem: ResolvedProblem): void {
  const [flow, key, method] = [flowOf(problem.equations), 'time.stepping', 'a staggered scheme'];
  demand(problem.mesh.dimension === 1, key, `${method} is built for 1D`, LEAVE_OUT);
  checkGridMethod(problem, method, 4);
  demand(problem.scheme.integrator === 'rk4', 'scheme.integrator', `${method} is made for rk4`, LEAVE_OUT);
  // In 1D MHD needs no cleaning.
  const isFlat = flow instanceof ShallowWater && typeof flow.auxiliary[0].value.expression === 'number';
  const isConservative = isFlat || flow instanceof Mhd || !(flow.sidedFluxes ?? flow.source ?? flow.diffusiveFlux);
  demand(
    isConservative,
    key,
    `${method} needs the form u_t + f(u)_x = 0, which ${flow.name} does not have here`,
    LEAVE_OUT,
  );
  const isClosed = [...problem.boundaries.values()].flat().some(({ condition }) => condition instanceof ClosedRoad);
  demand(!isClosed, key, `cars would seep through a wall in ${method}`, LEAVE_OUT);
}

function checkHamiltonJacobi(problem: ResolvedProblem): void {
  const method = 'the semi-Lagrangian scheme';
  checkGridMethod(problem, method, 3);
  demand(isGlobal(problem.time), 'time.stepping', `${method} takes steps of its own`, LEAVE_OUT);
  const isPositive = integrator(problem.scheme.integrator).stages.every(({ weight }) => weight > 0);
  demand(isPositive, 'scheme.integrator', 'a least cost needs weights above 0', 'Use rk3');
}

function checkAllMach({ equations, scheme, time, adapt, gravity, axisymmetric }: ResolvedProblem): void {
  const [key, method] = ['time.stepping', 'all-Mach steps'];
  demand(
    equations.acousticFlux,
    key,
    `${equations.name} gives no acoustic flux`,
    'Use euler or isentropic, or leave it out',
  );
  demand(!equations.toReconstructed, key, `${method} need polynomials of the conserved variables`, LEAVE_OUT);
  const [carriesMass] = equations.acousticFlux!(1, 1, [1, 0, 0].slice(0, equations.dimension ?? 2));
  demand(
    !carriesMass || !tracersOf(equations),
    'equations.tracers',
    `in ${method} its mass moves with sound`,
    'Use euler',
  );
  demand(!time.steady, key, 'a steady run is implicit as a whole', 'Leave it out, and set scheme.lowMach');
  demand(!axisymmetric, key, `${method} have no hoop stress`, 'Use a 3D mesh, or leave it out');
  demand(!gravity?.equilibrium, 'equations.gravity.equilibrium', `${method} do not hold it exactly`, LEAVE_OUT);
  const hasOwnFlux = scheme.flux !== 'rusanov' || scheme.lowMach !== 'none';
  demand(
    !hasOwnFlux,
    'scheme.flux',
    `${method} have Rusanov's flux, at the speed of the flow`,
    'Leave out flux and lowMach',
  );
  demand(scheme.integrator === 'ssp-rk2', 'scheme.integrator', `${method} have a pair of their own`, LEAVE_OUT);
  const readsEntropy = deepestLevel(adapt) > 0 && mainIndicator(adapt)?.readsEntropyProduction;
  demand(
    !readsEntropy,
    'adapt.indicator',
    `${method} have no entropy flux`,
    'Use jump, regions or an indicator of your own',
  );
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
  if (problem.scheme.dissipation === 'adaptive') checkAdaptiveDissipation(problem);
  if (problem.equations instanceof HamiltonJacobi) checkHamiltonJacobi(problem);
  if (problem.time.stepping === 'staggered') checkStaggered(problem);
  if (problem.time.stepping === 'all-mach') checkAllMach(problem);
  if (problem.network) checkNetwork(problem);
}
