import type { Value } from '../../compiler/ir.ts';
import type { BoundaryCondition } from '../../physics/boundaries/conditions.ts';
import { CONVECTIVE } from '../../physics/fluxes/convective.ts';
import { curvedFaceFlux } from '../../physics/fluxes/curved-face.ts';
import { FaceFlux } from '../../physics/fluxes/face-flux.ts';
import { RUSANOV } from '../../physics/fluxes/fluxes.ts';
import { SHOCK_VISCOSITY, standingShockFlux } from '../../physics/fluxes/standing-shock.ts';
import { hasStandingShocks, keepsShear } from '../kernel-config.ts';
import type { Context, Values } from '../context.ts';
import { askewPart, type GaussPoint } from './geometry.ts';
import { equilibrium, isHyperbolic } from '../point.ts';
import { concentrationsAtFace } from '../tracers.ts';

/** The weight of the jump in a face's gradient; it makes linear data fourth order in 1D (Nishikawa 2011). */
export const JUMP_WEIGHT = 4 / 3;

/** One cell's view of a Gauss point. `gradient` is that of the state, where the system diffuses. */
export interface Trace {
  state: Values;
  mean: Values;
  /** Of the polynomial. */
  values?: Values;
  gradient?: readonly Values[];
  /** About an axis, the y of the cell's centroid. */
  radius?: Value;
  /** Whether it lies beyond a boundary, and so has no mean of its own. */
  isOutside?: Value;
  /** Beyond a boundary: the flux of the first variable, which stands in for the Riemann problem's if `isFixed`. */
  massFlux?: { isFixed: Value; value: Value };
}

/** What decides how much a face's flux damps. See `shockAt` and `dissipationAt`. */
export interface Damping {
  shock: Value;
  dissipation?: Value;
  isLastResort?: boolean;
}

export interface PointFlux {
  /** Along the normal, as the left and as the right cell see it. */
  sided: readonly [Values, Values];
  /** With nothing added or taken off to balance a source. */
  physical: Values;
  /** 1, or NaN if a state is unfit for the Riemann problem, so that MOOD lowers both cells. */
  validity: Value;
  entropy(): Value;
}

/** The mass carries the concentrations of its upwind side (Larrouturou 1991). */
function withTracers(c: Context, fluxes: readonly Values[], left: Trace, right: Trace): Values[] {
  const { k } = c;
  const tracers = k.traced(c.config.tracers!);
  const [from, to] = [left, right].map(({ state, mean }) => concentrationsAtFace(c, state, mean));
  const beyond = tracers.concentrations(right.state).map((value, n) => k.select(right.isOutside ?? 0, value, to[n]));
  const isLeaving = k.apply('ge', [tracers.mass(fluxes[0]), 0]);
  const upwind = from.map((value, n) => k.select(isLeaving, value, beyond[n]));
  return fluxes.map((flux) => tracers.carrying(flux, upwind));
}

/** Adds the mean of the two sides' acoustic fluxes. */
function withSound({ k, config }: Context, flux: Values, traces: readonly Trace[], normal: Values): Values {
  const [left, right] = traces.map(({ state }) =>
    k.traced(CONVECTIVE).acoustic(config.equations as never, state, normal),
  );
  return flux.map((value, entry) => k.fma(0.5, k.add(left[entry], right[entry]), value));
}

export function convectiveFlux(
  c: Context,
  left: Trace,
  right: Trace,
  { normal, at, meanNormal }: GaussPoint,
  { shock, dissipation = 1, isLastResort = false }: Damping,
): PointFlux {
  const { k, config } = c;
  const { flow, tracers } = config;
  const solver = k.traced(
    isLastResort ? new FaceFlux(flow, RUSANOV) : new FaceFlux(flow, config.flux, config.scheme.lowMach),
  );
  const [from, to, leftMean, rightMean] = [left.state, right.state, left.mean, right.mean].map(
    (state) => tracers?.flowPart(state) ?? state,
  );
  const face = { left: from, right: to, leftMean, rightMean, normal, at, isLastResort: Number(isLastResort) };
  const { massFlux } = right;
  const mayStand = hasStandingShocks(config);
  const standing = mayStand && !isLastResort ? k.select(right.isOutside ?? 0, 0, askewPart(c, shock)) : 0;
  const steadied = (flux: Values): Values =>
    standing === 0 ? flux : k.run(standingShockFlux, flow as never, flux, face, standing, SHOCK_VISCOSITY);
  const straightened = (flux: Values): Values =>
    meanNormal && keepsShear(config) && !isLastResort
      ? k.run(curvedFaceFlux, flow as never, flux, face, meanNormal)
      : flux;
  const ofFlow = solver
    .sided(face, mayStand ? k.min(1, shock) : shock, dissipation)
    .map(straightened)
    .map(steadied)
    .map((flux) => (config.isAllMach ? k.traced(CONVECTIVE).damped(flow as never, flux, face) : flux))
    .map((flux) => (massFlux ? [k.select(massFlux.isFixed, massFlux.value, flux[0]), ...flux.slice(1)] : flux));
  const [forLeft, forRight, physical] = tracers ? withTracers(c, ofFlow, left, right) : ofFlow;
  const rest = equilibrium(c, at);
  const restFlux = rest && c.equations.flux(rest, normal, at);
  const balanced = (flux: Values): Values =>
    restFlux ? flux.map((value, entry) => k.sub(value, restFlux[entry])) : flux;
  const entropy = (): Value =>
    k.traced(flow).numericalEntropyFlux?.(from, to, normal, [forLeft[0], ...ofFlow[2].slice(1)]) ??
    solver.entropyFlux(face, ofFlow[2]);
  return {
    sided: [balanced(forLeft), balanced(forRight)],
    physical: config.isAllMach ? withSound(c, physical, [left, right], normal) : physical,
    validity: k.select(k.apply('and', [isHyperbolic(c, left.state), isHyperbolic(c, right.state)]), 1, NaN),
    entropy,
  };
}

/**
 * What a cell adds to the flux of radial momentum at a Gauss point, so that the Riemann flux's excess over its own acts
 * at its centroid's radius. The hoop source holds the cell's pressure, and inside a shock the faces hold another: left
 * at their own radii, the difference would kick the gas off the axis. Where the flow is smooth it is truncation error.
 */
export function hoopCorrection(c: Context, { state, radius }: Trace, flux: Values, point: GaussPoint): Value {
  const { k, config, equations } = c;
  const radial = config.equations.vectors![0][1];
  const excess = k.sub(flux[radial], equations.flux(state, point.normal, point.at)[radial]);
  return k.mul(k.mul(excess, k.sub(radius!, point.at.y)), k.mul(2 * Math.PI, point.size));
}

function diffusiveFlux(
  c: Context,
  state: Values,
  gradient: readonly Values[],
  jump: Values,
  { normal, inverseGap, at }: GaussPoint,
): Values {
  const { k } = c;
  // Between constants the jump is the whole gradient.
  const weight = c.config.scheme.order === 1 ? 1 : JUMP_WEIGHT;
  const pulled = gradient.map((slopes, axis) => {
    const pull = k.mul(k.mul(weight, inverseGap), normal[axis]);
    return slopes.map((slope, entry) => k.add(slope, k.mul(pull, jump[entry])));
  });
  const perRadius = c.config.axisymmetric ? k.select(k.apply('gt', [at.y, 0]), k.div(1, at.y), 0) : 0;
  return c.equations.diffusiveFlux!(state, pulled, normal, perRadius);
}

/** From the mean of the two gradients, and a term in the jump that damps odd-even modes. */
export function innerDiffusion(c: Context, left: Trace, right: Trace, point: GaussPoint): Values {
  const { k } = c;
  const mean = (a: Values, b: Values): Values => a.map((value, entry) => k.mul(0.5, k.add(value, b[entry])));
  const gradient = left.gradient!.map((slopes, axis) => mean(slopes, right.gradient![axis]));
  return diffusiveFlux(
    c,
    mean(left.state, right.state),
    gradient,
    right.state.map((value, entry) => k.sub(value, left.state[entry])),
    point,
  );
}

export function boundaryDiffusion(
  c: Context,
  condition: BoundaryCondition,
  inner: Trace,
  flat: Values,
  point: GaussPoint,
  leavesOutWork: Value,
): Values {
  const { k, config, equations } = c;
  const { normal, at } = point;
  const { surface, outside, diffusion } = k.traced(condition);
  const state = (surface ?? outside)({ inside: inner.state, mean: flat, normal, at });
  const flux = diffusiveFlux(
    c,
    state,
    inner.gradient!,
    state.map((value, entry) => k.sub(value, inner.state[entry])),
    point,
  );
  const passed = diffusion?.(flux, state, normal) ?? flux;
  const [momentum] = config.equations.vectors ?? [];
  if (!momentum || !equations.velocity) return passed;
  const work = k.dot(
    momentum.map((entry) => passed[entry]),
    equations.velocity(state),
  );
  const energy = config.equations.conserved.indexOf('energy');
  return passed.map((value, entry) => (entry === energy ? k.sub(value, k.select(leavesOutWork, work, 0)) : value));
}
