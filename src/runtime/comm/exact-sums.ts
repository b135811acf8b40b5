// Sums whose bits do not depend on the order of their terms, by pre-rounding (Demmel and Nguyen 2013). Each term is cut
// into two parts on grids that follow from the largest term, and those parts add up with no rounding at all.
import type { Comm } from './comm.ts';

/** The bits of each part. So many terms can be added in one double. */
const PART_BITS = 40;
export const MOST_TERMS = 2 ** (52 - PART_BITS);

/** Adding this and taking it off again rounds a term, which is no larger than `largest`, to the upper grid. */
export function rounderFor(largest: number): number {
  return largest > 0 ? 1.5 * MOST_TERMS * 2 ** (Math.floor(Math.log2(largest)) + 1) : 0;
}

/** The multiple of a rounder's last bit that is nearest to a number. */
export function rounded(value: number, rounder: number): number {
  return value + rounder - rounder;
}

/** The lower grid is this many times the upper one. */
export const LOWER_GRID = 2 ** -PART_BITS;
/** A sum of parts is cut once more, at this multiple of its grid, so that millions of those can be added too. */
const CARRY = 2 ** 26;

/** Adds up parts, or sums of up to `MOST_TERMS` of them, for several sums at once. */
export class PartSums {
  readonly rounders: readonly number[];
  /** Per sum: the coarse and the fine half of the upper parts, and then of the lower ones. */
  private readonly halves: number[];
  private readonly comm: Comm;

  /** `largest` holds this rank's largest term of each sum. */
  constructor(comm: Comm, largest: readonly number[]) {
    this.comm = comm;
    this.rounders = comm.maxima(largest).map(rounderFor);
    this.halves = Array<number>(4 * largest.length).fill(0);
  }

  add(sum: number, upper: number, lower: number): void {
    const { halves } = this;
    const rounder = CARRY * this.rounders[sum];
    const coarseUpper = rounded(upper, rounder),
      coarseLower = rounded(lower, LOWER_GRID * rounder);
    halves[4 * sum] += coarseUpper;
    halves[4 * sum + 1] += upper - coarseUpper;
    halves[4 * sum + 2] += coarseLower;
    halves[4 * sum + 3] += lower - coarseLower;
  }

  /** Over all ranks. */
  totals(): number[] {
    const halves = this.comm.sums(this.halves);
    return this.rounders.map(
      (_, sum) => halves[4 * sum] + halves[4 * sum + 1] + (halves[4 * sum + 2] + halves[4 * sum + 3]),
    );
  }
}

/** The sum of each list, together with the same list of the other ranks. */
export function exactSums(comm: Comm, lists: readonly (readonly number[] | Float64Array)[]): number[] {
  const largestOf = (terms: Iterable<number>): number => {
    let largest = 0;
    for (const term of terms) if (Math.abs(term) > largest) largest = Math.abs(term);
    return largest;
  };
  const sums = new PartSums(comm, lists.map(largestOf));
  lists.forEach((terms, sum) => {
    const rounder = sums.rounders[sum];
    for (const term of terms) {
      const upper = rounded(term, rounder);
      sums.add(sum, upper, rounded(term - upper, LOWER_GRID * rounder));
    }
  });
  return sums.totals();
}

/** The sum of vectors of this length. */
export function exactSumOfVectors(comm: Comm, vectors: readonly (readonly number[])[], length: number): number[] {
  return exactSums(
    comm,
    Array.from({ length }, (_, entry) => vectors.map((vector) => vector[entry])),
  );
}
