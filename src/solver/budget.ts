import { RunError } from '../errors.ts';
import type { Attempt } from '../time/explicit.ts';

/** An object's numbers and lists of numbers, by their names. */
export function numbersOf(figures: object): Record<string, number[]> {
  return Object.fromEntries(Object.entries(figures).map(([name, value]) => [name, [value].flat()]));
}

export function restoreNumbers(figures: object, numbers: Record<string, number[]>): void {
  for (const [name, value] of Object.entries(figures)) {
    if (numbers[name]) Object.assign(figures, { [name]: Array.isArray(value) ? [...numbers[name]] : numbers[name][0] });
  }
}

/** The running figures of a run. Checkpoints hold them under these names. */
export class Budget {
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
  /** With local steps: the shortest ones since the last adaptation, and the doublings that are barred since a failure. */
  unadaptedSteps = 0;
  setback = 0;
  residual = 1;
  largestChange = 0;
  setupSeconds = 0;
  solveSeconds = 0;
  adaptSeconds = 0;
  initial: number[] = [];
  boundary: number[] = [];
  sources: number[] = [];
  /** Of a steady run, whose cells keep no common time: what came in per unit of time in the last step. */
  boundaryRate: number[] = [];
  sourceRate: number[] = [];
  /** What stopped an adaptation halfway, so that the mesh, the state and these figures no longer belong together. */
  #tear?: Error;

  /** Adds a step on so many cells. */
  count({ dt, stages, lowered, retries }: Pick<Attempt, 'dt' | 'stages' | 'lowered' | 'retries'>, cells: number): void {
    this.steps++;
    this.stages += stages;
    this.cellSteps += cells;
    this.cellStages += cells * stages;
    this.troubledStages += lowered / cells;
    this.retries += retries;
    this.lastStep = dt;
    this.largestStep = Math.max(this.largestStep, dt);
  }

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
    return numbersOf(this);
  }

  restore(numbers: Record<string, number[]>): void {
    restoreNumbers(this, numbers);
  }
}
