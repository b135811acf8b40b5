import type { Forest } from '../mesh/forest/forest.ts';
import type { Jobs, List } from '../runtime/jobs.ts';
import { type Column, reserve } from '../runtime/records.ts';
import { fillInts } from './catalog.ts';
import type { Connectivity } from './connectivity/connectivity.ts';
import { rebuildConnectivity } from './connectivity/rebuild.ts';
import type { KernelData } from './context.ts';
import { bendFaces } from './faces/curved.ts';
import { Interior } from './faces/interior-weights.ts';
import { listGaussPoints, measureFaces } from './faces/measure.ts';
import { Outlets } from './faces/outlets.ts';
import { type KernelConfig, readsInterior } from './kernel-config.ts';
import { reconstructAt } from './reconstruct/reconstruct.ts';
import type { SharedData } from './shared-data.ts';
import { type Sum, SUMS } from './sums.ts';
import { encodeCells } from './update.ts';
import { WorkArrays } from './work-arrays.ts';

/** The condition of a face, from its `boundary` in the forest and its middle. */
export type ConditionFinder = (boundary: number, middle: readonly number[]) => number;

/** The space scheme on the present mesh, as the leading thread has it: it sizes the arrays and starts the jobs. */
export class Discretization implements KernelData {
  readonly config: KernelConfig;
  readonly shared: SharedData;
  readonly work: WorkArrays;
  readonly forest: Forest;
  readonly connectivity: Connectivity;
  readonly fields: SharedData['fields']['of'];
  readonly jobs: Jobs;
  private readonly conditionAt: ConditionFinder;
  private readonly interior?: Interior;
  readonly outlets?: Outlets;
  /** Whether the top polynomials and the bounds belong to the state. */
  private isReconstructed = false;

  constructor(shared: SharedData, config: KernelConfig, conditionAt: ConditionFinder) {
    this.config = config;
    this.shared = shared;
    this.work = new WorkArrays(shared.heap, config);
    this.forest = shared.forest;
    this.connectivity = shared.connectivity;
    this.fields = shared.fields.of;
    this.jobs = shared.jobs;
    this.conditionAt = conditionAt;
    if (readsInterior(config)) this.interior = new Interior(this);
    if (config.conditions.some(({ readsMeanSpeed }) => readsMeanSpeed)) this.outlets = new Outlets(this);
  }

  get cellCount(): number {
    return this.forest.leafCount;
  }

  get state(): Column<'real'> {
    return this.fields.state;
  }

  /** Follows a change of the forest's leaves. The fields are the caller's to fill. */
  rebuild(): void {
    const { shared, connectivity, cellCount } = this;
    rebuildConnectivity(shared);
    this.work.reserve(cellCount, connectivity);
    shared.mood.reserve(cellCount, 2 * connectivity.faceCount);
    this.jobs.run(measureFaces, connectivity.faceCount, {});
    if (this.config.isCurved) {
      this.jobs.run(listGaussPoints, connectivity.faceCount, { time: 0 });
      this.jobs.run(bendFaces, connectivity.faceCount, {});
    }
    for (const face of connectivity.boundaryFaces) {
      connectivity.faceCells.put(
        face,
        1,
        -1 - this.conditionAt(this.boundaryOf(face), connectivity.middles.read(face)),
      );
    }
    this.interior?.rebuild();
    this.outlets?.rebuild();
    this.releaseChoices();
  }

  boundaryOf(face: number): number {
    return this.forest.faces.boundary.get(this.connectivity.forestFaces.get(face));
  }

  /** Makes room for so many records, and sets every integer of them. */
  fill(array: Column, count: number, value = 0): void {
    reserve(count, array);
    this.jobs.run(fillInts, Math.ceil((count * array.storage.recordBytes) / 4), { array, value });
  }

  /** A copy of each cell's. */
  cascadeLevels(): Uint8Array {
    return this.fields.cascadeLevel.values.slice(0, this.cellCount);
  }

  /** Puts every cell at the top of the cascade. */
  raiseCells(): void {
    this.fill(this.fields.cascadeLevel, this.cellCount);
  }

  /** Swaps the state with another array of states. */
  exchangeState(other: Column): void {
    this.state.storage.swap(other.storage);
    this.isReconstructed = false;
  }

  /** For when something else has changed that the polynomials depend on. */
  outdatePolynomials(): void {
    this.isReconstructed = false;
  }

  /** Lets the limiting choose anew for each state (see `chooserOf`). */
  releaseChoices(): void {
    this.work.holdsChoices[0] = 0;
    this.isReconstructed = false;
  }

  /** Writes the top polynomials of some states: of all cells, or of those in a list. */
  reconstruct(states: Column = this.state, cells?: ArrayLike<number>): void {
    const { jobs, cellCount } = this;
    if (states === this.state && this.isReconstructed) return;
    if (this.config.isEncoded) jobs.run(encodeCells, cellCount, { states });
    jobs.run(reconstructAt[0], cells ? jobs.list(cells) : cellCount, { states });
    this.outlets?.update(states);
    this.isReconstructed = states === this.state && !cells;
  }

  /** Per conserved variable. */
  sum(job: Sum, items: number | List, states: Column): number[] {
    const { partialSums } = this.work;
    reserve(Math.ceil((typeof items === 'number' ? items : items.count) / job.grain), partialSums);
    const chunks = this.jobs.run(job, items, { states });
    return this.config.equations.conserved.map((_, entry) =>
      chunks.reduce((sum, __, chunk) => sum + partialSums.at(chunk, entry), 0),
    );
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
