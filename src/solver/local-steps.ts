import type { Attempt, StageObserver } from '../time/explicit.ts';
import { MOST_DOUBLINGS } from '../time/local/classes.ts';
import type { Multirate } from '../time/local/multirate.ts';
import type { Budget } from './budget.ts';
import type { ResolvedProblem } from './defaults.ts';

/** The steps after which a doubling that has failed is tried again. */
const PATIENCE = 8;
/** In redo mode no buffer runs ahead of the waves. */
const MOST_DOUBLINGS_OF_REDO = 2;

/** Decides how far each step of `time.stepping: local` reaches beyond the shortest stable one, and falls back if it must. */
export class LocalSteps {
  private readonly method: Multirate;
  private readonly problem: ResolvedProblem;
  private readonly budget: Budget;
  private doublings = 0;
  /** Whether the last attempt has left what `redo` needs. */
  canRedo = false;

  constructor(method: Multirate, problem: ResolvedProblem, budget: Budget) {
    this.method = method;
    this.problem = problem;
    this.budget = budget;
  }

  /** The step over the shortest stable one. */
  get stretch(): number {
    return 2 ** this.doublings;
  }

  /** After a `stableStep`. The first step is short, as jumps do not show their speeds yet. Refinement must see the waves again before they have crossed its buffer. */
  plan(): void {
    const { maxLevel, mode, every } = this.problem.adapt;
    const { unadaptedSteps, setback } = this.budget;
    const ofBuffer = mode === 'redo' ? MOST_DOUBLINGS_OF_REDO : Math.log2(Math.max(1, every - unadaptedSteps));
    const most = Math.floor(Math.min(MOST_DOUBLINGS - setback, maxLevel > 0 ? ofBuffer : Infinity));
    this.doublings = this.budget.steps === 0 ? 0 : this.method.classes.bestDoublings(most);
  }

  /** Gives the result, or else the step that all cells are to take together. */
  attempt(wanted: number, shortest: number, observer?: StageObserver): Attempt | number {
    const { budget } = this;
    const needsRecord = this.method.canRedo;
    this.canRedo = false;
    for (let [dt, retries] = [wanted, 0]; ; dt /= 2, retries++) {
      const isShort = dt <= shortest * (1 + 1e-6);
      if (isShort && (!needsRecord || retries > 0)) return dt;
      const attempt = this.method.attempt({
        time: budget.time,
        dt,
        cfl: this.problem.time.cfl!,
        observer,
        isRedone: false,
      });
      this.canRedo = needsRecord && attempt !== undefined;
      if (attempt) return { ...attempt, retries };
      if (isShort) return dt;
      this.doublings = Math.max(0, Math.ceil(Math.log2(dt / shortest) - 1e-6) - 1);
      budget.setback = MOST_DOUBLINGS - this.doublings;
    }
  }

  /** The same step once more, of just the cells that have been split since and those round them. */
  redo(dt: number, observer?: StageObserver): Attempt | undefined {
    return this.method.attempt({ time: this.budget.time, dt, cfl: this.problem.time.cfl!, observer, isRedone: true });
  }

  afterStep(): void {
    this.budget.setback = Math.max(0, this.budget.setback - 1 / PATIENCE);
    this.budget.unadaptedSteps += this.stretch;
  }
}
