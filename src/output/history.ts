import type { LoadedCase, Reference } from '../case/loaded.ts';
import { axesOf } from '../mesh/mesh-data.ts';
import { AXES } from '../physics/equations.ts';
import type { Force, StepReport, Totals } from '../solver/results.ts';
import { type LoadReadings, readLoads } from './loads.ts';

/** The part of a `Solver` that a row reads. */
export interface HistoryReadings extends LoadReadings {
  readonly steps: number;
  readonly time: number;
  cellsPerLevel(): number[];
  totals(): Totals;
  forces(boundary: string): Force;
}

/** What decides the columns. */
export interface HistoryLayout {
  maxLevel: number;
  conserved: readonly string[];
  steady: boolean;
  /** Boundary names. */
  forces: readonly string[];
  /** The components of a force. Default 2. */
  axes?: number;
  reference?: Reference;
}

export function historyLayout({ problem, output: { forces, reference }, stop }: LoadedCase): HistoryLayout {
  const [{ conserved }, axes] = [problem.equations, axesOf(problem.mesh.dimension)];
  return { maxLevel: problem.adapt.maxLevel ?? 0, conserved, steady: !!stop.steady, forces, axes, reference };
}

/**
 * `step, time, dt, cells, level_0 .., troubled`; `residual` in a steady run; `total_NAME` and `imbalance_NAME` per
 * conserved variable; `fx_NAME`, `fy_NAME` and in 3D `fz_NAME` per boundary, and with a reference its `Loads`. Read the file
 * with `parseCsv`.
 */
export function historyColumns({ maxLevel, conserved, steady, forces, axes = 2, reference }: HistoryLayout): string[] {
  const parts = (force: string): string[] => AXES.slice(0, axes).map((axis) => `${force}_f${axis}`);
  const loads = reference ? ['cl', 'cd', 'cm', ...parts('pressure'), ...parts('friction'), 'massFlow'] : [];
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
    ...forces.flatMap((name) => AXES.slice(0, axes).map((axis) => `f${axis}_${name}`)),
    ...forces.flatMap((name) => loads.map((load) => `${load}_${name}`)),
  ];
}

/** What the totals have gained that neither boundaries nor sources account for; in a steady run, the net rate of the two. */
export function imbalance({ initial, final, boundary, sources }: Totals, steady: boolean): number[] {
  return final.map((total, k) => (steady ? boundary[k] + sources[k] : total - initial[k] - boundary[k] - sources[k]));
}

/** For people: a component that is mere round-off beside the largest `size` of its force reads 0. */
export const withoutRoundOff = (component: number, size: number): number =>
  Math.abs(component) < 1e-13 * size ? 0 : component;

/** The first row, of step 0, has no report. */
export function historyRow(
  layout: HistoryLayout,
  solver: HistoryReadings,
  report?: StepReport,
): (number | undefined)[] {
  const [{ maxLevel, steady, forces, reference }, { steps: step, time }] = [layout, solver];
  const [cellsPerLevel, totals] = [solver.cellsPerLevel(), solver.totals()];
  const loads = reference ? forces.map((name) => readLoads(solver, name, reference)) : [];
  return [
    step,
    time,
    report?.dt,
    cellsPerLevel.reduce((sum, count) => sum + count, 0),
    ...Array.from({ length: maxLevel + 1 }, (_, level) => cellsPerLevel[level] ?? 0),
    report?.troubled,
    ...(steady ? [report?.residual] : []),
    ...totals.final,
    ...imbalance(totals, steady),
    ...forces.flatMap((name) => solver.forces(name)),
    ...loads.flatMap(({ cl, cd, cm, pressure, friction, massFlow }) => [
      cl,
      cd,
      cm,
      ...pressure,
      ...friction,
      massFlow,
    ]),
  ];
}
