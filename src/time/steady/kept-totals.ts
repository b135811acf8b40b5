import { ARRAY } from '../../runtime/jobs.ts';
import { arrayOf, real } from '../../runtime/records.ts';
import type { Discretization } from '../../space/discretization.ts';
import { kernel, type Kernels, LIGHT_GRAIN } from '../../space/kernel.ts';
import type { Inflow } from '../../space/residual.ts';
import { sumOverRows, SUMS } from '../../space/sums.ts';
import type { Vector } from '../linear/vectors.ts';

/** What comes in at under this share of what the flow carries is round-off. */
const ROUND_OFF = 1e-12;

const absoluteTotals = sumOverRows(({ rows, connectivity }, row, cell) =>
  rows.map((value, perVolume) => Math.abs(value) / perVolume, row, connectivity.sizes.inverseVolume.get(cell)),
);

const addByMass = kernel({ change: ARRAY, amounts: ARRAY }, LIGHT_GRAIN, ({ k, rows, fields }, { change, amounts }) =>
  k.forEachItem((cell) => {
    const added = rows.mul(rows.load(amounts), k.apply('abs', [fields.state.get(cell)]));
    rows.set(rows.arrayAt(change), cell, rows.add(rows.get(rows.arrayAt(change), cell), added));
  }),
);

/**
 * A closed domain has a steady state for each mass that it may hold, and perhaps for each energy. Steps of unequal
 * length would drift among them, so changes are kept to those that leave such totals as they were at the start.
 */
export class KeptTotals {
  /** The variables of which nothing has come in or gone out so far. */
  entries: number[] = [];
  private initial: readonly number[] = [];
  private readonly space: Discretization;
  private readonly amounts: Vector;
  private readonly isClosed: boolean;

  constructor(space: Discretization) {
    const { conditions, equations } = space.config;
    this.space = space;
    this.amounts = arrayOf(space.shared.heap, real(space.config.row));
    this.amounts.storage.reserve(1);
    this.isClosed = conditions.every(({ isImpermeable }) => isImpermeable);
    if (this.isClosed) this.entries = [...equations.conserved.keys()];
  }

  get kernels(): Kernels {
    return this.isClosed ? { absoluteTotals, addByMass } : {};
  }

  /** `perTime` is the volume over the time that a wave takes to cross it. */
  review({ boundary, sources }: Inflow, initial: readonly number[], perTime: number): void {
    const { sizes } = this.space.work.stateScales;
    this.initial = initial;
    this.entries = this.entries.filter(
      (entry) => Math.abs(boundary[entry] + sources[entry]) <= ROUND_OFF * sizes[entry] * perTime,
    );
  }

  /** Takes out of a change of the scaled state what it would add to them. */
  keep(change: Vector): void {
    if (this.entries.length > 0) this.add(change, this.space.sum(SUMS.overVolumes, this.space.cellCount, change), -1);
  }

  /** Adds to one what they have lost. */
  restore(change: Vector): void {
    if (this.entries.length === 0) return;
    const { inverses } = this.space.work.stateScales;
    this.add(
      change,
      this.space.totals().map((total, entry) => (total - this.initial[entry]) * inverses[entry]),
      -1,
    );
  }

  private add(change: Vector, totals: readonly number[], sign: number): void {
    const { space, amounts } = this;
    const [mass] = space.sum(absoluteTotals, space.cellCount, space.state);
    amounts.values.fill(0);
    for (const entry of mass > 0 ? this.entries : []) amounts.put(0, entry, (sign * totals[entry]) / mass);
    space.jobs.run(addByMass, space.cellCount, { change, amounts });
  }
}
