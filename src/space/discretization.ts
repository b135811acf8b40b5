import type { Forest } from '../mesh/forest/forest.ts';
import { Ghosts } from '../mesh/partition/ghosts.ts';
import { Partition } from '../mesh/partition/partition.ts';
import { Comm } from '../runtime/comm/comm.ts';
import { PartSums } from '../runtime/comm/exact-sums.ts';
import { Halo } from '../runtime/comm/halo.ts';
import type { Jobs, List } from '../runtime/jobs.ts';
import { arrayOf, type Column, int, reserve } from '../runtime/records.ts';
import { fillInts, raiseListed } from './catalog.ts';
import { Batcher } from './connectivity/batches.ts';
import type { Connectivity } from './connectivity/connectivity.ts';
import { findGhostLayers } from './connectivity/ghost-layers.ts';
import { rebuildConnectivity } from './connectivity/rebuild.ts';
import type { KernelData } from './context.ts';
import { Galerkin } from './dg/galerkin.ts';
import { adjustDissipation } from './dissipation/adjust.ts';
import { bendFaces } from './faces/curved.ts';
import { Interior } from './faces/interior-weights.ts';
import { listGaussPoints, measureFaces } from './faces/measure.ts';
import { Outlets } from './faces/outlets.ts';
import { BATCH, type KernelConfig, readsInterior } from './kernel-config.ts';
import { CELL_GRAIN, type Input } from './kernel.ts';
import { reconstructAt } from './reconstruct/reconstruct.ts';
import type { SharedData } from './shared-data.ts';
import { type Sum, SUMS } from './sums.ts';
import { encodeCells } from './update.ts';
import { WorkArrays } from './work-arrays.ts';

/** The condition of a face, from its `boundary` in the forest and its middle. */
export type ConditionFinder = (boundary: number, middle: readonly number[]) => number;

/** Faces whose fluxes depend on each other. It writes over theirs, with each cell at the cascade level that it has. */
export interface Coupling {
  writeFluxes(input: Input): void;
}

/** The space scheme on the present mesh, as the leading thread has it: it sizes the arrays and starts the jobs. */
export class Discretization implements KernelData {
  readonly config: KernelConfig;
  readonly shared: SharedData;
  readonly work: WorkArrays;
  readonly forest: Forest;
  readonly connectivity: Connectivity;
  readonly fields: SharedData['fields']['of'];
  readonly jobs: Jobs;
  readonly comm: Comm;
  readonly partition: Partition;
  readonly ghosts: Ghosts;
  readonly halo: Halo;
  /** With several ranks: the own cells that need no ghost, and the other cells that have stencils. */
  private readonly sweeps: Record<'inner' | 'outer', { items: Column<'int'>; count: number }>;
  private readonly batcher: Batcher;
  private readonly conditionAt: ConditionFinder;
  private readonly interior?: Interior;
  readonly outlets?: Outlets;
  readonly galerkin?: Galerkin;
  coupling?: Coupling;
  /** How often the mesh has changed. */
  rebuilds = 0;
  /** Whether the top polynomials and the bounds belong to the state. */
  private isReconstructed = false;

  constructor(shared: SharedData, config: KernelConfig, conditionAt: ConditionFinder, comm = new Comm()) {
    this.config = config;
    this.shared = shared;
    this.work = new WorkArrays(shared.heap, config);
    this.forest = shared.forest;
    this.connectivity = shared.connectivity;
    this.fields = shared.fields.of;
    this.jobs = shared.jobs;
    this.comm = comm;
    this.partition = new Partition(comm, shared.editor);
    this.ghosts = new Ghosts(shared.editor, this.partition);
    this.halo = new Halo(comm, shared.heap);
    const [inner, outer] = [0, 1].map(() => ({ items: arrayOf(shared.heap, int()), count: 0 }));
    this.batcher = new Batcher(shared);
    this.sweeps = { inner, outer };
    this.conditionAt = conditionAt;
    if (config.isGalerkin) this.galerkin = new Galerkin(this);
    if (readsInterior(config)) this.interior = new Interior(this);
    if (config.conditions.some(({ readsMeanSpeed }) => readsMeanSpeed)) this.outlets = new Outlets(this, comm);
  }

  /** This rank's own. */
  get cellCount(): number {
    return this.forest.leafCount;
  }

  get countWithGhosts(): number {
    return this.forest.leafCount + this.forest.ghostCount;
  }

  get state(): Column<'real'> {
    return this.fields.state;
  }

  /** Follows a change of the forest's leaves. The fields of the own cells are the caller's to fill. */
  rebuild(): void {
    const { shared, connectivity, comm, ghosts, cellCount } = this;
    this.rebuilds++;
    shared.stencils.clearIfWasteful(this.jobs.pool.threads);
    connectivity.fittedCount = cellCount;
    if (comm.link) this.halo.connect(cellCount, ghosts, findGhostLayers(shared, ghosts, comm));
    rebuildConnectivity(shared, comm.link ? cellCount : 0);
    shared.editor.nodeRuns.release();
    this.partition.count();
    this.work.reserve(this.countWithGhosts, connectivity);
    shared.mood.reserve(this.countWithGhosts, Math.max(connectivity.counts.sides[0], 2 * connectivity.faceCount));
    this.measureFaces();
    this.interior?.rebuild();
    this.outlets?.rebuild();
    this.galerkin?.inherit();
    if (comm.link) this.splitSweep();
    this.halo.share(shared.fields.all.filter(({ transfer }) => transfer).map(({ values }) => values));
    this.releaseChoices();
  }

  private measureFaces(): void {
    const { jobs, connectivity } = this;
    const { measuredCount, faceCells, middles } = connectivity;
    jobs.run(measureFaces, measuredCount, {});
    if (this.config.isCurved) {
      jobs.run(listGaussPoints, measuredCount, { time: 0 });
      jobs.run(bendFaces, measuredCount, {});
    }
    for (let face = connectivity.plainCount; face < measuredCount; face++)
      if (faceCells.at(face, 1) < 0)
        faceCells.put(face, 1, -1 - this.conditionAt(this.boundaryOf(face), middles.read(face)));
  }

  private splitSweep(): void {
    const { cellCount, sweeps } = this;
    const { fittedCount, watchesGhosts } = this.connectivity;
    reserve(fittedCount + BATCH, sweeps.inner.items, sweeps.outer.items);
    sweeps.inner.count = sweeps.outer.count = 0;
    for (let cell = 0; cell < fittedCount; cell++) {
      const part = cell >= cellCount || watchesGhosts.get(cell) ? sweeps.outer : sweeps.inner;
      part.items.values[part.count++] = cell;
    }
    for (const cells of [sweeps.inner, sweeps.outer]) this.arrangeInBatches(cells);
  }

  boundaryOf(face: number): number {
    return this.forest.faces.boundary.get(this.connectivity.forestFaces.get(face));
  }

  /** Makes room for so many records, and sets every integer of them. */
  fill(array: Column, count: number, value = 0): void {
    reserve(count, array);
    this.jobs.run(fillInts, Math.ceil((count * array.storage.recordBytes) / 4), { array, value });
  }

  /** A copy of each cell's, ghosts too. */
  cascadeLevels(): Uint8Array {
    return this.fields.cascadeLevel.values.slice(0, this.countWithGhosts);
  }

  /** Puts every cell at the top of the cascade, or those in a list. */
  raiseCells(cells?: List): void {
    const { cascadeLevel } = this.fields;
    if (!cells) return this.fill(cascadeLevel, this.countWithGhosts);
    this.jobs.run(raiseListed, cells, {}, raiseListed.grain);
  }

  /** Swaps the state with another array of states. */
  exchangeState(other: Column): void {
    this.state.storage.swap(other.storage);
    this.galerkin?.modesOf(other).storage.swap(this.fields.modes.storage);
    this.isReconstructed = false;
  }

  /** For when something else has changed that the polynomials depend on. */
  outdatePolynomials(): void {
    this.isReconstructed = false;
  }

  /** After a step. The next one needs these polynomials too. */
  adjustDissipation(): void {
    if (this.config.scheme.dissipation === 'full') return;
    this.reconstruct();
    this.jobs.run(adjustDissipation, this.cellCount, {});
    this.halo.share([this.fields.spared]);
  }

  /** Lets the limiting choose anew for each state (see `chooserOf`). */
  releaseChoices(): void {
    this.work.holdsChoices[0] = 0;
    this.isReconstructed = false;
  }

  /**
   * Writes the top polynomials of some states: of all cells, or of those in a list. Unless their ghosts are current
   * already, those come while the inner cells are worked on.
   */
  reconstruct(states: Column = this.state, cells?: ArrayLike<number>, hasGhosts = false): void {
    const { jobs, sweeps } = this;
    if (states === this.state && this.isReconstructed) return;
    const overlaps = this.comm.link && !hasGhosts && !cells;
    const finish = this.halo.start(
      hasGhosts ? [] : [states, ...(this.galerkin ? [this.galerkin.modesOf(states)] : [])],
    );
    if (overlaps) {
      if (this.config.isEncoded) jobs.run(encodeCells, this.cellCount, { states });
      this.reconstructListed(sweeps.inner, states);
    }
    finish();
    this.encode(states, overlaps ? this.cellCount : 0);
    const all = { items: this.connectivity.batched, count: this.connectivity.fittedCount };
    this.reconstructListed(cells ? jobs.list(cells, BATCH) : overlaps ? sweeps.outer : all, states);
    this.outlets?.update(states);
    this.isReconstructed = states === this.state && !cells;
  }

  reconstructZone(states: Column, { read, fitted }: Record<'read' | 'fitted', List>): void {
    if (this.config.isEncoded) this.jobs.run(encodeCells, read, { states }, encodeCells.grain);
    this.reconstructListed(fitted, states);
    this.isReconstructed = false;
  }

  /** Reorders a list of cells that is to be reconstructed. */
  arrangeInBatches({ items, count }: List): void {
    this.batcher.arrange(items.values, 0, count);
  }

  /** The list must have room to fill up its last batch. */
  private reconstructListed(list: List, states: Column): void {
    const { items, count } = list;
    if (count > 0) items.values.fill(items.get(count - 1), count, count + BATCH);
    if (this.galerkin) this.galerkin.writePolynomials(list, states);
    else this.jobs.run(reconstructAt[0], list, { states }, CELL_GRAIN);
  }

  /** Writes the variables that are reconstructed, from the cell `first` on. */
  encode(states: Column, first = 0): void {
    const { jobs, countWithGhosts } = this;
    if (!this.config.isEncoded) return;
    const rest = (): List => jobs.list(Array.from({ length: countWithGhosts - first }, (_, k) => first + k));
    jobs.run(encodeCells, first === 0 ? countWithGhosts : rest(), { states });
  }

  /** Per conserved variable, over all ranks. The bits do not depend on how the items are ordered or shared out. */
  sum(job: Sum, items: number | List, states: Column = this.state): number[] {
    const { jobs, config } = this;
    const { partialSums } = this.work;
    const entries = [...config.equations.conserved.keys()];
    reserve(Math.ceil((typeof items === 'number' ? items : items.count) / job.grain), partialSums);
    const chunks = jobs.run(job, items, { states, rounds: false, rounders: [] });
    const sums = new PartSums(
      this.comm,
      entries.map((entry) => chunks.reduce((most, _, chunk) => Math.max(most, partialSums.at(chunk, entry)), 0)),
    );
    jobs.run(job, items, { states, rounds: true, rounders: sums.rounders }).forEach((_, chunk) => {
      for (const entry of entries)
        sums.add(entry, partialSums.at(chunk, entry), partialSums.at(chunk, config.row + entry));
    });
    return sums.totals();
  }

  /** The integral of each conserved variable. */
  totals(): number[] {
    return this.sum(SUMS.overVolumes, this.cellCount, this.state);
  }

  stateOf(cell: number, states = this.state): number[] {
    return states.read(cell, this.config.variables);
  }

  centroidOf(cell: number): number[] {
    return this.forest.centroidOf(this.forest.leaves.get(cell));
  }
}
