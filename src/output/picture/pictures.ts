import type { MeshData } from '../../mesh/mesh-data.ts';
import type { Frame } from '../../solver/results.ts';
import { NORMS, type Convergence } from '../convergence.ts';
import type { Samples } from '../samples.ts';
import type { Heading } from './axes.ts';
import type { Canvas } from './canvas.ts';
import type { View } from './cell-raster.ts';
import { fieldPicture, rasterize } from './field-picture.ts';
import { fieldLabel, fieldStyle, sourceField } from './field-style.ts';
import { linePlot, type Panel, type Series } from './line-plot.ts';
import { extent, formatNumber } from './scale.ts';

export interface PictureOptions {
  title: string;
  /** `schlieren`, or fields of the frame. */
  fields: readonly string[];
  maxLevel: number;
  steady: boolean;
  /** Boundaries worth a close look. */
  bodies: readonly string[];
}

/** Bodies get a close-up if the domain is more than this many times their size. */
const CLOSE_UP_RATIO = 6;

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
    const closed = new Set(edges).size === edges.length / 2;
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

export function momentOf({ time, step }: { time: number; step: number }, steady: boolean): string {
  return steady ? `step ${step}` : `t = ${formatNumber(time, 6)}`;
}

function profilePlot(frame: Frame, fields: readonly string[], heading: Heading): Canvas {
  const order = Array.from(frame.sizes.keys()).sort((a, b) => frame.centroids[2 * a] - frame.centroids[2 * b]);
  const x = order.map((cell) => frame.centroids[2 * cell]);
  const panels = fields.map(sourceField).map((name): Panel => {
    const sorted = (field: string): number[] => order.map((cell) => frame.fields[field][cell]);
    const label = fieldLabel(name);
    if (name === 'level' || name === 'degree') {
      const ends = order.flatMap((cell, k) => [x[k] - frame.sizes[cell] / 2, x[k] + frame.sizes[cell] / 2]);
      return { label, kind: 'whole', series: [{ x: ends, y: sorted(name).flatMap((y) => [y, y]), style: 'line' }] };
    }
    const computed: Series = { x, y: sorted(name), style: 'marked' };
    if (!Object.hasOwn(frame.fields, `exact_${name}`)) return { label, series: [computed] };
    const exact: Series = { label: 'exact', x, y: sorted(`exact_${name}`), style: 'reference' };
    return { label, series: [exact, { ...computed, label: 'computed' }] };
  });
  return linePlot(heading, { label: 'x' }, panels);
}

/** In 2D a picture per field, and perhaps a close-up of each; in 1D one picture, of no single field, for them all. */
export function* framePictures(
  frame: Frame,
  { title, fields, maxLevel, steady, bodies }: PictureOptions,
): Iterable<{ field?: string; closeUp: boolean; canvas: Canvas }> {
  const { mesh, sizes } = frame;
  const heading = { title, subtitle: `${momentOf(frame, steady)},  ${sizes.length} cells` };
  if (fields.length === 0) return;
  if (mesh.dimension === 1) {
    yield { closeUp: false, canvas: profilePlot(frame, fields, heading) };
    return;
  }
  const whole = boundsOf(pointsOf(mesh, mesh.corners));
  for (const view of [whole, closeUp(mesh, whole, bodies)]) {
    if (!view) continue;
    const raster = rasterize(mesh, view);
    for (const field of fields) {
      const canvas = fieldPicture(raster, sizes, fieldStyle(frame, field, raster, maxLevel), heading);
      yield { field, closeUp: view !== whole, canvas };
    }
  }
}

/** The variables in `shown` against the place column `along`. */
export function samplesPlot(
  { places, values }: Samples,
  primitives: readonly string[],
  { shown, along, style }: { shown: readonly string[]; along: string; style: Series['style'] },
  heading: Heading,
): Canvas {
  const x = new Map(places).get(along)!;
  const panels = shown.map((name) => {
    const y = values.map((state) => state?.[primitives.indexOf(name)] ?? NaN);
    return { label: fieldLabel(name), series: [{ x, y, style }] };
  });
  return linePlot(heading, { label: along }, panels);
}

/** The residual and the forces through a run, from the columns of `history.csv`. */
export function historyPlot(history: Map<string, Float64Array>, along: 'step' | 'time', heading: Heading): Canvas {
  const x = history.get(along)!;
  const panels = [...history]
    .filter(([name]) => /^(residual$|f[xy]_)/.test(name))
    .map(([name, y]): Panel => ({
      label: name.replace('_', ' on '),
      kind: name === 'residual' ? 'log' : 'linear',
      series: [{ x, y, style: 'line' }],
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
