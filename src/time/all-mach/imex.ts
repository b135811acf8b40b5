import { demand, RunError } from '../../errors.ts';
import { plus, times } from '../../mesh/geometry/vectors.ts';
import type { Discretization } from '../../space/discretization.ts';
import type { Kernels } from '../../space/kernel.ts';
import type { Residual, States } from '../../space/residual.ts';
import { SUMS } from '../../space/sums.ts';
import { type Attempt, MAX_HALVINGS } from '../explicit.ts';
import type { TimeMethod } from '../method.ts';
import { Acoustics } from './acoustics.ts';
import { checkDensityJumps } from './density-jumps.ts';
import { Surplus } from './surplus.ts';

/**
 * Per stage: the weights of the rates so far, of which the flow's and the sound's take turns. The last is that of the
 * stage's own implicit term. The last stage is the step's result.
 */
type Pair = readonly (readonly number[])[];

const GAMMA = 1 - Math.SQRT1_2;
const DELTA = 1 - 1 / (2 * GAMMA);
/** Ascher, Ruuth and Spiteri (1997): of second order, and damps the sound that a step cannot follow. */
const ARS: Pair = [
  [GAMMA, GAMMA],
  [DELTA, 1 - GAMMA, 1 - DELTA, GAMMA],
];
const EULER: Pair = [[1, 1]];

/** Steps in which the flow is explicit and sound is implicit (Scandurra's thesis), on any mesh. */
export class AllMach implements TimeMethod {
  private readonly space: Discretization;
  private readonly residual: Residual;
  private readonly acoustics: Acoustics;
  private readonly surplus: Surplus;
  private readonly base: States;
  private readonly outputs: readonly States[];
  private readonly rates: States;

  constructor(space: Discretization, residual: Residual) {
    demand(
      !space.config.isRotating,
      'time.stepping',
      'all-Mach steps do not turn vectors across a periodic rotation',
      'Mesh the whole ring',
    );
    this.space = space;
    this.residual = residual;
    this.acoustics = new Acoustics(space);
    this.surplus = new Surplus(space);
    this.base = residual.newStates();
    this.outputs = ARS.map(() => residual.newStates());
    this.rates = residual.newStates(space.config.keptRates);
  }

  get kernels(): Kernels {
    return { ...this.acoustics.kernels, ...this.surplus.kernels };
  }

  start(): void {
    checkDensityJumps(this.space);
  }

  prepare(): void {
    this.acoustics.measurePressure();
  }

  /** A step that fails is done again at first order in time, and then halved. */
  attempt(time: number, wanted: number, mayShrink: boolean): Attempt {
    for (let [pair, dt, retries] = [ARS, wanted, 0]; ; retries++) {
      const outcome = this.stages(pair, time, dt);
      if (typeof outcome !== 'number') return { ...outcome, retries };
      if (pair === ARS) pair = EULER;
      else if (mayShrink && retries <= MAX_HALVINGS) dt /= 2;
      else {
        const cure = mayShrink
          ? 'For strong shocks or a near vacuum, use time.stepping: global.'
          : 'Use a smaller time.dt.';
        throw new RunError(
          `At t = ${time} the step finds no admissible state at ${this.residual.placeOf(outcome)}. ${cure}`,
        );
      }
    }
  }

  private stages(pair: Pair, time: number, dt: number): Omit<Attempt, 'retries'> | number {
    const { space, residual, acoustics, surplus, base, outputs, rates } = this;
    const [spans, nothing] = [times(pair.at(-1)!, dt), space.config.equations.conserved.map(() => 0)];
    const throughBoundary = (): number[] => space.sum(SUMS.overOuterSides, space.connectivity.special);
    let [states, now, lowered, boundary, sources] = [residual.state, time, 0, nothing, nothing];
    residual.reserve(base, rates, ...outputs);
    for (const [index, row] of pair.entries()) {
      const [weights, span, output] = [times(row.slice(0, -1), dt), row.at(-1)! * dt, outputs[index]];
      const [ofFlow, ofSound] = spans.slice(2 * index);
      const sum = { weights, rates };
      const outcome = residual.settle({
        states,
        time: now,
        output: base,
        keep: 0,
        reach: span,
        sum,
        measuresEntropy: false,
      });
      if (outcome.stuck !== undefined) return outcome.stuck;
      const inflow = residual.inflow();
      surplus.add(-weights.at(-1)!, -ofFlow, index === 0);
      now = time + dt * row.reduce((total, weight, k) => total + (k % 2) * weight, 0);
      const stuck = acoustics.solve({ base, span, time: now, earlier: states, output, rates, slot: weights.length });
      if (stuck !== undefined) return stuck;
      surplus.add(span, ofSound);
      boundary = [boundary, times(inflow.boundary, ofFlow), times(throughBoundary(), ofSound)].reduce(plus);
      [states, lowered, sources] = [output, lowered + outcome.lowered, plus(sources, times(inflow.sources, ofFlow))];
      surplus.carry(states, now, index === pair.length - 1);
      const unsound = acoustics.findUnsound(states);
      if (unsound !== undefined) return unsound;
    }
    boundary = plus(boundary, throughBoundary());
    return { boundary, sources, dt, result: states, stages: pair.length, lowered };
  }
}
