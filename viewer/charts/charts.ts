import type { Interval } from '../../src/output/picture/scale.ts';
import { fieldsOf, type Field } from '../fields/catalog.ts';
import type { Coloring } from '../fields/coloring.ts';
import { stretchesOf, valuesAt, type Sample } from '../fields/profile.ts';
import { axisNamesOf, type Grid } from '../geometry/grid.ts';
import { AXIS_NAMES } from '../geometry/space.ts';
import { caption } from '../render/annotation.ts';
import { seriesColor } from '../render/pen.ts';
import type { History } from '../sources/source.ts';
import type { Column } from '../ui/save.ts';

export interface Series {
  label: string;
  values: ArrayLike<number>;
  /** Absent for a reference, which takes the colour of text. */
  color?: string;
  /** Mark each value, where there is room. */
  dots?: boolean;
}

export interface Chart {
  x: Column;
  series: readonly Series[];
  /** The moment that it shows, for its saved picture. */
  caption?: string;
  log?: boolean;
  fromZero?: boolean;
  /** Of the upright axis. Absent: that of the values. */
  range?: Interval;
  /** What its CSV file holds. */
  columns(): readonly Column[];
}

/** A logarithmic axis shows sizes, so there the values below 0 are a series of their own. */
function bySign(series: Series, negativeColor: string): Series[] {
  const values = Array.from(series.values);
  if (!values.some((value) => value < 0)) return [series];
  const part = (sign: number): number[] => values.map((value) => (sign * value > 0 ? value : NaN));
  return [
    { ...series, label: `${series.label} > 0`, values: part(1) },
    { ...series, label: `${series.label} < 0`, values: part(-1), color: negativeColor },
  ];
}

/** The field along a line, and its exact solution if there is one. In 1D the line is the x axis. */
export function lineChart(
  grid: Grid,
  field: Field,
  samples: readonly Sample[],
  coloring: Coloring,
  fixed: boolean,
): Chart {
  const axis = grid.mesh.dimension === 1 ? 'x' : 'distance';
  const stretches = stretchesOf(grid, samples);
  // After each stretch but the last comes a point without a value, which breaks the curve.
  const along = stretches.flatMap((part, k) => {
    const next = stretches[k + 1]?.[0];
    return [...part.map((sample) => sample[axis]), ...(next ? [(part.at(-1)![axis] + next[axis]) / 2] : [])];
  });
  const curve = (of: Field): number[] => stretches.flatMap((part) => [...valuesAt(of, part), NaN]).slice(0, -1);
  const signed = (series: Series, color: number): Series[] =>
    coloring.log ? bySign(series, seriesColor(color)) : [series];

  const place = (name: 'distance' | 'x' | 'y' | 'z'): Column => [name, samples.map((sample) => sample[name]!)];
  const moment = (name: 'time' | 'step'): Column[] =>
    grid[name] === undefined ? [] : [[name, samples.map(() => grid[name]!)]];
  const saved = fieldsOf(grid).filter((other) => other.group !== 'Mesh' || other === field);
  return {
    x: [axis, along],
    series: [
      ...(field.exact ? signed({ label: 'Exact', values: curve(field.exact) }, 7) : []),
      ...signed({ label: field.label, values: curve(field), color: seriesColor(0), dots: true }, 1),
    ],
    caption: caption(grid),
    log: coloring.log,
    range: fixed || coloring.log ? coloring.range : undefined,
    columns: () => [
      ...(axis === 'x' ? [] : [place('distance')]),
      ...axisNamesOf(grid).map((name, k): Column => [name, place(AXIS_NAMES[k])[1]]),
      ...saved.map((other): Column => [other.name, valuesAt(other, samples)]),
      ...moment('time'),
      ...moment('step'),
    ],
  };
}

interface HistoryView {
  name: string;
  title: string;
  hint: string;
  /** Picks the columns to draw. The first group, if there is one, labels them. */
  pattern: RegExp;
  label?: (column: string, part: string) => string;
  log?: boolean;
  fromZero?: boolean;
  /** The one kind of run that it is for. */
  clock?: ReturnType<typeof clockOf>;
}

const HISTORY_VIEWS: readonly HistoryView[] = [
  { name: 'residual', title: 'Residual', hint: 'How far the flow is from steady', pattern: /^residual$/, log: true },
  {
    name: 'cells',
    title: 'Cells',
    hint: 'Cells per refinement level',
    pattern: /^cells$|^level_(\d+)$/,
    label: (_, level) => (level ? `level ${level}` : 'all'),
    fromZero: true,
  },
  {
    name: 'troubled',
    title: 'Troubled',
    hint: 'The share of cells whose degree MOOD lowered',
    pattern: /^troubled$/,
    label: () => 'share of troubled cells',
    fromZero: true,
  },
  {
    name: 'conservation',
    title: 'Conservation',
    hint: 'What each total has gained that boundaries and sources do not account for',
    pattern: /^imbalance_(.+)$/,
    label: (_, variable) => variable,
    clock: 'time',
  },
  {
    name: 'conservation',
    title: 'Conservation',
    hint: 'The size of the net rate at which boundaries and sources feed each total, which is 0 in a steady state',
    pattern: /^imbalance_(.+)$/,
    label: (_, variable) => `net rate of ${variable}`,
    log: true,
    clock: 'step',
  },
  {
    name: 'forces',
    title: 'Forces',
    hint: 'The force of the fluid on boundaries',
    pattern: /^(pressure_|friction_)?f[xyz]_/,
  },
  { name: 'coefficients', title: 'Coefficients', hint: 'Of lift, drag and pitching moment', pattern: /^c[ldm]_/ },
  { name: 'flow', title: 'Mass flow', hint: 'Out of the domain through each boundary', pattern: /^massFlow_/ },
];

/** The time; the step in a steady run. */
export function clockOf(history: History): 'time' | 'step' {
  return history.has('residual') ? 'step' : 'time';
}

function adapts(history: History): boolean {
  return history.has('level_1');
}

/** The view to open unasked. The cell count of a fixed mesh would be a flat line. */
export function usualView(history: History | undefined): HistoryView | undefined {
  return historyViews(history).find(({ name }) => name !== 'cells' || adapts(history!));
}

export function historyViews(history: History | undefined): HistoryView[] {
  if (!history?.has(clockOf(history))) return [];
  return HISTORY_VIEWS.filter(
    ({ pattern, clock = clockOf(history) }) =>
      clock === clockOf(history) && [...history.keys()].some((name) => pattern.test(name)),
  );
}

export function historyChart(history: History, { pattern, label, log, fromZero }: HistoryView): Chart {
  const series = [...history]
    .filter(([name]) => pattern.test(name) && (name !== 'level_0' || adapts(history)))
    .map(([name, values], k): Series => ({
      label: label?.(name, pattern.exec(name)![1]) ?? name,
      values: Array.from(values),
      color: name === 'cells' ? undefined : seriesColor(name.startsWith('level_') ? k - 1 : k),
    }));
  const clock = clockOf(history);
  return { x: [clock, history.get(clock)!], series, log, fromZero, columns: () => [...history] };
}
