import { isSplit } from '../adapt/edit-tasks.ts';
import { cellsHidingDetail } from '../adapt/hidden-detail.ts';
import { cellsAtWeakJumps } from '../adapt/initial-jumps.ts';
import { deepestLevel } from '../adapt/options.ts';
import { minus } from '../mesh/geometry/vectors.ts';
import type { Discretization } from '../space/discretization.ts';
import { SUMS } from '../space/sums.ts';
import { type Attempt, RungeKutta } from '../time/explicit.ts';
import { integrator } from '../time/tableaux.ts';
import type { Assembly } from './assemble.ts';
import { Budget } from './budget.ts';
import { checkSources } from './check-sources.ts';
import type { ResolvedProblem } from './defaults.ts';
import { LocalSteps } from './local-steps.ts';
import type { Frozen, SavedState, StepReport } from './results.ts';
import { StepControl } from './step-control.ts';

type Refinement = NonNullable<Assembly['refinement']>;

/** Of the explicit steps within an implicit run, whose own CFL number is that of its first iteration. */
const EXPLICIT_CFL = 0.9;
/** The steps between two looks at the ranks' work, apart from those of an adaptation. */
const BALANCE_EVERY = 40;

/** Chooses each step, and adapts the mesh between steps or redoes them. */
export class TimeLoop {
  readonly budget = new Budget();
  protected readonly problem: ResolvedProblem;
  protected readonly parts: Assembly;
  protected readonly space: Discretization;
  private readonly explicit: RungeKutta;
  private readonly control: StepControl;
  private readonly local?: LocalSteps;
  /** Of the pool, when the step began. */
  private attendance = 1;

  constructor(problem: ResolvedProblem, parts: Assembly) {
    this.problem = problem;
    this.parts = parts;
    this.space = parts.space;
    this.explicit = new RungeKutta(parts.residual, integrator(problem.scheme.integrator));
    this.local = parts.multirate && new LocalSteps(parts.multirate, problem, this.budget);
    this.control = new StepControl(
      parts.newton ? { ...problem.time, cfl: EXPLICIT_CFL } : problem.time,
      parts,
      this.budget,
      this.local,
    );
  }

  start(): void {
    const { space, budget } = this;
    const { refinement, given } = this.parts;
    checkSources(this.problem, space);
    this.parts.method?.start?.();
    this.projectInitialData();
    if (refinement) this.refineInitialData(refinement);
    this.parts.tracerRanges?.start();
    this.parts.history.start();
    given.spreads.clear();
    space.raiseCells();
    budget.initial = space.totals();
    [budget.boundary, budget.sources] = [0, 1].map(() => budget.initial.map(() => 0));
    this.measureRates();
  }

  /** With an equilibrium, modes are those of the departure from it. */
  private projectInitialData(): void {
    const { initialAt, equilibriumAt } = this.parts.given;
    this.space.galerkin?.project(equilibriumAt ? (point) => minus(initialAt(point), equilibriumAt(point)) : initialAt);
  }

  /** By trial steps, filling new cells from the data. */
  private refineInitialData({ marker, adapter }: Refinement): void {
    const { space } = this;
    const { given, scales, entropy } = this.parts;
    const { adapt, initialFrom } = this.problem;
    // Another run's polynomials jump at each of its faces, which are no fronts.
    const mayHaveFronts = marker.fronts && initialFrom?.values.size !== 0;
    const looksWithin = adapt.indicator !== 'none' && adapt.jump > 0;
    for (let left = deepestLevel(adapt) + 2; left > 0; left--) {
      this.parts.tracerRanges?.start();
      this.parts.history.forgetPast();
      // The entropy of a sudden start says nothing of the steady flow.
      if (entropy && !space.config.isImplicit) space.exchangeState(this.trialStep(Infinity).result);
      const marked = looksWithin ? cellsHidingDetail(space, given.spreads, scales.variables, adapt) : [];
      const atFronts = mayHaveFronts ? cellsAtWeakJumps(space, given.initialAt, adapt) : [];
      const edits = marker.edits({ time: 0, marked, atFronts });
      if (!adapter.apply(edits, { time: 0, splits: true, merges: false, data: given.initial })) return;
      this.projectInitialData();
    }
  }

  toNumbers(): Record<string, number[]> {
    const { refinement, history, tracerRanges } = this.parts;
    const frontRoots = [...(refinement?.marker.fronts?.roots ?? [])].sort((a, b) => a - b);
    return { ...this.budget.toNumbers(), frontRoots, ...history.toNumbers(), ...tracerRanges?.toNumbers() };
  }

  restore(saved: SavedState): void {
    const [{ numbers }, fronts] = [saved, this.parts.refinement?.marker.fronts];
    this.budget.restore(numbers);
    this.parts.tracerRanges?.restore(numbers);
    this.parts.history.restore(saved);
    if (fronts) fronts.roots = new Set(numbers.frontRoots);
    if (this.budget.boundaryRate.length === 0) this.measureRates();
  }

  /** For a steady run with no step to take them from. */
  private measureRates(): void {
    const { budget, space } = this;
    if (!space.config.isSteady) return;
    const levels = space.cascadeLevels();
    this.control.stableStep(budget.time);
    ({ boundary: budget.boundaryRate, sources: budget.sourceRate } = this.explicit.inflow(budget.time));
    space.fields.cascadeLevel.values.set(levels);
  }

  /** Whether a steady run may end, once its residual is small. */
  get isSettled(): boolean {
    return true;
  }

  get frozen(): Frozen | undefined {
    return undefined;
  }

  step(until: number): StepReport {
    const { budget } = this;
    budget.demandWhole();
    const started = performance.now();
    const adaptedBefore = budget.adaptSeconds;
    this.attendance = this.space.jobs.pool.attendance;
    const report = this.advance(until);
    budget.solveSeconds += this.secondsSince(started) - (budget.adaptSeconds - adaptedBefore);
    return report;
  }

  protected advance(until: number): StepReport {
    const { budget } = this;
    const { refinement, balancer } = this.parts;
    const { every } = this.problem.adapt;
    const isDue = this.local ? budget.unadaptedSteps >= every : budget.steps > 0 && budget.steps % every === 0;
    if (isDue) budget.unadaptedSteps = 0;
    if (refinement && isDue) this.adapting(() => this.adaptBetweenSteps(refinement));
    if (balancer && budget.steps % BALANCE_EVERY === BALANCE_EVERY - 1) this.adapting(() => balancer.review());
    const first = this.trialStep(until, this.local !== undefined || (budget.steps + 1) % every === 0);
    return this.accept(refinement ? this.redoneWhereCoarse(refinement, first, until) : first, until);
  }

  private adaptBetweenSteps({ marker, adapter }: Refinement): void {
    const { time } = this.budget;
    const { mode, maxLevel } = this.problem.adapt;
    adapter.apply(marker.edits({ time }), { time, splits: mode !== 'redo', merges: true });
    // A round splits a cell once, but the cells ahead of a weak front may be several levels short.
    for (let left = maxLevel - 1; mode !== 'redo' && left > 0 && marker.fronts?.roots.size; left--)
      if (!adapter.apply(marker.edits({ time, jumpsAlone: true }), { time, splits: true, merges: false })) return;
  }

  /** Splits the cells that a step's result marks and takes the step again, in redo mode or if it has overrun the mesh. */
  private redoneWhereCoarse(refinement: Refinement, first: Attempt, until: number): Attempt {
    const { budget, space } = this;
    const { marker, adapter } = refinement;
    const isRedoing = this.problem.adapt.mode === 'redo';
    if (!isRedoing && !this.isOverrun(refinement, first)) return first;
    for (let attempt = first; ;) {
      const edits = this.adapting(() => marker.edits({ time: budget.time + attempt.dt }));
      if (!(isRedoing ? space.comm.any(edits.some(isSplit)) : adapter.deepens(edits))) return attempt;
      space.exchangeState(attempt.result);
      const data = budget.steps === 0 ? this.parts.given.initial : undefined;
      const isPartial = !data && Boolean(this.local?.canRedo);
      this.adapting(() =>
        adapter.apply(edits, { time: budget.time, splits: true, merges: false, data, staysOnRank: isPartial }),
      );
      if (data) {
        this.projectInitialData();
        budget.initial = space.totals();
        this.parts.tracerRanges?.widen(0);
      }
      attempt = (isPartial && this.redonePart(attempt)) || this.trialStep(until);
    }
  }

  private redonePart({ dt, stages, lowered }: Attempt): Attempt | undefined {
    const { entropy } = this.parts;
    this.control.stableStep(this.budget.time);
    const attempt = this.local!.redo(dt, entropy);
    if (!attempt) return undefined;
    this.space.exchangeState(attempt.result);
    if (entropy) this.adapting(() => entropy.finish(dt));
    return { ...attempt, stages, lowered };
  }

  /** Whether a shock has met a mesh without the finest level, whose long steps would carry it far past any buffer. */
  private isOverrun({ marker, adapter }: Refinement, { lowered, dt }: Attempt): boolean {
    const { problem, budget } = this;
    if (problem.time.steady || this.space.partition.finestLevel >= problem.adapt.maxLevel) return false;
    if (lowered === 0 && !this.control.isLeap(dt)) return false;
    return adapter.deepens(this.adapting(() => marker.edits({ time: budget.time + dt, jumpsAlone: true })));
  }

  /** The share of the time that threads spend on errands is not the solver's. */
  private secondsSince(started: number): number {
    return (this.attendance * (performance.now() - started)) / 1000;
  }

  protected adapting<T>(work: () => T): T {
    const started = performance.now();
    try {
      return work();
    } catch (error) {
      this.budget.tear(error);
      throw error;
    } finally {
      this.budget.adaptSeconds += this.secondsSince(started);
    }
  }

  /** Leaves the new state in place; exchanging it with the attempt's result once more takes it back. */
  protected trialStep(until: number, isMeasured = true): Attempt {
    const { control, space, budget } = this;
    const method = this.parts.method ?? this.explicit;
    const { dt: fixed, steady } = this.problem.time;
    const entropy = isMeasured ? this.parts.entropy : undefined;
    const mayBeSurprised = fixed === undefined && !steady && space.config.hasSources;
    for (let dt = control.choose(until); ;) {
      const byClasses = this.local?.attempt(dt, control.shortest, entropy) ?? dt;
      const attempt =
        typeof byClasses === 'number'
          ? method.attempt(budget.time, byClasses, fixed === undefined, entropy)
          : byClasses;
      space.exchangeState(attempt.result);
      // From rest, a source makes speeds within the step that the state before it did not show.
      const isLeap = mayBeSurprised && control.isLeap(attempt.dt);
      const later = isLeap ? control.stableStep(budget.time + attempt.dt) : Infinity;
      if (later >= attempt.dt / 2) {
        if (entropy) this.adapting(() => entropy.finish(attempt.dt));
        return attempt;
      }
      space.exchangeState(attempt.result);
      dt = Math.max(later, attempt.dt / 4);
    }
  }

  private accept(attempt: Attempt, until: number): StepReport {
    const { budget, space } = this;
    const cellCount = space.partition.leafCount;
    const { dt, stages, lowered } = attempt;
    const { isSteady } = space.config;
    const start = budget.time;
    if (!isSteady) budget.time = this.control.timeAfter(dt, until);
    this.parts.history.afterStep(attempt.result, start, budget.time - start);
    this.parts.tracerRanges?.widen(budget.time);
    this.parts.given.dropCarried();
    space.adjustDissipation();
    budget.count(attempt, cellCount);
    this.local?.afterStep();
    [budget.boundaryRate, budget.sourceRate] = [attempt.boundary, attempt.sources].map((gains) =>
      isSteady ? gains.map((gain) => gain / dt) : [],
    );
    if (!isSteady) {
      attempt.boundary.forEach((value, entry) => (budget.boundary[entry] += value));
      attempt.sources.forEach((value, entry) => (budget.sources[entry] += value));
    }
    const report = { dt, troubled: lowered / (cellCount * stages) };
    return isSteady ? { ...report, residual: this.updateResidual(attempt) } : report;
  }

  /** The change is taken per local step, so that the smallest cells do not decide alone, and over all variables. */
  private updateResidual({ result, dt }: Attempt): number {
    const { budget, space } = this;
    const { inverseSquares } = space.work.scales;
    const squares = space.sum(SUMS.ofSquaredChanges, space.cellCount, result);
    const sum = squares.reduce((total, square, entry) => total + square * inverseSquares[entry], 0);
    const change = Math.sqrt(sum / space.partition.leafCount) / dt;
    budget.largestChange = Math.max(budget.largestChange, change);
    // A flow that starts steady has only round-off to lose.
    return (budget.residual = budget.largestChange > 1e-13 ? change / budget.largestChange : 0);
  }
}
