import { InputError } from '../../errors.ts';
import { MAX_CELLS } from '../../mesh/mesh-data.ts';

const FAR_IN_LENGTHS = 8;

/** Where to measure an axis from, so that a range far from zero keeps its digits. */
export function originOf(low: number, high: number): number {
  return Math.min(Math.abs(low), Math.abs(high)) > FAR_IN_LENGTHS * (high - low) ? low : 0;
}

/** The most cells that a mesh may have, and what sets that number, as in "that a run has memory for". */
export interface CellLimit {
  cells: number;
  reason: string;
  /** How to have more. */
  cure?: string;
}

const OF_ANY_MESH: CellLimit = { cells: MAX_CELLS, reason: 'that a mesh may have' };

export function checkCellCount(count: number, place: string, cure: string, limit = OF_ANY_MESH): void {
  if (count <= limit.cells) return;
  const [asked, most] = [count, limit.cells].map((n) => Number(n.toPrecision(3)).toLocaleString('en-US'));
  const amount = asked === most ? 'too many' : `about ${asked}`;
  throw new InputError(
    `${place} asks for ${amount} cells, and the most ${limit.reason} is ${most}. ${cure}${limit.cure ? ` ${limit.cure}` : ''}`,
  );
}
