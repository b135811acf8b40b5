import { Matrix, solve } from 'ml-matrix';
import { ARRAY } from '../../runtime/jobs.ts';
import { int } from '../../runtime/records.ts';
import type { Discretization } from '../../space/discretization.ts';
import { kernel, type Kernels, LIGHT_GRAIN } from '../../space/kernel.ts';
import type { Inflow } from '../../space/residual.ts';
import { SUMS } from '../../space/sums.ts';
import type { Vector, Vectors } from '../linear/vectors.ts';

/** What comes in at under this share of what the flow carries is round-off. */
const ROUND_OFF = 1e-12;

/** Writes what a source of one variable, in proportion to each cell's mass, adds to r. */
const writeSource = kernel({ entry: int(), output: ARRAY }, LIGHT_GRAIN, (c, { entry, output }) => {
  const { k, rows, fields } = c;
  k.forEachItem((cell) => {
    const amount = k.mul(k.apply('abs', [fields.state.get(cell)]), c.ownStep(cell));
    const row = c.config.equations.conserved.map((_, n) => k.select(k.apply('eq', [entry, n]), amount, 0));
    rows.set(rows.arrayAt(output), cell, rows.fromScalars(row));
  });
});

/**
 * A closed domain has a steady state for each mass that it may hold, and perhaps for each energy. Steps of unequal
 * length would drift among them. So each such total has a source, whose strength is one more unknown of Newton's
 * equations and holds the total at its first value. In the steady state it vanishes.
 */
export class KeptTotals {
  /** The variables of which nothing has come in or gone out so far. */
  entries: number[] = [];
  private initial: readonly number[] = [];
  private readonly space: Discretization;
  private readonly vectors: Vectors;
  /** Per variable: its source in r, and about what change of the scaled state that brings. */
  private readonly parts: { source: Vector; response: Vector }[] = [];
  /** What the response of each column adds to the total of each row. */
  private gains = Matrix.zeros(0, 0);

  constructor(space: Discretization, vectors: Vectors) {
    const { conditions, equations } = space.config;
    this.space = space;
    this.vectors = vectors;
    if (!conditions.every(({ isImpermeable }) => isImpermeable)) return;
    this.entries = [...equations.conserved.keys()];
    this.parts = this.entries.map(() => ({ source: vectors.create(), response: vectors.create() }));
  }

  get kernels(): Kernels {
    return this.parts.length > 0 ? { writeSource } : {};
  }

  /** `perTime` is the volume over the time that a wave takes to cross it. */
  review({ boundary, sources }: Inflow, initial: readonly number[], perTime: number): void {
    const { sizes } = this.space.work.stateScales;
    this.initial = initial;
    this.entries = this.entries.filter(
      (entry) => Math.abs(boundary[entry] + sources[entry]) <= ROUND_OFF * sizes[entry] * perTime,
    );
  }

  /** Follows a change of the preconditioner. */
  respondBy(preconditioner: (residual: Vector, change: Vector) => void): void {
    const { space, entries } = this;
    const columns = entries.map((entry) => {
      const { source, response } = this.parts[entry];
      this.vectors.reserve(source, response);
      space.jobs.run(writeSource, space.cellCount, { entry, output: source });
      preconditioner(source, response);
      return this.totalsOf(response);
    });
    if (entries.length > 0) this.gains = new Matrix(columns).transpose();
  }

  /** Takes out of a change of the scaled state what it would add to the totals. Gives the strengths of the sources that would. */
  keep(change: Vector): number[] {
    return this.entries.length > 0 ? this.take(change, this.totalsOf(change)) : [];
  }

  /** Adds to one what the totals have lost. */
  restore(change: Vector): void {
    if (this.entries.length === 0) return;
    const [{ inverses }, totals] = [this.space.work.stateScales, this.space.totals()];
    this.take(
      change,
      this.entries.map((entry) => (totals[entry] - this.initial[entry]) * inverses[entry]),
    );
  }

  addSources(residual: Vector, strengths: readonly number[]): void {
    if (strengths.length > 0) this.add(residual, 'source', strengths);
  }

  private totalsOf(change: Vector): number[] {
    const totals = this.space.sum(SUMS.overVolumes, this.space.cellCount, change);
    return this.entries.map((entry) => totals[entry]);
  }

  private take(change: Vector, totals: number[]): number[] {
    const strengths =
      this.gains.norm() > 0 ? solve(this.gains, Matrix.columnVector(totals), true).to1DArray() : totals.fill(0);
    this.add(
      change,
      'response',
      strengths.map((strength) => -strength),
    );
    return strengths;
  }

  private add(vector: Vector, part: 'source' | 'response', factors: readonly number[]): void {
    this.vectors.combine(vector, [vector, ...this.entries.map((entry) => this.parts[entry][part])], [1, ...factors]);
  }
}
