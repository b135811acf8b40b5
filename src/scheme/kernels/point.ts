import { derivative } from '../../kernel/derivative.ts';
import type { Value } from '../../kernel/ir.ts';
import { boundedByMean } from '../../physics/equations.ts';
import { primitivesOf } from '../../physics/gravity.ts';
import type { At, Context, Pair, Values } from './context.ts';

/** The state of the case's equilibrium at a place. */
export function equilibrium({ k, model, equations }: Context, { x, y }: At): Values | undefined {
  const given = model.gravity?.equilibrium;
  return given && equations.toConserved!(primitivesOf(given).map((formula) => k.run(formula, x, y, 0)));
}

/** From reconstructed variables to a state. With an equilibrium state `rest`, they are the departures from it. */
export function stateFrom(c: Context, values: Values, rest?: Values): Values {
  if (rest) return values.map((value, entry) => c.k.add(value, rest[entry]));
  return c.equations.fromReconstructed?.(values) ?? values;
}

export function decode(c: Context, values: Values, at: At): Values {
  return stateFrom(c, values, equilibrium(c, at));
}

/** The state at a point of a face, for a cell with this mean state. */
export function faceState(c: Context, values: Values, mean: Values, at: At): Values {
  return decode(c, c.k.run(boundedByMean, c.model.equations as never, values, mean), at);
}

/** The reconstructed variables of a cell with this mean state. */
export function encode(c: Context, state: Values, cell: Value): Values {
  if (!c.model.gravity?.equilibrium) return c.equations.toReconstructed?.(state) ?? state;
  return c.rows.loadScalars(c.rows.at(c.array.background, cell)).map((rest, entry) => c.k.sub(state[entry], rest));
}

export function isAdmissible({ k, equations }: Context, state: Values): Value {
  const isFinite = k.apply('lt', [k.apply('abs', [k.sum(state)]), Infinity]);
  return k.apply('and', [isFinite, equations.admissible?.(state) ?? 1]);
}

export function isHyperbolic({ equations }: Context, state: Values): Value {
  return (equations.hyperbolic ?? equations.admissible)?.(state) ?? 1;
}

/** Minus the gradient of the potential. */
function acceleration({ k, model }: Context, at: At): Pair {
  // Copies, so that x and y are variables of their own, whatever they were computed from.
  const [x, y] = [at.x, at.y].map((value) => k.variable(value, k.width).get());
  const potential = k.run(model.gravity!.potential, x, y, at.t);
  return [
    k.apply('neg', [derivative(k, potential, x)]),
    model.dimension === 1 ? 0 : k.apply('neg', [derivative(k, potential, y)]),
  ];
}

/**
 * The sum of all sources at a point. With an equilibrium it is the source of the departure alone, as the faces leave
 * out the equilibrium's flux; so at the equilibrium every term is 0.
 */
export function source(c: Context, values: Values, gradient: readonly [Values, Values], mean: Values, at: At): Values {
  const { k, model, equations } = c;
  const state = decode(c, values, at);
  const rest = equilibrium(c, at);
  const terms: Values[] = [];
  if (equations.source) terms.push(equations.source({ state, mean, gradient, at }));
  if (model.sources) terms.push(model.sources.map((formula) => k.run(formula, at.x, at.y, at.t)));
  if (model.gravity) terms.push(equations.bodyForce!(rest ? values : state, acceleration(c, at)));
  if (model.axisymmetric && model.equations.vectors?.length) {
    const pressure = k.sub(equations.pressure!(state), rest ? equations.pressure!(rest) : 0);
    terms.push(state.map((_, entry) => (entry === model.equations.vectors![0][1] ? k.div(pressure, at.y) : 0)));
  }
  return state.map((_, entry) => k.sum(terms.map((term) => term[entry] ?? 0)));
}
