import { demand } from '../errors.ts';
import { type UniformGrid, uniformGridOf } from '../mesh/forest/uniform-grid.ts';
import type { Discretization } from '../space/discretization.ts';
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

/** For a method that needs one. It is blamed on the `key`. */
export function demandUniformGrid({ forest, comm, config }: Discretization, key: string, method: string): UniformGrid {
  demand(comm.size === 1, key, `${method} reaches further than the ghosts of a rank`, 'Use threads in one process');
  const grid = config.isRotating ? undefined : uniformGridOf(forest);
  demand(grid, key, `${method} needs a uniform grid`, 'Use a box of equal intervals or quadrilaterals');
  return grid!;
}
