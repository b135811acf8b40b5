import type { BoundarySample } from '../solver/results.ts';
import { csvHeader, csvRow } from './csv.ts';

type Point = readonly [number, number];

/** Primitive variables at a row of points. A point outside the mesh has no values. */
export interface Samples {
  /** Columns that say where the points are. */
  places: [name: string, values: number[]][];
  values: (readonly number[] | undefined)[];
}

export function sampleLine(
  sample: (x: number, y: number) => number[] | undefined,
  { from, to, points }: { from: Point; to: Point; points: number },
  dimension: number,
): Samples {
  const shares = Array.from({ length: points }, (_, k) => k / Math.max(points - 1, 1));
  const [x, y] = [0, 1].map((axis) =>
    shares.map((share) => (share === 1 ? to[axis] : from[axis] + share * (to[axis] - from[axis]))),
  );
  const length = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const places: Samples['places'] = [
    ['distance', shares.map((share) => share * length)],
    ['x', x],
    ['y', y],
  ];
  return { places: places.slice(0, 1 + dimension), values: shares.map((_, k) => sample(x[k], y[k])) };
}

/** Orders faces so that each starts where the one before it ends, with the fluid on the left. */
function inWalkingOrder(faces: readonly BoundarySample[]): BoundarySample[] {
  const endOf = ({ x, y, length, normal }: BoundarySample, side: 1 | -1): Point => [
    x - (side * normal[1] * length) / 2,
    y + (side * normal[0] * length) / 2,
  ];
  const starts = faces.map((face, k) => ({ k, at: endOf(face, -1) })).sort((a, b) => a.at[0] - b.at[0]);
  const next = faces.map((face) => {
    const [x, y] = endOf(face, 1);
    const reach = 1e-4 * face.length;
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

export function sampleBoundary(unordered: readonly BoundarySample[]): Samples {
  const faces = inWalkingOrder(unordered);
  let walked = 0;
  return {
    places: [
      ['distance', faces.map(({ length }) => (walked += length) - length / 2)],
      ['x', faces.map(({ x }) => x)],
      ['y', faces.map(({ y }) => y)],
      ['length', faces.map(({ length }) => length)],
      ['nx', faces.map(({ normal }) => normal[0])],
      ['ny', faces.map(({ normal }) => normal[1])],
    ],
    values: faces.map(({ primitives }) => primitives),
  };
}

export function samplesCsv({ places, values }: Samples, primitives: readonly string[]): string {
  const rows = values.map((state, k) =>
    csvRow([...places.map(([, column]) => column[k]), ...primitives.map((_, variable) => state?.[variable])]),
  );
  return csvHeader([...places.map(([name]) => name), ...primitives]) + rows.join('');
}
