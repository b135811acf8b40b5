import type { KernelFunction } from '../kernel/ir.ts';
import type { Jobs } from '../parallel/pool.ts';
import { CELL_INTS, FIRST_FACE, type Workspace } from './workspace.ts';

/** Failed cells per chunk. */
export const REPAIR_GRAIN = 32;
/** Per chunk in `repairs`: where its room in `failures` starts, and how many cells it has listed there. */
export const [ROOM, LISTED] = [0, 1];
export const REPAIR_INTS = 2;

/** The room that failed cells with so many faces in all need: for themselves, the cells across them, and the faces. */
export const roomFor = (cells: number, faces: number): number => cells + 2 * faces;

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

/**
 * The jobs of a MOOD round, on chunks of the cells in `workList`, which have just been lowered. Each lists what those
 * cells affect and runs a kernel on that. Chunks that meet may both compute an item, and then store the same bits.
 */
export class RepairTasks {
  private readonly workspace: Workspace;
  private readonly kernels: Jobs;
  /** The rungs that have a polynomial, and the place of first order. */
  private readonly rungCount: number;
  private readonly constantRung: number;
  private readonly cells = new Repeats();
  private readonly faces = new Repeats();

  constructor(workspace: Workspace, kernels: Jobs, rungCount: number, constantRung: number) {
    this.workspace = workspace;
    this.kernels = kernels;
    this.rungCount = rungCount;
    this.constantRung = constantRung;
  }

  get jobs(): Jobs {
    return {
      repairPolynomials: (begin, end, _, scratch) => this.repairPolynomials(begin, end, scratch),
      repairFaces: (begin, end, _, scratch) => this.repairFaces(begin, end, scratch),
      repairCells: (begin, _end, _, scratch) => this.repairCells(begin, scratch),
    };
  }

  private runOn(kernel: KernelFunction, from: number, to: number, scratch: number): number {
    return from < to ? kernel(from, to, this.workspace.table.address('failures'), scratch) : 0;
  }

  /** Takes the chunk's room in `failures` from `repairCursor`, and notes its start in `repairs`. */
  private claimRoom(begin: number, end: number): { start: number; stop: number } {
    const { workList, repairs, cells } = this.workspace.views;
    let faces = 0;
    for (let k = begin; k < end; k++)
      faces += cells[CELL_INTS * (workList[k] + 1) + FIRST_FACE] - cells[CELL_INTS * workList[k] + FIRST_FACE];
    const room = roomFor(end - begin, faces);
    const start = Atomics.add(this.workspace.ints.values.repairCursor, 0, room);
    repairs[(REPAIR_INTS * begin) / REPAIR_GRAIN + ROOM] = start;
    return { start, stop: start + room };
  }

  private repairPolynomials(begin: number, end: number, scratch: number): number {
    const { workList, failures: list, cells, cellFaces, faceCells, rungs } = this.workspace.views;
    const { start } = this.claimRoom(begin, end);
    for (let rung = 1; rung < this.rungCount; rung++) {
      let listed = start;
      this.cells.clear();
      for (let k = begin; k < end; k++) {
        const cell = workList[k];
        if (rungs[cell] !== rung) continue;
        if (this.cells.isNew(cell)) list[listed++] = cell;
        const last = cells[CELL_INTS * (cell + 1) + FIRST_FACE];
        for (let slot = cells[CELL_INTS * cell + FIRST_FACE]; slot < last; slot++) {
          const other = faceCells[cellFaces[slot] ^ 1];
          if (other >= 0 && rungs[other] <= rung && this.cells.isNew(other)) list[listed++] = other;
        }
      }
      this.runOn(this.kernels[`reconstruct${rung}`], start, listed, scratch);
    }
    return 0;
  }

  /** The room holds the cells, then the faces that need care; the plain first-order faces fill it from its end. */
  private repairFaces(begin: number, end: number, scratch: number): number {
    const { workList, failures: list, repairs, cells, cellFaces, faceCells, rungs } = this.workspace.views;
    const plainFaces = this.workspace.ints.values.plainFaces[0];
    const chunk = (REPAIR_INTS * begin) / REPAIR_GRAIN;
    const { start, stop } = this.claimRoom(begin, end);
    const middle = (start + stop + end - begin) >> 1;
    let listed = start,
      careful = middle,
      flat = stop;
    this.cells.clear();
    this.faces.clear();
    for (let k = begin; k < end; k++) {
      const cell = workList[k],
        rung = rungs[cell];
      const flatBelow = rung === this.constantRung ? plainFaces : 0;
      if (this.cells.isNew(cell)) list[listed++] = cell;
      const last = cells[CELL_INTS * (cell + 1) + FIRST_FACE];
      for (let slot = cells[CELL_INTS * cell + FIRST_FACE]; slot < last; slot++) {
        const face = cellFaces[slot] >> 1,
          other = faceCells[cellFaces[slot] ^ 1];
        if ((other >= 0 && rungs[other] > rung) || !this.faces.isNew(face)) continue;
        list[face < flatBelow ? --flat : careful++] = face;
        if (other >= 0 && this.cells.isNew(other)) list[listed++] = other;
      }
    }
    repairs[chunk + LISTED] = listed - start;
    this.runOn(this.kernels.anyFaces, middle, careful, scratch);
    return this.runOn(this.kernels.flatFaces, flat, stop, scratch);
  }

  /** Gives the count of failures, which take the place of the listed cells. */
  private repairCells(begin: number, scratch: number): number {
    const { repairs } = this.workspace.views;
    const chunk = (REPAIR_INTS * begin) / REPAIR_GRAIN;
    return this.runOn(
      this.kernels.update,
      repairs[chunk + ROOM],
      repairs[chunk + ROOM] + repairs[chunk + LISTED],
      scratch,
    );
  }
}
