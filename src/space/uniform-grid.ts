import { demand } from '../errors.ts';
import { type UniformGrid, uniformGridOf } from '../mesh/forest/uniform-grid.ts';
import type { Discretization } from './discretization.ts';

/** For a method that needs one. A refusal is blamed on the `key`. */
export function demandUniformGrid({ forest, comm, config }: Discretization, key: string, method: string): UniformGrid {
  demand(comm.size === 1, key, `${method} reaches further than the ghosts of a rank`, 'Use threads in one process');
  const grid = config.isRotating ? undefined : uniformGridOf(forest);
  demand(grid, key, `${method} needs a uniform grid`, 'Use a box of equal intervals or quadrilaterals');
  return grid!;
}
