import type { StepReport, Totals } from '../solver/results.ts';

/** The state after one step, as `history.csv` records it. The first row, of step 0, has no report. */
export interface HistoryEntry {
  step: number;
  time: number;
  report?: StepReport;
  cellsPerLevel: readonly number[];
  totals: Totals;
  /** In the order of `HistoryLayout.forces`. */
  forces: readonly (readonly [number, number])[];
}

/** What decides the columns. */
export interface HistoryLayout {
  maxLevel: number;
  conserved: readonly string[];
  steady: boolean;
  /** Boundary names. */
  forces: readonly string[];
}

/**
 * `step, time, dt, cells, level_0 .., troubled`; `residual` in a steady run; `total_NAME` and `imbalance_NAME` per
 * conserved variable; `fx_NAME` and `fy_NAME` per boundary. Read the file with `parseCsv`.
 */
export function historyColumns({ maxLevel, conserved, steady, forces }: HistoryLayout): string[] {
  return [
    'step',
    'time',
    'dt',
    'cells',
    ...Array.from({ length: maxLevel + 1 }, (_, level) => `level_${level}`),
    'troubled',
    ...(steady ? ['residual'] : []),
    ...conserved.map((name) => `total_${name}`),
    ...conserved.map((name) => `imbalance_${name}`),
    ...forces.flatMap((name) => [`fx_${name}`, `fy_${name}`]),
  ];
}

/** What the totals have gained that neither the boundaries nor the sources account for. */
export function imbalance({ initial, final, boundary, sources }: Totals): number[] {
  return final.map((total, k) => total - initial[k] - boundary[k] - sources[k]);
}

export function historyRow({ maxLevel, steady }: HistoryLayout, entry: HistoryEntry): (number | undefined)[] {
  const { step, time, report, cellsPerLevel, totals, forces } = entry;
  return [
    step,
    time,
    report?.dt,
    cellsPerLevel.reduce((sum, count) => sum + count, 0),
    ...Array.from({ length: maxLevel + 1 }, (_, level) => cellsPerLevel[level] ?? 0),
    report?.troubled,
    ...(steady ? [report?.residual] : []),
    ...totals.final,
    ...imbalance(totals),
    ...forces.flat(),
  ];
}
