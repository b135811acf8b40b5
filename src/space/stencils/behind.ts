import type { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';

/** Two layers of tetrahedra would be hundreds. */
const ENOUGH_CELLS = 24;

/** What an open boundary reads: a cell and two layers round it. */
export function findCellsBehind(around: Neighbourhood, node: number): void {
  around.start(node);
  if (around.forest.dimension < 3 || around.count < ENOUGH_CELLS) around.grow();
}
