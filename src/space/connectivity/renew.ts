import type { Task } from '../../runtime/jobs.ts';
import type { SharedData } from '../shared-data.ts';
import { INCOMPLETE, StencilCache } from '../stencils/cache.ts';

/** A power of two, and small: a chunk in which all is new takes a hundred times as long as the rest. */
export const CHUNK = 128;

/** What a record is found to watch: a node that is no leaf any more, and a ghost. */
const [GONE, GHOST] = [1, 2];

/**
 * In the chunks that are open: makes the stencil records that are missing or outdated, counts, and closes the chunk
 * unless a cell needs absent nodes. Gives the bytes that the records hold, or -1 if the store is full.
 */
export const renewStencils: Task<SharedData, {}> = {
  parameters: {},
  grain: CHUNK,
  keepsChunks: true,
  start({ forest, editor, connectivity, stencils, requests, layout }) {
    const cache = new StencilCache(editor.geometry, stencils, layout, requests);
    const { recordOf, records } = stencils;
    const { chunks, renewals, watchesGhosts } = connectivity;

    /** The sign bits gather what any watched node is. */
    const survey = (record: number, lastOwn: number): number => {
      let gone = 0,
        beyond = 0;
      for (let k = records.watched.get(record) - 1; k >= 0; k--) {
        const cell = forest.leafOf.get(records.entries.at(record, k));
        gone |= cell;
        beyond |= lastOwn - cell;
      }
      return (gone < 0 ? GONE : 0) | (beyond < 0 ? GHOST : 0);
    };

    const renew = (cell: number, ownCount: number): number => {
      const node = forest.leaves.get(cell),
        old = recordOf.get(node),
        isFitted = cell < connectivity.fittedCount;
      let found = old > 0 && records.operator.get(old) > 0 === isFitted ? survey(old, ownCount - 1) : GONE;
      let record = old;
      if (found & GONE) {
        record = isFitted ? cache.makeRecord(node, Math.abs(old)) : cache.makeBareRecord(node, Math.abs(old));
        recordOf.set(node, record > 0 ? record : -Math.abs(old));
        found = record > 0 && forest.ghostCount > 0 ? survey(record, ownCount - 1) : 0;
      }
      watchesGhosts.set(cell, found & GHOST);
      return record;
    };

    /** A ghost has only the faces that it shares with own cells, and those on the boundary. */
    const countGhostFaces = (record: number, chunk: number): void => {
      for (let k = 0; k < records.sides.get(record); k++) {
        const side = records.entries.at(record, records.watched.get(record) + k);
        const other = forest.cellOn(side ^ 1);
        if (side & 1 || (other >= 0 && forest.leafOf.get(other) >= forest.leafCount)) continue;
        const isTurned = forest.isRotating && forest.shiftAcross(side) !== 0;
        const count = other < 0 ? chunks.ghostFaces : isTurned ? chunks.specialFaces : chunks.plainFaces;
        count.set(chunk, count.get(chunk) + 1);
      }
    };

    return (begin, end) => {
      const chunk = begin / CHUNK,
        ownCount = forest.leafCount;
      if (!renewals.isOpen.get(chunk)) return renewals.bytes.get(chunk);
      if (!cache.open()) return -1;
      let members = 0,
        sides = 0,
        plainFaces = 0,
        specialFaces = 0,
        bytes = 0,
        isOpen = 0;
      for (const count of [chunks.plainFaces, chunks.specialFaces, chunks.ghostFaces]) count.set(chunk, 0);
      for (let cell = begin; cell < end; cell++) {
        const record = renew(cell, ownCount);
        if (record === 0) return -1;
        if (record === INCOMPLETE) {
          isOpen = 1;
          continue;
        }
        members += records.members.get(record);
        sides += records.sides.get(record);
        bytes += records.bytes.get(record);
        if (cell >= ownCount) countGhostFaces(record, chunk);
        else {
          plainFaces += records.plainFaces.get(record);
          specialFaces += records.specialFaces.get(record);
        }
      }
      chunks.members.set(chunk, members);
      chunks.sides.set(chunk, sides);
      chunks.plainFaces.set(chunk, chunks.plainFaces.get(chunk) + plainFaces);
      chunks.specialFaces.set(chunk, chunks.specialFaces.get(chunk) + specialFaces);
      renewals.isOpen.set(chunk, isOpen);
      renewals.bytes.set(chunk, bytes);
      return bytes;
    };
  },
};

/** Opens the chunks of the cells from `first` up to `end`, and keeps what is known of those before. */
export function openChunks({ connectivity }: SharedData, first: number, end: number): void {
  const { chunks, renewals, watchesGhosts } = connectivity;
  const chunkCount = Math.ceil(end / CHUNK);
  if (chunks.storage.capacity < chunkCount) {
    const room = Math.ceil(1.25 * chunkCount);
    for (const { storage } of [chunks, renewals]) storage.grow(room);
    watchesGhosts.storage.grow(CHUNK * room);
  }
  for (let chunk = Math.floor(first / CHUNK); chunk < chunkCount; chunk++) renewals.isOpen.set(chunk, 1);
}

/** Runs the task on so many cells until the store has had room for all. */
export function renewOpenChunks({ forest, stencils, jobs }: SharedData, cells: number): void {
  stencils.renew(forest, jobs.pool.threads, () => jobs.run(renewStencils, cells, {}));
}
