import type { NodeData, NodeSamples } from '../adapt/adapter.ts';
import { Spread } from '../adapt/hidden-detail.ts';
import { deepestLevel } from '../adapt/options.ts';
import { InputError } from '../errors.ts';
import type { Formula } from '../kernel/formula.ts';
import type { ForestEditor } from '../mesh/forest-editor.ts';
import { LEVEL, NODE } from '../mesh/forest.ts';
import { CENTRE_X, CENTRE_Y, FRAME, SIZE } from '../mesh/frame.ts';
import type { Equations, Sample, State, Vector } from '../physics/equations.ts';
import { imbalance, primitivesOf } from '../physics/gravity.ts';
import { CellMeans, type Piece } from '../scheme/cell-means.ts';
import { describePlace } from '../scheme/engine.ts';
import type { ResolvedProblem } from './defaults.ts';
import { describeUnsound, isSound } from './state-faults.ts';

/** Splits below the finest level, by which a jump's place in a cell is known to 1/8 of it; in 1D they are cheap. */
const EXTRA_DEPTH = { 1: 16, 2: 3 };
const MAX_DEPTH = { 1: 30, 2: 10 };
/** The most pieces into which the roots are cut in search of a spot that their own quadrature points miss. */
const SURVEY_PIECES = 2 ** 14;
const BALANCE_SAMPLES = 500;

/** A system whose state is the auxiliary fields. */
function auxiliaryAlone({ name, auxiliary }: Equations): Equations {
  return {
    name,
    auxiliary,
    conserved: [],
    primitives: [],
    flux: () => [],
    waveSpeeds: () => [0, 0],
  };
}

/** Points just inside a cell's corners, so that a jump along its side does not count. */
function insideCorners(xy: readonly number[]): Vector[] {
  const corners: Vector[] = [];
  for (let k = 0; k < xy.length; k += 2) corners.push([xy[k], xy[k + 1]]);
  const middle = (axis: number): number => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length;
  const x0 = middle(0),
    y0 = middle(1);
  return corners.map(([x, y]) => [x + 1e-4 * (x0 - x), y + 1e-4 * (y0 - y)]);
}

/** What the problem gives as formulas, as means over the forest's nodes. */
export class GivenData {
  readonly initial: NodeData;
  /** How the initial data vary within the nodes that may split, where one quadrature rule did not settle them. */
  readonly spreads = new Map<number, Spread>();
  readonly exact?: (node: number, time: number) => State;
  readonly background?: NodeData;
  /** Samples of the auxiliary fields. Those at the corners weigh 0. */
  readonly auxiliary?: NodeSamples;
  readonly equilibriumAt?: (x: number, y: number) => State;

  constructor(problem: ResolvedProblem, editor: ForestEditor) {
    const { equations, scheme, gravity, axisymmetric = false } = problem;
    const { forest } = editor;
    const { origin } = forest.numbers.values;
    // A parent's mean of an equilibrium must equal its children's to round-off.
    const degree = gravity?.equilibrium ? 10 : scheme.order <= 3 ? 4 : 6;
    const meansOf = (primitives: readonly Formula[]): CellMeans =>
      new CellMeans(equations, primitives, { degree, origin, axisymmetric });
    const deepest = deepestLevel(problem.adapt);
    const affordable = Math.floor(Math.log2(SURVEY_PIECES / forest.numbers.get('rootCount')) / forest.dimension);
    const [extraDepth, maxDepth] = [EXTRA_DEPTH[forest.dimension], MAX_DEPTH[forest.dimension]];
    const levelOf = (node: number): number => forest.views.nodes[NODE * node + LEVEL];
    const cellOf = (node: number): Piece => ({
      type: editor.typeOf(node),
      xy: forest.cornersOf(node),
      depth: Math.min(maxDepth, deepest - levelOf(node) + extraDepth),
      survey: Math.min(affordable, deepest) - levelOf(node),
    });
    const overNodes =
      (means: CellMeans, spreads?: Map<number, Spread>) =>
      (node: number, time: number): State => {
        if (!spreads || levelOf(node) >= deepest) return means.over(cellOf(node), time);
        return means.over(cellOf(node), time, (mean) => {
          if (!spreads.has(node)) spreads.set(node, new Spread(equations));
          spreads.get(node)!.add(mean);
        });
      };
    const checked = (key: string, means: CellMeans, spreads?: Map<number, Spread>): NodeData => {
      const meanOver = overNodes(means, spreads);
      return (node) => {
        const state = meanOver(node, 0);
        if (isSound(equations, state)) return state;
        const centre = [CENTRE_X, CENTRE_Y].map((axis) => forest.views.frames[FRAME * node + axis] + origin[axis]);
        throw new InputError(
          `${key}: the ${describeUnsound(equations, state, describePlace(forest.dimension, centre))}`,
        );
      };
    };
    this.initial = checked(
      problem.initial === problem.exact ? 'exact' : 'initial',
      meansOf(problem.initial),
      this.spreads,
    );
    this.exact = problem.exact && overNodes(meansOf(problem.exact));
    if (equations.auxiliary?.length) {
      const means = new CellMeans(auxiliaryAlone(equations), [], { degree, origin, axisymmetric });
      const atCorner = ([x, y]: Vector): Sample => ({ state: means.at(x + origin[0], y + origin[1], 0), weight: 0 });
      this.auxiliary = (node) => {
        const cell = cellOf(node);
        return means.samplesOver(cell, 0).concat(insideCorners(cell.xy).map(atCorner));
      };
    }
    if (!gravity?.equilibrium) return;
    const rest = meansOf(primitivesOf(gravity.equilibrium));
    this.background = checked('equations.gravity.equilibrium', rest);
    this.equilibriumAt = (x, y) => rest.at(x, y, 0);
    checkBalance(problem, editor, this.equilibriumAt);
  }
}

/** The scheme would hold any state given as the equilibrium, and so solve other equations without a word. */
function checkBalance(
  problem: ResolvedProblem,
  { forest }: ForestEditor,
  stateAt: (x: number, y: number) => State,
): void {
  const { frames } = forest.views;
  const { origin } = forest.numbers.values;
  const roots = forest.numbers.get('rootCount');
  for (let root = 0; root < roots; root += Math.ceil(roots / BALANCE_SAMPLES)) {
    const [x, y] = [CENTRE_X, CENTRE_Y].map((axis) => frames[FRAME * root + axis] + origin[axis]);
    const step = 1e-5 * frames[FRAME * root + SIZE] ** (1 / forest.dimension);
    const steps: Vector[] =
      forest.dimension === 1
        ? [[step, 0]]
        : [
            [step, 0],
            [0, step],
          ];
    const shareAt = (place: Vector): number =>
      imbalance(problem.equations, stateAt, problem.gravity!.potential, place, steps, problem.axisymmetric ?? false);
    // Two points, as one may lie on a jump.
    const share = Math.min(shareAt([x, y]), shareAt([x + 31 * step, y + 17 * step * (forest.dimension - 1)]));
    if (share > 0.01) {
      throw new InputError(
        `equations.gravity.equilibrium: at ${describePlace(forest.dimension, [x, y])} this state is ${Math.round(100 * share)}% out of balance. ` +
          'At rest it must have grad p = -rho grad potential: correct the formulas, or leave the equilibrium out.',
      );
    }
  }
}
