import type { Task } from '../../runtime/jobs.ts';
import type { Column } from '../../runtime/records.ts';
import { BATCH } from '../kernel-config.ts';
import type { SharedData } from '../shared-data.ts';

/** The cells among which batches are sought. They and their neighbours stay in the processor's cache. */
const WINDOW = 512;
/** The operators for which a batch may be open at once; a prime. */
const OPEN = 61;

/** Reorders cells so that those with one operator come in whole batches. The order has no effect on the results. */
export class Batcher {
  private readonly operators = new Int32Array(OPEN);
  private readonly counts = new Int32Array(OPEN);
  private readonly places = new Int32Array(OPEN * BATCH);
  private readonly window = new Int32Array(WINDOW);
  private readonly operatorOf: Column<'int'>;

  constructor({ connectivity }: SharedData) {
    this.operatorOf = connectivity.cells.operator;
  }

  arrange(cells: Int32Array, begin: number, end: number): void {
    for (let first = begin; first < end; first += WINDOW)
      this.arrangeWindow(cells, first, Math.min(WINDOW, end - first));
  }

  private arrangeWindow(cells: Int32Array, first: number, count: number): void {
    const { operators, counts, places, window, operatorOf } = this;
    let next = first;
    counts.fill(0);
    for (let k = 0; k < count; k++) window[k] = cells[first + k];
    for (let k = 0; k < count; k++) {
      const operator = operatorOf.get(window[k]),
        open = operator % OPEN;
      if (operators[open] !== operator) counts[open] = 0;
      operators[open] = operator;
      places[BATCH * open + counts[open]++] = k;
      if (counts[open] < BATCH) continue;
      for (let place = BATCH * open; counts[open] > 0; counts[open]--, place++) {
        cells[next++] = window[places[place]];
        window[places[place]] = -1;
      }
    }
    for (let k = 0; k < count; k++) if (window[k] >= 0) cells[next++] = window[k];
  }
}

/** Fills `Connectivity.batched`. */
export const listBatches: Task<SharedData, {}> = {
  parameters: {},
  grain: WINDOW,
  start(shared) {
    const [{ batched }, batcher] = [shared.connectivity, new Batcher(shared)];
    return (begin, end) => {
      const { values } = batched;
      for (let cell = begin; cell < end; cell++) values[cell] = cell;
      batcher.arrange(values, begin, end);
      return 0;
    };
  },
};
