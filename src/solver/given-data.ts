import type { NodeData, NodeSamples } from '../adapt/adapter.ts';
import { Spread } from '../adapt/hidden-detail.ts';
import type { PointData } from '../adapt/initial-jumps.ts';
import { deepestLevel } from '../adapt/options.ts';
import { InputError } from '../errors.ts';
import type { Formula } from '../compiler/formula.ts';
import type { Forest } from '../mesh/forest/forest.ts';
import type { ForestGeometry } from '../mesh/forest/geometry.ts';
import { insideCorners } from '../mesh/geometry/cell.ts';
import { describePlace, pointAt, pointsOf } from '../mesh/geometry/vectors.ts';
import { evenShare } from '../mesh/partition/partition.ts';
import { hasOwnTypes } from '../mesh/shapes/registry.ts';
import { type Sample, type State, stateWidth, type Vector } from '../physics/equations.ts';
import { imbalance, primitivesOf } from '../physics/gravity.ts';
import { HamiltonJacobi } from '../physics/systems/hamilton-jacobi.ts';
import type { Comm } from '../runtime/comm/comm.ts';
import type { Memory } from '../runtime/heap.ts';
import type { CarriedStart } from './carry/carried-start.ts';
import { CellMeans, type Piece, plainValues } from './means/cell-means.ts';
import { type MeansOrder, type MeansRecipe, meansWithHelp } from './means/helpers.ts';
import { depthsOf, pieceOf } from './means/pieces.ts';
import type { ResolvedProblem } from './defaults.ts';
import { describeUnsound, isSound } from './state-faults.ts';

/** A thread starts in the time that so many means take. */
const CELLS_PER_HELPER = 10_000;
const BALANCE_SAMPLES = 500;

type MeanOrFound = (node: number, found?: State) => State;

/** Up to `count` threads that may be started on an order. They read the forest in the `memory`. */
export interface Helpers {
  count: number;
  memory: Memory;
  start(order: MeansOrder): void;
}

/** What the problem gives as formulas, as means over the forest's nodes. */
export class GivenData {
  readonly initial: NodeData = (node) => this.checkedInitial(node);
  readonly initialAt: PointData;
  /** How the initial data vary within the nodes that may split, where one quadrature rule did not settle them. */
  readonly spreads = new Map<number, Spread>();
  readonly exact?: (node: number, time: number) => State;
  readonly background?: NodeData;
  /** Samples of the auxiliary fields. Those at the corners weigh 0. */
  readonly auxiliary?: NodeSamples;
  readonly equilibriumAt?: PointData;
  private carried?: CarriedStart;
  private readonly checkedInitial: MeanOrFound;
  private readonly helpers?: Helpers;
  private readonly recipes: Partial<Record<'initial' | 'exact', MeansRecipe>> = {};
  private readonly forest: Forest;
  private readonly width: number;

  constructor(problem: ResolvedProblem, geometry: ForestGeometry, carried?: CarriedStart, helpers?: Helpers) {
    this.helpers = helpers;
    this.carried = carried;
    const { equations, scheme, gravity, axisymmetric = false } = problem;
    const { forest } = geometry;
    const { origin } = forest.numbers;
    this.forest = forest;
    this.width = stateWidth(equations);
    // A parent's mean of an equilibrium must equal its children's to round-off.
    const degree = gravity?.equilibrium
      ? 10
      : scheme.order <= 3
        ? 4
        : forest.dimension === 3 && scheme.order <= 5
          ? 5
          : 6;
    const meansOf = (primitives: readonly Formula[]): CellMeans =>
      new CellMeans(equations, primitives, { degree, origin, axisymmetric });
    const isPointwise = equations instanceof HamiltonJacobi;
    const deepest = deepestLevel(problem.adapt);
    const depths = depthsOf(geometry, deepest);
    const levelOf = (node: number): number => forest.nodes.level.get(node);
    const cellOf = (node: number, { spacing }: CellMeans): Piece => pieceOf(geometry, node, depths, spacing);
    const recipeOf = (
      { evaluate: { source }, options }: CellMeans,
      leavesSplitCells = false,
    ): MeansRecipe | undefined =>
      source && helpers && !isPointwise && !equations.cellState && !hasOwnTypes(problem.mesh)
        ? {
            memory: helpers.memory,
            dimension: problem.mesh.dimension,
            width: this.width,
            source,
            options,
            depths,
            leavesSplitCells,
          }
        : undefined;
    const overNodes =
      (means: CellMeans, spreads?: Map<number, Spread>) =>
      (node: number, time: number): State => {
        if (isPointwise) return means.at(forest.centroidOf(node), time);
        spreads?.delete(node);
        if (!spreads || levelOf(node) >= deepest) return means.over(cellOf(node, means), time);
        return means.over(cellOf(node, means), time, (mean) => {
          if (!spreads.has(node)) spreads.set(node, new Spread(equations));
          spreads.get(node)!.add(mean);
        });
      };
    const checked = (key: string, meanOver: (node: number, time: number) => State): MeanOrFound => {
      return (node, state = meanOver(node, 0)) => {
        if (isSound(equations, state)) return state;
        const centre = forest.centroidOf(node);
        throw new InputError(
          `${key}: the ${describeUnsound(equations, state, describePlace(forest.dimension, centre))}`,
        );
      };
    };
    if (problem.initialFrom) {
      const auxiliaryOf = (node: number): State =>
        (equations.auxiliary ?? []).map((_, field) =>
          this.auxiliary!(node).reduce((sum, { state, weight }) => sum + weight * state[field], 0),
        );
      this.initialAt = (point) => this.carried!.at(point);
      this.checkedInitial = checked('initial', (node) =>
        this.carried!.over(geometry.cellOf(node), [...origin], forest.centroidOf(node), auxiliaryOf(node)),
      );
    } else {
      const start = meansOf(problem.initial);
      this.initialAt = (point) => start.at(point, 0);
      this.recipes.initial = recipeOf(start, deepest > 0);
      this.checkedInitial = checked(
        problem.initial === problem.exact ? 'exact' : 'initial',
        overNodes(start, this.spreads),
      );
    }
    const exact = problem.exact && meansOf(problem.exact);
    [this.exact, this.recipes.exact] = [exact && overNodes(exact), exact && recipeOf(exact)];
    if (equations.auxiliary?.length) {
      const means = new CellMeans(
        plainValues(
          equations,
          equations.auxiliary.map(({ value }) => value),
        ),
        [],
        { degree, origin, axisymmetric },
      );
      const atCorner = (point: Vector): Sample => ({ state: means.at(forest.absolute(point), 0), weight: 0 });
      this.auxiliary = (node) => {
        const cell = cellOf(node, means);
        return means.samplesOver(cell, 0).concat(pointsOf(insideCorners(cell), forest.axes).map(atCorner));
      };
    }
    if (!gravity?.equilibrium) return;
    const rest = meansOf(primitivesOf(gravity.equilibrium, equations));
    const background = checked('equations.gravity.equilibrium', overNodes(rest));
    this.background = (node) => background(node);
    this.equilibriumAt = (point) => rest.at(point, 0);
    checkBalance(problem, forest, this.equilibriumAt);
  }

  /** Frees an earlier run's memory, once the first step is taken. */
  dropCarried(): void {
    this.carried = undefined;
  }

  private overAll(nodes: Int32Array, time: number, meanOver: MeanOrFound, recipe?: MeansRecipe): Float64Array {
    const count = Math.min(this.helpers?.count ?? 0, Math.floor(nodes.length / CELLS_PER_HELPER));
    const start = (order: MeansOrder): void => Array.from({ length: count }).forEach(() => this.helpers!.start(order));
    return meansWithHelp(nodes, time, this.width, meanOver, recipe && count > 0 ? { recipe, start } : undefined);
  }

  /** The means of the exact solution over the own leaves, by their numbers. */
  exactOfLeaves(time: number): (cell: number) => State {
    const leaves = this.forest.leaves.values.slice(0, this.forest.leafCount);
    const states = this.overAll(leaves, time, (node, found) => found ?? this.exact!(node, time), this.recipes.exact);
    return (cell) => pointAt(states, this.width, cell);
  }

  /** As `initial`, with all the means taken at once, each rank its share, and kept. */
  initialOfRoots(comm: Comm): NodeData {
    const [{ rootCount }, width] = [this.forest, this.width];
    const [first, end] = evenShare(comm, rootCount);
    const states = new Float64Array(rootCount * width);
    const roots = new Int32Array(end - first).map((_, k) => first + k);
    states.set(this.overAll(roots, 0, this.checkedInitial, this.recipes.initial), first * width);
    for (const part of comm.allGather({ first, states: states.subarray(first * width, end * width) }))
      states.set(part.states, part.first * width);
    return (root) => pointAt(states, width, root);
  }
}

/** The scheme would hold any state given as the equilibrium, and so solve other equations without a word. */
function checkBalance(problem: ResolvedProblem, forest: Forest, stateAt: PointData): void {
  const roots = forest.rootCount;
  for (let root = 0; root < roots; root += Math.ceil(roots / BALANCE_SAMPLES)) {
    const centre = forest.centroidOf(root);
    const step = 1e-5 * forest.measures.size.get(root) ** (1 / forest.dimension);
    const steps = centre
      .slice(0, forest.dimension)
      .map((_, along) => centre.map((__, axis) => (axis === along ? step : 0)));
    const shareAt = (place: Vector): number =>
      imbalance(problem.equations, stateAt, problem.gravity!.potential, place, steps, problem.axisymmetric ?? false);
    // Two points, as one may lie on a jump.
    const share = Math.min(
      shareAt(centre),
      shareAt(centre.map((value, axis) => value + (axis < forest.dimension ? [31, 17, 23][axis] * step : 0))),
    );
    if (share > 0.01) {
      throw new InputError(
        `equations.gravity.equilibrium: at ${describePlace(forest.dimension, centre)} this state is ${Math.round(100 * share)}% out of balance. ` +
          'At rest it must have grad p = -rho grad potential: correct the formulas, or leave the equilibrium out.',
      );
    }
  }
}
