import { reserve } from '../../runtime/records.ts';
import type { Discretization } from '../../space/discretization.ts';
import { findShocks } from '../../space/faces/stable-step.ts';
import { KEPT, PACE } from '../../space/fields.ts';
import type { Kernels } from '../../space/kernel.ts';
import type { Residual, States } from '../../space/residual.ts';
import { ItemSet, Zone } from '../../space/zone.ts';
import type { Attempt, StageObserver } from '../explicit.ts';
import { integrator } from '../tableaux.ts';
import { Classes } from './classes.ts';
import { copyStates, fillStage, keepSubstep } from './dense-output.ts';
import { FluxRegister } from './flux-register.ts';

/** By this factor the speeds may outgrow what a class was chosen for. */
const SLACK = 1.15;
const STAGES = integrator('ssp-rk3').stages;

/** A class, with the cells that take its substeps; the faces whose fluxes are summed; its cells beside finer ones. */
interface StepClass {
  substeps: number;
  zone: Zone;
  registered: ItemSet;
  border: ItemSet;
}

export interface LocalStep {
  time: number;
  dt: number;
  cfl: number;
  /** It sees the last substep of each class. */
  observer?: StageObserver;
  /** The last attempt was of the same step, and since then cells have only been split. */
  isRedone: boolean;
}

/**
 * A step in which each class of cells takes its own substeps of SSP-RK3. The coarsest goes first, and the finer ones
 * catch up, reading the states in between from its dense output.
 */
export class Multirate {
  readonly classes: Classes;
  private readonly space: Discretization;
  private readonly residual: Residual;
  private readonly register: FluxRegister;
  private readonly substep: Record<'starts' | 'middles' | 'ends', States>;
  /** What the three stages read, and the result. */
  private readonly stages: readonly States[];
  private readonly known = new Map<number, StepClass>();
  /** Of the attempt at hand. */
  private taken: StepClass[] = [];
  private counts = { updated: 0, lowered: 0 };

  constructor(space: Discretization, residual: Residual) {
    this.space = space;
    this.residual = residual;
    this.classes = new Classes(space);
    this.register = new FluxRegister(space);
    const [starts, middles, ends, ...stages] = Array.from({ length: 7 }, () => residual.newStates());
    [this.substep, this.stages] = [{ starts, middles, ends }, stages];
  }

  get kernels(): Kernels {
    return { fillStage, keepSubstep, copyStates, ...this.classes.kernels, ...this.register.kernels };
  }

  get canRedo(): boolean {
    return Boolean(this.space.config.redoesLocally);
  }

  /** Nothing if waves have outrun their classes, or a cell cannot be kept admissible. */
  attempt(step: LocalStep): Attempt | undefined {
    const { space, register, substep } = this;
    const { fields, comm, config } = space;
    const { dt, isRedone } = step;
    const classes = this.classes.assign(dt, step.cfl, isRedone);
    if (this.classes.haveChanged()) this.taken = [];
    if (this.taken.map(({ substeps }) => substeps).join() !== classes.join())
      this.taken = classes.map((substeps) => this.gatherClass(substeps));
    this.counts = { updated: 0, lowered: 0 };
    this.begin(isRedone);
    const isDone =
      this.catchUp(step, 0, 0, 1) && (!isRedone || register.correct(this.keptBorder(), KEPT, substep.ends));
    space.outdatePolynomials();
    if (!isDone) return undefined;

    if (config.redoesLocally) {
      if (this.taken.at(-1)!.substeps === 1) this.keepMiddle();
      this.copy(substep.ends, fields.stepEnd);
    }
    for (let cell = 0; cell < space.cellCount; cell++) {
      fields.cascadeLevel.set(cell, fields.pace.at(cell, PACE.cascadeLevel));
      fields.pace.put(cell, PACE.level, space.forest.levelOfLeaf(cell));
    }
    space.halo.share([fields.cascadeLevel]);
    register.close();
    const stages = Math.max(1, Math.round(comm.sum(this.counts.updated) / space.partition.leafCount));
    return {
      ...this.residual.inflow(fields.gains),
      dt,
      result: substep.ends,
      stages,
      lowered: this.counts.lowered,
      retries: 0,
    };
  }

  /** Cells that are kept have the whole step behind them. */
  private begin(isRedone: boolean): void {
    const { space, substep } = this;
    const { fields, halo, state } = space;
    reserve(space.countWithGhosts, ...Object.values(substep), ...this.stages);
    halo.share([state]);
    space.outlets?.update(state);
    for (const states of Object.values(substep)) this.copy(state, states);
    if (isRedone) {
      const kept = this.classOf(KEPT).zone.cells;
      kept.clear(space.countWithGhosts);
      for (let cell = 0; cell < space.countWithGhosts; cell++)
        if (fields.pace.at(cell, PACE.substeps) === KEPT) kept.add(cell);
      space.jobs.run(copyStates, kept, { from: fields.stepMiddle, to: substep.middles }, copyStates.grain);
      space.jobs.run(copyStates, kept, { from: fields.stepEnd, to: substep.ends }, copyStates.grain);
    }
    this.register.open();
  }

  private get registersAll(): boolean {
    return this.canRedo || this.space.config.hasSidedFluxes;
  }

  private copy(from: States, to: States): void {
    this.space.jobs.run(copyStates, this.space.countWithGhosts, { from, to });
  }

  private classOf(substeps: number): StepClass {
    const { space, known } = this;
    if (!known.has(substeps))
      known.set(substeps, {
        substeps,
        zone: new Zone(space, this.registersAll),
        registered: new ItemSet(space),
        border: new ItemSet(space),
      });
    return known.get(substeps)!;
  }

  private gatherClass(substeps: number): StepClass {
    const {
      connectivity,
      fields: { pace },
    } = this.space;
    const own = this.classOf(substeps);
    own.zone.gather(
      (cell) => pace.at(cell, PACE.fewest) <= substeps && substeps <= pace.at(cell, PACE.substeps),
      this.classes.rims.values,
    );
    own.registered.clear(connectivity.faceCount);
    own.border.clear(this.space.cellCount);
    for (const face of own.zone.faces.listed)
      if (this.addBorder(own, face) || this.registersAll || face >= connectivity.plainCount) own.registered.add(face);
    return own;
  }

  /** Tells whether a face lies between two classes. */
  private addBorder({ substeps, border }: StepClass, face: number): boolean {
    const {
      connectivity,
      cellCount,
      fields: { pace },
    } = this.space;
    const left = connectivity.cellOn(2 * face),
      right = connectivity.cellOn(2 * face + 1),
      lead = right < 0 ? 0 : pace.at(right, PACE.substeps) - pace.at(left, PACE.substeps),
      coarser = lead > 0 ? left : right;
    if (lead !== 0 && coarser < cellCount && pace.at(coarser, PACE.substeps) === substeps) border.add(coarser);
    return lead !== 0;
  }

  private keptBorder(): ItemSet {
    const kept = this.classOf(KEPT);
    kept.border.clear(this.space.cellCount);
    for (const { zone } of this.taken) for (const face of zone.faces.listed) this.addBorder(kept, face);
    return kept.border;
  }

  /** Takes the classes from the `index`-th on through a part of the step. */
  private catchUp(step: LocalStep, index: number, from: number, to: number): boolean {
    const { space, substep } = this;
    const own = this.taken.at(index);
    if (!own) return true;
    for (let share = from; share < to; share += 1 / own.substeps) {
      const isFirstAtHalf = share === 0.5 && (this.taken[index - 1]?.substeps ?? 1) === 1;
      if (isFirstAtHalf && space.config.redoesLocally) this.keepMiddle();
      if (!this.advance(step, own, share)) return false;
      if (index + 1 === this.taken.length) continue;
      if (!this.catchUp(step, index + 1, share, share + 1 / own.substeps)) return false;
      if (!this.register.correct(own.border, own.substeps, substep.ends)) return false;
      space.halo.share([substep.ends]);
    }
    return true;
  }

  private keepMiddle(): void {
    const { jobs, cellCount, fields } = this.space;
    jobs.run(fillStage, cellCount, { ...this.substep, output: fields.stepMiddle, substeps: 2, share: 0.5, stage: 0 });
  }

  /** One substep of a class. */
  private advance(
    { time, dt: whole, cfl, observer: given }: LocalStep,
    { substeps, zone, registered }: StepClass,
    share: number,
  ): boolean {
    const { space, substep, stages, counts } = this;
    const { jobs, halo } = space;
    const [start, dt] = [time + share * whole, whole / substeps];
    const observer = share + 1 / substeps === 1 ? given : undefined;
    for (const [stage, { dataTime, weight, keep, reach }] of STAGES.entries()) {
      const [states, output] = [stages[stage], stages[stage + 1]];
      if (stage > 0) halo.share([states]);
      jobs.run(
        fillStage,
        stage === 0 ? zone.read : zone.fringe,
        { ...substep, output: states, substeps, share, stage },
        256,
      );
      if (stage === 0 && !(findShocks(space, { states, time: start }, zone) * dt <= SLACK * cfl)) return false;
      const part = { zone, substeps, start: stages[0] };
      const { stuck, lowered } = this.residual.settle(
        {
          states,
          time: start + dataTime * dt,
          output,
          keep,
          reach: reach * dt,
          measuresEntropy: observer !== undefined,
        },
        part,
      );
      if (stuck !== undefined) return false;
      if (stage === 0) observer?.start({ cells: zone.cells, states });
      observer?.afterStage(weight, zone.cells);
      this.register.add({ faces: registered, cells: zone.cells }, substeps, weight * dt, share === 0 && stage === 0);
      counts.updated += zone.cells.count;
      counts.lowered += lowered;
    }
    jobs.run(keepSubstep, zone.cells, { ...substep, first: stages[1], result: stages[3], substeps }, keepSubstep.grain);
    halo.share(Object.values(substep));
    return true;
  }
}
