import { CELL, EDGE, SHIFT, SIDE } from '../mesh/forest.ts';
import { FRAME, SIZE, VOLUME } from '../mesh/frame.ts';
import { applyShift } from '../mesh/motion.ts';
import type { Jobs } from '../parallel/pool.ts';
import type { FitPlan } from './fit/operator.ts';
import {
  BYTES,
  FACES,
  PLAIN,
  RECORD_HEADER,
  RECORD_MEMBERS,
  RECORD_OPERATOR,
  SPECIAL,
  StencilStore,
  WATCHED,
} from './stencil-store.ts';
import { CELL_INTS, CELL_NODE, FIRST_FACE, FIRST_MEMBER, OPERATOR, type Workspace } from './workspace.ts';

export const TABLE_GRAIN = 512;
/** Per chunk in `chunkCounts`: stencil members, cell faces, plain faces and special faces. */
export const CHUNK_COUNTS = 4;

/** The passes that turn the forest into the flat arrays that kernels read. Any thread can run them on a chunk of cells. */
export class TableTasks {
  private readonly workspace: Workspace;
  private readonly store: StencilStore;

  constructor(workspace: Workspace, plan: FitPlan) {
    this.workspace = workspace;
    this.store = new StencilStore(workspace, plan);
  }

  get jobs(): Jobs {
    return {
      renewRecords: (begin, end) => this.renewRecords(begin, end),
      fillTables: (begin, end) => this.fillTables(begin, end),
      linkFaces: (begin, end) => this.linkFaces(begin, end),
    };
  }

  /** Gives the bytes that the chunk's records hold, or -1 if the store is full. */
  private renewRecords(begin: number, end: number): number {
    this.store.refresh();
    const { records, chunkCounts } = this.workspace.views;
    const { leaves, leafOf } = this.workspace.forest.views;
    const { ints } = this.store;
    let members = 0,
      faces = 0,
      plain = 0,
      special = 0,
      bytes = 0;
    for (let cell = begin; cell < end; cell++) {
      const node = leaves[cell];
      let record = records[node];
      // The sign bit gathers any -1: a watched cell that is no longer a leaf.
      let stale = record === 0 ? -1 : 0;
      const last = record === 0 ? 0 : record + RECORD_HEADER + ints[record + WATCHED];
      for (let k = record + RECORD_HEADER; k < last; k++) stale |= leafOf[ints[k]];
      if (stale < 0) records[node] = record = this.store.makeRecord(node);
      if (record === 0) return -1;
      members += ints[record + RECORD_MEMBERS];
      faces += ints[record + FACES];
      plain += ints[record + PLAIN];
      special += ints[record + SPECIAL];
      bytes += ints[record + BYTES];
    }
    chunkCounts.set([members, faces, plain, special], (CHUNK_COUNTS * begin) / TABLE_GRAIN);
    return bytes;
  }

  private fillTables(begin: number, end: number): number {
    this.store.refresh();
    const { forest, views } = this.workspace;
    const { records, chunkCounts, cells, sizes, members, memberShifts, cellFaces, faceCells, faceEdges, faceOfEdge } =
      views;
    const { leaves, leafOf, frames, sides, edges } = forest.views;
    const { ints, isRotating } = this.store;
    const chunk = (CHUNK_COUNTS * begin) / TABLE_GRAIN;
    let member = chunkCounts[chunk],
      slot = chunkCounts[chunk + 1],
      plain = chunkCounts[chunk + 2],
      special = chunkCounts[chunk + 3];
    for (let cell = begin; cell < end; cell++) {
      const node = leaves[cell],
        record = records[node];
      cells[CELL_INTS * cell + OPERATOR] = ints[record + RECORD_OPERATOR];
      cells[CELL_INTS * cell + FIRST_MEMBER] = member;
      cells[CELL_INTS * cell + FIRST_FACE] = slot;
      cells[CELL_INTS * cell + CELL_NODE] = node;
      sizes[2 * cell] = 1 / frames[FRAME * node + VOLUME];
      sizes[2 * cell + 1] =
        forest.dimension === 1 ? frames[FRAME * node + SIZE] : Math.sqrt(frames[FRAME * node + SIZE]);
      const count = ints[record + RECORD_MEMBERS];
      const firstFace = record + RECORD_HEADER + ints[record + WATCHED],
        lastFace = firstFace + ints[record + FACES];
      for (let k = 0; isRotating && k < count; k++) memberShifts[member + k] = ints[lastFace + k];
      for (let k = 0; k < count; k++) members[member++] = leafOf[ints[record + RECORD_HEADER + k]];
      for (let k = firstFace; k < lastFace; k++) {
        const side = ints[k];
        cellFaces[slot++] = side;
        if (side & 1) continue;
        const other = sides[SIDE * (side + 1) + CELL];
        const shift = edges[EDGE * (side >> 1) + SHIFT];
        const face = other < 0 || (isRotating && shift !== 0) ? special++ : plain++;
        faceOfEdge[side >> 1] = face;
        faceEdges[face] = side >> 1;
        if (shift !== 0) this.shiftEnds(face, side >> 1, shift);
        faceCells[2 * face] = cell;
        faceCells[2 * face + 1] = other < 0 ? -1 : leafOf[other];
      }
    }
    return 0;
  }

  /** Leaves the ends of a periodic face, as its right cell has them, for the kernel that measures the faces. */
  private shiftEnds(face: number, edge: number, shift: number): void {
    const { forest, views } = this.workspace;
    views.facePoints.set(forest.views.edgePoints.subarray(4 * edge, 4 * edge + 4), 8 * face + 4);
    applyShift(forest.numbers.values.periods, -shift, views.facePoints, 4 * face + 2, 4 * face + 4);
  }

  /** Turns the sides that `fillTables` left in `cellFaces` into faces, now that every edge has its number. */
  private linkFaces(begin: number, end: number): number {
    const { cells, cellFaces, faceOfEdge } = this.workspace.views;
    for (
      let slot = cells[CELL_INTS * begin + FIRST_FACE], last = cells[CELL_INTS * end + FIRST_FACE];
      slot < last;
      slot++
    ) {
      cellFaces[slot] = 2 * faceOfEdge[cellFaces[slot] >> 1] + (cellFaces[slot] & 1);
    }
    return 0;
  }
}
