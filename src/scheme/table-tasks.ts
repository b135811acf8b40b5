import { EDGE, SHIFT } from '../mesh/forest.ts';
import { applyShift } from '../mesh/motion.ts';
import type { Jobs } from '../parallel/pool.ts';
import type { FitPlan } from './fit/operator.ts';
import {
  BYTES,
  FACES,
  isFull,
  OPERATORS,
  PLAIN,
  RECORD_HEADER,
  RECORD_MEMBERS,
  SPECIAL,
  StencilStore,
  WATCHED,
} from './stencil-store.ts';
import type { Workspace } from './workspace.ts';

/** A power of two, and small: a chunk in which all is new takes a hundred times as long as the rest. */
export const TABLE_GRAIN = 128;
/** Per chunk in `chunkCounts`: stencil members, cell faces, plain faces and special faces. */
export const CHUNK_COUNTS = 4;

/** The passes in plain code that prepare the flat arrays which kernels read. */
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
      shiftFaces: (begin, end) => this.shiftFaces(begin, end),
    };
  }

  /** Gives the bytes that the chunk's records hold, or -1 if the store is full. */
  private renewRecords(begin: number, end: number): number {
    if (isFull(this.workspace, OPERATORS)) return -1;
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
      let record = Math.abs(records[node]);
      // The sign bit gathers any -1: a watched cell that is no longer a leaf.
      let stale = records[node] <= 0 ? -1 : 0;
      const last = stale < 0 ? 0 : record + RECORD_HEADER + ints[record + WATCHED];
      for (let k = record + RECORD_HEADER; k < last; k++) stale |= leafOf[ints[k]];
      if (stale < 0) records[node] = record = this.store.makeRecord(node, record);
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

  /** Leaves the ends of each periodic face, as its right cell has them, for the kernel that measures the faces. */
  private shiftFaces(begin: number, end: number): number {
    const { forest, views } = this.workspace;
    const { faceEdges, facePoints } = views;
    const { edges, edgePoints } = forest.views;
    for (let face = begin; face < end; face++) {
      const edge = faceEdges[face],
        shift = edges[EDGE * edge + SHIFT];
      if (shift === 0) continue;
      facePoints.set(edgePoints.subarray(4 * edge, 4 * edge + 4), 8 * face + 4);
      applyShift(forest.numbers.values.periods, -shift, facePoints, 4 * face + 2, 4 * face + 4);
    }
    return 0;
  }
}
