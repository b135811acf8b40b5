import { InputError } from '../../errors.ts';
import { MAX_CELLS } from '../mesh-data.ts';

const FAR_IN_LENGTHS = 8;

/** Where to measure an axis from, so that a range far from zero keeps its digits. */
export function originOf(low: number, high: number): number {
  return Math.min(Math.abs(low), Math.abs(high)) > FAR_IN_LENGTHS * (high - low) ? low : 0;
}

export function checkCellCount(count: number, place: string, cure: string): void {
  if (count <= MAX_CELLS) return;
  const [asked, most] = [Number(count.toPrecision(3)), MAX_CELLS].map((n) => n.toLocaleString('en-US'));
  throw new InputError(`${place} asks for about ${asked} cells, and the most is ${most}. ${cure}`);
}
