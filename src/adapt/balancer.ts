import { growRange, type LeafRange, writeRange } from '../mesh/forest/trees.ts';
import type { Column } from '../runtime/records.ts';
import type { Discretization } from '../space/discretization.ts';
import { PACE } from '../space/fields.ts';

/** A cell that MOOD lowers costs about as much as so many that it does not. */
const TROUBLED_WEIGHT = 4;
/** The greatest of the ranks' work over the mean at which leaves stay: while the mesh is being changed anyway, and else. */
const [TOLERATED, TOLERATED_AT_REST] = [1.02, 1.08];

/** Leaves on their way to another rank, with the records of each field. */
interface Parcel extends LeafRange {
  fields: Column['values'][];
}

/** Moves leaves between the ranks, so that all have the same work. No bit of the result depends on it. */
export class Balancer {
  private readonly space: Discretization;

  constructor(space: Discretization) {
    this.space = space;
  }

  /** Of each own cell, by its last stage and its substeps. Newton's method spends alike on all. */
  weights(): Uint8Array {
    const { fields, cellCount, config } = this.space;
    const troubled = config.isImplicit ? 1 : TROUBLED_WEIGHT;
    const substeps = (cell: number): number => (config.isLocal ? Math.max(1, fields.pace.at(cell, PACE.substeps)) : 1);
    return fields.cascadeLevel.values
      .slice(0, cellCount)
      .map((level, cell) => Math.min(255, substeps(cell) * (level > 0 ? troubled : 1)));
  }

  /** The greatest of the ranks' work over the mean. */
  get imbalance(): number {
    return this.space.partition.judge(totalOf(this.weights())).imbalance;
  }

  /** Between two steps. */
  review(): void {
    const { space } = this;
    if (this.imbalance <= TOLERATED_AT_REST) return;
    space.shared.editor.nodeRuns.hold();
    space.ghosts.releaseAll();
    this.settle(this.weights());
    space.rebuild();
  }

  /** For when the own leaves have changed and the ghosts are released. Gives the nodes that have come from other ranks. */
  settle(weights: Uint8Array): number[] {
    const { partition } = this.space;
    const work = totalOf(weights);
    const { imbalance, cutsFamily } = partition.judge(work);
    return imbalance > TOLERATED || cutsFamily ? this.migrate(partition.evenRanges(weights, work)) : [];
  }

  private migrate(ranges: ReadonlyMap<number, [first: number, end: number]>): number[] {
    const { comm, forest, ghosts, partition, shared } = this.space;
    const fields = shared.fields.all.filter(({ transfer }) => transfer);
    const recordsOf = (first: number, end: number): Parcel['fields'] =>
      fields.map(({ values }) => values.values.subarray(first * values.length, end * values.length));
    const leaving = [...ranges].filter(([rank]) => rank !== comm.rank);
    const parcels = comm.route<Parcel>(
      new Map(leaving.map(([rank, range]) => [rank, { ...writeRange(forest, ...range), fields: recordsOf(...range) }])),
    );
    for (const [, range] of leaving) for (const node of forest.leaves.values.subarray(...range)) ghosts.release(node);

    const kept = ranges.get(comm.rank) ?? [0, 0];
    const own = { rank: comm.rank, leaves: forest.leaves.values.slice(...kept), fields: recordsOf(...kept) };
    const arrived = Array.from(parcels, ([rank, parcel]) => ({
      rank,
      ...parcel,
      ...growRange(shared.editor, parcel)!,
    }));
    const parts = [own, ...arrived].sort((a, b) => a.rank - b.rank);
    const leaves = new Int32Array(parts.reduce((count, part) => count + part.leaves.length, 0));
    for (const { next } of fields) next.storage.reserve(leaves.length);
    let first = 0;
    for (const part of parts) {
      leaves.set(part.leaves, first);
      fields.forEach(({ next }, k) => next.values.set(part.fields[k], first * next.length));
      first += part.leaves.length;
    }
    for (const { values, next } of fields) values.storage.swap(next.storage);
    shared.editor.setLeaves(leaves);
    partition.announce();
    const nodes = arrived.flatMap((part) => [...part.leaves]);
    shared.stencils.outdateAll(forest, nodes);
    return nodes;
  }
}

function totalOf(weights: Uint8Array): number {
  let total = 0;
  for (let cell = 0; cell < weights.length; cell++) total += weights[cell];
  return total;
}
