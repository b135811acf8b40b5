import { Adapter } from '../adapt/adapter.ts';
import { cellsHidingDetail } from '../adapt/hidden-detail.ts';
import { deepestLevel } from '../adapt/options.ts';
import { RunError } from '../errors.ts';
import { describePlace, type Engine } from '../scheme/engine.ts';
import { type Attempt, Stepper } from '../scheme/stepper.ts';
import type { Assembly } from './assemble.ts';
import type { ResolvedProblem } from './defaults.ts';
import type { StepReport } from './results.ts';

/** A step this much smaller than the largest so far has collapsed. */
const COLLAPSE = 1e-9;

/** The running figures of a run. All are saved with it. */
export class Ledger {
  time = 0;
  steps = 0;
  stages = 0;
  /** Sums over the steps of the cell count, and over the stages of the cell count and of the share lowered. */
  cellSteps = 0;
  cellStages = 0;
  troubledStages = 0;
  retries = 0;
  lastStep = 0;
  largestStep = 0;
  residual = 1;
  largestChange = 0;
  setupSeconds = 0;
  solveSeconds = 0;
  adaptSeconds = 0;
  initial: number[] = [];
  boundary: number[] = [];
  sources: number[] = [];
  /** What stopped an adaptation halfway, so that the mesh, the state and these figures no longer belong together. */
  #tear?: Error;

  tear(cause: unknown): void {
    this.#tear = cause instanceof Error ? cause : new Error(String(cause));
  }

  demandWhole(): void {
    if (!this.#tear) return;
    throw new RunError(
      `At t = ${this.time} an adaptation stopped halfway, and its state is lost: go on from the last one that was saved. ` +
        `The cause: ${this.#tear.message}`,
      { cause: this.#tear },
    );
  }

  toNumbers(): Record<string, number[]> {
    this.demandWhole();
    return Object.fromEntries(Object.entries(this).map(([name, value]) => [name, [value].flat()]));
  }

  restore(numbers: Record<string, number[]>): void {
    for (const [name, value] of Object.entries(this)) {
      if (numbers[name]) Object.assign(this, { [name]: Array.isArray(value) ? [...numbers[name]] : numbers[name][0] });
    }
  }
}

/** The time loop: it chooses each step, and adapts the mesh between steps or redoes them. */
export class March {
  readonly ledger = new Ledger();
  private readonly problem: ResolvedProblem;
  private readonly parts: Assembly;
  private readonly engine: Engine;
  private readonly stepper: Stepper;
  private readonly adapter?: Adapter;
  /** Of the pool, when the step began. */
  private attendance = 1;

  constructor(problem: ResolvedProblem, parts: Assembly) {
    const { engine, editor, given } = parts;
    this.problem = problem;
    this.parts = parts;
    this.engine = engine;
    this.stepper = new Stepper(engine);
    if (deepestLevel(problem.adapt) > 0) this.adapter = new Adapter(engine, editor, problem.adapt, given);
  }

  /** Adapts the mesh to the initial data by trial steps, filling new cells from the data. */
  start(): void {
    const { engine, adapter, ledger } = this;
    const { workspace, model } = engine;
    engine.tables.reserve({ production: model.measuresEntropy ? workspace.cellCount : 0 });
    engine.raiseCells();
    workspace.views.production.fill(0);
    const { given, scales } = this.parts;
    const { indicator, jump } = this.problem.adapt;
    const round = { time: 0, splits: true, merges: false, data: given.initial };
    for (let left = adapter ? deepestLevel(this.problem.adapt) + 2 : 0; left > 0; left--) {
      if (model.measuresEntropy) this.stepper.exchange(this.trialStep(Infinity));
      const hiding =
        indicator !== 'none' && jump > 0 ? cellsHidingDetail(engine, given.spreads, scales.variables, jump) : [];
      if (!adapter!.apply(adapter!.wishes(0, hiding), round)) break;
    }
    given.spreads.clear();
    engine.raiseCells();
    ledger.initial = engine.sum('integrateRows', 'state', workspace.cellCount);
    [ledger.boundary, ledger.sources] = [0, 1].map(() => ledger.initial.map(() => 0));
  }

  step(until: number): StepReport {
    const { adapter, ledger, engine, stepper } = this;
    const { mode, every } = this.problem.adapt;
    ledger.demandWhole();
    const started = performance.now();
    const adaptedBefore = ledger.adaptSeconds;
    this.attendance = engine.workspace.pool.attendance;
    const isRedoing = adapter !== undefined && mode === 'redo';
    if (adapter && ledger.steps > 0 && ledger.steps % every === 0) {
      this.adapting(() =>
        adapter.apply(adapter.wishes(ledger.time), { time: ledger.time, splits: !isRedoing, merges: true }),
      );
    }
    let attempt = this.trialStep(until, (ledger.steps + 1) % every === 0);
    const isOverrun = !isRedoing && this.isOverrun(attempt);
    while (adapter && (isRedoing || isOverrun)) {
      const wishes = this.adapting(() => adapter.wishes(ledger.time + attempt.dt));
      if (!(isRedoing ? wishes.some((wish) => wish & 1) : adapter.deepens(wishes))) break;
      stepper.exchange(attempt);
      const data = ledger.steps === 0 ? this.parts.given.initial : undefined;
      this.adapting(() => adapter.apply(wishes, { time: ledger.time, splits: true, merges: false, data }));
      if (data) ledger.initial = engine.sum('integrateRows', 'state', engine.workspace.cellCount);
      attempt = this.trialStep(until);
    }
    const report = this.accept(attempt, until);
    ledger.solveSeconds += this.secondsSince(started) - (ledger.adaptSeconds - adaptedBefore);
    return report;
  }

  /** Whether a shock has met a mesh without the finest level, whose long steps would carry it far past any buffer. */
  private isOverrun({ lowered, dt }: Attempt): boolean {
    const { adapter, problem, ledger } = this;
    const { forest } = this.engine.workspace;
    if (!adapter || lowered === 0 || problem.time.steady || forest.finestLevel >= problem.adapt.maxLevel) return false;
    return adapter.deepens(this.adapting(() => adapter.wishesOfJumps(ledger.time + dt)));
  }

  /** The share of the time that threads spend on errands is not the solver's. */
  private secondsSince(started: number): number {
    return (this.attendance * (performance.now() - started)) / 1000;
  }

  private adapting<T>(work: () => T): T {
    const started = performance.now();
    try {
      return work();
    } catch (error) {
      this.ledger.tear(error);
      throw error;
    } finally {
      this.ledger.adaptSeconds += this.secondsSince(started);
    }
  }

  /** Leaves the new state in place; exchanging the attempt once more takes it back. */
  private trialStep(until: number, isMeasured = true): Attempt {
    const { stepper, engine, ledger } = this;
    const { cfl = 1, dt: fixed, steady } = this.problem.time;
    const measures = isMeasured && engine.model.measuresEntropy;
    const mayBeSurprised = fixed === undefined && !steady && engine.model.hasSources;
    for (let dt = this.chooseStep(until); ;) {
      const attempt = stepper.attempt(ledger.time, dt, fixed === undefined, measures);
      stepper.exchange(attempt);
      // From rest, a source makes speeds within the step that the state before it did not show.
      const isLeap = mayBeSurprised && attempt.dt > 2 * ledger.lastStep;
      const later = isLeap ? cfl * stepper.stableStep(ledger.time + attempt.dt) : Infinity;
      if (later >= attempt.dt / 2) {
        if (measures) this.adapting(() => stepper.closeEntropy(attempt));
        return attempt;
      }
      stepper.exchange(attempt);
      dt = Math.max(later, attempt.dt / 4);
    }
  }

  private chooseStep(until: number): number {
    const { stepper, ledger, problem } = this;
    const { cfl = 1, dt: fixed, steady } = problem.time;
    const { time } = ledger;
    const stable = cfl * stepper.stableStep(time);
    if (steady) return cfl;
    const { length, speed } = this.parts.scales;
    let dt = fixed ?? Math.min(stable, stable === Infinity ? length / speed : Infinity);
    if (dt < COLLAPSE * ledger.largestStep || time + dt === time) throw this.collapse(dt);
    // Where nothing moves yet, what a boundary or a velocity field will do by the end of the step counts too.
    for (let ahead = 0; fixed === undefined && dt > 2 * ledger.lastStep && ahead < 40; ahead++) {
      // Within the step too, at no simple fraction of it: periodic data may be at rest again by its end.
      const span = Math.min(until - time, dt);
      const later = cfl * Math.min(...[0.382, 1].map((share) => stepper.stableStep(time + share * span)));
      if (later >= 0.7 * dt) break;
      dt = Math.max(later, dt / 2);
    }
    // A sliver of a step is not left over.
    return time + dt * (1 + 1e-6) >= until ? until - time : dt;
  }

  private collapse(dt: number): RunError {
    const { engine } = this;
    const { faceSpeeds, faceNormals, facePlaces } = engine.workspace.views;
    const speedAt = (face: number): number => faceSpeeds[2 * face] / faceNormals[4 * face + 2];
    let fastest = 0;
    for (let face = 0; face < engine.workspace.ints.get('faceCount'); face++)
      if (speedAt(face) > speedAt(fastest)) fastest = face;
    const place = describePlace(engine.model.dimension, [facePlaces[2 * fastest], facePlaces[2 * fastest + 1]]);
    return new RunError(
      `At t = ${this.ledger.time} the time step has collapsed to ${dt.toPrecision(3)}: waves at ${place} run at ` +
        `${speedAt(fastest).toPrecision(3)}. Look for a near vacuum, a source or boundary data that grow without bound there.`,
    );
  }

  private accept(attempt: Attempt, until: number): StepReport {
    const { ledger, engine } = this;
    const { cellCount } = engine.workspace;
    const { dt, stages, lowered } = attempt;
    const { isSteady } = engine.model;
    if (!isSteady) ledger.time = dt === until - ledger.time ? until : ledger.time + dt;
    ledger.steps++;
    ledger.stages += stages;
    ledger.cellSteps += cellCount;
    ledger.cellStages += cellCount * stages;
    ledger.troubledStages += lowered / cellCount;
    ledger.retries += attempt.retries;
    ledger.lastStep = dt;
    ledger.largestStep = Math.max(ledger.largestStep, dt);
    attempt.boundary.forEach((value, entry) => (ledger.boundary[entry] += value));
    attempt.sources.forEach((value, entry) => (ledger.sources[entry] += value));
    const report = { dt, troubled: lowered / (cellCount * stages) };
    return isSteady ? { ...report, residual: this.updateResidual(attempt) } : report;
  }

  /** The change is taken per local step, so that the smallest cells do not decide alone, and over all variables. */
  private updateResidual({ result, dt }: Attempt): number {
    const { ledger, engine } = this;
    const { workspace } = engine;
    const { inverseSquares } = workspace.reals.values;
    const squares = engine.sum('sumSquaredChanges', result, workspace.cellCount);
    const sum = squares.reduce((total, square, entry) => total + square * inverseSquares[entry], 0);
    const change = Math.sqrt(sum / workspace.cellCount) / dt;
    ledger.largestChange = Math.max(ledger.largestChange, change);
    // A flow that starts steady has only round-off to lose.
    return (ledger.residual = ledger.largestChange > 1e-13 ? change / ledger.largestChange : 0);
  }
}
