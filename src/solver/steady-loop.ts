import { RunError } from '../errors.ts';
import type { Levels } from '../space/steady-residual.ts';
import { Continuation } from '../time/steady/continuation.ts';
import type { Newton, Outcome } from '../time/steady/newton.ts';
import { StabilityCheck } from '../time/steady/stability.ts';
import type { Assembly } from './assemble.ts';
import { numbersOf, restoreNumbers } from './budget.ts';
import type { ResolvedProblem } from './defaults.ts';
import { flowRate } from './flow-rate.ts';
import type { Frozen, SavedState, StepReport } from './results.ts';
import { SteadyRounds } from './steady-rounds.ts';
import { TimeLoop } from './step.ts';

/** Below this CFL number an iteration is worth less than so many explicit steps, which then take its place. */
const [LEAST_CFL, EXPLICIT_STEPS] = [0.5, 20];
/** A root mean square change per step that is round-off. */
const ROUND_OFF = 1e-15;
/** The most that `Outcome.heldBack` counts for in the estimate of the way that is left. */
const MOST_HELD_BACK = 0.999;
/** A state that changes by this many times its scale in an iteration has run away. */
const RUNAWAY = 1e9;

/** The iterations of an implicit steady run. Each starts from the saved fields and numbers alone. */
export class SteadyLoop extends TimeLoop {
  private readonly newton: Newton;
  private readonly course: Continuation;
  private readonly rounds: SteadyRounds;
  private readonly stability?: StabilityCheck;
  private readonly tolerance: number;
  private readonly ending = { isSettled: 0, unfrozenResidual: 0, frozenAt: 0 };

  constructor(problem: ResolvedProblem, parts: Assembly) {
    super(problem, parts);
    this.newton = parts.newton!;
    this.course = new Continuation(problem.time.cfl ?? 1, problem.scheme.order > 1 && !problem.initialFrom);
    this.rounds = new SteadyRounds(parts, problem.adapt);
    // Without viscosity every slip line is unstable, at a rate that the mesh sets.
    if (problem.equations.diffusiveFlux && problem.time.checkStability !== false)
      this.stability = new StabilityCheck(this.newton);
    this.tolerance = problem.time.tolerance ?? 0;
  }

  override get isSettled(): boolean {
    return this.ending.isSettled === 1;
  }

  override get frozen(): Frozen | undefined {
    const { frozenAt: step, unfrozenResidual } = this.ending;
    return step > 0 ? { step, unfrozenResidual } : undefined;
  }

  override start(): void {
    super.start();
    this.newton.prepare();
    this.follow(1);
    const [rough, smooth] = (['first-order', 'top'] as const).map((levels) => this.measure(levels, false));
    // The data are nearer to the answer than first order would come.
    if (smooth < rough / 4) this.course.isFirstOrder = 0;
  }

  override toNumbers(): Record<string, number[]> {
    const [{ course, rounds, ending }, keptTotals] = [this, this.newton.totals.entries];
    return { ...super.toNumbers(), ...numbersOf(course), ...numbersOf(rounds), ...numbersOf(ending), keptTotals };
  }

  override restore(saved: SavedState): void {
    const { numbers, fields } = saved;
    super.restore(saved);
    this.newton.prepare();
    for (const part of [this.course, this.rounds, this.ending]) restoreNumbers(part, numbers);
    this.newton.totals.entries = numbers.keptTotals ?? this.newton.totals.entries;
    if (!fields.lagged) {
      this.follow(1);
      this.course.restart(true);
    }
    this.newton.residual.chooseFrom(this.course.following === 0 ? this.space.fields.lagged : this.space.state);
  }

  protected override advance(): StepReport {
    const { budget, course, newton, space, ending } = this;
    const { evaluations } = newton.residual;
    const { cfl } = course;
    const outcome = cfl < LEAST_CFL ? this.stepExplicitly() : this.iterate();
    if (outcome.change > RUNAWAY) throw this.runaway();
    course.afterIteration(outcome);
    let residual = this.review();
    course.watch(residual, outcome);
    const way = outcome.change / (1 - Math.min(outcome.heldBack, MOST_HELD_BACK));
    const restarts =
      (course.isFirstOrder || !this.rounds.arePending) && course.wantsRestart(residual, this.tolerance, outcome);
    const isAdapted = !restarts && !course.isFirstOrder && this.adaptIfDue(residual, way);
    if (restarts || isAdapted) {
      course.restart(isAdapted);
      ending.frozenAt = 0;
      residual = this.review();
    }
    ending.isSettled = Number(residual === 0 || (way ** 2 <= this.tolerance && !isAdapted));
    if (residual < this.tolerance && this.isSettled) this.demandStability();

    this.parts.given.dropCarried();
    const cellCount = space.partition.leafCount;
    const stages = newton.residual.evaluations - evaluations;
    const levels = space.cascadeLevels().subarray(0, space.cellCount);
    const lowered = course.isFirstOrder ? 0 : space.comm.sum(levels.filter((level) => level > 0).length);
    budget.count({ dt: cfl, stages, lowered: stages * lowered, retries: Number(outcome.share === 0) }, cellCount);
    return { dt: cfl, troubled: lowered / cellCount, residual: (budget.residual = residual) };
  }

  private iterate(): Outcome {
    const { course, newton, budget } = this;
    const { length, speed } = this.parts.scales;
    this.follow(course.isFirstOrder ? 1 : course.following);
    const change = this.measure(course.isFirstOrder ? 'first-order' : course.keepsLevels ? 'held' : 'top', true);
    budget.largestChange = Math.max(budget.largestChange, change);
    newton.totals.review(
      this.parts.residual.inflow(),
      budget.initial,
      length ** (this.space.config.dimension - 1) * speed,
    );
    return newton.iterate({ shift: 1 / course.cfl, rate: 1 / (this.problem.time.maxDt ?? Infinity) }, course.lags);
  }

  private stepExplicitly(): Outcome {
    const levels = this.space.cascadeLevels();
    this.space.releaseChoices();
    for (let step = 0; step < EXPLICIT_STEPS; step++) this.trialStep(Infinity, false);
    this.space.fields.cascadeLevel.values.set(levels);
    this.course.cfl = 1;
    this.follow(1);
    return { share: 1, mismatch: 0, linearResidual: 0, change: 1, heldBack: 1 };
  }

  /** Moves the state that the limiting reads towards the present one. */
  private follow(share: number): void {
    const { state, lagged } = this.space.fields;
    if (share > 0) this.newton.vectors.combine(lagged, [lagged, state], [1 - share, share]);
  }

  /** The root mean square change of the scaled state in a step of CFL number 1. */
  private measure(levels: Levels, isLagged: boolean): number {
    const { newton, space } = this;
    newton.residual.renewSteps();
    newton.residual.chooseFrom(isLagged ? space.fields.lagged : space.state);
    const { stuck } = newton.residual.lowerCells(levels);
    const change = newton.measure();
    if (change < Infinity) return change;
    const place = stuck === undefined ? '' : ` at ${this.parts.residual.placeOf(stuck)}`;
    throw new RunError(
      `In step ${this.budget.steps + 1} the rate of change${place} is not finite. Check the sources and boundaries there.`,
    );
  }

  /** The residual: that of the scheme itself, unless it is still of first order or its choices are frozen. */
  private review(): number {
    const { budget, course, space } = this;
    const relative = (change: number): number => {
      budget.largestChange = Math.max(budget.largestChange, change);
      return change > ROUND_OFF && budget.largestChange > 100 * ROUND_OFF ? change / budget.largestChange : 0;
    };
    const levels = space.cascadeLevels();
    let residual = relative(this.measure(course.isFirstOrder ? 'first-order' : 'top', false));
    const isFrozen =
      course.following === 0 ||
      (course.lags &&
        space.comm.any(
          levels.some((level, cell) => cell < space.cellCount && level !== space.fields.cascadeLevel.get(cell)),
        ));
    if (course.keepsLevels) space.fields.cascadeLevel.values.set(levels);
    this.ending.frozenAt = isFrozen ? this.ending.frozenAt || budget.steps + 1 : 0;
    if (isFrozen)
      [this.ending.unfrozenResidual, residual] = [residual, relative(this.measure('held', course.following === 0))];
    ({ boundary: budget.boundaryRate, sources: budget.sourceRate } = this.parts.residual.inflow());
    return residual;
  }

  private adaptIfDue(residual: number, way: number): boolean {
    if (!this.rounds.isDue(residual, way, this.tolerance)) return false;
    return this.adapting(() => {
      const isAdapted = this.rounds.adapt(() => this.measureEntropy());
      if (isAdapted) this.newton.prepare();
      else this.review();
      return isAdapted;
    });
  }

  /** By an explicit step, which is taken back. */
  private measureEntropy(): void {
    const { space } = this;
    const levels = space.cascadeLevels();
    space.releaseChoices();
    if (this.parts.entropy) space.exchangeState(this.trialStep(Infinity).result);
    space.fields.cascadeLevel.values.set(levels);
  }

  private demandStability(): void {
    const { config, comm } = this.space;
    const mode = this.stability?.growingMode(flowRate(this.parts), config.equations.conserved.length, comm.rank);
    if (!mode) return;
    const [doubling, period] = [Math.LN2 / mode.rate, (2 * Math.PI) / mode.frequency].map((time) =>
      Number(time.toPrecision(2)),
    );
    throw new RunError(
      `In step ${this.budget.steps + 1} the run has come to a steady state in which no real flow would stay: a disturbance ` +
        `${mode.frequency > 0 ? `with a period of about ${period} ` : ''}doubles in a time of about ${doubling}. ` +
        'Give time.end in place of time.steady, or keep this state with time.steady.checkStability: false.',
    );
  }

  private runaway(): RunError {
    return new RunError(
      `In step ${this.budget.steps + 1} the state grows without bound, so this flow has no steady state. ` +
        'Let out what the boundaries and sources bring in, or give time.end in place of time.steady.',
    );
  }
}
