import type { Forest } from '../mesh/forest/forest.ts';
import type { BoundaryCondition } from '../physics/boundaries/conditions.ts';
import { type Equations, type Place, placeAt, type State } from '../physics/equations.ts';
import { Sources } from '../physics/sources/source.ts';
import type { Discretization } from '../space/discretization.ts';
import type { ResolvedProblem } from './defaults.ts';
import type { Peak } from './forecast/forecast.ts';
import { rootBoundaryFaces } from '../mesh/forest/root-boundary.ts';

/** The sizes by which data are made free of units, so that thresholds and epsilons mean the same in any. */
export interface Scales {
  length: number;
  speed: number;
  /** Per reconstructed variable. */
  variables: number[];
}

/** The initial state of each root, and the condition on a boundary face by its `boundary` and its middle. */
export interface Start {
  stateOf(root: number): State;
  conditionAt(boundary: number, middle: readonly number[]): BoundaryCondition;
  /** Of the data that depend on time, over the run. */
  peaks(): readonly Peak[];
}

/** When boundaries and sources are looked at if no peaks are known, in crossings of the domain. */
const TIMES = [0, 0.0382, 0.146, 0.618, 2.618];

function centreOf(forest: Forest, root: number, t: number): Place {
  return placeAt(forest.centroidOf(root), t);
}

const DIRECTIONS = [0, 1, 2].map((along) => [0, 1, 2].map((axis) => Number(axis === along)));
const PLANE_DIRECTIONS = DIRECTIONS.map((direction) => direction.slice(0, 2));

function fastestWave(equations: Equations, dimension: number, state: State, at: Place): number {
  let fastest = -Infinity;
  for (const direction of dimension === 3 ? DIRECTIONS : PLANE_DIRECTIONS.slice(0, dimension)) {
    const [slow, fast] = equations.waveSpeeds(state, direction, at);
    fastest = Math.max(fastest, -slow, fast);
  }
  return fastest;
}

const magnitudesOf = (equations: Equations, state: State): State =>
  equations.magnitudes?.(state) ?? equations.toReconstructed?.(state) ?? state;

/** Means over the root cells. The length is that of a square or a cube as large as the domain. */
export function measureScales(problem: ResolvedProblem, forest: Forest, start: Start): Scales {
  const { equations } = problem;
  const sums = start.stateOf(0).map(() => 0);
  let [size, sweep] = [0, 0];
  for (let root = 0; root < forest.rootCount; root++) {
    const [state, weight] = [start.stateOf(root), forest.measures.size.get(root)];
    sweep += weight * fastestWave(equations, forest.dimension, state, centreOf(forest, root, 0));
    magnitudesOf(equations, state).forEach((value, entry) => (sums[entry] += weight * Math.abs(value)));
    size += weight;
  }
  const means = {
    length: size ** (1 / forest.dimension),
    speed: sweep / size,
    variables: sums.map((sum) => sum / size),
  };
  const isEmpty = !sums.some((sum) => sum > 0);
  const peaks = isEmpty || means.speed === 0 ? start.peaks() : [];
  const driven = isEmpty || peaks.length > 0 ? drivenScales(problem, forest, start, means, peaks) : means;
  const { length, variables } = isEmpty ? driven : means;
  // Where no wave ever moves, a crossing is a hundredth of the run.
  const speed = driven.speed || (peaks.length > 0 ? (100 * length) / problem.time.end! : 0);
  // A variable that starts at 0 everywhere borrows the largest scale there is.
  const fallback = Math.max(...variables) || 1;
  return { length, speed: speed || 1, variables: variables.map((scale) => scale || fallback) };
}

/** For a start at 0 or at rest: the largest values that the boundaries bring, or the sources in a pulse or a crossing. */
function drivenScales(
  { equations, sources: given }: ResolvedProblem,
  forest: Forest,
  start: Start,
  means: Scales,
  peaks: readonly Peak[],
): Scales {
  const scales = { ...means, variables: [...means.variables] };
  const sources = new Sources(equations, given);
  const crossing = means.length / (means.speed || 1);
  const moments = peaks.length > 0 ? peaks : TIMES.map((time) => ({ time: time * crossing, duration: crossing }));
  const note = (state: State, at: Place): void => {
    if (!state.every(Number.isFinite)) return;
    scales.speed = Math.max(scales.speed, fastestWave(equations, forest.dimension, state, at) || 0);
    magnitudesOf(equations, state).forEach((value, entry) => {
      scales.variables[entry] = Math.max(scales.variables[entry], Math.abs(value) || 0);
    });
  };
  for (const { time, duration } of sources.terms.length > 0 || peaks.length > 0 ? moments : []) {
    const span = Math.min(duration, means.length / means.speed);
    for (let root = 0; root < forest.rootCount; root++) {
      const at = centreOf(forest, root, time);
      const state = start.stateOf(root);
      const made = sources.rates(state, at).map((rate, entry) => state[entry] + span * rate);
      note(made, at);
    }
  }
  for (const { root, boundary, middle, normal } of rootBoundaryFaces(forest)) {
    const [inside, condition] = [start.stateOf(root), start.conditionAt(boundary, middle)];
    for (const { time } of moments) {
      const at = placeAt(middle, time);
      note(condition.outside({ inside, mean: inside, normal, at }), at);
    }
  }
  return scales;
}

/** Where the kernels read them. */
export function storeScales(
  { work: { scales, stateScales } }: Discretization,
  { scaling, equations }: ResolvedProblem,
  { variables, length, speed }: Scales,
): void {
  scales.variables.fill(1).set(scaling === 'auto' ? variables : []);
  scales.inverseSquares.set(scales.variables.map((scale) => 1 / (scale * scale)));
  // The scales are those of the reconstructed variables, which may have other units.
  const converted = equations.fromReconstructed?.(variables) ?? variables;
  variables.forEach((scale, entry) => {
    stateScales.sizes[entry] = Math.abs(converted[entry]) || scale;
    stateScales.inverses[entry] = 1 / stateScales.sizes[entry];
  });
  scales.speed[0] = speed;
  scales.perLength[0] = scaling === 'auto' ? 1 / length : 1;
}

/** `adapt.threshold` in the units of the case. */
export function entropyThreshold(
  { equations, adapt, scaling, time }: ResolvedProblem,
  { variables, length, speed }: Scales,
): number {
  if (typeof adapt.indicator === 'object') return adapt.threshold;
  const atRest = variables.map((scale, entry) => (entry === 0 ? scale : 0));
  const entropy = equations.massCarriesEntropy ? variables[0] : Math.abs(2 * (equations.entropy?.(atRest) ?? 0)) || 1;
  // An implicit run's indicator holds the cell's size, and is the same as the usual one at a hundredth of the domain's.
  const size = time.method === 'implicit' ? length / 100 : 1;
  return adapt.threshold * size * (scaling === 'auto' ? (entropy * speed) / length : 1);
}
