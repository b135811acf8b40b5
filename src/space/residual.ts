import { describePlace } from '../mesh/geometry/vectors.ts';
import { arrayOf, type Column, real, reserve } from '../runtime/records.ts';
import type { Discretization } from './discretization.ts';
import { anyFluxes, plainFluxes } from './faces/fluxes.ts';
import { HeldLevels } from './held-levels.ts';
import type { Input } from './kernel.ts';
import { ELSEWHERE, moodLoop, type MoodOutcome } from './mood/loop.ts';
import { reconstructAt } from './reconstruct/reconstruct.ts';
import { SUMS } from './sums.ts';
import { gatherRates } from './update.ts';
import type { Zone } from './zone.ts';

/** So many states per cell. */
export type States = Column<'real'>;

/** A stage of an explicit step from the state u0, which reads the states u. In a steady run R is scaled by each cell's own step. */
export interface Stage extends Input {
  output: States;
  /** MOOD tests the forward Euler step v = u + reach R(u). */
  reach: number;
  /** The output is (1 - keep) u0 + keep v. */
  keep: number;
  /** Or else it is u0 + sum weights[j] rates[j], where the last rate is R(u) and is kept for later stages. */
  sum?: { weights: readonly number[]; rates: States };
  measuresEntropy: boolean;
}

/** The class of so many substeps, for which u0 is `start`. The states that its zone reads must be current, ghosts too. */
export interface Part {
  zone: Zone;
  substeps: number;
  start: States;
}

/** What comes in per unit of time, per conserved variable. */
export interface Inflow {
  boundary: number[];
  sources: number[];
}

/** The seam between space and time: du/dt = R(u, t). Time integrators know the space scheme only through this. */
export class Residual {
  private readonly space: Discretization;
  private held?: HeldLevels;

  constructor(space: Discretization) {
    this.space = space;
  }

  get state(): States {
    return this.space.state;
  }

  get isLimited(): boolean {
    return this.space.config.scheme.limiter !== 'none';
  }

  get isSteady(): boolean {
    return this.space.config.isSteady;
  }

  /** It is empty until `reserve`. */
  newStates(perCell = 1): States {
    return arrayOf(this.space.shared.heap, real(perCell * this.space.config.row));
  }

  /** Gives arrays room for the present cells. Their values may be lost. */
  reserve(...arrays: States[]): void {
    reserve(this.space.cellCount, ...arrays);
  }

  /** A rank that does not have the cell gives `ELSEWHERE`. */
  placeOf(cell: number): string {
    const { config, comm } = this.space;
    return comm.first(cell === ELSEWHERE ? undefined : describePlace(config.dimension, this.space.centroidOf(cell)))!;
  }

  /** Writes R(u) for all cells or for some, with each cell at the cascade level that it has. */
  evaluate(input: Input, output: States, cells?: readonly number[]): void {
    const { space } = this;
    const { jobs, connectivity, cellCount } = space;
    if (cells) {
      const faces = [...new Set(cells.flatMap((cell) => Array.from(connectivity.sidesOf(cell), (side) => side >> 1)))];
      space.reconstruct(input.states, this.cellsAt(faces));
      this.renewFluxes(input, faces);
    } else {
      (this.held ??= new HeldLevels(space)).hold();
      this.held.writeFluxes(input);
    }
    jobs.run(gatherRates, cells ? jobs.list(cells) : cellCount, { ...input, output });
  }

  private cellsAt(faces: readonly number[]): number[] {
    return [...new Set(faces.flatMap((face) => this.space.connectivity.faceCells.read(face)))].filter(
      (cell) => cell >= 0,
    );
  }

  /** The fluxes through some faces whose cells have their top polynomials. `measuresForces` is 0 or one of the `FORCES`. */
  renewFluxes(input: Input, faces: readonly number[], measuresForces = 0): void {
    const { jobs, config, fields } = this.space;
    const cells = this.cellsAt(faces);
    const lowest = Math.min(
      config.cascade.length - 1,
      cells.reduce((low, cell) => Math.max(low, fields.cascadeLevel.get(cell)), 0),
    );
    for (let level = 1; level <= lowest; level++) jobs.run(reconstructAt[level], jobs.list(cells), input);
    jobs.run(anyFluxes, jobs.list(faces), { ...input, measuresEntropy: false, measuresForces });
  }

  /** Carries out a stage. Every cell starts at the top of the cascade, and MOOD lowers those whose step it rejects. */
  settle({ sum, ...stage }: Stage, part?: Part): MoodOutcome {
    const { space } = this;
    const { jobs, connectivity } = space;
    const { weights = [], rates = stage.output } = sum ?? {};
    const { zone, start = space.state, substeps = 0 } = part ?? {};
    const args = { ...stage, start, substeps, weights, rates, slot: weights.length - 1, measuresForces: false };
    if (zone) space.reconstructZone(stage.states, zone);
    else space.reconstruct(stage.states);
    space.raiseCells(zone?.facing);
    jobs.run(plainFluxes, zone?.batches ?? connectivity.plainBatches, args);
    jobs.run(anyFluxes, zone?.special ?? connectivity.special, args);
    space.coupling?.writeFluxes(args);
    const outcome = moodLoop(space, args, zone?.cells);
    if (outcome.stuck === undefined) space.galerkin?.advance(args);
    return outcome;
  }

  /** Of the last stage. What the two sides of an inner face do not cancel counts as a source. */
  inflow(gains: States = this.space.work.sources): Inflow {
    const { space } = this;
    const { config, connectivity } = space;
    const sources = [
      config.isRotating && space.sum(SUMS.overInnerSides, connectivity.special),
      config.hasSources && space.sum(SUMS.ofRows, space.cellCount, gains),
      config.hasSidedFluxes && space.sum(SUMS.overInnerSides, connectivity.plainCount),
    ].filter((sums) => sums !== false);
    const boundary = space.sum(SUMS.overOuterSides, connectivity.special);
    return { boundary, sources: boundary.map((_, entry) => sources.reduce((total, sums) => total + sums[entry], 0)) };
  }
}
