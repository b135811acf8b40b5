import { InputError } from '../../errors.ts';
import type { Forest } from '../../mesh/forest/forest.ts';
import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { QuadRing } from '../../mesh/forest/quad-ring.ts';
import { describePlace } from '../../mesh/geometry/vectors.ts';
import type { Requests } from '../../mesh/partition/requests.ts';
import { layoutOf, WORD } from '../../runtime/records.ts';
import { findCellsBehind } from './behind.ts';
import { Fitter } from './fitter.ts';
import { type FitPlan, MAX_MEMBERS } from './operator.ts';
import { Patch } from './patch.ts';
import { STENCIL_RECORD, type StencilStore } from './store.ts';

const HEADER_WORDS = layoutOf(STENCIL_RECORD).bytes / WORD;
const wordsFor = (entries: number): number => HEADER_WORDS + Math.ceil(entries / 2);

/** In place of a record: the cell's neighbourhood has run into absent nodes, which have been requested. */
export const INCOMPLETE = -1;

/** `operator` is 0 where this neighbourhood is too small. `order` lists its members, the operator's first. */
interface Fit {
  operator: number;
  members: number;
  order: number[];
  ownBytes: number;
}

interface SharedFit extends Fit {
  key: Int32Array;
  next: SharedFit | undefined;
}

export interface RecordPlan {
  plan: FitPlan;
  /** With several ranks: a boundary condition reads the cells behind its faces. */
  watchesInterior?: boolean;
}

/** One thread's maker of stencil records. Cells whose neighbourhoods have one shape get the same operator. */
export class StencilCache {
  private readonly forest: Forest;
  private readonly geometry: ForestGeometry;
  private readonly store: StencilStore;
  private readonly plan: FitPlan;
  private readonly around: Neighbourhood;
  /** Of a cell on the boundary, where a rank must also hold what its conditions read. */
  private readonly behind?: Neighbourhood;
  private readonly requests: Requests;
  private readonly patch: Patch;
  private readonly fitter: Fitter;
  private readonly shared = new Map<number, SharedFit>();
  /** Where a stencil is just the ring round a cell of a quad-tree, its pattern gives the fit. `order` then lists probes. */
  private readonly ring?: QuadRing;
  private readonly byPattern = new Map<number, Fit>();
  private readonly sides: number[] = [];
  private epoch = 0;

  constructor(
    geometry: ForestGeometry,
    store: StencilStore,
    { plan, watchesInterior }: RecordPlan,
    requests: Requests,
  ) {
    const { forest } = geometry;
    this.geometry = geometry;
    this.forest = forest;
    this.store = store;
    this.plan = plan;
    this.around = new Neighbourhood(forest, forest.dimension === 3);
    this.requests = requests;
    if (watchesInterior) this.behind = new Neighbourhood(forest);
    const isCompact = plan.cascade.every(({ degree, sectors }) => degree <= 2 && sectors !== 'directional');
    if (isCompact && plan.dimension === 2 && !plan.axisymmetric && !forest.isCurved && !forest.isRotating)
      this.ring = new QuadRing(geometry);
    this.patch = new Patch(forest, this.around);
    this.fitter = new Fitter(plan, this.around, this.patch, geometry);
  }

  /** To be called at the start of each task. Gives false if the store is full. */
  open(): boolean {
    const { epoch, isFull } = this.store.operatorArena;
    if (this.epoch !== epoch) for (const fits of [this.shared, this.byPattern]) fits.clear();
    this.epoch = epoch;
    return !isFull;
  }

  /** Gives a new record, in the place of the `old` one if it fits; 0 if the store is full; or `INCOMPLETE`. */
  makeRecord(node: number, old: number): number {
    const { around, ring, byPattern } = this;
    const pattern = ring?.patternOf(node) ?? -1;
    const known = byPattern.get(pattern);
    if (known) return this.writeRecord(node, old, known, ring!.nodes);
    let fit: Fit | undefined;
    const tryFit = (isLastTry: boolean): boolean =>
      around.absent.length > 0 || (fit = this.fitOf(isLastTry, pattern >= 0 && around.layers === 1))?.operator !== 0;
    this.fitter.search(node, tryFit);
    const behind = around.hasBoundaryFace ? this.behind : undefined;
    if (behind) findCellsBehind(behind, node);
    if (around.absent.length > 0 || behind?.absent.length) {
      for (const absent of [...around.absent, ...(behind?.absent ?? [])]) this.requests.add(absent);
      return INCOMPLETE;
    }
    if (!fit) return 0;
    if (pattern >= 0 && around.layers === 1)
      byPattern.set(pattern, {
        operator: fit.operator,
        members: fit.members,
        ownBytes: 0,
        order: fit.order.map((member) => ring!.nodes.indexOf(around.nodes[member])),
      });
    return this.writeRecord(node, old, fit, around.nodes, behind);
  }

  private writeRecord(node: number, old: number, fit: Fit, nodes: Int32Array, behind?: Neighbourhood): number {
    const { around, forest, sides } = this;
    const { records } = this.store;
    const { members, order } = fit;
    const { isRotating } = forest;
    const [watched, sideCount] = [order.length + (behind?.count ?? 0), forest.leafSides(node, sides)];
    const words = wordsFor(watched + sideCount + (isRotating ? members : 0));
    const record = this.roomFor(words, old);
    if (record === 0) return 0;
    const { entries } = records;
    let at = 0,
      plain = 0,
      special = 0;
    for (let k = 0; k < order.length; k++) entries.put(record, at++, nodes[order[k]]);
    for (let k = 0; at < watched; k++) entries.put(record, at++, behind!.nodes[k]);
    for (let k = 0; k < sideCount; k++) {
      entries.put(record, at++, sides[k]);
      if (sides[k] & 1) continue;
      if (forest.cellOn(sides[k] + 1) < 0 || (isRotating && forest.shiftAcross(sides[k]) !== 0)) special++;
      else plain++;
    }
    for (let k = 0; isRotating && k < members; k++) entries.put(record, at++, around.shifts[order[k]]);
    records.operator.set(record, fit.operator);
    records.members.set(record, members);
    records.watched.set(record, watched);
    records.sides.set(record, sideCount);
    records.plainFaces.set(record, plain);
    records.specialFaces.set(record, special);
    records.bytes.set(record, WORD * words + fit.ownBytes);
    return record;
  }

  /** For a ghost that is only read. It has no operator, and of its sides just those on the boundary. */
  makeBareRecord(node: number, old: number): number {
    const { forest, sides } = this;
    const { records } = this.store;
    const outer = sides.slice(0, forest.leafSides(node, sides)).filter((side) => forest.cellOn(side ^ 1) < 0);
    const record = this.roomFor(wordsFor(outer.length), old);
    if (record === 0) return 0;
    for (const count of [records.operator, records.members, records.watched]) count.set(record, 0);
    records.entries.write(record, outer);
    records.sides.set(record, outer.length);
    records.bytes.set(record, WORD * wordsFor(outer.length));
    return record;
  }

  private roomFor(words: number, old: number): number {
    const { records, recordArena } = this.store;
    if (old !== 0 && records.room.get(old) >= words) return old;
    const record = recordArena.take(words);
    if (record !== 0) records.room.set(record, words);
    return record;
  }

  private fitOf(isLastTry: boolean, isOnLattice: boolean): Fit | undefined {
    const { patch, shared, plan } = this;
    // An operator with rows for walls names their faces, so it is the cell's own.
    const isOwn = plan.axisymmetric || plan.cascade.some((level) => this.fitter.meetsWalls(level));
    if (isOwn || this.meetsCurvedCells() || !patch.snap(isOnLattice)) {
      patch.gather();
      return this.newFit(isLastTry);
    }
    const hash = patch.hash ^ (isLastTry ? 1 : 0);
    for (let known = shared.get(hash); known; known = known.next) if (patch.hasKey(known.key)) return known;
    patch.adoptKey();
    const fit = this.newFit(isLastTry);
    if (!fit) return undefined;
    const { operator, members, order } = fit;
    shared.set(hash, {
      operator,
      members,
      order,
      ownBytes: 0,
      key: patch.key.slice(0, patch.keyLength),
      next: shared.get(hash),
    });
    return shared.get(hash);
  }

  private meetsCurvedCells(): boolean {
    const { around, geometry } = this;
    for (let member = 0; this.forest.isCurved && member < around.count; member++)
      if (geometry.isCurved(around.nodes[member])) return true;
    return false;
  }

  private newFit(isLastTry: boolean): Fit | undefined {
    const { forest, store, around } = this;
    const { draft, chosen } = this.fitter;
    if (!this.fitter.fit(isLastTry)) return { operator: 0, members: 0, order: [], ownBytes: 0 };
    if (chosen.length > MAX_MEMBERS) {
      const place = describePlace(forest.dimension, forest.centroidOf(around.nodes[0]));
      throw new InputError(
        `mesh: the cell at ${place} has more than ${MAX_MEMBERS} neighbours. Let fewer cells meet in one point.`,
      );
    }
    const operator = store.keep(draft);
    if (operator === 0) return undefined;
    const order = chosen.slice();
    if (order.length < around.count - 1) {
      const isChosen = new Uint8Array(around.count);
      for (const member of chosen) isChosen[member] = 1;
      for (let member = 1; member < isChosen.length; member++) if (!isChosen[member]) order.push(member);
    }
    return { operator, members: chosen.length, order, ownBytes: WORD * draft.words };
  }
}
