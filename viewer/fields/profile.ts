import { chordsAlong } from '../geometry/locate.ts';
import { reflect, type Copy } from '../geometry/mirror.ts';
import type { Sheet } from '../geometry/sheet.ts';
import type { Segment } from '../state.ts';
import type { Field } from './catalog.ts';

/** One cell that a line crosses, at the middle of the crossing. */
export interface Sample {
  distance: number;
  x: number;
  y: number;
  cell: number;
  copy: Copy;
}

/** In order along the line, through the mirrored copies too. */
export function sampleLine(sheet: Sheet, copies: readonly Copy[], [x0, y0, x1, y1]: Segment): Sample[] {
  const length = Math.hypot(x1 - x0, y1 - y0);
  const samples = copies.flatMap((copy) =>
    chordsAlong(sheet, reflect(copy, [x0, y0]), reflect(copy, [x1, y1])).map(({ cell, from, to }) => {
      const share = (from + to) / 2;
      return { distance: share * length, x: x0 + share * (x1 - x0), y: y0 + share * (y1 - y0), cell, copy };
    }),
  );
  samples.sort((a, b) => a.distance - b.distance);
  // A line along a mirror meets each cell once in each copy.
  return samples.filter(({ distance }, k) => k === 0 || distance > samples[k - 1].distance);
}

export function valuesAt(field: Field, samples: readonly Sample[]): number[] {
  return samples.map(({ cell, copy }) => field.signIn(copy) * field.values[cell]);
}
