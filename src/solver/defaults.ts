import type { AdaptOptions } from '../adapt/options.ts';
import { InputError } from '../errors.ts';
import { formula } from '../kernel/formula.ts';
import { type Equations, stateWidth } from '../physics/equations.ts';
import type { MoodOptions, Rung, SchemeOptions } from '../scheme/options.ts';
import type { Problem } from './problem.ts';

export type ResolvedScheme = Required<Omit<SchemeOptions, 'limiter'>> & { limiter: 'none' | Required<MoodOptions> };

export interface ResolvedProblem extends Problem {
  scheme: ResolvedScheme;
  adapt: Required<AdaptOptions>;
}

const H = formula({ argument: 0 });
const FIRST_ORDER: Rung = { reconstruction: 'linear', order: 1 };

function demand(holds: unknown, key: string, cause: string, cure: string): void {
  if (!holds) throw new InputError(`${key}: ${cause}. ${cure}.`);
}

function resolveLimiter(limiter: SchemeOptions['limiter'], top: Rung): ResolvedScheme['limiter'] {
  if (limiter === 'none') return limiter;
  const cascade = [...(limiter?.cascade ?? (top.order > 2 ? [{ reconstruction: 'muscl', order: 2 } as const] : []))];
  if (top.order > 1 && cascade.at(-1)?.order !== 1) cascade.push(FIRST_ORDER);
  const falls = cascade.every((rung, k) => rung.order <= (cascade[k - 1] ?? top).order);
  demand(falls, 'scheme.limiter.cascade', 'the order rises along it', 'List the schemes from high order to low');
  const detector = limiter?.detector ?? 'u2';
  return { type: 'mood', cascade, detector, margin: limiter?.margin ?? (detector === 'dmp' ? 0 : 1e-4) };
}

function resolveScheme(scheme: SchemeOptions, equations: Equations, steady: boolean): ResolvedScheme {
  const reconstruction = scheme.reconstruction ?? 'cweno';
  const order = reconstruction === 'muscl' ? Math.min(scheme.order ?? 2, 2) : (scheme.order ?? 3);
  const isWeno = reconstruction === 'weno';
  const weights = scheme.weights ?? (reconstruction === 'cwenoz' ? 'z' : 'js');
  const resolved: ResolvedScheme = {
    reconstruction,
    order,
    flux: scheme.flux ?? (equations.contactFlux ? 'hllc-hll' : 'hll'),
    limiter: resolveLimiter(scheme.limiter, { reconstruction, order }),
    weighting: scheme.weighting ?? 2,
    epsilon: scheme.epsilon ?? H,
    variables: scheme.variables ?? 'conserved',
    integrator: scheme.integrator ?? (order <= 3 || steady ? 'ssp-rk3' : order === 4 ? 'rk4' : 'rk5'),
    weights,
    power: scheme.power ?? (isWeno ? 4 : 2),
    centralWeight: scheme.centralWeight ?? (isWeno ? 0.997 : 0.5),
    boundaryWeight: scheme.boundaryWeight ?? H,
    lowMach: scheme.lowMach ?? 'none',
  };
  const { name } = equations;
  const hasFlux = equations.contactFlux || !resolved.flux.startsWith('hllc');
  demand(hasFlux, 'scheme.flux', `${name} has no HLLC flux`, 'Use hll or rusanov');
  const hasWaves = resolved.variables === 'conserved' || equations.eigenvectors || stateWidth(equations) === 1;
  demand(hasWaves, 'scheme.variables', `${name} gives no eigenvectors`, 'Use conserved');
  const canSlow = resolved.lowMach === 'none' || equations.withVelocity;
  demand(canSlow, 'scheme.lowMach', `${name} has no low-Mach correction`, 'Leave it out');
  return resolved;
}

function resolveAdapt(adapt: AdaptOptions, equations: Equations): Required<AdaptOptions> {
  const indicator = adapt.indicator ?? (equations.entropy ? 'entropy' : 'jump');
  const hasEntropy = indicator !== 'entropy' || (equations.entropy && equations.entropyFlux);
  demand(hasEntropy, 'adapt.indicator', `${equations.name} gives no entropy and entropy flux`, 'Use jump');
  const mode = adapt.mode ?? 'buffer';
  const every = mode === 'redo' ? 1 : (adapt.every ?? 4);
  return {
    maxLevel: adapt.maxLevel ?? 0,
    indicator,
    threshold: adapt.threshold ?? 0.02,
    coarsen: adapt.coarsen ?? 0.25,
    jump: adapt.jump ?? 0.2,
    mode,
    every,
    buffer: mode === 'redo' ? 0 : (adapt.buffer ?? Math.ceil(every / 4)),
    regions: adapt.regions ?? [],
  };
}

function checkPhysics({ equations, gravity, axisymmetric, mesh }: Problem): void {
  const { name } = equations;
  demand(!gravity || equations.bodyForce, 'equations.gravity', `${name} takes no body force`, 'Leave it out');
  const isIdealGas = equations.primitives.join() === 'rho,u,v,p' && !equations.toReconstructed;
  const key = 'equations.gravity.equilibrium';
  demand(!gravity?.equilibrium || isIdealGas, key, `rho and p do not fix a state of ${name}`, 'Leave it out');
  if (!axisymmetric) return;
  demand(mesh.dimension === 2, 'equations.axisymmetric', 'a 1D mesh has no y to be the radius', 'Use a 2D mesh');
  const hasHoopTerms = !equations.diffusiveFlux && (!equations.vectors?.length || equations.pressure);
  demand(
    hasHoopTerms,
    'equations.axisymmetric',
    `the hoop stress of ${name} is not known`,
    'Use euler, or leave it out',
  );
}

/** Fills in every default, and refuses what cannot be combined. */
export function withDefaults(problem: Problem): ResolvedProblem {
  checkPhysics(problem);
  const { equations, time } = problem;
  return {
    ...problem,
    scheme: resolveScheme(problem.scheme, equations, time.steady ?? false),
    adapt: resolveAdapt(problem.adapt, equations),
    time: time.dt === undefined ? { ...time, cfl: time.cfl ?? 0.9 } : time,
  };
}

/** A rough figure for a mesh whose cells share no fits. */
export function estimateBytesPerCell(problem: Problem): number {
  const { scheme, equations } = withDefaults(problem);
  const terms = problem.mesh.dimension === 1 ? scheme.order : (scheme.order * (scheme.order + 1)) / 2;
  const fits = 16 * terms * terms * (scheme.reconstruction === 'weno' ? 4.5 : 1);
  return Math.round(1300 + fits + 8 * stateWidth(equations) * (terms + 12));
}
