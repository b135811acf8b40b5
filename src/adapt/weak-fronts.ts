import { FITTED } from '../runtime/comm/halo.ts';
import { arrayOf, type Column, real, type Records, recordsOf, reserve } from '../runtime/records.ts';
import type { Discretization } from '../space/discretization.ts';
import { FRONT, measureFronts, smoothSlopes } from './front-kernels.ts';
import { type AdaptOptions, frontReach } from './options.ts';
import { ripple } from './ripple.ts';

/** Rounds in which slopes are averaged, which reach as many cells far. */
const SMOOTHINGS = 3;
/**
 * A cell's slope over that average is 1 on a straight slope, 2.1 at a step, and about 1 + 1 / n^2 on a front that is
 * smeared over n cells either way. A sharp front is taken up. One that is followed is refined while it is steep on a
 * coarse cell, and kept at the finest level until it has spread.
 */
const [SHARP, STEEP, SPREAD] = [1.8, 1.3, 1.02];
/** A front that is followed is let go below this share of `weakJump`. */
const FADED = 0.1;
/** Fronts above this many times `jump` are left to the other indicators. */
export const STRONG = 2;

/**
 * Finds weak discontinuities and follows them. Once the scheme has smeared one, nothing tells it from a smooth wave but
 * its past, so the roots that it can reach by the next adaptation are remembered.
 */
export class WeakFronts {
  /** The roots in which a front is expected, on any rank. */
  roots = new Set<number>();
  private readonly space: Discretization;
  private readonly options: Required<AdaptOptions>;
  private readonly fronts: Records<typeof FRONT>;
  /** The slopes before and after a round of averaging. */
  private readonly means: Column<'real'>;
  private readonly wider: Column<'real'>;

  constructor(space: Discretization, options: Required<AdaptOptions>) {
    this.space = space;
    this.options = options;
    this.fronts = recordsOf(space.shared.heap, FRONT);
    this.means = arrayOf(space.shared.heap, real());
    this.wider = arrayOf(space.shared.heap, real());
  }

  /** The cells that hold a front. Those in `known` do; sharp ones are taken up if `looks`. */
  follow(known: readonly number[], looks: boolean): number[] {
    const { space } = this;
    if (!looks && this.roots.size === 0 && !space.comm.any(known.length > 0)) return [];
    const { weakJump, jump, maxLevel } = this.options;
    this.measure();
    const { forest, cellCount, comm } = space;
    const cells = new Set(known);
    for (let cell = 0; cell < cellCount; cell++) {
      const height = this.fronts.height.get(cell),
        peak = this.fronts.slope.get(cell) / this.means.get(cell);
      if (!(height > FADED * weakJump && peak > SPREAD)) continue;
      const isNew = looks && peak > SHARP && height > weakJump && height < STRONG * jump;
      const lasts = peak > STEEP || forest.levelOfLeaf(cell) >= maxLevel;
      if (isNew || (lasts && this.roots.has(this.rootOf(cell)))) cells.add(cell);
    }
    const { own: reached } = ripple(space, cells, frontReach(this.options, space.config.dimension));
    const roots = [...new Set(Array.from(reached, (cell) => this.rootOf(cell)))];
    this.roots = new Set(comm.any(roots.length > 0) ? comm.allGather(roots).flat() : []);
    return [...cells];
  }

  private measure(): void {
    const { fronts, means, wider } = this;
    const { jobs, cellCount } = this.space;
    reserve(cellCount, fronts, means, wider);
    jobs.run(measureFronts, cellCount, { fronts, means });
    for (let round = 0; round < SMOOTHINGS; round++) {
      this.space.halo.share([means], FITTED);
      jobs.run(smoothSlopes, cellCount, { means, wider });
      means.storage.swap(wider.storage);
    }
  }

  private rootOf(cell: number): number {
    const { forest } = this.space;
    return forest.rootOf(forest.leaves.get(cell));
  }
}
