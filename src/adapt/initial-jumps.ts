import type { State } from '../physics/equations.ts';
import type { Discretization } from '../space/discretization.ts';
import type { AdaptOptions } from './options.ts';
import { relativeChange } from './relative-change.ts';
import { STRONG } from './weak-fronts.ts';

/** A slope or a kink falls below any height long before. */
const HALVINGS = 24;

export type PointData = (point: readonly number[]) => State;

/** The height of a jump between two places, by bisection, which ends once it is below the `least`. */
export function jumpBetween(
  from: State,
  to: State,
  stateAt: PointData,
  change: (a: State, b: State) => number,
  least: number,
): number {
  // A little past each end, so that round-off does not decide on which side of a jump it lies.
  const ends = [-1e-6, 1 + 1e-6].map((share): State => from.map((value, axis) => value + share * (to[axis] - value)));
  let [a, b] = ends.map((place) => ({ place, state: stateAt(place) }));
  let height = change(a.state, b.state);
  for (let left = HALVINGS; left > 0 && height > least; left--) {
    const place = middleOf(a.place, b.place);
    const middle = { place, state: stateAt(place) };
    const [first, second] = [change(a.state, middle.state), change(middle.state, b.state)];
    [a, b] = first > second ? [a, middle] : [middle, b];
    height = Math.max(first, second);
  }
  return height;
}

/** The own cells beside a weak jump of the initial data. */
export function cellsAtWeakJumps(
  space: Discretization,
  stateAt: PointData,
  { weakJump, jump }: Required<AdaptOptions>,
): number[] {
  const { config, connectivity, forest } = space;
  const { equations } = config;
  const scales = Array.from(space.work.scales.variables);
  const change = (a: State, b: State): number => {
    const [from, to] = [a, b].map((state) => equations.toReconstructed?.(state) ?? state);
    const [state, values] = [middleOf(a, b), middleOf(from, to)];
    return relativeChange(
      equations,
      state,
      values,
      to.map((value, k) => value - from[k]),
      scales,
    );
  };
  const found: number[] = [];
  for (let face = 0; face < connectivity.plainCount; face++) {
    const [left, right] = connectivity.faceCells.read(face);
    if (forest.faces.shift.get(connectivity.forestFaces.get(face)) !== 0) continue;
    // A jump between the centroids shows in the means with a third of its height or more.
    if (!(change(space.stateOf(left), space.stateOf(right)) > weakJump / 3)) continue;
    const height = jumpBetween(space.centroidOf(left), space.centroidOf(right), stateAt, change, weakJump);
    if (height > weakJump && height < STRONG * jump) found.push(left, right);
  }
  return found.filter((cell) => cell < space.cellCount);
}

function middleOf(a: State, b: State): State {
  return a.map((value, k) => (value + b[k]) / 2);
}
