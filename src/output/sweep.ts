import { AXES } from '../physics/equations.ts';
import { csvFields, csvHeader } from './csv.ts';
import type { Summary } from './summary.ts';

export interface SweepRun {
  /** As it was typed. */
  value: string;
  /** Within the sweep's folder. */
  folder: string;
  /** A run that failed in its set-up has only its status and its error. */
  summary: Pick<Summary, 'status'> & Partial<Summary>;
}

/** What `sweep.json` holds. */
export interface Sweep {
  version: 1;
  key: string;
  runs: SweepRun[];
}

type Figures = [name: string, value: number][];

const each = <T>(record: Record<string, T> = {}, figures: (name: string, entry: T) => Figures): Figures =>
  Object.entries(record).flatMap(([name, entry]) => figures(name, entry));

/** A run's results, in groups from the most telling on. A run that failed has none. */
export function figuresOf({ status, loads, forces, errors, range }: SweepRun['summary']): Figures[] {
  if (status === 'failed' || status === 'interrupted') return [];
  return [
    each(loads, (name, own) => (['cl', 'cd', 'cm'] as const).map((figure) => [`${figure}_${name}`, own[figure]])),
    each(forces, (name, force) => force.map((part, axis) => [`f${AXES[axis]}_${name}`, part])),
    each(loads, (name, { massFlow }) => [[`massFlow_${name}`, massFlow]]),
    each(errors, (name, { l1 }) => [[`${name}_l1`, l1]]),
    each(range, (name, [least, greatest]) => [
      [`${name}_min`, least],
      [`${name}_max`, greatest],
    ]),
  ].filter((group) => group.length > 0);
}

/** By name, a value per run: of all figures, or of the most telling ones. */
export function sweepColumns({ runs }: Sweep, groups = Infinity): Map<string, (number | undefined)[]> {
  const byRun = runs.map(({ summary }) => new Map(figuresOf(summary).slice(0, groups).flat()));
  const names = new Set(byRun.flatMap((figures) => [...figures.keys()]));
  return new Map(Array.from(names, (name) => [name, byRun.map((figures) => figures.get(name))]));
}

export function sweepCsv(sweep: Sweep): string {
  const columns = sweepColumns(sweep);
  const rows = sweep.runs.map(({ value, folder, summary: { status, steps, residual, cells } }, k) =>
    csvFields([
      Number.isFinite(Number(value)) ? Number(value) : value,
      status,
      steps,
      residual,
      cells?.final,
      ...Array.from(columns.values(), (values) => values[k]),
      folder,
    ]),
  );
  return csvHeader([sweep.key, 'status', 'steps', 'residual', 'cells', ...columns.keys(), 'folder']) + rows.join('');
}
