import type { QuadratureFamily } from '../../mesh/quadrature.ts';

/**
 * An operator is a block of integers and then doubles that turns the differences to a cell's stencil members into
 * polynomials in its frame. It depends on shapes alone, so cells share it. Its header holds counts and byte offsets:
 *
 * NEAR: the first members, which touch the cell. MEMBERS: all of them.
 * REDUCED: 1 if the stencil cannot carry the full degree. HAS_WEAK: 1 if some sector cannot carry a plane.
 * MEANS: the cell's mean of each monomial but the constant. OUTLINE: xi, eta of OUTLINE_CORNERS corners.
 * RULE to RULE_END: a quadrature rule in groups of RULE_GROUP points: their xi, their eta, their weights (which add up to 1).
 */
export const [NEAR, MEMBERS, REDUCED, HAS_WEAK, MEANS, OUTLINE, OUTLINE_CORNERS, RULE, RULE_END] = [
  0, 1, 2, 3, 4, 5, 6, 7, 8,
];
export const RULE_GROUP = 4;

/**
 * Then, per rung: the central fit uses the first CENTRAL_COUNT members, with a weight per member and coefficient at
 * CENTRAL. At SECTOR_INTS stand the count of sectors, then for each its size, 1 if it is weak, and its members; their
 * weights follow each other at SECTOR_WEIGHTS.
 */
export const [CENTRAL_COUNT, CENTRAL, SECTOR_INTS, SECTOR_WEIGHTS] = [0, 1, 2, 3];
export const rungHeader = (rung: number): number => 9 + 4 * rung;

/** The most members that a stencil may have: their differences must fit in a thread's scratch memory. */
export const MAX_MEMBERS = 4096;

export interface RungFit {
  degree: number;
  /** `planes`: one per corner. `directional`: one of the full degree per side. */
  sectors: 'none' | 'planes' | 'directional';
}

/** What to fit. It is plain data, which every thread gets a copy of. */
export interface FitPlan {
  dimension: 1 | 2;
  weighting: number;
  rungs: readonly RungFit[];
  /** Smaller planes are padded to this many members with weight 0, so that the kernel's loop has one length. */
  fanSize?: number;
  needsOutline: boolean;
  /** The degree of the quadrature rule; 0 for none. */
  ruleDegree: number;
  axisymmetric: boolean;
  /** By the number of a cell type in the forest. */
  families: readonly QuadratureFamily[];
}

/** An operator being written. Offsets count doubles and integers until `copyTo` turns them into bytes. */
export class OperatorDraft {
  readonly ints: number[] = [];
  reals = new Float64Array(1024);
  realCount = 0;
  private readonly realOffsets: number[] = [];

  start(rungs: number): void {
    this.ints.length = this.realOffsets.length = this.realCount = 0;
    for (let k = 0; k < rungHeader(rungs); k++) this.ints.push(0);
  }

  /** Points a field of the header at a place among the doubles, by default the next one. */
  point(field: number, place = this.realCount): void {
    this.ints[field] = place;
    this.realOffsets.push(field);
  }

  /** Room for doubles; gives the place of the first. */
  extend(count: number): number {
    if (this.realCount + count > this.reals.length) {
      const larger = new Float64Array(2 * (this.realCount + count));
      larger.set(this.reals);
      this.reals = larger;
    }
    this.realCount += count;
    return this.realCount - count;
  }

  push(values: ArrayLike<number>): void {
    const at = this.extend(values.length);
    for (let k = 0; k < values.length; k++) this.reals[at + k] = values[k];
  }

  private get intBytes(): number {
    return 8 * Math.ceil(this.ints.length / 2);
  }

  get bytes(): number {
    return this.intBytes + 8 * this.realCount;
  }

  copyTo(ints: Int32Array, reals: Float64Array, address: number): void {
    const first = address / 4,
      firstReal = (address + this.intBytes) / 8;
    for (let k = 0; k < this.ints.length; k++) ints[first + k] = this.ints[k];
    for (const field of this.realOffsets) ints[first + field] = this.intBytes + 8 * this.ints[field];
    for (let k = 0; k < this.realCount; k++) reals[firstReal + k] = this.reals[k];
  }
}
