// Which leaves of other ranks a rank needs. Those across its faces, and those near its cells, get polynomials here too,
// so that a stage takes one exchange. All that the stencils of any of these were chosen from are its ghosts.
import type { Ghosts } from '../../mesh/partition/ghosts.ts';
import type { Comm } from '../../runtime/comm/comm.ts';
import type { SharedData } from '../shared-data.ts';
import { openChunks, renewOpenChunks } from './renew.ts';

/** Makes the stencil records of some cells, and fetches the absent nodes that they run into, until no rank lacks any. */
function complete(shared: SharedData, ghosts: Ghosts, comm: Comm, first: number, end: number): void {
  const { forest, stencils, requests, connectivity } = shared;
  connectivity.fittedCount = end;
  openChunks(shared, first, end);
  for (;;) {
    requests.makeRoom();
    renewOpenChunks(shared, end);
    const wanted = requests.take();
    if (!comm.any(wanted.length > 0)) return;
    const known = ghosts.nodes.length;
    ghosts.fetch(wanted);
    stencils.outdateAll(forest, ghosts.nodes.slice(known));
  }
}

/** The ghosts among some entries of the records of some cells. */
function ghostsIn(
  { forest, stencils: { recordOf, records } }: SharedData,
  cells: readonly number[],
  entries: (record: number) => { first: number; end: number; areSides?: boolean },
): number[] {
  const isFound = new Uint8Array(forest.ghostCount);
  for (const cell of cells) {
    const record = recordOf.get(forest.leaves.get(cell));
    const { first, end, areSides } = entries(record);
    for (let k = first; k < end; k++) {
      const node = areSides ? forest.cellOn(records.entries.at(record, k) ^ 1) : records.entries.at(record, k);
      const ghost = node < 0 ? -1 : forest.leafOf.get(node) - forest.leafCount;
      if (ghost >= 0) isFound[ghost] = 1;
    }
  }
  return [...isFound.keys()].filter((ghost) => isFound[ghost]).map((ghost) => forest.leafCount + ghost);
}

/** Fits the own cells and the ghosts that need it, and numbers the ghosts. Gives their count within each reach of a `Halo`. */
export function findGhostLayers(shared: SharedData, ghosts: Ghosts, comm: Comm): number[] {
  const { forest, stencils, connectivity } = shared;
  const { records } = stencils;
  const { leafCount } = forest;
  stencils.outdateAll(forest, ghosts.recover());
  complete(shared, ghosts, comm, 0, leafCount);

  const border: number[] = [];
  for (let cell = 0; cell < leafCount; cell++) if (connectivity.watchesGhosts.get(cell)) border.push(cell);
  const facing = ghostsIn(shared, border, (record) => {
    const first = records.watched.get(record);
    return { first, end: first + records.sides.get(record), areSides: true };
  });
  const near = ghostsIn(shared, border, (record) => ({
    first: 0,
    end: stencils.headerOf(records.operator.get(record), 'near'),
  }));
  const fittedCount = new Set([...facing, ...near]).size;
  ghosts.arrange([...facing, ...near]);
  complete(shared, ghosts, comm, leafCount, leafCount + fittedCount);

  const fitted = Array.from({ length: fittedCount }, (_, ghost) => leafCount + ghost);
  const watched = ghostsIn(shared, [...border, ...fitted], (record) => ({
    first: 0,
    end: records.watched.get(record),
  }));
  ghosts.arrange([...fitted, ...watched], true);
  return [facing.length, fittedCount, forest.ghostCount];
}
