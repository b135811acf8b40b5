import type { LoadedCase } from '../case/loaded.ts';
import { axesOf } from '../mesh/mesh-data.ts';
import { AXES } from '../physics/equations.ts';
import type { BoundaryFlux, BoundarySample } from '../solver/results.ts';
import { csvHeader, csvRow } from './csv.ts';
import { WALL_COLUMNS, wallValues } from './loads.ts';

type Point = readonly [x: number, y: number, z?: number];

/** Primitive variables at a row of points. A point outside the mesh has no values. */
export interface Samples {
  /** Columns that say where the points are. */
  places: [name: string, values: number[]][];
  values: (readonly number[] | undefined)[];
}

function columnsOf(vectors: readonly number[][], axes: number, prefix = ''): Samples['places'] {
  return AXES.slice(0, axes).map((name, axis) => [prefix + name, vectors.map((vector) => vector[axis])]);
}

export function sampleLine(
  sample: (...at: Point) => number[] | undefined,
  { from, to, points }: { from: Point; to: Point; points: number },
  dimension: number,
): Samples {
  const shares = Array.from({ length: points }, (_, k) => k / Math.max(points - 1, 1));
  const [start, end] = [from, to].map((point) => point.filter((part) => part !== undefined));
  const along = shares.map((share) =>
    start.map((low, axis) => (share === 1 ? end[axis] : low + share * (end[axis] - low))),
  );
  const length = Math.hypot(...start.map((low, axis) => end[axis] - low));
  return {
    places: [['distance', shares.map((share) => share * length)], ...columnsOf(along, dimension)],
    values: along.map(([x, y, z]) => sample(x, y, z)),
  };
}

/** Orders faces so that each starts where the one before it ends, with the fluid on the left. */
function inWalkingOrder<Face extends BoundarySample>(faces: readonly Face[]): Face[] {
  const endOf = ({ middle: [x, y], size, normal }: BoundarySample, side: 1 | -1): Point => [
    x - (side * normal[1] * size) / 2,
    y + (side * normal[0] * size) / 2,
  ];
  const starts = faces.map((face, k) => ({ k, at: endOf(face, -1) })).sort((a, b) => a.at[0] - b.at[0]);
  const next = faces.map((face) => {
    const [x, y] = endOf(face, 1);
    const reach = 1e-4 * face.size;
    let [low, high] = [0, starts.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (starts[middle].at[0] < x - reach) low = middle + 1;
      else high = middle;
    }
    for (; low < starts.length && starts[low].at[0] <= x + reach; low++) {
      if (Math.abs(starts[low].at[1] - y) <= reach) return starts[low].k;
    }
    return -1;
  });
  const followed = new Set(next);
  const order = new Set<number>();
  // Open chains start at their first face; loops, at their leftmost.
  for (const { k: first } of [...starts.filter(({ k }) => !followed.has(k)), ...starts]) {
    for (let k = first; k >= 0 && !order.has(k); k = next[k]) order.add(k);
  }
  return Array.from(order, (k) => faces[k]);
}

/** A curve is walked along. The faces of a surface have no such order, and no distance. */
export function sampleBoundary<Face extends BoundarySample>(
  unordered: readonly Face[],
  dimension: number,
  valuesOf = (face: Face): number[] => face.primitives,
): Samples {
  const isSurface = dimension === 3;
  const faces = isSurface ? unordered : inWalkingOrder(unordered);
  const [middles, normals] = [faces.map(({ middle }) => middle), faces.map(({ normal }) => normal)];
  const sizes = faces.map(({ size }) => size);
  let walked = 0;
  const places: Samples['places'] = [
    ['distance', sizes.map((size) => (walked += size) - size / 2)],
    ...columnsOf(middles, axesOf(dimension)),
    [isSurface ? 'area' : 'length', sizes],
    ...columnsOf(normals, axesOf(dimension), 'n'),
  ];
  return { places: places.slice(isSurface ? 1 : 0), values: faces.map(valuesOf) };
}

/** The part of a `Solver` that a boundary's table reads. */
interface BoundaryReadings {
  alongBoundary(name: string): BoundarySample[];
  fluxesThrough(name: string): BoundaryFlux[];
}

/** The primitive variables along a boundary, and with a reference the `WALL_COLUMNS` after them. */
export function boundaryTable(
  { problem, output: { reference } }: LoadedCase,
  solver: BoundaryReadings,
  name: string,
): { samples: Samples; columns: readonly string[] } {
  const [{ dimension }, { primitives }] = [problem.mesh, problem.equations];
  if (!reference) return { samples: sampleBoundary(solver.alongBoundary(name), dimension), columns: primitives };
  const valuesOf = (face: BoundaryFlux): number[] => [...face.primitives, ...wallValues(face, reference)];
  return {
    samples: sampleBoundary(solver.fluxesThrough(name), dimension, valuesOf),
    columns: [...primitives, ...WALL_COLUMNS],
  };
}

export function samplesCsv({ places, values }: Samples, primitives: readonly string[]): string {
  const rows = values.map((state, k) =>
    csvRow([...places.map(([, column]) => column[k]), ...primitives.map((_, variable) => state?.[variable])]),
  );
  return csvHeader([...places.map(([name]) => name), ...primitives]) + rows.join('');
}
