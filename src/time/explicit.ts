import { RunError } from '../errors.ts';
import type { List } from '../runtime/jobs.ts';
import type { Inflow, Residual, States } from '../space/residual.ts';
import { type Integrator, integrator, keptRates } from './tableaux.ts';

/** How often a step is halved before the run gives up. */
export const MAX_HALVINGS = 16;

/** A step that has been computed, with what came in during it. Its new state waits in `result` until it is accepted. */
export interface Attempt extends Inflow {
  dt: number;
  result: States;
  stages: number;
  /** Cells that MOOD lowered, summed over the stages. */
  lowered: number;
  retries: number;
}

/** Follows the entropy fluxes of a step's stages. */
export interface StageObserver {
  /** Of all cells, or of some whose polynomials of these states are ready. */
  start(part?: { cells: List; states: States }): void;
  /** `weight` is the stage's share of the step. */
  afterStage(weight: number, cells?: List): void;
}

/** Advances the state by explicit Runge-Kutta steps on a fixed mesh. */
export class RungeKutta {
  private readonly residual: Residual;
  private readonly chosen: Integrator;
  private readonly fallback = integrator('ssp-rk3');
  /** The stages write to these in turn. */
  private readonly outputs: readonly States[];
  private readonly rates: States;

  constructor(residual: Residual, chosen: Integrator) {
    this.residual = residual;
    this.chosen = chosen;
    this.outputs = [residual.newStates(), residual.newStates()];
    this.rates = residual.newStates(keptRates(chosen));
  }

  /**
   * An integrator that is not SSP cannot promise admissible states, so its step is first done again with SSP-RK3.
   * Speeds can grow within a step, so after that the step is halved, if it may be.
   */
  attempt(time: number, dt: number, mayShrink: boolean, observer?: StageObserver): Attempt {
    const { isLimited } = this.residual;
    let [method, step] = [this.chosen, dt];
    for (let retries = 0; ; retries++) {
      const outcome = this.stages(method, time, step, observer);
      if (typeof outcome !== 'number') return { ...outcome, retries };
      if (!method.isSsp) method = this.fallback;
      else if (isLimited && mayShrink && retries < MAX_HALVINGS) step /= 2;
      else {
        const cure = !isLimited
          ? 'Use the limiter mood.'
          : mayShrink
            ? 'First order and a far smaller step do not help: check the sources and boundaries there.'
            : 'Use a smaller time.dt, or time.cfl in its place.';
        const place = this.residual.placeOf(outcome);
        throw new RunError(
          `At t = ${time} the step leaves the cell at ${place} in a state that is not admissible. ${cure}`,
        );
      }
    }
  }

  /** Of the present state, from a stage that goes nowhere. Nothing if it has no fluxes: the first step will say why. */
  inflow(time: number): Inflow {
    const rest = { time: 0, dataTime: 0, weight: 1, keep: 1, reach: 0, row: [] };
    const outcome = this.stages({ order: 0, isSsp: true, stages: [rest] }, time, 1);
    return typeof outcome === 'number' ? { boundary: [], sources: [] } : outcome;
  }

  /** Gives a cell if it cannot be kept admissible. */
  private stages(
    { stages, isSsp }: Integrator,
    time: number,
    dt: number,
    observer?: StageObserver,
  ): Omit<Attempt, 'retries'> | number {
    const { residual, outputs, rates } = this;
    const total: Inflow = { boundary: [], sources: [] };
    let [states, lowered] = [residual.state, 0];
    residual.reserve(...outputs, rates);
    observer?.start();
    for (const [index, { dataTime, weight, keep, reach, row }] of stages.entries()) {
      const output = outputs[index % 2];
      const outcome = residual.settle({
        states,
        time: residual.isSteady ? time : time + dataTime * dt,
        output,
        keep,
        reach: reach * dt,
        sum: isSsp ? undefined : { weights: row.map((a) => a * dt), rates },
        measuresEntropy: observer !== undefined,
      });
      if (outcome.stuck !== undefined) return outcome.stuck;
      observer?.afterStage(weight);
      const inflow = residual.inflow();
      for (const part of ['boundary', 'sources'] as const)
        total[part] = inflow[part].map((rate, entry) => (total[part][entry] ?? 0) + weight * dt * rate);
      [states, lowered] = [output, lowered + outcome.lowered];
    }
    return { ...total, dt, result: states, stages: stages.length, lowered };
  }
}
