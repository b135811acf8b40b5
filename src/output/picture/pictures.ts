import type { MeshData } from '../../mesh/mesh-data.ts';
import { AXES } from '../../physics/equations.ts';
import type { Frame } from '../../solver/results.ts';
import { zeroContour } from '../contour.ts';
import { NORMS, type Convergence } from '../convergence.ts';
import { withoutRoundOff } from '../history.ts';
import type { Samples } from '../samples.ts';
import { axisLabels, describePlane, type SlicePlane } from '../slice-plane.ts';
import { type Sweep, sweepColumns } from '../sweep.ts';
import type { Heading } from './axes.ts';
import type { Canvas } from './canvas.ts';
import type { View } from './cell-raster.ts';
import { fieldPicture, type Overlay, rasterize } from './field-picture.ts';
import { commonRange, fieldLabel, fieldRange, fieldStyle, sourceField } from './field-style.ts';
import { linePlot, type Panel, type Series } from './line-plot.ts';
import { extent, formatNumber, type Interval } from './scale.ts';

export interface PictureOptions {
  title: string;
  /** `schlieren`, or fields of the frame. */
  fields: readonly string[];
  maxLevel: number;
  steady: boolean;
  /** Boundaries worth a close look. */
  bodies: readonly string[];
  /** Those of a network, to be marked and named. */
  nodes?: Overlay['nodes'];
  /** The field that is drawn with its zero contour. */
  levelSet?: string;
  /** In 1D, leaves out the variables that are 0 throughout. */
  omitZero?: boolean;
  /** Absent: those of the frame. */
  ranges?: Ranges;
}

/** What each field's colours cover, or in 1D its axis: in the whole view, and then in the close-up if there is one. */
export type Ranges = readonly ReadonlyMap<string, Interval>[];

/** Bodies get a close-up if the domain is more than this many times their size. */
const CLOSE_UP_RATIO = 6;
/** Room for the names of nodes, as a share of the view. */
const NODE_MARGIN = 0.08;

function boundsOf(points: ArrayLike<number>): View {
  return { x: extent(points, 0, 2), y: extent(points, 1, 2) };
}

function sizeOf({ x, y }: View): number {
  return Math.max(x[1] - x[0], y[1] - y[0]);
}

function pointsOf({ points }: MeshData, indices: Int32Array): Float64Array {
  const picked = new Float64Array(2 * indices.length);
  for (let k = 0; k < picked.length; k++) picked[k] = points[2 * indices[k >> 1] + (k & 1)];
  return picked;
}

/** The surroundings of the named bodies and of all that the fluid surrounds, if they would be lost in the whole view. */
function closeUp(mesh: MeshData, whole: View, named: readonly string[]): View | undefined {
  const bodies = mesh.groups.flatMap(({ name, edges }) => {
    const { x, y } = boundsOf(pointsOf(mesh, edges));
    const inside = x[0] > whole.x[0] && x[1] < whole.x[1] && y[0] > whole.y[0] && y[1] < whole.y[1];
    // By their places, as the parts of several ranks share no points.
    const places = Array.from(edges, (point) =>
      String(Array.from(mesh.points.subarray(2 * point, 2 * point + 2), Math.fround)),
    );
    const closed = new Set(places).size <= edges.length / 2;
    return named.includes(name) || (inside && closed) ? [x[0], y[0], x[1], y[1]] : [];
  });
  const { x, y } = boundsOf(bodies);
  const size = sizeOf({ x, y });
  if (!(size > 0 && CLOSE_UP_RATIO * size < sizeOf(whole))) return undefined;
  const height = y[1] - y[0];
  const room = Math.max(0.8 * size, height);
  return {
    x: [Math.max(x[0] - 0.5 * size - height, whole.x[0]), Math.min(x[1] + 0.8 * size + 2 * height, whole.x[1])],
    y: [Math.max(y[0] - room, whole.y[0]), Math.min(y[1] + room, whole.y[1])],
  };
}

export function viewsOf(mesh: MeshData, { bodies, nodes }: PictureOptions): View[] {
  const whole = boundsOf(pointsOf(mesh, mesh.corners));
  const padded = ([low, high]: Interval): Interval => [
    low - NODE_MARGIN * sizeOf(whole),
    high + NODE_MARGIN * sizeOf(whole),
  ];
  if (nodes) return [{ x: padded(whole.x), y: padded(whole.y) }];
  const near = closeUp(mesh, whole, bodies);
  return near ? [whole, near] : [whole];
}

export function frameRanges(frame: Frame, options: PictureOptions): Ranges {
  const { fields } = options;
  const each = (range: (field: string) => Interval): Map<string, Interval> =>
    new Map(fields.map((field) => [field, range(field)]));
  if (frame.mesh.dimension === 1) {
    const plotted = (name: string): ArrayLike<number>[] => [frame.fields[name], frame.fields[`exact_${name}`] ?? []];
    return [each((field) => extent(plotted(sourceField(field)).flatMap((values) => extent(values))))];
  }
  return viewsOf(frame.mesh, options).map((view) => {
    const raster = rasterize(frame.mesh, view);
    return each((field) => fieldRange(frame, field, raster));
  });
}

/** The ranges for a series whose frames have these. */
export function commonRanges(all: readonly Ranges[], dimension: number): Ranges {
  return all[0].map((first, view) => {
    const common = (field: string): Interval => {
      const ranges = all.map((views) => views[view].get(field)!);
      return commonRange(dimension === 1 ? sourceField(field) : field, ranges);
    };
    return new Map(Array.from(first.keys(), (field) => [field, common(field)]));
  });
}

/** Those that are not 0 throughout, or else the first. */
function withoutZero(names: readonly string[], rangeOf: (name: string) => Interval): readonly string[] {
  const shown = names.filter((name) => name === 'level' || rangeOf(name).some((end) => end !== 0));
  return shown.some((name) => name !== 'level') ? shown : [...new Set([names[0], ...shown])];
}

export function momentOf({ time, step }: { time: number; step: number }, steady: boolean): string {
  return steady ? `step ${step}` : `t = ${formatNumber(time, 6)}`;
}

function profilePlot(frame: Frame, options: PictureOptions, heading: Heading): Canvas {
  const [ranges] = options.ranges ?? frameRanges(frame, options);
  const fields = options.omitZero ? withoutZero(options.fields, (field) => ranges.get(field)!) : options.fields;
  const order = Array.from(frame.sizes.keys()).sort((a, b) => frame.centroids[2 * a] - frame.centroids[2 * b]);
  const x = order.map((cell) => frame.centroids[2 * cell]);
  const panels = fields.map((field): Panel => {
    const [name, range] = [sourceField(field), ranges.get(field)];
    const sorted = (key: string): number[] => order.map((cell) => frame.fields[key][cell]);
    const label = fieldLabel(name);
    if (name === 'level' || name === 'degree') {
      const ends = order.flatMap((cell, k) => [x[k] - frame.sizes[cell] / 2, x[k] + frame.sizes[cell] / 2]);
      return {
        label,
        range,
        kind: 'whole',
        series: [{ x: ends, y: sorted(name).flatMap((y) => [y, y]), style: 'line' }],
      };
    }
    const computed: Series = { x, y: sorted(name), style: 'marked' };
    if (!Object.hasOwn(frame.fields, `exact_${name}`)) return { label, range, series: [computed] };
    const exact: Series = { label: 'exact', x, y: sorted(`exact_${name}`), style: 'reference' };
    return { label, range, series: [exact, { ...computed, label: 'computed' }] };
  });
  return linePlot(heading, { label: 'x' }, panels);
}

/**
 * In 2D a picture per field, and perhaps a close-up of each; in 1D one picture, of no single field, for them all.
 * The slice of a 3D frame comes with its plane.
 */
export function* framePictures(
  frame: Frame & { cellCount?: number },
  options: PictureOptions,
  plane?: SlicePlane,
): Iterable<{ field?: string; closeUp: boolean; canvas: Canvas }> {
  const { title, fields, maxLevel, steady, nodes, ranges } = options;
  const { mesh, sizes, cellCount = sizes.length } = frame;
  const cells = plane ? `${cellCount} cells in the plane ${describePlane(plane)}` : `${cellCount} cells`;
  const heading = { title, subtitle: `${momentOf(frame, steady)},  ${cells}` };
  if (fields.length === 0 || sizes.length === 0) return;
  if (mesh.dimension === 1) {
    yield { closeUp: false, canvas: profilePlot(frame, options, heading) };
    return;
  }
  for (const [k, view] of viewsOf(mesh, options).entries()) {
    const raster = rasterize(mesh, view);
    for (const field of fields) {
      const range = ranges?.[k].get(field) ?? fieldRange(frame, field, raster);
      const contour = field === options.levelSet ? zeroContour(frame, frame.fields[field]) : [];
      const canvas = fieldPicture(raster, sizes, fieldStyle(frame, field, range, maxLevel), heading, {
        labels: plane && axisLabels(plane),
        nodes,
        contour,
      });
      yield { field, closeUp: k > 0, canvas };
    }
  }
}

/** The variables in `shown` against the place column `along`, without those that are 0 throughout. */
export function samplesPlot(
  { places, values }: Samples,
  primitives: readonly string[],
  { shown, along, style }: { shown: readonly string[]; along: string; style: Series['style'] },
  heading: Heading,
): Canvas {
  const x = new Map(places).get(along)!;
  const column = (name: string): number[] => values.map((state) => state?.[primitives.indexOf(name)] ?? NaN);
  const panels = withoutZero(shown, (name) => extent(column(name))).map((name) => ({
    label: fieldLabel(name),
    series: [{ x, y: column(name), style }],
  }));
  return linePlot(heading, { label: along }, panels);
}

/** The residual and the forces, or their coefficients, through a run, from the columns of `history.csv`. */
export function historyPlot(history: Map<string, Float64Array>, along: 'step' | 'time', heading: Heading): Canvas {
  const x = history.get(along)!;
  const shownForce = (name: string, values: Float64Array): Float64Array => {
    const components = AXES.flatMap((axis) => extent(history.get(`f${axis}${name.slice(2)}`) ?? [0]));
    const size = Math.max(...components.map(Math.abs));
    return values.map((value) => withoutRoundOff(value, size));
  };
  const hasLoads = [...history.keys()].some((name) => name.startsWith('cl_'));
  const panels = [...history]
    .filter(([name]) => (hasLoads ? /^(residual$|c[ldm]_)/ : /^(residual$|f[xyz]_)/).test(name))
    .map(([name, y]): Panel => ({
      label: name.replace('_', ' on '),
      kind: name === 'residual' ? 'log' : 'linear',
      series: [{ x, y: name.startsWith('f') ? shownForce(name, y) : y, style: 'line' }],
    }));
  return linePlot(heading, { label: along }, panels);
}

/** The first variable's errors against the cell size, beside a line of the nominal slope. */
export function convergencePlot({ rows, order, reference }: Convergence, title: string): Canvas {
  const measured = rows.flatMap(({ h, errors }) => (errors ? [{ h, ...Object.values(errors)[0] }] : []));
  const variable = fieldLabel(Object.keys(rows[0].errors!)[0]);
  const x = measured.map(({ h }) => h);
  const finest = measured.at(-1)!;
  const labels = { l1: 'L1', l2: 'L2', linf: 'max' };
  const series: Series[] = [
    ...NORMS.map((norm): Series => ({ label: labels[norm], x, y: measured.map((row) => row[norm]), style: 'marked' })),
    { label: `order ${order}`, x, y: x.map((h) => 0.5 * finest.l1 * (h / finest.h) ** order), style: 'reference' },
  ];
  const subtitle = reference === 'exact' ? 'against the exact solution' : 'against the next finer mesh';
  return linePlot({ title, subtitle }, { label: 'cell size', kind: 'log' }, [
    { label: `error in ${variable}`, kind: 'log', series },
  ]);
}

/** A sweep's most telling figures against its values, or against the runs' numbers if those are no numbers. */
export function sweepPlot(sweep: Sweep, title: string): Canvas {
  const values = sweep.runs.map(({ value }) => Number(value));
  const areNumbers = values.every(Number.isFinite);
  const x = areNumbers ? values : values.map((_, k) => k + 1);
  const order = [...x.keys()].sort((a, b) => x[a] - x[b]);
  const panels = Array.from(sweepColumns(sweep, 1), ([label, y]): Panel => ({
    label,
    series: [{ x: order.map((k) => x[k]), y: order.map((k) => y[k] ?? NaN), style: 'marked' }],
  }));
  const unsettled = sweep.runs.filter(({ summary }) => summary.status === 'max-steps').map(({ value }) => value);
  const subtitle = `${sweep.runs.length} runs${unsettled.length > 0 ? `; stopped at the step limit: ${unsettled.join(', ')}` : ''}`;
  return linePlot({ title, subtitle }, areNumbers ? { label: sweep.key } : { label: 'run', kind: 'whole' }, panels);
}
