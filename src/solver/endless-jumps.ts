import { jumpBetween, type PointData } from '../adapt/initial-jumps.ts';
import { blaming, InputError } from '../errors.ts';
import type { Forest } from '../mesh/forest/forest.ts';
import { type State, stateWidth } from '../physics/equations.ts';
import type { ResolvedProblem } from './defaults.ts';
import { mostCells, type Room } from './limits.ts';

/** Each face that a jump crosses ends up with at least so many cells of all levels along it. */
const CELLS_PER_CROSSING = 3;
/** A jump of this many times `adapt.jump` is sure to be followed. */
const SURE = 1.5;

/** The faces between roots that a jump of the first variable crosses, or with the entropy indicator one of pressure. */
function countCrossings({ equations, adapt }: ResolvedProblem, forest: Forest, stateAt: PointData): number {
  const sensed = (state: State): State => [
    state[0],
    adapt.indicator === 'entropy' ? (equations.pressure?.(state) ?? 0) : 0,
  ];
  const centroids = Array.from({ length: forest.rootCount }, (_, root) => forest.centroidOf(root));
  const sizes = centroids.reduce(
    (most, centroid) => sensed(stateAt(centroid)).map((value, k) => Math.max(most[k], Math.abs(value))),
    [0, 0],
  );
  const change = (a: State, b: State): number =>
    Math.max(...sensed(a).map((value, k) => Math.abs(value - sensed(b)[k]) / (sizes[k] || 1)));
  let crossings = 0;
  centroids.forEach((centroid, root) => {
    for (let k = 0; k < forest.faceCount(root); k++) {
      const side = forest.sideOf(root, k);
      const other = forest.shiftAcross(side) === 0 ? forest.cellOn(side ^ 1) : -1;
      if (
        other > root &&
        jumpBetween(centroid, centroids[other], stateAt, change, SURE * adapt.jump) > SURE * adapt.jump
      )
        crossings++;
    }
  });
  return crossings;
}

/** The indicators follow a jump to the deepest level, and each level multiplies the cells along it. So the roots tell if that cannot fit. */
export function refuseEndlessJumps(problem: ResolvedProblem, forest: Forest, stateAt: PointData, room: Room): void {
  const { maxLevel, indicator, jump, regions } = problem.adapt;
  const most = mostCells(problem.scheme.order, forest.dimension, stateWidth(problem.equations), room);
  const cellsFor = (crossings: number, level: number): number =>
    CELLS_PER_CROSSING * crossings * 2 ** (level * (forest.dimension - 1));
  const isFollowed =
    maxLevel > 0 && indicator !== 'none' && jump > 0 && regions.every((region) => region.maxLevel === undefined);
  // A jump is taken to cross a few times as many faces as lie across the mesh.
  if (!isFollowed || cellsFor(16 * forest.rootCount ** (1 - 1 / forest.dimension), maxLevel) <= most) return;
  const crossings = countCrossings(problem, forest, stateAt);
  if (cellsFor(crossings, maxLevel) <= most) return;
  let level = maxLevel;
  while (level > 1 && cellsFor(crossings, level) > most / 8) level--;
  const fault =
    `The initial data have a jump, and refining it ${maxLevel} times takes over ${cellsFor(crossings, maxLevel).toPrecision(1)} cells, ` +
    `where ${most} fit in memory. Give ${level} or less.`;
  throw blaming(['adapt', 'maxLevel'], new InputError(fault));
}
