import { reserve } from '../../runtime/records.ts';
import { BATCH, LOOKAHEAD } from '../kernel-config.ts';
import type { SharedData } from '../shared-data.ts';
import { listBatches } from './batches.ts';
import { COUNTS } from './connectivity.ts';
import { fillCells, linkSides } from './fill.ts';
import { CHUNK, openChunks, renewOpenChunks } from './renew.ts';

/** Turns each chunk's counts into the starts of its ranges, and notes the totals. */
function placeChunks({ connectivity: { chunks, counts } }: SharedData, chunkCount: number): void {
  for (const name of Object.keys(COUNTS) as (keyof typeof COUNTS)[]) {
    const before = { specialFaces: [counts.plainFaces], ghostFaces: [counts.plainFaces, counts.specialFaces] };
    const first = name in before ? before[name as keyof typeof before].reduce((sum, [count]) => sum + count, 0) : 0;
    let next = first;
    for (let chunk = 0; chunk < chunkCount; chunk++) {
      const count = chunks[name].get(chunk);
      chunks[name].set(chunk, next);
      next += count;
    }
    counts[name][0] = next - first;
  }
}

/**
 * Brings the flat arrays into step with the forest. Only the cells whose stencils are outdated are fitted anew, and
 * the first `renewed` have been seen to.
 */
export function rebuildConnectivity(shared: SharedData, renewed: number): void {
  const { forest, connectivity, jobs } = shared;
  const cellCount = forest.leafCount + forest.ghostCount;
  openChunks(shared, renewed, cellCount);
  renewOpenChunks(shared, cellCount);
  placeChunks(shared, Math.ceil(cellCount / CHUNK));

  // The last batch of faces may reach past them, and looks ahead.
  const [{ cells, counts, measuredCount }, faceCount] = [connectivity, connectivity.measuredCount + BATCH + LOOKAHEAD];
  reserve(cellCount + BATCH, cells, connectivity.sizes, connectivity.batched);
  reserve(counts.members[0], connectivity.members, ...(forest.isRotating ? [connectivity.memberShifts] : []));
  reserve(counts.sides[0], connectivity.cellSides);
  reserve(faceCount, connectivity.faceCells, connectivity.faces, connectivity.middles, connectivity.forestFaces);
  if (forest.dimension === 3) reserve(faceCount, connectivity.surfaces);
  reserve(faceCount, connectivity.sidePoints);
  connectivity.faceCells.values.fill(0, 2 * measuredCount, 2 * faceCount);
  reserve(connectivity.pointsPerFace * faceCount, connectivity.gaussPoints);
  reserve(connectivity.specialCount, connectivity.specialFaces);
  connectivity.faceOf.storage.grow(forest.faces.storage.capacity);
  cells.firstMember.set(cellCount, counts.members[0]);
  cells.firstSide.set(cellCount, counts.sides[0]);
  for (let k = 0; k < connectivity.specialCount; k++) connectivity.specialFaces.set(k, connectivity.plainCount + k);
  jobs.run(fillCells, cellCount, {});
  jobs.run(linkSides, counts.sides[0], {});
  jobs.run(listBatches, connectivity.fittedCount, {});
}
