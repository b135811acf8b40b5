import type { AdaptOptions } from '../adapt/options.ts';
import { demand } from '../errors.ts';
import { isSingleGas, stateWidth } from '../physics/equations.ts';
import { numericalFlux, usualFlux } from '../physics/fluxes/fluxes.ts';
import { Mhd } from '../physics/systems/mhd.ts';
import { ShallowWater } from '../physics/systems/shallow-water.ts';
import { flowOf } from '../physics/systems/tracers.ts';
import { rowLength } from '../space/kernel-config.ts';
import {
  CELL_SIZE,
  DEFAULT_SCHEME,
  defaultWeights,
  MAX_CASCADE,
  publishedWeights,
  weightedScheme,
  type ResolvedScheme,
  type CascadeScheme,
  type SchemeOptions,
} from '../space/options.ts';
import { termCount } from '../space/stencils/basis.ts';
import { checkCombinations } from './combinations.ts';
import { usualOfMethod } from './methods.ts';
import type { Problem, ResolvedProblem, TimeOptions } from './problem.ts';

export type { ResolvedProblem };

const FIRST_ORDER: CascadeScheme = { reconstruction: 'linear', order: 1 };
/** Each layer is a sweep over the mesh, and a huge `every` only means to adapt rarely. */
const WIDEST_BUFFER = 100;
const HIGHEST_ORDERS: Partial<Record<CascadeScheme['reconstruction'], number>> = { muscl: 2, weno3: 3, dg: 4 };

function withinReach({ reconstruction, order }: CascadeScheme): CascadeScheme {
  return { reconstruction, order: Math.min(order, HIGHEST_ORDERS[reconstruction] ?? Infinity) };
}

function resolveLimiter(
  limiter: SchemeOptions['limiter'],
  top: CascadeScheme,
  trustsWeights: boolean,
): ResolvedScheme['limiter'] {
  if (limiter === 'none') return limiter;
  const isGalerkin = top.reconstruction === 'dg' && top.order > 1;
  const cascade = (limiter?.cascade ?? (isGalerkin ? [{ ...top, reconstruction: 'cweno' as const }] : [])).map(
    withinReach,
  );
  if (top.order > 1 && cascade.at(-1)?.order !== 1) cascade.push(FIRST_ORDER);
  const falls = cascade.every((level, k) => level.order <= (cascade[k - 1] ?? top).order);
  demand(falls, 'scheme.limiter.cascade', 'the order rises along it', 'List the schemes from high order to low');
  demand(
    cascade.length <= MAX_CASCADE,
    'scheme.limiter.cascade',
    'it is too long',
    `Keep ${MAX_CASCADE} schemes at most`,
  );
  const detector = limiter?.detector ?? (trustsWeights && top.reconstruction !== 'linear' ? 'positivity' : 'u2');
  return { type: 'mood', cascade, detector, margin: limiter?.margin ?? (detector === 'dmp' ? 0 : 1e-4) };
}

/** Across a contact all of a gas's conserved variables are linear in its density, and must be blended alike. */
function usualVariables({ equations, mesh: { dimension }, scaling }: Problem): ResolvedScheme['variables'] {
  // Waves mix the surface into the depth, and on a slope its errors are far above that of a sheet.
  const flow = flowOf(equations);
  const hasSheets = flow instanceof ShallowWater && flow.waterSources.manning;
  if (dimension === 1 && equations.eigenvectors && !hasSheets) return 'characteristic';
  return isSingleGas(flow) && scaling === 'auto' ? 'shared' : 'conserved';
}

function resolveScheme(problem: Problem): ResolvedScheme {
  const [{ scaling }, equations] = [problem, flowOf(problem.equations)];
  const given = Object.entries(problem.scheme).filter(([, value]) => value !== undefined);
  const scheme: SchemeOptions = { ...usualOfMethod(problem), ...Object.fromEntries(given) };
  const { steady = false, stepping } = problem.time;
  const { reconstruction, order } = withinReach({
    reconstruction: scheme.reconstruction ?? DEFAULT_SCHEME.reconstruction,
    order: scheme.order ?? DEFAULT_SCHEME.order,
  });
  // Cells that fall and rise again keep a steady run from settling, and standing waves obey no maximum principle.
  const testsExtrema = equations.testsExtrema ?? (equations.conserved.length === 1 || Boolean(equations.admissible));
  const limiter = resolveLimiter(
    scheme.limiter,
    { reconstruction, order },
    steady || stepping === 'all-mach' || !testsExtrema,
  );
  const weighted = weightedScheme({ reconstruction, order }, limiter === 'none' ? [] : limiter.cascade);
  const usual = scaling === 'auto' ? defaultWeights(weighted) : publishedWeights(weighted);
  const resolved: ResolvedScheme = {
    reconstruction,
    order,
    flux: scheme.flux ?? usualFlux(equations),
    limiter,
    weighting: scheme.weighting ?? DEFAULT_SCHEME.weighting,
    epsilon: scheme.epsilon ?? usual.epsilon,
    variables: scheme.variables ?? usualVariables(problem),
    integrator:
      scheme.integrator ?? (order <= 3 || steady || stepping === 'local' ? 'ssp-rk3' : order === 4 ? 'rk4' : 'rk5'),
    weights: scheme.weights ?? usual.weights,
    power: scheme.power ?? usual.power,
    centralWeight: scheme.centralWeight ?? usual.centralWeight,
    boundaryWeight: scheme.boundaryWeight ?? CELL_SIZE,
    lowMach: scheme.lowMach ?? 'none',
    dissipation: scheme.dissipation ?? 'full',
  };
  for (const h of [1e-3, 0.1]) {
    const [epsilon, weight] = [resolved.epsilon, resolved.boundaryWeight].map((formula) => Number(formula(h, 0, 0)));
    demand(epsilon > 0 && epsilon < Infinity, 'scheme.epsilon', `it is ${epsilon} at h = ${h}`, 'Keep it above 0');
    demand(weight >= 0, 'scheme.boundaryWeight', `it is ${weight} at h = ${h}`, 'Keep it at 0 or above');
  }
  const fitsStepping = stepping !== 'local' || resolved.integrator === 'ssp-rk3';
  demand(
    fitsStepping,
    'scheme.integrator',
    'local steps are made for ssp-rk3',
    'Leave it out, or use time.stepping: global',
  );
  const { name } = equations;
  const flux = typeof resolved.flux === 'string' ? resolved.flux : '';
  const others = `Use ${equations.alfvenFlux ? 'hlld, ' : equations.contactFlux ? 'hllc, ' : ''}hll or rusanov`;
  demand(equations.contactFlux || !flux.startsWith('hllc'), 'scheme.flux', `${name} has no HLLC flux`, others);
  demand(equations.alfvenFlux || !flux.startsWith('hlld'), 'scheme.flux', `${name} has no HLLD flux`, others);
  demand(equations.exactFlux || flux !== 'godunov', 'scheme.flux', `${name} has no exact Riemann solver`, others);
  const canSense = equations.pressure || !numericalFlux(resolved.flux).sensesShocks;
  demand(canSense, 'scheme.flux', `${name} has no pressure to sense shocks by`, others);
  const hasWaves = resolved.variables !== 'characteristic' || equations.eigenvectors || stateWidth(equations) === 1;
  demand(hasWaves, 'scheme.variables', `${name} gives no eigenvectors`, 'Use conserved');
  const canSlow = resolved.lowMach === 'none' || equations.withVelocity;
  demand(canSlow, 'scheme.lowMach', `${name} has no low-Mach correction`, 'Leave it out');
  return resolved;
}

function resolveAdapt({ adapt, equations, time, mesh: { dimension } }: Problem): Required<AdaptOptions> {
  const indicator = adapt.indicator ?? (equations.entropy && time.stepping !== 'all-mach' ? 'entropy' : 'jump');
  const isOwn = typeof indicator === 'object';
  const hasEntropy =
    !(isOwn ? indicator.readsEntropyProduction : indicator === 'entropy') ||
    (equations.entropy && equations.entropyFlux);
  demand(hasEntropy, 'adapt.indicator', `${equations.name} gives no entropy and entropy flux`, 'Use jump');
  const { mode = 'buffer', jump = isOwn ? 0 : 0.2 } = adapt;
  const every = mode === 'redo' ? 1 : (adapt.every ?? (time.stepping === 'local' ? 8 : dimension === 1 ? 4 : 10));
  // A steady flow has no waves to stay ahead of.
  const usualBuffer =
    time.method === 'implicit' ? Number(dimension < 3) : Math.ceil(every * [1, 1 / 4, 1 / 5][dimension - 1]);
  return {
    maxLevel: adapt.maxLevel ?? 0,
    indicator,
    // The error at a shock halves with each level, and that of smooth parts must keep up (Semplice and Loubère 2018).
    threshold: adapt.threshold ?? (isOwn ? 1 : 0.04 / 2 ** Math.max(0, (adapt.maxLevel ?? 0) - 3)),
    coarsen: adapt.coarsen ?? 0.1,
    jump,
    weakJump: adapt.weakJump ?? jump / 20,
    mode,
    every,
    // A wave crosses up to a cell per step in 1D. From 2D on the axes share the step, and the indicator runs ahead of it.
    buffer: mode === 'redo' ? 0 : (adapt.buffer ?? Math.min(WIDEST_BUFFER, usualBuffer)),
    regions: adapt.regions ?? [],
  };
}

function resolveTime(problem: Problem): TimeOptions {
  const { time } = problem;
  const isLocal = time.stepping === 'local';
  demand(
    !(isLocal && time.steady),
    'time.stepping',
    'in a steady run each cell has its own step already',
    'Leave it out',
  );
  demand(
    !isLocal || time.dt === undefined,
    'time.dt',
    'local steps follow from the CFL number',
    'Use time.maxDt, or time.stepping: global',
  );
  if (!time.steady)
    return time.dt === undefined ? { ...time, cfl: time.cfl ?? usualOfMethod(problem).cfl ?? 0.9 } : time;
  const { method = 'implicit' } = time;
  return time.dt === undefined
    ? { ...time, method, cfl: time.cfl ?? (method === 'implicit' ? 5 : 1.2) }
    : { ...time, method };
}

function checkPhysics(problem: Problem): void {
  const [{ gravity, axisymmetric, mesh }, equations] = [problem, flowOf(problem.equations)];
  const { name } = equations;
  const isSolid = mesh.dimension === 3;
  const cure = isSolid ? 'Give it "dimension: 3" and vectors of three components, or use a 2D mesh' : 'Use a 3D mesh';
  demand(
    isSolid === (equations.dimension === 3),
    'equations',
    `${name} is ${isSolid ? 'not ' : ''}written for 3D`,
    cure,
  );
  demand(!gravity || equations.bodyForce, 'equations.gravity', `${name} takes no body force`, 'Leave it out');
  const key = 'equations.gravity.equilibrium';
  demand(
    !gravity?.equilibrium || isSingleGas(equations),
    key,
    `rho and p do not fix a state of ${name}`,
    'Leave it out',
  );
  demand(!gravity?.equilibrium || !equations.diffusiveFlux, key, 'heat conduction would disturb it', 'Leave it out');
  if (!axisymmetric) return;
  const cause = mesh.dimension === 1 ? 'a 1D mesh has no y to be the radius' : 'a 3D mesh needs no symmetry';
  demand(mesh.dimension === 2, 'equations.axisymmetric', cause, 'Use a 2D mesh');
  const hasStress = equations.pressure && (!equations.diffusiveFlux || equations.hoopStress);
  const hasHoopTerms = !equations.vectors?.length || (hasStress && !(equations instanceof Mhd));
  demand(
    hasHoopTerms,
    'equations.axisymmetric',
    `the hoop stress of ${name} is not known`,
    equations instanceof Mhd ? 'Use a 3D mesh, or leave it out' : 'Leave it out',
  );
}

function refuseWeno3({ reconstruction, limiter }: SchemeOptions): void {
  const cause = 'weno3 has weights for each end of an interval';
  demand(reconstruction !== 'weno3', 'scheme.reconstruction', cause, 'In 2D and 3D use weno or cweno');
  const isInCascade = limiter !== 'none' && limiter?.cascade?.some((level) => level.reconstruction === 'weno3');
  demand(
    !isInCascade,
    'scheme.limiter.cascade',
    cause,
    'In 2D and 3D use cweno3 or { reconstruction: weno, order: 3 }',
  );
}

/** Fills in every default, and refuses what cannot be combined. */
export function withDefaults(problem: Problem): ResolvedProblem {
  checkPhysics(problem);
  const time = resolveTime(problem);
  if (problem.mesh.dimension > 1) refuseWeno3(problem.scheme);
  const resolved = { ...problem, scheme: resolveScheme(problem), adapt: resolveAdapt({ ...problem, time }), time };
  checkCombinations(resolved);
  return resolved;
}

/** A rough figure for a mesh whose cells share no fits. */
export function estimateBytesPerCell(problem: Problem): number {
  const { scheme, equations, time, mesh } = withDefaults(problem);
  const terms = termCount(problem.mesh.dimension, scheme.order - 1);
  const width = stateWidth(equations);
  // DG keeps a mass matrix, several copies of its modes, and a flux per Gauss point.
  const ofModes = scheme.reconstruction === 'dg' ? 8 * terms * (terms + 16 * rowLength(width)) : 0;
  const fits = 16 * terms * terms * (scheme.reconstruction === 'weno' ? 4.5 : 1) + ofModes;
  // The blocks of the preconditioner, and the vectors of GMRES and of the limiting's choices.
  const ofNewton =
    time.method === 'implicit' ? 8 * rowLength(width) * ([3, 12, 11][mesh.dimension - 1] * width + 65) : 0;
  return Math.round((mesh.dimension === 3 ? 3000 : 1300) + fits + 8 * width * (terms + 12) + ofNewton);
}
