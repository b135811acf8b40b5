import { EDGE } from '../mesh/forest.ts';
import { ANGLE } from '../mesh/motion.ts';
import { isFull, OPERATORS, RECORDS, SLAB_BYTES } from './stencil-store.ts';
import { CHUNK_COUNTS, TABLE_GRAIN } from './table-tasks.ts';
import { type ArrayName, CELL_INTS, FIRST_FACE, FIRST_MEMBER, type Workspace } from './workspace.ts';

const MEGABYTE = 1 << 20;
const SHELVES = [OPERATORS, RECORDS];

/** Keeps the flat arrays of cells, stencils and faces in step with the forest. Only cells near a change are fitted anew. */
export class Tables {
  private readonly workspace: Workspace;
  private readonly threads: number;
  /** How much more room than needed an array gets when it has to move. */
  readonly slack: number;
  private readonly isAdaptive: boolean;
  /** Per shelf of the stencil store, its memory as [address, bytes]. */
  private readonly segments: [number, number][][] = SHELVES.map(() => []);
  private liveBytes = 0;

  constructor(workspace: Workspace, threads: number, isAdaptive: boolean) {
    this.workspace = workspace;
    this.threads = threads;
    this.isAdaptive = isAdaptive;
    this.slack = isAdaptive ? 1.3 : 1;
  }

  private bytesTaken(shelf: number): number {
    const { storeCursor, storeLimit } = this.workspace.ints.values;
    const unused = 8 * Math.max(0, storeLimit[shelf] - storeCursor[shelf]);
    return this.segments[shelf].reduce((sum, [, bytes]) => sum + bytes, -unused);
  }

  /** Makes room for what is kept per node and per edge. */
  coverForest(): void {
    const { table, forest } = this.workspace;
    const covered = table.length('records');
    table.reserve('records', forest.table.length('leafOf'), 1, true);
    table.views.records.fill(0, covered);
    table.reserve('faceOfEdge', forest.table.length('edges') / EDGE);
  }

  /** To keep the records, those of the nodes that have become leaves must be marked as outdated. */
  rebuild(keepsRecords: boolean): void {
    const { workspace } = this;
    const { table, pool, forest, ints, cellCount } = workspace;
    this.coverForest();
    table.reserve('chunkCounts', CHUNK_COUNTS * Math.ceil(cellCount / TABLE_GRAIN), this.slack);
    // Outdated records are not freed one by one. An operator depends on shapes alone, so all can be made again.
    const taken = this.bytesTaken(OPERATORS) + this.bytesTaken(RECORDS);
    if (!keepsRecords || taken > 2 * this.liveBytes + 24 * MEGABYTE + 4 * this.threads * SLAB_BYTES) this.clearStore();
    for (;;) {
      for (const shelf of SHELVES) if (isFull(workspace, shelf)) this.addSegment(shelf);
      const bytes = pool.run('renewRecords', cellCount, TABLE_GRAIN);
      this.liveBytes = bytes.reduce((sum, value) => sum + value, 0);
      if (!bytes.includes(-1)) break;
    }

    const [members, slots, plain, special] = this.placeChunks();
    const faces = plain + special;
    const lengths: Partial<Record<ArrayName, number>> = {
      cells: CELL_INTS * (cellCount + 1),
      sizes: 2 * cellCount,
      members,
      memberShifts: forest.numbers.values.periods[ANGLE] === 0 ? 0 : members,
      cellFaces: slots,
      faceCells: 2 * faces,
      faceNormals: 4 * faces,
      facePoints: 8 * faces,
      facePlaces: 2 * faces,
      faceEdges: faces,
    };
    this.reserve(lengths);
    ints.set('plainFaces', plain);
    ints.set('faceCount', faces);
    workspace.views.cells[CELL_INTS * cellCount + FIRST_MEMBER] = members;
    workspace.views.cells[CELL_INTS * cellCount + FIRST_FACE] = slots;
    pool.run('fillTables', cellCount, TABLE_GRAIN);
    pool.run('linkFaces', cellCount, 8 * TABLE_GRAIN);
    if (forest.isPeriodic) pool.run('shiftFaces', faces, 8 * TABLE_GRAIN);
    if (!this.isAdaptive) this.empty(RECORDS);
  }

  reserve(lengths: Partial<Record<ArrayName, number>>): void {
    for (const [name, length] of Object.entries(lengths))
      this.workspace.table.reserve(name as ArrayName, length, this.slack);
  }

  /** Turns each chunk's counts into the starts of its ranges, with the special faces last. Gives the totals. */
  private placeChunks(): number[] {
    const { chunkCounts } = this.workspace.views;
    const length = CHUNK_COUNTS * Math.ceil(this.workspace.cellCount / TABLE_GRAIN);
    const totals = [0, 0, 0, 0];
    for (let k = 0; k < length; k++) {
      const count = chunkCounts[k];
      chunkCounts[k] = totals[k % CHUNK_COUNTS];
      totals[k % CHUNK_COUNTS] += count;
    }
    for (let k = CHUNK_COUNTS - 1; k < length; k += CHUNK_COUNTS) chunkCounts[k] += totals[2];
    return totals;
  }

  private clearStore(): void {
    const { ints, views } = this.workspace;
    for (const shelf of SHELVES) this.empty(shelf);
    views.records.fill(0);
    ints.set('storeEpoch', ints.get('storeEpoch') + 1);
  }

  private empty(shelf: number): void {
    const { heap, ints } = this.workspace;
    for (const [address, bytes] of this.segments[shelf].splice(0)) heap.free(address, bytes);
    ints.values.storeCursor[shelf] = ints.values.storeLimit[shelf] = 0;
  }

  private addSegment(shelf: number): void {
    const { heap, ints, cellCount } = this.workspace;
    const wanted = Math.min(128 * MEGABYTE, Math.max(128 * cellCount, this.bytesTaken(shelf) / 3));
    const bytes = SLAB_BYTES * (Math.ceil(wanted / SLAB_BYTES) + this.threads + 2);
    const address = heap.allocate(bytes);
    this.segments[shelf].push([address, bytes]);
    ints.values.storeCursor[shelf] = address / 8;
    ints.values.storeLimit[shelf] = (address + bytes) / 8;
  }
}
