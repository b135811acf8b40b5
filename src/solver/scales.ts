import { BOUNDARY, CORNERS, EDGE, FIRST_CORNER, type Forest, NODE } from '../mesh/forest.ts';
import { CENTRE_X, CENTRE_Y, FRAME, SIZE } from '../mesh/frame.ts';
import type { BoundaryCondition } from '../physics/boundaries.ts';
import { checkEquations } from '../physics/check.ts';
import type { Equations, Place, State } from '../physics/equations.ts';
import type { ResolvedProblem } from './defaults.ts';

/** The sizes by which data are made free of units, so that thresholds and epsilons mean the same in any. */
export interface Scales {
  length: number;
  speed: number;
  /** Per reconstructed variable. */
  variables: number[];
}

/** The initial state of each root, and the condition on a boundary edge by its BOUNDARY and its middle. */
export interface Start {
  stateOf(root: number): State;
  conditionAt(boundary: number, x: number, y: number): BoundaryCondition;
}

/** When boundaries and sources are looked at, in crossings of the domain. Periodic data are not 0 at all of them. */
const TIMES = [0, 0.0382, 0.146, 0.618, 2.618];

function centreOf({ views, numbers }: Forest, root: number, t: number): Place {
  const [x, y] = [CENTRE_X, CENTRE_Y].map((axis) => views.frames[FRAME * root + axis] + numbers.values.origin[axis]);
  return { x, y, t };
}

function fastestWave(equations: Equations, dimension: number, state: State, at: Place): number {
  const [alongX, alongY] = [equations.waveSpeeds(state, [1, 0], at), equations.waveSpeeds(state, [0, 1], at)];
  return Math.max(-alongX[0], alongX[1], ...(dimension === 1 ? [] : [-alongY[0], alongY[1]]));
}

const magnitudesOf = (equations: Equations, state: State): State =>
  equations.magnitudes?.(state) ?? equations.toReconstructed?.(state) ?? state;

/** Means over the root cells. The length is that of a square as large as the domain. */
export function measureScales(problem: ResolvedProblem, forest: Forest, start: Start): Scales {
  const { equations } = problem;
  const sums = start.stateOf(0).map(() => 0);
  let [size, sweep] = [0, 0];
  checkEquations(equations, start.stateOf(0), centreOf(forest, 0, 0));
  for (let root = 0; root < forest.numbers.get('rootCount'); root++) {
    const [state, weight] = [start.stateOf(root), forest.views.frames[FRAME * root + SIZE]];
    sweep += weight * fastestWave(equations, forest.dimension, state, centreOf(forest, root, 0));
    magnitudesOf(equations, state).forEach((value, entry) => (sums[entry] += weight * Math.abs(value)));
    size += weight;
  }
  const means = {
    length: size ** (1 / forest.dimension),
    speed: sweep / size,
    variables: sums.map((sum) => sum / size),
  };
  const { length, speed, variables } = sums.some((sum) => sum > 0)
    ? means
    : drivenScales(problem, forest, start, means);
  // A variable that starts at 0 everywhere borrows the largest scale there is.
  const fallback = Math.max(...variables) || 1;
  return { length, speed: speed || 1, variables: variables.map((scale) => scale || fallback) };
}

/** For a start at 0 everywhere: the largest values that the boundaries bring, or the sources in one crossing. */
function drivenScales({ equations, sources }: ResolvedProblem, forest: Forest, start: Start, means: Scales): Scales {
  const { nodes, cornerSides, edges, edgePoints } = forest.views;
  const { origin } = forest.numbers.values;
  const scales = { ...means, variables: [...means.variables] };
  const crossing = means.length / (means.speed || 1);
  const note = (state: State, at: Place): void => {
    if (!state.every(Number.isFinite)) return;
    scales.speed = Math.max(scales.speed, fastestWave(equations, forest.dimension, state, at) || 0);
    magnitudesOf(equations, state).forEach((value, entry) => {
      scales.variables[entry] = Math.max(scales.variables[entry], Math.abs(value) || 0);
    });
  };
  for (let root = 0; root < forest.numbers.get('rootCount'); root++) {
    const inside = start.stateOf(root);
    for (const time of sources ? TIMES : []) {
      const at = centreOf(forest, root, time * crossing);
      const made = inside.map((value, entry) => value + crossing * Number(sources![entry]?.(at.x, at.y, at.t) ?? 0));
      note(made, at);
    }
    const first = nodes[NODE * root + FIRST_CORNER];
    for (let corner = first; corner < first + nodes[NODE * root + CORNERS]; corner++) {
      const edge = cornerSides[corner] >> 1;
      if (edges[EDGE * edge + BOUNDARY] < 0) continue;
      const [x0, y0, x1, y1] = edgePoints.subarray(4 * edge, 4 * edge + 4);
      const [x, y, length] = [(x0 + x1) / 2 + origin[0], (y0 + y1) / 2 + origin[1], Math.hypot(x1 - x0, y1 - y0)];
      const condition = start.conditionAt(edges[EDGE * edge + BOUNDARY], x, y);
      const normal = [(y1 - y0) / length, (x0 - x1) / length] as const;
      for (const time of TIMES) {
        const at = { x, y, t: time * crossing };
        note(condition.outside({ inside, mean: inside, normal, at }), at);
      }
    }
  }
  return scales;
}
