import type { Value } from '../compiler/ir.ts';
import type { List } from '../runtime/jobs.ts';
import { real, reserve } from '../runtime/records.ts';
import type { Context, Values } from '../space/context.ts';
import type { Discretization } from '../space/discretization.ts';
import { cellOn, conditionOf, middleOf } from '../space/faces/geometry.ts';
import { byChunks, type Kernel, kernel, type Kernels, TIME } from '../space/kernel.ts';
import { sourceStructure } from '../space/source-structure.ts';
import { TRACER_SLACK } from '../space/tracers.ts';
import { Sources } from '../physics/sources/source.ts';

/** A power of two. */
const GRAIN = 2048;
/** In less than this share of the mass's scale, a concentration may be noise. */
const TRACE = 1e-6;

const SIGNED = { ...TIME, sign: real() };

/** The greatest of sign times each concentration, in the states that `write` adds for each item. A chunk has a row of `partialSums`. */
const greatestOf = (write: (c: Context, item: Value, add: (state: Values) => void) => void): Kernel<typeof SIGNED> =>
  byChunks(
    kernel(SIGNED, GRAIN, (c, { sign }) => {
      const { k, config } = c;
      const tracers = k.traced(config.tracers!);
      const greatest = config.tracers!.names.map(() => k.variable(-Infinity));
      k.forEachItem((item) =>
        write(c, item, (state) =>
          k.when(k.apply('gt', [tracers.mass(state), k.mul(TRACE, c.scale(0))]), () =>
            tracers
              .concentrations(state)
              .forEach((value, n) => greatest[n].set(k.max(greatest[n].get(), k.mul(sign, value)))),
          ),
        ),
      );
      c.work.partialSums.write(
        k.quotient(k.begin, GRAIN),
        greatest.map((slot) => slot.get()),
      );
    }),
  );

const tracersInCells = greatestOf((c, cell, add) => add(c.rows.stateOf(c.input, cell)));

const tracersOutside = greatestOf((c, face, add) => {
  const { k, config } = c;
  const [inside, { normal, at }] = [c.rows.stateOf(c.input, cellOn(c, face, 0)), middleOf(c, [face])];
  k.when(k.apply('lt', [cellOn(c, face, 1), 0]), () =>
    k.choose(conditionOf(c, face), config.conditions, (rule) =>
      add(k.traced(rule).outside({ inside, mean: inside, normal, at })),
    ),
  );
});

/** Follows the range of each tracer. A first-order step cannot widen it, so only sources and boundaries do. */
export class TracerRanges {
  readonly kernels: Kernels = { tracersInCells, tracersOutside };
  private readonly space: Discretization;
  private readonly count: number;
  /** The flow's own sources may add clean mass. */
  private readonly isDiluted: boolean;

  constructor(space: Discretization) {
    const tracers = space.config.tracers!;
    this.space = space;
    this.count = tracers.names.length;
    this.isDiluted = tracers.mass(sourceStructure(new Sources(tracers)).map(({ acts }) => Number(acts))) > 0;
  }

  /** From the initial data. A domain without mass has none, and starts with 0. */
  start(): void {
    const { least, greatest } = this.space.work.tracerRanges;
    [least, greatest].forEach((ends, end) => {
      const sign = 2 * end - 1;
      const found = this.greatest(sign, 0).map((value) => Math.max(value, this.isDiluted ? 0 : -Infinity));
      ends.set(found.map((value) => (Number.isFinite(value) ? sign * value : 0)));
    });
    this.space.outdatePolynomials();
  }

  /** What round-off does is left out, or the range would creep. */
  widen(time: number): void {
    const { least, greatest } = this.space.work.tracerRanges;
    [least, greatest].forEach((ends, end) => {
      const sign = 2 * end - 1;
      this.greatest(sign, time).forEach((value, n) => {
        if (!(value > sign * ends[n] + 10 * TRACER_SLACK * Math.max(-least[n], greatest[n]))) return;
        ends[n] = sign * value;
        this.space.outdatePolynomials();
      });
    });
  }

  toNumbers(): Record<string, number[]> {
    const { least, greatest } = this.space.work.tracerRanges;
    return { tracerRanges: [least, greatest].flatMap((ends) => [...ends.subarray(0, this.count)]) };
  }

  restore({ tracerRanges }: Record<string, number[]>): void {
    const { least, greatest } = this.space.work.tracerRanges;
    least.set(tracerRanges.slice(0, this.count));
    greatest.set(tracerRanges.slice(this.count));
  }

  private greatest(sign: number, time: number): number[] {
    const { jobs, work, cellCount, connectivity } = this.space;
    const found = Array<number>(this.count).fill(-Infinity);
    const search = (job: Kernel<typeof SIGNED>, items: number | List): void => {
      reserve(Math.ceil((typeof items === 'number' ? items : items.count) / GRAIN), work.partialSums);
      jobs.run(job, items, { time, sign }).forEach((_, chunk) => {
        for (let n = 0; n < this.count; n++) found[n] = Math.max(found[n], work.partialSums.at(chunk, n));
      });
    };
    search(tracersInCells, cellCount);
    search(tracersOutside, connectivity.special);
    return this.space.comm.maxima(found);
  }
}
