import type { Value } from '../../kernel/ir.ts';
import type { BoundaryCondition } from '../../physics/boundaries.ts';
import type { Equations, FacePoint, State } from '../../physics/equations.ts';
import { type FluxName, Fluxes, type LowMach } from '../../physics/fluxes.ts';
import type { At, Context, Pair, Values } from './context.ts';
import { equilibrium, isHyperbolic } from './point.ts';

/** The weight of the jump in a face's gradient; it makes linear data fourth order in 1D (Nishikawa 2011). */
export const JUMP_WEIGHT = 4 / 3;

/** One cell's view of a Gauss point. `gradient` is d/dx and d/dy of the state, where the system diffuses. */
export interface Trace {
  state: Values;
  mean: Values;
  gradient?: readonly [Values, Values];
}

export interface FaceGeometry {
  normal: Pair;
  length: Value;
  inverseGap: Value;
  middle: Pair;
}

/** A Gauss point: its place along the face from -1/2 to 1/2, and its share of the face. */
export function gaussPoint(
  c: Context,
  { normal, length, middle }: FaceGeometry,
  along: Value,
  share: Value,
): { at: At; weight: Value } {
  const { k, model } = c;
  const reach = k.mul(along, length);
  const y = model.dimension === 1 ? 0 : k.add(middle[1], k.mul(reach, normal[0]));
  const weight = k.mul(k.mul(share, length), model.axisymmetric ? k.mul(2 * Math.PI, y) : 1);
  return { at: { x: k.sub(middle[0], k.mul(reach, normal[1])), y, t: c.real.time }, weight };
}

function sidedFluxes(
  fluxes: Fluxes,
  equations: Equations,
  name: FluxName,
  lowMach: LowMach,
  face: FacePoint,
  shock: number,
): readonly [State, State, State] {
  const riemann = (left: State, right: State): State =>
    fluxes.named(name, ...fluxes.slowed(lowMach, left, right, face.normal), face.normal, face.at, shock);
  const plain = riemann(face.left, face.right);
  return [...(equations.sidedFluxes ? equations.sidedFluxes(face, riemann) : ([plain, plain] as const)), plain];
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

export function convectiveFlux(
  c: Context,
  left: Trace,
  right: Trace,
  normal: Pair,
  at: At,
  shock: Value,
  isLastResort: boolean,
): PointFlux {
  const { k, model } = c;
  const fluxes = new Fluxes(model.equations);
  const [name, lowMach] = isLastResort ? (['rusanov', 'none'] as const) : [model.scheme.flux, model.scheme.lowMach];
  const face = { left: left.state, right: right.state, leftMean: left.mean, rightMean: right.mean, normal, at };
  const [forLeft, forRight, physical] = k.run(
    sidedFluxes,
    fluxes as never,
    model.equations as never,
    name,
    lowMach,
    face,
    shock,
  );
  const rest = equilibrium(c, at);
  const restFlux = rest && c.equations.flux(rest, normal, at);
  const balanced = (flux: Values): Values =>
    restFlux ? flux.map((value, entry) => k.sub(value, restFlux[entry])) : flux;
  const entropy = (): Value =>
    c.equations.numericalEntropyFlux?.(left.state, right.state, normal, [forLeft[0], ...physical.slice(1)]) ??
    k.traced(fluxes).entropyFlux(name, left.state, right.state, normal, at, physical);
  return {
    sided: [balanced(forLeft), balanced(forRight)],
    physical,
    validity: k.select(k.apply('and', [isHyperbolic(c, left.state), isHyperbolic(c, right.state)]), 1, NaN),
    entropy,
  };
}

function diffusiveFlux(
  c: Context,
  state: Values,
  gradient: readonly Values[],
  jump: Values,
  { normal, inverseGap }: FaceGeometry,
): Values {
  const { k } = c;
  // Between constants the jump is the whole gradient.
  const weight = c.model.scheme.order === 1 ? 1 : JUMP_WEIGHT;
  const [dx, dy] = gradient.map((slopes, axis) => {
    const pull = k.mul(k.mul(weight, inverseGap), normal[axis]);
    return slopes.map((slope, entry) => k.add(slope, k.mul(pull, jump[entry])));
  });
  return c.equations.diffusiveFlux!(state, [dx, dy], normal);
}

/** From the mean of the two gradients, and a term in the jump that damps odd-even modes. */
export function innerDiffusion(c: Context, left: Trace, right: Trace, geometry: FaceGeometry): Values {
  const { k } = c;
  const mean = (a: Values, b: Values): Values => a.map((value, entry) => k.mul(0.5, k.add(value, b[entry])));
  const gradient = [0, 1].map((axis) => mean(left.gradient![axis], right.gradient![axis]));
  return diffusiveFlux(
    c,
    mean(left.state, right.state),
    gradient,
    right.state.map((value, entry) => k.sub(value, left.state[entry])),
    geometry,
  );
}

export function boundaryDiffusion(
  c: Context,
  condition: BoundaryCondition,
  inner: Trace,
  flat: Values,
  geometry: FaceGeometry,
  at: At,
): Values {
  const { k } = c;
  const { surface, outside, diffusion } = k.traced(condition);
  const state = (surface ?? outside)({ inside: inner.state, mean: flat, normal: geometry.normal, at });
  const flux = diffusiveFlux(
    c,
    state,
    inner.gradient!,
    state.map((value, entry) => k.sub(value, inner.state[entry])),
    geometry,
  );
  return diffusion?.(flux, state, geometry.normal) ?? flux;
}
