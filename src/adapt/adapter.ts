import { RunError } from '../errors.ts';
import { MAX_CELLS } from '../mesh/mesh-data.ts';
import type { Sample, State } from '../physics/equations.ts';
import { closeUp } from '../runtime/jobs.ts';
import { type Column, reserve } from '../runtime/records.ts';
import type { Discretization } from '../space/discretization.ts';
import type { Kernels } from '../space/kernel.ts';
import { withOwnAuxiliary } from './auxiliary.ts';
import { Balancer } from './balancer.ts';
import { type AdaptData, CellEditor, editCells, type Edits, isSplit, judgeFamilies } from './edit-tasks.ts';
import { placeLeaves } from './place-leaves.ts';
import { ripple } from './ripple.ts';
import { carryFields, interpolate, mergeModes, numberPlaces, vetMerges } from './transfer.ts';

/** The mean of given data over a node. */
export type NodeData = (node: number) => State;
export type NodeSamples = (node: number) => readonly Sample[];

export interface Round {
  time: number;
  splits: boolean;
  merges: boolean;
  /** Fills the children from these data instead of their parent's polynomial. */
  data?: NodeData;
  /** No cell migrates. */
  staysOnRank?: boolean;
}

interface Given {
  background?: NodeData;
  auxiliary?: NodeSamples;
}

export const ADAPT_TASKS = [editCells, judgeFamilies, placeLeaves];

/** Splits and merges cells, and carries their fields over. */
export class Adapter {
  readonly kernels: Kernels;
  private readonly space: Discretization;
  private readonly data: AdaptData;
  private readonly given: Given;
  private readonly editor: CellEditor;
  private readonly balancer: Balancer;

  constructor(space: Discretization, data: AdaptData, given: Given) {
    this.kernels = { vetMerges, numberPlaces, carryFields, interpolate, ...(space.galerkin && { mergeModes }) };
    this.space = space;
    this.data = data;
    this.given = given;
    this.editor = new CellEditor(data);
    this.balancer = new Balancer(space);
  }

  /** Whether some edits ask for a level that the mesh does not have yet. */
  deepens(edits: Edits): boolean {
    const { forest, partition, comm } = this.space;
    const { finestLevel } = partition;
    return comm.any(edits.some((edit) => isSplit(edit) && forest.levelOfLeaf(edit >> 1) === finestLevel));
  }

  /** Tells whether the mesh changed. */
  apply(edits: Edits, { time, splits, merges, data, staysOnRank }: Round): boolean {
    const { space, editor } = this;
    const { cellCount, jobs, comm } = space;
    const asked = splits ? edits.filter(isSplit) : new Int32Array();
    if (cellCount + (2 ** space.forest.dimension - 1) * asked.length > MAX_CELLS)
      throw new RunError(
        `At t = ${time} refinement asks for more than ${MAX_CELLS} cells in one process. Lower adapt.maxLevel, raise adapt.threshold or use more ranks.`,
      );
    space.fill(this.data.lists.places, cellCount + 2, 1);
    const hasSplits = comm.any(asked.length > 0);
    if (hasSplits) {
      space.reconstruct();
      const toSplit = comm.link ? this.splitAcrossRanks(asked) : asked;
      this.data.editor.makeRoom(toSplit.length, jobs.pool.threads);
      editor.editAlone(this.share(editCells, toSplit));
    }
    const families = merges ? this.share(judgeFamilies, edits) : [];
    if (!hasSplits && !comm.any(families.length > 0)) return false;
    // Until the stencils are renewed, a record must not take a new node for the one that it watched.
    this.data.editor.nodeRuns.hold();
    if (families.length > 0) editor.editAlone(this.share(editCells, families));
    this.carry(data, staysOnRank);
    return true;
  }

  /** Adds the coarser neighbours that must split too, and splits the ghosts across the faces that their owners will. */
  private splitAcrossRanks(asked: Edits): Edits {
    const { forest } = this.space;
    const isCoarser = (from: number, to: number): boolean => forest.levelOfLeaf(to) < forest.levelOfLeaf(from);
    const { own, ghosts } = ripple(
      this.space,
      asked.map((edit) => edit >> 1),
      Infinity,
      isCoarser,
    );
    for (const ghost of ghosts) this.data.editor.split(forest.leaves.get(ghost));
    return Int32Array.from(own, (cell) => 2 * cell + 1).sort();
  }

  /** Runs a task on some edits, and gives those that it lists. */
  private share(task: typeof editCells | typeof judgeFamilies, edits: ArrayLike<number>): Edits {
    const { jobs, cellCount } = this.space;
    const { edits: given, listed } = this.data.lists;
    reserve(edits.length + 1, given, listed);
    given.values.set(edits);
    given.set(edits.length, 2 * cellCount);
    const grain = Math.max(task.grain, Math.ceil(edits.length / jobs.pool.threads));
    return closeUp(listed, jobs.run(task as typeof judgeFamilies, edits.length, { listed }, grain), grain);
  }

  private carry(data?: NodeData, staysOnRank = false): void {
    const { space } = this;
    const { jobs, cellCount, comm } = space;
    const { fields, lists, stencils, editor } = this.data;
    const { background, auxiliary } = this.given;
    const { places } = lists;
    space.ghosts.releaseAll();
    jobs.run(numberPlaces, cellCount + 2, { places }, cellCount + 2);
    const after = places.get(cellCount);
    reserve(after, lists.leaves, ...fields.carried.map(({ next }) => next));
    stencils.cover(space.forest);
    jobs.run(carryFields, cellCount, { places });
    if (space.galerkin) jobs.run(mergeModes, cellCount, { places });
    if (background) this.refill(fields.of.background, true, (nodes) => nodes.map(background));
    jobs.run(placeLeaves, cellCount, { places });
    if (data) this.refill(space.state, false, (nodes) => nodes.map(data));
    else if (auxiliary) this.refill(space.state, false, (nodes, place) => this.fitAuxiliary(nodes, place));

    const weights = comm.link && !staysOnRank && this.newWeights();
    for (const { values, next } of fields.carried) values.storage.swap(next.storage);
    for (const { values, transfer } of fields.all) if (transfer === 'reset') space.fill(values, after);
    editor.setNumberedLeaves(lists.leaves.values.subarray(0, after));
    const arrived = weights ? this.balancer.settle(weights) : [];
    // For what reading the data notes of each node.
    if (data) for (const node of arrived) data(node);
    space.rebuild();
  }

  /** Each new cell weighs what the old one did that it comes from. */
  private newWeights(): Uint8Array {
    const [old, places] = [this.balancer.weights(), this.data.lists.places.values];
    const weights = new Uint8Array(places[old.length]);
    for (let cell = 0; cell < old.length; cell++)
      for (let place = places[cell]; place < places[cell + 1]; place++) weights[place] = old[cell];
    return weights;
  }

  /** Overwrites a field of each split cell's children, and perhaps of merged cells, with what comes from formulas. */
  private refill(
    field: Column,
    includesMerged: boolean,
    rowsOf: (nodes: number[], place: number) => readonly State[],
  ): void {
    const { fields, lists, forest } = this.data;
    const [{ places }, { nodes, leaves }] = [lists, forest];
    const next = fields.nextOf(field);
    const write = (first: number, place: number, length: number): void => {
      const made = Array.from({ length }, (_, k) => first + k);
      rowsOf(made, place).forEach((row, k) => next.write(place + k, row));
    };
    for (let cell = 0, cells = forest.leafCount; cell < cells; cell++) {
      const place = places.get(cell),
        count = places.get(cell + 1) - place;
      if (count > 1) write(nodes.firstChild.get(leaves.get(cell)), place, count);
      else if (includesMerged && count === 1 && places.get(cell + 2) === place + 1)
        write(nodes.parent.get(leaves.get(cell)), place, 1);
    }
  }

  private fitAuxiliary(children: readonly number[], place: number): State[] {
    const { space } = this;
    return withOwnAuxiliary(
      space.config.equations,
      children.map((_, k) => space.stateOf(place + k, this.data.fields.nextOf(space.state))),
      children.map(this.given.auxiliary!),
      children.map((child) => space.forest.measures.volume.get(child)),
    );
  }
}
