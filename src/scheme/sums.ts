import type { KernelFunction } from '../kernel/ir.ts';
import type { Workspace } from './workspace.ts';

export const SUM_GRAIN = 2048;
export type SumTask = 'sumRows' | 'integrateRows';

/** Jobs that sum the rows at the address `list` into each chunk's row of `partialSums`: as they are, or times the volume. */
export function sumJobs(workspace: Workspace, row: number): Record<SumTask, KernelFunction> {
  const job =
    (isByVolume: boolean): KernelFunction =>
    (begin, end, address) => {
      const rows = new Float64Array(workspace.heap.buffer, address + 8 * row * begin, row * (end - begin));
      const { partialSums, sizes } = workspace.views;
      for (let entry = 0; entry < row; entry++) {
        let sum = 0;
        if (!isByVolume) for (let k = entry; k < rows.length; k += row) sum += rows[k];
        else for (let k = entry, cell = begin; cell < end; k += row, cell++) sum += rows[k] / sizes[2 * cell];
        partialSums[(row * begin) / SUM_GRAIN + entry] = sum;
      }
      return 0;
    };
  return { sumRows: job(false), integrateRows: job(true) };
}
