// A cell's sources: their mean by quadrature, and the implicit step of those that are stiff.
import { derivative } from '../compiler/derivative.ts';
import { Node, type Value } from '../compiler/ir.ts';
import { placeAt } from '../physics/equations.ts';
import type { At, Context, Values } from './context.ts';
import { decode, equilibrium } from './point.ts';
import { cellMean, coefficientsOf, evaluate, gradientOf, rowsOfPolynomial } from './polynomial.ts';
import { newtonStep, spectralRadius, unresolvedRate } from './stiffness.ts';

const MOST_ITERATIONS = 80;
/** Of an entry of the state, and of its scale. */
const [TOLERANCE, NOISE] = [1e-9, 1e-14];

/** Copies that are variables of their own, whatever they were computed from. */
export const independent = ({ k }: Context, values: Values): Node[] =>
  values.map((value) => k.variable(value, value instanceof Node ? value.lanes : 1).get());

/** Minus the gradient of the potential. */
function acceleration(c: Context, at: At): Values {
  const { k, config } = c;
  const place = independent(c, [at.x, at.y, at.z!].slice(0, config.axes));
  const potential = k.run(config.gravity!.potential, place[0], place[1], at.t, place[2]);
  return place.map((own, axis) => (axis < config.dimension ? k.apply('neg', [derivative(k, potential, own)]) : 0));
}

/** About an axis, pressure and the stress round it act on the radial momentum. */
function hoopSource(c: Context, state: Values, gradient: readonly Values[], at: At): Values {
  const { k, config, equations } = c;
  const rest = equilibrium(c, at);
  const pressure = k.sub(equations.pressure!(state), rest ? equations.pressure!(rest) : 0);
  const push = k.sub(pressure, equations.hoopStress?.(state, gradient, k.div(1, at.y)) ?? 0);
  return state.map((_, entry) => (entry === config.equations.vectors![0][1] ? k.div(push, at.y) : 0));
}

/** The point sources of a state, and their Jacobian by rows. */
function linearised(c: Context, state: Values, at: At): { rates: Values; jacobian: Values[] } {
  const { k, config } = c;
  const own = independent(c, state);
  const rates = k.traced(config.sources!).rates(own, at);
  return { rates, jacobian: rates.map((rate) => own.map((variable) => derivative(k, rate, variable))) };
}

/** `rates` leaves out the sources that may be stiff. They are `stiff`, and change the state at the rate `stiffness`. */
export interface CellSources {
  rates: Values;
  stiff: Values;
  stiffness: Value;
}

/** With an equilibrium they are the sources of the departure alone, as the faces leave out the equilibrium's flux. */
export function sourcesAt(c: Context, values: Values, gradient: readonly Values[], mean: Values, at: At): CellSources {
  const { k, config, equations } = c;
  const state = decode(c, values, at);
  const stiff = config.stiffEntries.length > 0 ? linearised(c, state, at) : undefined;
  const terms = [
    equations.source?.({ state, mean, gradient, at }),
    config.sources && !stiff ? k.traced(config.sources).rates(state, at) : undefined,
    config.gravity && equations.bodyForce!(config.gravity.equilibrium ? values : state, acceleration(c, at)),
    config.hasHoopStress ? hoopSource(c, state, gradient, at) : undefined,
  ];
  return {
    rates: state.map((_, entry) => k.sum(terms.map((term) => term?.[entry] ?? 0))),
    stiff: stiff?.rates ?? state.map(() => 0),
    stiffness: stiff ? k.run(spectralRadius, among(c, stiff.jacobian)) : 0,
  };
}

/** The rows and columns of the entries whose sources depend on the state. The others add only eigenvalues of 0. */
const among = ({ config: { stiffEntries } }: Context, matrix: readonly Values[]): Values[] =>
  stiffEntries.map((row) => stiffEntries.map((column) => matrix[row][column]));

/** Their means in a cell, from the polynomial of its own cascade level. */
export function meanSources(c: Context, cell: Value): CellSources {
  const { k, rows, config } = c;
  const polynomial = rows.arrayAt(k.scratch, config.terms[0]);
  k.choose(c.cascadeLevelOf(cell), [...config.cascade.keys(), undefined], (level) => {
    const own = rowsOfPolynomial(c, cell, level);
    for (let term = 0; term < config.terms[0]; term++) rows.set(polynomial, 0, own[term] ?? rows.zero, term);
  });
  const { matrix } = c.frameOf(cell);
  const mean = rows.stateOf(c.input, cell);
  const means = cellMean(c, cell, c.time, 2 * config.variables + 1, (point, at) => {
    const variables = coefficientsOf(c, 0, polynomial);
    const gradient = point.map((_, axis) =>
      variables.map((coefficients) => gradientOf(c, coefficients, point, matrix)[axis]),
    );
    const values = variables.map((coefficients) => evaluate(c, coefficients, point));
    const { rates, stiff, stiffness } = sourcesAt(c, values, gradient, mean, at);
    return [stiffness, ...rates, ...stiff];
  });
  return { stiffness: means[0], rates: means.slice(1, 1 + config.variables), stiff: means.slice(1 + config.variables) };
}

/**
 * Solves v = base + span S(v) by Newton's method from the `guess`, where S is the cell's mean point source for a
 * constant state. Gives NaN if that fails.
 */
export function implicitState(c: Context, cell: Value, base: Values, guess: Values, span: Value): Values {
  const { k, config } = c;
  const { stiffEntries, variables } = config;
  const count = stiffEntries.length;
  const slots = base.map((value, entry) => k.variable(stiffEntries.includes(entry) ? guess[entry] : value));
  const settled = k.variable(0, 1, 'int');
  k.loop(0, MOST_ITERATIONS, 1, (iteration) =>
    k.unless(settled.get(), () => {
      const state = slots.map((slot) => slot.get());
      const termsAt = (at: At): Values => {
        const { rates, jacobian } = linearised(c, state, at);
        return [...rates, ...among(c, jacobian).flat()];
      };
      const means = config.sourcesReadPlace
        ? cellMean(c, cell, c.time, variables + count * count, (_, at) => termsAt(at))
        : termsAt(placeAt(c.frameOf(cell).centre, c.time));
      const misses = state.map((value, entry) => k.sub(k.add(base[entry], k.mul(span, means[entry])), value));
      const jacobian = stiffEntries.map((_, row) =>
        means.slice(variables + row * count, variables + (row + 1) * count),
      );
      const step = k.run(
        newtonStep,
        jacobian,
        span,
        stiffEntries.map((entry) => misses[entry]),
      );
      const isSmall = misses.map((miss, entry) => {
        const change = step[stiffEntries.indexOf(entry)] ?? miss;
        const size = k.max(k.apply('abs', [state[entry]]), k.mul(TOLERANCE, k.apply('abs', [base[entry]])));
        slots[entry].add(change);
        return k.apply('le', [k.apply('abs', [change]), k.add(k.mul(TOLERANCE, size), k.mul(NOISE, c.scale(entry)))]);
      });
      // A guess near 0 may give a first step below the noise, yet far from the root.
      settled.set(isSmall.reduce((a, b) => k.apply('and', [a, b]), k.apply('gt', [iteration, 0])));
    }),
  );
  return slots.map((slot) => k.select(settled.get(), slot.get(), NaN));
}

function jacobianOfMean(c: Context, cell: Value): Values[] {
  return among(c, linearised(c, c.rows.stateOf(c.input, cell), placeAt(c.frameOf(cell).centre, c.time)).jacobian);
}

/** The least 1 / dt at which the steps follow a cell's sources where they make the state grow or oscillate. */
export function sourceRate(c: Context, cell: Value): Value {
  return c.config.stiffEntries.length === 0 ? 0 : c.k.run(unresolvedRate, jacobianOfMean(c, cell));
}

/** The fastest rate at which its sources change a cell's mean. */
export function stiffnessOf(c: Context, cell: Value): Value {
  return c.config.stiffEntries.length === 0 ? 0 : c.k.run(spectralRadius, jacobianOfMean(c, cell));
}
