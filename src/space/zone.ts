import type { List } from '../runtime/jobs.ts';
import { arrayOf, int, reserve } from '../runtime/records.ts';
import type { Discretization } from './discretization.ts';
import { BATCH, readsInterior } from './kernel-config.ts';

/** A list in the heap that takes each item once. */
export class ItemSet implements List {
  readonly items: List['items'];
  count = 0;
  private isListed = new Uint8Array(0);

  constructor({ shared }: Discretization) {
    this.items = arrayOf(shared.heap, int());
  }

  get listed(): Int32Array {
    return this.items.values.subarray(0, this.count);
  }

  /** For items below a limit. */
  clear(limit: number): void {
    if (this.isListed.length < limit) this.isListed = new Uint8Array(Math.ceil(1.25 * limit));
    else this.isListed.fill(0, 0, limit);
    reserve(limit + BATCH, this.items);
    this.count = 0;
  }

  /** Of a set with the same limit. */
  copy(other: ItemSet): void {
    this.items.values.set(other.listed);
    this.isListed.set(other.isListed.subarray(0, this.isListed.length));
    this.count = other.count;
  }

  add(item: number): void {
    if (this.isListed[item]) return;
    this.isListed[item] = 1;
    this.items.values[this.count++] = item;
  }
}

/** Some cells that take a stage while the others stand by, and all that the stage needs round them. */
export class Zone {
  /** Those of this rank. */
  readonly cells: ItemSet;
  /** Of their faces and those of the ghosts in the zone: all, or those at its rim and the special ones; the batches of the plain ones; the special ones. */
  readonly faces: ItemSet;
  readonly batches: ItemSet;
  readonly special: ItemSet;
  /** The cells at those faces; those that need polynomials; those whose states are read; of these, the ones outside. */
  readonly facing: ItemSet;
  readonly fitted: ItemSet;
  readonly read: ItemSet;
  readonly fringe: ItemSet;
  private readonly space: Discretization;
  private readonly listsAllFaces: boolean;

  constructor(space: Discretization, listsAllFaces: boolean) {
    this.space = space;
    this.listsAllFaces = listsAllFaces;
    [this.cells, this.faces, this.batches, this.special, this.facing, this.fitted, this.read, this.fringe] = Array.from(
      { length: 8 },
      () => new ItemSet(space),
    );
  }

  /** All ranks must agree on whether a cell `isInside`. Unless it `isAtRim`, all its neighbours and members are own cells inside. */
  gather(isInside: (cell: number) => boolean, isAtRim: Uint8Array): void {
    const { space, cells, faces, facing, fitted, read, fringe } = this;
    const { connectivity, cellCount } = space;
    for (const set of [cells, facing, fitted, read, fringe]) set.clear(space.countWithGhosts);
    for (const set of [faces, this.special]) set.clear(connectivity.faceCount);
    this.batches.clear(connectivity.plainBatches);
    const rim: number[] = [];
    for (let cell = 0, end = connectivity.fittedCount; cell < end; cell++) {
      if (!isInside(cell)) continue;
      if (cell < cellCount) cells.add(cell);
      if (cell >= cellCount || isAtRim[cell]) rim.push(cell);
      else this.addFaces(cell, false);
    }
    for (const set of [facing, fitted, read]) set.copy(cells);
    for (const cell of rim) this.addFaces(cell, true);
    for (const face of this.special.listed) this.addInterior(face);
    const ownRim = rim.filter((cell) => cell < cellCount);
    if (space.config.scheme.limiter !== 'none') for (const cell of ownRim) this.addMembers(cell, fitted, true);
    for (const cell of [...ownRim, ...fitted.listed.subarray(cells.count)]) {
      read.add(cell);
      this.addMembers(cell, read);
    }
    for (const cell of read.listed.subarray(cells.count)) if (!isInside(cell)) fringe.add(cell);
    space.arrangeInBatches(fitted);
  }

  /** With `hasOthers`, the cells at them too. */
  private addFaces(cell: number, hasOthers: boolean): void {
    const { connectivity } = this.space;
    const {
      cellSides,
      cells: { firstSide },
      plainCount,
    } = connectivity;
    for (let slot = firstSide.get(cell), last = firstSide.get(cell + 1); slot < last; slot++) {
      const face = cellSides.get(slot) >> 1;
      if (face < 0) continue;
      if (hasOthers || this.listsAllFaces || face >= plainCount) this.faces.add(face);
      if (face < plainCount) this.batches.add((face / BATCH) | 0);
      else this.special.add(face);
      for (let side = 2 * face; hasOthers && side < 2 * face + 2; side++) {
        if (connectivity.cellOn(side) < 0) continue;
        this.facing.add(connectivity.cellOn(side));
        this.fitted.add(connectivity.cellOn(side));
      }
    }
  }

  private addInterior(face: number): void {
    const {
      connectivity: { plainCount },
      work,
      config,
    } = this.space;
    if (!readsInterior(config)) return;
    const [first, end] = work.interiorStarts.read(face - plainCount, 2);
    for (let entry = first; entry < end; entry++) this.read.add(work.interior.cell.get(entry));
  }

  private addMembers(cell: number, set: ItemSet, nearOnly = false): void {
    const {
      connectivity: { cells, members },
      shared,
    } = this.space;
    const first = cells.firstMember.get(cell);
    const end = nearOnly
      ? first + shared.stencils.headerOf(cells.operator.get(cell), 'near')
      : cells.firstMember.get(cell + 1);
    for (let place = first; place < end; place++) set.add(members.get(place));
  }
}
