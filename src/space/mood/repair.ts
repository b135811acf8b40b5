// The tasks of a MOOD round, on chunks of the cells that have just been lowered. Each lists what those cells affect and
// runs a kernel on that. Chunks that meet may both compute an item, and then store the same bits.
import type { Task } from '../../runtime/jobs.ts';
import { anyFluxes, firstOrderFluxes, FLUX_INPUT } from '../faces/fluxes.ts';
import { STATES } from '../kernel.ts';
import { reconstructAt } from '../reconstruct/reconstruct.ts';
import type { SharedData } from '../shared-data.ts';
import { STAGE, update } from '../update.ts';
import { REPAIR_GRAIN, roomFor } from './lists.ts';

const CHUNKS = { grain: REPAIR_GRAIN, keepsChunks: true };

/** Catches most repeats in a short list. One that slips through is computed twice, to the same bits. */
class Repeats {
  private readonly seen = new Int32Array(256);

  clear(): void {
    this.seen.fill(-1);
  }

  isNew(item: number): boolean {
    const isNew = this.seen[item & 255] !== item;
    this.seen[item & 255] = item;
    return isNew;
  }
}

/** Takes a chunk's room in `affected`. */
function claimRoom(
  { mood, connectivity: { cells } }: SharedData,
  begin: number,
  end: number,
): { start: number; stop: number } {
  let sides = 0;
  for (let k = begin; k < end; k++)
    sides += cells.firstSide.get(mood.lowered.get(k) + 1) - cells.firstSide.get(mood.lowered.get(k));
  const room = roomFor(end - begin, sides);
  const start = Atomics.add(mood.taken, 0, room);
  return { start, stop: start + room };
}

export const repairPolynomials: Task<SharedData, typeof STATES> = {
  ...CHUNKS,
  parameters: STATES,
  calls: reconstructAt,
  start(shared, call) {
    const { mood, connectivity } = shared;
    const { cells, cellSides } = connectivity;
    const repeats = new Repeats();
    return (begin, end) => {
      const [list, levels] = [mood.affected.values, shared.fields.of.cascadeLevel.values];
      const { start } = claimRoom(shared, begin, end);
      for (let level = 1; level < shared.layout.plan.cascade.length; level++) {
        let listed = start;
        repeats.clear();
        for (let k = begin; k < end; k++) {
          const cell = mood.lowered.get(k);
          if (levels[cell] !== level) continue;
          if (repeats.isNew(cell)) list[listed++] = cell;
          for (let slot = cells.firstSide.get(cell), last = cells.firstSide.get(cell + 1); slot < last; slot++) {
            const other = cellSides.get(slot) < 0 ? -1 : connectivity.cellOn(cellSides.get(slot) ^ 1);
            if (other >= 0 && levels[other] <= level && repeats.isNew(other)) list[listed++] = other;
          }
        }
        call(reconstructAt[level], start, listed, mood.affected);
      }
      return 0;
    };
  },
};

/** The room holds the cells, then the faces that need care; the plain first-order faces fill it from its end. */
export const repairFluxes: Task<SharedData, typeof FLUX_INPUT> = {
  ...CHUNKS,
  parameters: FLUX_INPUT,
  calls: [anyFluxes, firstOrderFluxes],
  start(shared, call) {
    const { mood, connectivity } = shared;
    const { cells, cellSides } = connectivity;
    const [seenCells, seenFaces] = [new Repeats(), new Repeats()];
    return (begin, end) => {
      const [list, levels] = [mood.affected.values, shared.fields.of.cascadeLevel.values];
      const { start, stop } = claimRoom(shared, begin, end);
      const middle = (start + stop + end - begin) >> 1,
        ownCount = shared.forest.leafCount;
      let listed = start,
        careful = middle,
        flat = stop;
      seenCells.clear();
      seenFaces.clear();
      for (let k = begin; k < end; k++) {
        const cell = mood.lowered.get(k),
          level = levels[cell];
        const flatBelow = level === shared.layout.constantLevel ? connectivity.plainCount : 0;
        if (cell < ownCount && seenCells.isNew(cell)) list[listed++] = cell;
        for (let slot = cells.firstSide.get(cell), last = cells.firstSide.get(cell + 1); slot < last; slot++) {
          if (cellSides.get(slot) < 0) continue;
          const face = cellSides.get(slot) >> 1,
            other = connectivity.cellOn(cellSides.get(slot) ^ 1);
          if ((other >= 0 && levels[other] > level) || !seenFaces.isNew(face)) continue;
          list[face < flatBelow ? --flat : careful++] = face;
          if (other >= 0 && other < ownCount && seenCells.isNew(other)) list[listed++] = other;
        }
      }
      mood.chunks.start.set(begin / REPAIR_GRAIN, start);
      mood.chunks.cells.set(begin / REPAIR_GRAIN, listed - start);
      call(anyFluxes, middle, careful, mood.affected);
      return call(firstOrderFluxes, flat, stop, mood.affected);
    };
  },
};

/** Gives the count of failures, which take the place of the listed cells. */
export const repairCells: Task<SharedData, typeof STAGE> = {
  ...CHUNKS,
  parameters: STAGE,
  calls: [update],
  start({ mood: { chunks, affected } }, call) {
    return (begin) => {
      const start = chunks.start.get(begin / REPAIR_GRAIN);
      return call(update, start, start + chunks.cells.get(begin / REPAIR_GRAIN), affected);
    };
  },
};
