import type { Interval } from '../../src/output/picture/scale.ts';
import { fieldsOf, type Field } from '../fields/catalog.ts';
import type { Coloring } from '../fields/coloring.ts';
import { valuesAt, type Sample } from '../fields/profile.ts';
import type { Sheet } from '../geometry/sheet.ts';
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
  log?: boolean;
  fromZero?: boolean;
  /** Of the upright axis. Absent: that of the values. */
  range?: Interval;
  /** What its CSV file holds. */
  columns(): readonly Column[];
}

/** The field along a line, and its exact solution if there is one. In 1D the line is the x axis. */
export function lineChart(
  sheet: Sheet,
  field: Field,
  samples: readonly Sample[],
  coloring: Coloring,
  fixed: boolean,
): Chart {
  const axis = sheet.mesh.dimension === 1 ? 'x' : 'distance';
  const place = (name: 'distance' | 'x' | 'y'): Column => [name, samples.map((sample) => sample[name])];
  const series: Series[] = [
    { label: field.label, values: valuesAt(field, samples), color: seriesColor(0), dots: true },
  ];
  if (field.exact) series.unshift({ label: 'Exact', values: valuesAt(field.exact, samples) });
  const saved = fieldsOf(sheet).filter((other) => other.group !== 'Mesh' || other === field);
  return {
    x: place(axis),
    series,
    log: coloring.log,
    range: fixed || coloring.log ? coloring.range : undefined,
    columns: () => [
      ...(axis === 'x' ? [place('x')] : [place('distance'), place('x'), place('y')]),
      ...saved.map((other): Column => [other.name, valuesAt(other, samples)]),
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
  factor?: number;
  log?: boolean;
  fromZero?: boolean;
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
    label: () => '% of cells lowered by MOOD',
    factor: 100,
    fromZero: true,
  },
  {
    name: 'conservation',
    title: 'Conservation',
    hint: 'What each total has gained that boundaries and sources do not account for',
    pattern: /^imbalance_(.+)$/,
    label: (_, variable) => variable,
  },
  { name: 'forces', title: 'Forces', hint: 'The force of the fluid on boundaries', pattern: /^f[xy]_/ },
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
  return HISTORY_VIEWS.filter(({ pattern }) => [...history.keys()].some((name) => pattern.test(name)));
}

export function historyChart(history: History, { pattern, label, factor = 1, log, fromZero }: HistoryView): Chart {
  const series = [...history]
    .filter(([name]) => pattern.test(name) && (name !== 'level_0' || adapts(history)))
    .map(([name, values], k): Series => ({
      label: label?.(name, pattern.exec(name)![1]) ?? name,
      values: Array.from(values, (value) => factor * value),
      color: name === 'cells' ? undefined : seriesColor(name.startsWith('level_') ? k - 1 : k),
    }));
  const clock = clockOf(history);
  return { x: [clock, history.get(clock)!], series, log, fromZero, columns: () => [...history] };
}
