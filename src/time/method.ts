import type { Kernels } from '../space/kernel.ts';
import type { Attempt, StageObserver } from './explicit.ts';

/** A way to take a step. It keeps nothing from one to the next. */
export interface TimeMethod {
  readonly kernels?: Kernels;
  /** May change the initial state. */
  start?(): void;
  /** Called before the wave speeds are measured. */
  prepare?(): void;
  attempt(time: number, dt: number, mayShrink: boolean, observer?: StageObserver): Attempt;
}
