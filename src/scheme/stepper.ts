import { RunError } from '../errors.ts';
import { describePlace, type Engine, FACE_GRAIN, LIGHT_GRAIN } from './engine.ts';
import { type Integrator, integrator } from './integrators.ts';
import { settle } from './mood.ts';

/** How often a step is halved before the run gives up. */
const MAX_HALVINGS = 16;

/** A step that has been computed. Its new state waits in `result` until it is accepted. */
export interface Attempt {
  dt: number;
  result: 'stageA' | 'stageB';
  stages: number;
  /** Cells that MOOD lowered, summed over the stages. */
  lowered: number;
  retries: number;
  /** What came in, per conserved variable. */
  boundary: number[];
  sources: number[];
}

/** Advances the state by Runge-Kutta steps on a fixed mesh. */
export class Stepper {
  private readonly engine: Engine;
  private readonly chosen: Integrator;
  private readonly fallback = integrator('ssp-rk3');

  constructor(engine: Engine) {
    this.engine = engine;
    this.chosen = integrator(engine.model.scheme.integrator);
  }

  /** The step at a CFL number of 1, with the boundaries as they are at `time`. It also finds the shocks. */
  stableStep(time: number): number {
    const { engine } = this;
    const { reals, ints } = engine.workspace;
    reals.set('time', time);
    engine.read('state');
    ints.set('hasShocks', 0);
    engine.runOnPlainFaces('plainSpeeds', LIGHT_GRAIN);
    engine.runOnSpecialFaces('specialSpeeds');
    const rate = engine.runOnCells('cellSpeeds', LIGHT_GRAIN).reduce((a, b) => Math.max(a, b));
    if (rate < Infinity) return 1 / rate;
    const { faceSpeeds, facePlaces, faceCells } = engine.workspace.views;
    const face = faceSpeeds.findIndex((speed, k) => k % 2 === 0 && !Number.isFinite(speed)) / 2;
    const place = describePlace(engine.model.dimension, [facePlaces[2 * face], facePlaces[2 * face + 1]]);
    throw new RunError(
      faceCells[2 * face + 1] < 0
        ? `At t = ${time} the boundary state at ${place} is not admissible. Check the formulas of that boundary.`
        : `At t = ${time} the wave speed at ${place} is not finite. Check the equations' formulas there.`,
    );
  }

  /**
   * An integrator that is not SSP cannot promise admissible states, so its step is first done again with SSP-RK3.
   * Speeds can grow within a step, so after that the step is halved, if it may be.
   */
  attempt(time: number, dt: number, mayShrink: boolean, measuresEntropy: boolean): Attempt {
    const { engine } = this;
    const isLimited = engine.model.scheme.limiter !== 'none';
    let [scheme, step] = [this.chosen, dt];
    for (let retries = 0; ; retries++) {
      const outcome = this.stages(scheme, time, step, measuresEntropy, retries);
      if (typeof outcome !== 'number') return outcome;
      if (!scheme.isSsp) scheme = this.fallback;
      else if (isLimited && mayShrink && retries < MAX_HALVINGS) step /= 2;
      else {
        const place = describePlace(engine.model.dimension, engine.centroidOf(outcome));
        const cure = !isLimited
          ? 'Use the limiter mood.'
          : mayShrink
            ? 'First order and a far smaller step do not help: check the sources and boundaries there.'
            : 'Use a smaller time.dt, or time.cfl in its place.';
        throw new RunError(
          `At t = ${time} the step leaves the cell at ${place} in a state that is not admissible. ${cure}`,
        );
      }
    }
  }

  /** Gives a cell if it cannot be kept admissible. */
  private stages(
    { stages, isSsp }: Integrator,
    time: number,
    dt: number,
    measuresEntropy: boolean,
    retries: number,
  ): Attempt | number {
    const { engine } = this;
    const { workspace, model } = engine;
    const { reals, ints, table } = workspace;
    const [boundary, sources] = [0, 1].map(() => model.equations.conserved.map(() => 0));
    let lowered = 0;
    let result: Attempt['result'] = 'stageB';
    ints.set('measuresEntropy', measuresEntropy ? 1 : 0);
    for (const [index, stage] of stages.entries()) {
      reals.set('time', time + stage.time * dt);
      engine.reconstruct(index === 0 ? 'state' : result);
      if (measuresEntropy && index === 0) engine.runOnCells('openEntropy');
      result = result === 'stageA' ? 'stageB' : 'stageA';
      ints.set('output', table.address(result));
      ints.set('slopeSlot', isSsp ? -1 : index);
      reals.set('keep', stage.keep);
      reals.set('own', stage.own * dt);
      reals.set('reach', stage.reach * dt);
      reals.set('share', stage.weight * dt);
      reals.values.slopeWeights.set(stage.slopes.map((weight) => weight * dt));
      engine.raiseCells();
      engine.runOnPlainFaces('plainFaces', FACE_GRAIN);
      engine.runOnSpecialFaces('anyFaces');
      const outcome = settle(engine);
      if (outcome.stuck !== undefined) return outcome.stuck;
      lowered += outcome.lowered;
      if (measuresEntropy) engine.runOnCells('addEntropyFluxes', LIGHT_GRAIN);
      if (!model.isSteady) this.account(stage.weight * dt, boundary, sources);
    }
    ints.set('measuresEntropy', 0);
    return { dt, result, stages: stages.length, lowered, retries, boundary, sources };
  }

  /** What the two sides of an inner face do not cancel counts as a source. */
  private account(share: number, boundary: number[], sources: number[]): void {
    const { engine } = this;
    const { workspace, model } = engine;
    const add = (totals: number[], ...terms: Parameters<Engine['sum']>): void =>
      engine.sum(...terms).forEach((sum, entry) => (totals[entry] += share * sum));
    add(boundary, 'sumOuterFluxes', 'specialFaces', engine.specialFaceCount);
    if (model.isRotating) add(sources, 'sumTurnedFluxes', 'specialFaces', engine.specialFaceCount);
    if (model.hasSources) add(sources, 'sumRows', 'sourceRates', workspace.cellCount);
    if (model.equations.sidedFluxes) add(sources, 'sumRows', 'fluxes', 2 * workspace.ints.get('plainFaces'));
  }

  /** Makes the attempt's result the state; doing so once more takes it back. */
  exchange({ result }: Attempt): void {
    this.engine.workspace.table.swap('state', result);
    this.engine.isReconstructed = false;
  }

  /** Completes the entropy production of a step whose result is the state. */
  closeEntropy({ dt }: Attempt): void {
    this.engine.reconstruct();
    this.engine.workspace.reals.set('share', dt);
    this.engine.runOnCells('closeEntropy');
  }
}
