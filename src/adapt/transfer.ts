import { CHILDREN, CORNERS, FIRST_CHILD, FIRST_CORNER, NODE } from '../mesh/forest.ts';
import { FRAME, intoFrame, VOLUME } from '../mesh/frame.ts';
import { boundedByMean, type Sample, type State } from '../physics/equations.ts';
import type { Engine } from '../scheme/engine.ts';
import { Moments } from '../scheme/fit/basis.ts';

/** A child stays this share of the way from inadmissible states, seen from its parent. */
const CLEARANCE = 0.1;
const SHRINKINGS = [1, 0.5, 0.25, 0.1];

/** The states of new cells: conservative, admissible, and of the scheme's order. */
export class Transfer {
  private readonly engine: Engine;
  private readonly moments: Moments;
  private readonly monomials: Float64Array;
  private xy = new Float64Array(16);

  constructor(engine: Engine) {
    const { dimension, scheme, axisymmetric = false, terms } = engine.model;
    this.engine = engine;
    this.moments = new Moments(dimension, scheme.order - 1, axisymmetric);
    this.monomials = new Float64Array(terms[0]).fill(1);
  }

  /** The share of each of a node's children in its volume. */
  sharesOf(node: number): number[] {
    const { nodes, frames } = this.engine.workspace.forest.views;
    const first = nodes[NODE * node + FIRST_CHILD];
    const volumes: number[] = [];
    let total = 0;
    for (let k = 0; k < nodes[NODE * node + CHILDREN]; k++) total += volumes[k] = frames[FRAME * (first + k) + VOLUME];
    return volumes.map((volume) => volume / total);
  }

  /** Taken from the first child, so that equal children give their parent the very same bits. */
  meanOf(children: readonly State[], shares: readonly number[], entry: number): number {
    let change = 0;
    for (let k = 1; k < children.length; k++) change += shares[k] * (children[k][entry] - children[0][entry]);
    return children[0][entry] + change;
  }

  /** `backgrounds` are the children's means of the equilibrium; `auxiliary` is as `GivenData` gives it for each. */
  split(cell: number, node: number, backgrounds?: readonly State[], auxiliary?: readonly State[]): State[] {
    const { engine } = this;
    const shares = this.sharesOf(node);
    const children = this.interpolate(cell, node, shares, backgrounds);
    if (!auxiliary) return children;
    const { equations } = engine.model;
    const count = equations.auxiliary!.length;
    const samples = auxiliary.map((values) =>
      Array.from({ length: values.length / (count + 1) }, (_, k): Sample => {
        const [weight, ...state] = values.slice(k * (count + 1), (k + 1) * (count + 1));
        return { weight, state };
      }),
    );
    const withOwn = (state: State, k: number): State => [
      ...state.slice(0, -count),
      ...equations.auxiliary!.map((_, field) =>
        samples[k].reduce((sum, one) => sum + one.weight * one.state[field], 0),
      ),
    ];
    return equations.refinedStates?.(children, samples, shares) ?? children.map(withOwn);
  }

  /**
   * The means of the parent's polynomial over its children. They shrink towards the parent's mean until all are
   * admissible and, in a cell that MOOD has just lowered, within the range of its neighbours.
   */
  private interpolate(cell: number, node: number, shares: readonly number[], backgrounds?: readonly State[]): State[] {
    const { engine } = this;
    const { equations } = engine.model;
    const { limiter } = engine.model.scheme;
    const { rungs, bounds } = engine.workspace.views;
    const parent = engine.rowOf('state', cell);
    const values = shares.map((_, k) => boundedByMean(equations, this.childValues(cell, node, k), parent));
    const isBounded = rungs[cell] > 0 || (limiter !== 'none' && limiter.detector === 'dmp');
    const range = 2 * cell * engine.model.boundedVariables;
    const centre = parent.map((_, entry) => this.meanOf(values, shares, entry));
    for (const kept of SHRINKINGS) {
      const shrunk =
        kept === 1
          ? values
          : values.map((child) => child.map((value, entry) => centre[entry] + kept * (value - centre[entry])));
      if (isBounded && shrunk.some(([first]) => first < bounds[range] || first > bounds[range + 1])) continue;
      const states = shrunk.map((child, k) => engine.decode(child, backgrounds?.[k]));
      const excess = parent.map((value, entry) => this.meanOf(states, shares, entry) - value);
      const children = states.map((state) => state.map((value, entry) => value - excess[entry]));
      const isClear = (state: State): boolean =>
        engine.isAdmissible(state.map((value, entry) => value + CLEARANCE * (value - parent[entry])));
      if (children.every(isClear)) return children;
    }
    return shares.map(() => parent);
  }

  private childValues(cell: number, node: number, child: number): number[] {
    const { forest } = this.engine.workspace;
    const { nodes, frames, cornerPoints } = forest.views;
    const at = NODE * (nodes[NODE * node + FIRST_CHILD] + child);
    const corners = nodes[at + CORNERS];
    if (this.xy.length < 2 * corners) this.xy = new Float64Array(2 * corners);
    for (let k = 0; k < 2 * corners; k++) this.xy[k] = cornerPoints[2 * nodes[at + FIRST_CORNER] + k];
    const frame = FRAME * node;
    intoFrame(frames, frame, this.xy, 0, corners);
    this.moments.weighByRadius(frames, frame, forest.numbers.values.origin[1]);
    this.moments.means(this.xy, 0, corners, this.monomials, 1);
    return this.engine.polynomialAt(cell, this.monomials);
  }
}
