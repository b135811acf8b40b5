import { dot, norm } from '../../mesh/geometry/vectors.ts';
import type { Members } from './members.ts';

/** Cells are steeply graded if each is this many times as high as the last, and that explains this share of their spread. */
const [STEEP, EXPLAINED] = [1.35, 0.6];
/** In the local frame, how far the cells that count may lie. */
const REACH = 2.5;

/**
 * Whether the heights of the cells round one rise or fall steeply, by the least-squares slope of their logarithm. With a
 * step of its own in each, such cells carry waves that are smooth in their count and not in space. A fit of degree 2 or
 * more sharpens those, as does a plane that leans on its nearest cells.
 */
export function isSteeplyGraded({ around, order, centres, squares, axes }: Members): boolean {
  const { measures, nodes } = around.forest;
  // On tetrahedra and pyramids it is the plane that is the less stable.
  if (axes === 3 && around.corners < 6) return false;
  // The matrix of a local frame is as large as its cell is low. Roots alone count: a split is no lasting trend.
  const logHeightOf = (member: number): number => {
    const node = around.nodes[member];
    let squared = 0;
    for (let entry = 0; entry < axes * axes; entry++) squared += measures.matrix.at(node, entry) ** 2;
    if (around.forest.dimension === 1) squared = measures.matrix.get(node) ** 2;
    return nodes.level.get(node) * Math.LN2 - Math.log(squared) / 2;
  };
  const own = logHeightOf(0);
  const [rises, runs] = [0, 1].map(() => Array<number>(axes).fill(0));
  let spread = 0;
  for (const member of order) {
    if (squares[member] > REACH ** 2) continue;
    const change = logHeightOf(member) - own;
    spread += change * change;
    for (let axis = 0; axis < axes; axis++) {
      rises[axis] += centres[axes * member + axis] * change;
      runs[axis] += centres[axes * member + axis] ** 2;
    }
  }
  const slopes = rises.map((rise, axis) => (runs[axis] > 0 ? rise / runs[axis] : 0));
  return norm(slopes) > Math.log(STEEP) && dot(slopes, rises) > EXPLAINED * spread;
}
