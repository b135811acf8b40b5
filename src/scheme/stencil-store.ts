import { InputError } from '../errors.ts';
import { CELL, EDGE, NEXT, SHIFT, SIDE, startOf } from '../mesh/forest.ts';
import { ANGLE } from '../mesh/motion.ts';
import { Neighbourhood } from '../mesh/neighbourhood.ts';
import { Fitter } from './fit/fitter.ts';
import { type FitPlan, MAX_MEMBERS } from './fit/operator.ts';
import { Patch } from './fit/patch.ts';
import type { Workspace } from './workspace.ts';

/**
 * A leaf's record lasts until a cell near it changes. After the header come the nodes that its stencil was chosen
 * from, the members first; the faces round it, as sides; and with a periodic rotation the members' shifts.
 * PLAIN and SPECIAL count the faces of which it is the left cell. BYTES is the memory that it alone holds.
 */
export const [RECORD_OPERATOR, RECORD_MEMBERS, WATCHED, FACES, PLAIN, SPECIAL, BYTES] = [0, 1, 2, 3, 4, 5, 6];
/** The bytes that a later record of the same node may fill. */
const ROOM = 7;
export const RECORD_HEADER = 8;

export const SLAB_BYTES = 1 << 17;
/** Operators are read in every stage and records only when the mesh changes, so they lie on shelves of their own. */
export const [OPERATORS, RECORDS] = [0, 1];

export const isFull = ({ ints }: Workspace, shelf: number): boolean =>
  Atomics.load(ints.values.storeCursor, shelf) >= ints.values.storeLimit[shelf];

/** `address` is 0 where this neighbourhood is too small. `order` lists its members, the operator's first. */
interface Fit {
  address: number;
  members: number;
  order: number[];
  ownBytes: number;
}

interface Slab {
  cursor: number;
  limit: number;
}

interface SharedFit extends Fit {
  key: Int32Array;
  next: SharedFit | undefined;
}

/** One thread's maker of records and operators, in slabs of a store that all threads draw from. */
export class StencilStore {
  /** The whole memory. */
  ints = new Int32Array(0) as Int32Array;
  private reals = new Float64Array(0) as Float64Array;
  private readonly workspace: Workspace;
  private readonly canShare: boolean;
  private readonly around: Neighbourhood;
  private readonly patch: Patch;
  private readonly fitter: Fitter;
  private readonly shared = new Map<number, SharedFit>();
  private epoch = -1;
  private readonly slabs: Slab[] = [OPERATORS, RECORDS].map(() => ({ cursor: 0, limit: 0 }));

  constructor(workspace: Workspace, plan: FitPlan) {
    this.workspace = workspace;
    this.canShare = !plan.axisymmetric;
    this.around = new Neighbourhood(workspace.forest);
    this.patch = new Patch(workspace.forest, this.around);
    this.fitter = new Fitter(plan, this.around, this.patch);
  }

  private get isRotating(): boolean {
    return this.workspace.forest.numbers.values.periods[ANGLE] !== 0;
  }

  /** To be called at the start of each task. */
  refresh(): void {
    const { buffer } = this.workspace.heap;
    if (this.ints.byteLength !== buffer.byteLength)
      [this.ints, this.reals] = [new Int32Array(buffer), new Float64Array(buffer)];
    if (this.epoch === this.workspace.ints.get('storeEpoch')) return;
    this.epoch = this.workspace.ints.get('storeEpoch');
    for (const slab of this.slabs) slab.cursor = slab.limit = 0;
    this.shared.clear();
  }

  /** Gives 0 if that leaves the shelf full. */
  private allocate(shelf: number, bytes: number): number {
    const slab = this.slabs[shelf];
    if (slab.cursor + bytes > slab.limit) {
      const { storeCursor, storeLimit } = this.workspace.ints.values;
      const words = Math.max(bytes, SLAB_BYTES) / 8;
      if (isFull(this.workspace, shelf)) return 0;
      const start = Atomics.add(storeCursor, shelf, words);
      if (start + words > storeLimit[shelf]) return 0;
      [slab.cursor, slab.limit] = [8 * start, 8 * (start + words)];
    }
    slab.cursor += bytes;
    return slab.cursor - bytes;
  }

  /** Gives the place of a new record in `ints`, which is that of the `old` one if it fits, or 0 if the store is full. */
  makeRecord(node: number, old: number): number {
    const { around } = this;
    const { views } = this.workspace.forest;
    let fit: Fit | undefined;
    this.fitter.search(node, (isLastTry) => (fit = this.fitOf(isLastTry))?.address !== 0);
    if (!fit) return 0;

    const { sides, edges } = views;
    const start = startOf(views, node);
    let faces = 1;
    for (let side = sides[SIDE * start + NEXT]; side !== start; side = sides[SIDE * side + NEXT]) faces++;
    const { members, order } = fit;
    const { isRotating, ints } = this;
    const bytes = 8 * Math.ceil((RECORD_HEADER + order.length + faces + (isRotating ? members : 0)) / 2);
    const fits = old !== 0 && ints[old + ROOM] >= bytes;
    const record = fits ? old : this.allocate(RECORDS, bytes) >>> 2;
    if (record === 0) return 0;
    if (!fits) ints[record + ROOM] = bytes;
    let at = record + RECORD_HEADER;
    for (let k = 0; k < order.length; k++) ints[at++] = around.nodes[order[k]];
    let plain = 0,
      special = 0;
    for (let k = 0, side = start; k < faces; k++, side = sides[SIDE * side + NEXT]) {
      ints[at++] = side;
      if (side & 1) continue;
      if (sides[SIDE * (side + 1) + CELL] < 0 || (isRotating && edges[EDGE * (side >> 1) + SHIFT] !== 0)) special++;
      else plain++;
    }
    for (let k = 0; isRotating && k < members; k++) ints[at++] = around.shifts[order[k]];
    ints[record + RECORD_OPERATOR] = fit.address;
    ints[record + RECORD_MEMBERS] = members;
    ints[record + WATCHED] = order.length;
    ints[record + FACES] = faces;
    ints[record + PLAIN] = plain;
    ints[record + SPECIAL] = special;
    ints[record + BYTES] = bytes + fit.ownBytes;
    return record;
  }

  private fitOf(isLastTry: boolean): Fit | undefined {
    const { patch, shared } = this;
    if (!this.canShare || !patch.snap()) {
      patch.gather();
      return this.newFit(isLastTry);
    }
    const hash = patch.hash ^ (isLastTry ? 1 : 0);
    for (let known = shared.get(hash); known; known = known.next) if (patch.hasKey(known.key)) return known;
    patch.adoptKey();
    const fit = this.newFit(isLastTry);
    if (!fit) return undefined;
    const { address, members, order } = fit;
    shared.set(hash, {
      address,
      members,
      order,
      ownBytes: 0,
      key: patch.key.slice(0, patch.keyLength),
      next: shared.get(hash),
    });
    return shared.get(hash);
  }

  private newFit(isLastTry: boolean): Fit | undefined {
    const { draft, chosen } = this.fitter;
    if (!this.fitter.fit(isLastTry)) return { address: 0, members: 0, order: [], ownBytes: 0 };
    if (chosen.length > MAX_MEMBERS) {
      const { forest } = this.workspace;
      const corner = [0, 1].map(
        (axis) => forest.cornersOf(this.around.nodes[0])[axis] + forest.numbers.values.origin[axis],
      );
      throw new InputError(
        `mesh: the cell at (${corner.join(', ')}) has more than ${MAX_MEMBERS} neighbours. Let fewer cells meet in one point.`,
      );
    }
    const address = this.allocate(OPERATORS, draft.bytes);
    if (address === 0) return undefined;
    draft.copyTo(this.ints, this.reals, address);
    const order = chosen.slice();
    if (order.length < this.around.count - 1) {
      const isChosen = new Uint8Array(this.around.count);
      for (const member of chosen) isChosen[member] = 1;
      for (let member = 1; member < isChosen.length; member++) if (!isChosen[member]) order.push(member);
    }
    return { address, members: chosen.length, order, ownBytes: draft.bytes };
  }
}
