import { FACING } from '../../runtime/comm/halo.ts';
import type { Discretization } from '../../space/discretization.ts';
import type { Inertia } from '../../space/jacobian.ts';
import type { Kernels } from '../../space/kernel.ts';
import { SteadyResidual } from '../../space/steady-residual.ts';
import { Gmres, type LinearOutcome } from '../linear/gmres.ts';
import { IncompleteLu } from '../linear/ilu.ts';
import { type Vector, Vectors } from '../linear/vectors.ts';
import { KeptTotals } from './kept-totals.ts';

/** By dimension, the iterations after which GMRES restarts. */
const DEPTH = [40, 40, 30];
/** By how much the residual of each linear system is to fall. */
const FORCING = 0.05;
/** The greatest and the least root mean square change of the scaled state by which the Jacobian is applied (Knoll and Keyes 2004). */
const [PROBE, LEAST_PROBE] = [1e-7, 1e-13];
/** The shares of a change that the line search tries. */
const SHARES = [1, 1 / 2, 1 / 4, 1 / 8];
/** A cell with this share of a residual's square dominates it. */
const DOMINANT = 0.1;

/** The levels of fill. In 2D a further one is cheap, and repays itself as the mesh grows. */
const fillFor = (dimension: number, cells: number): number =>
  [0, cells < 30_000 ? 2 : cells < 100_000 ? 3 : 4, 1][dimension - 1];

export interface Outcome {
  /** Of the change, that the line search took; 0 if none would do. */
  share: number;
  /** What was left to correct after that, as a share of what there was before. */
  mismatch: number;
  linearResidual: number;
  /** The root mean square change of the scaled state, before the line search. */
  change: number;
  /** About what share of the way to the steady state the pseudo-time step kept the change from going. */
  heldBack: number;
}

/**
 * Newton's method in pseudo-time (Kelley and Keyes 1998): (1 / CFL - dr/du) x = r, for the `SteadyResidual` r with its
 * choices held. GMRES applies dr/du by a difference, and the ILU factors of its first-order form precondition it.
 */
export class Newton {
  readonly residual: SteadyResidual;
  readonly vectors: Vectors;
  readonly totals: KeptTotals;
  /** r of the state, since the last `measure`. */
  readonly rates: Vector;
  private readonly space: Discretization;
  private readonly ilu: IncompleteLu;
  private readonly gmres: Gmres;
  private readonly work: Record<'change' | 'taken' | 'trial' | 'image' | 'rightSide', Vector>;

  constructor(space: Discretization) {
    const { heap } = space.shared;
    const vectors = (this.vectors = new Vectors(heap, space.jobs, space.config.row, space.comm));
    this.space = space;
    this.ilu = new IncompleteLu(heap, space.jobs, space.config);
    this.residual = new SteadyResidual(space, this.ilu);
    this.totals = new KeptTotals(space, vectors);
    this.gmres = new Gmres(vectors, DEPTH[space.config.dimension - 1]);
    this.rates = vectors.create();
    const [change, taken, trial, image, rightSide] = Array.from({ length: 5 }, () => vectors.create());
    this.work = { change, taken, trial, image, rightSide };
  }

  get kernels(): Kernels {
    return { ...this.vectors.kernels, ...this.ilu.kernels, ...this.residual.kernels, ...this.totals.kernels };
  }

  /** Follows a change of the mesh. */
  prepare(): void {
    const { space, vectors } = this;
    this.ilu.prepare(this.residual.prepare(), fillFor(space.config.dimension, space.partition.leafCount));
    vectors.size = space.cellCount;
    vectors.reserve(this.rates, ...Object.values(this.work));
  }

  rootMeanSquare(vector: Vector): number {
    return this.vectors.norm(vector) / Math.sqrt(this.space.partition.leafCount);
  }

  /** The root mean square of r. */
  measure(): number {
    this.residual.evaluate(this.space.state, this.rates);
    return this.rootMeanSquare(this.rates);
  }

  /**
   * Gives a function that solves (inertia - dr/du) x = b, about the state that was last measured. Preconditioned from the
   * left, its tolerance bounds about the error of x, which in thin cells is far larger than the residual.
   */
  linearised(
    inertia: Inertia,
    side: 'left' | 'right',
  ): (b: Vector, x: Vector, tolerance: number, cycles: number) => LinearOutcome {
    const { residual, vectors, ilu, rates, totals } = this;
    const { taken, trial, image } = this.work;
    const [copy, approximateInverse] = [
      (from: Vector, to: Vector): void => vectors.combine(to, [from], [1]),
      ilu.solve.bind(ilu),
    ];
    const [onLeft, onRight] = side === 'left' ? [approximateInverse, copy] : [copy, approximateInverse];
    residual.linearise(inertia);
    ilu.factor();
    totals.respondBy(approximateInverse);
    const matrix =
      (longest: number) =>
      (from: Vector, to: Vector): void => {
        copy(from, taken);
        const strengths = totals.keep(taken);
        const factor = Math.min(longest, PROBE / this.rootMeanSquare(taken));
        residual.move(taken, factor, trial);
        residual.evaluate(trial, image);
        residual.resist(inertia, taken, taken);
        vectors.combine(image, [image, rates, taken], [-1 / factor, 1 / factor, 1]);
        totals.addSources(image, strengths);
        onLeft(image, to);
      };
    return (b, x, tolerance, cycles) => {
      const { rightSide } = this.work;
      onLeft(b, rightSide);
      // No probe is longer than the change that it stands for, lest it cross a kink that the change does not.
      const longest = Math.max(vectors.norm(rightSide), LEAST_PROBE * Math.sqrt(this.space.partition.leafCount));
      const system = { matrix: matrix(longest), preconditioner: onRight, rightSide };
      const outcome = this.gmres.solve(system, x, tolerance, cycles);
      totals.keep(x);
      return outcome;
    };
  }

  /**
   * One iteration from the state that was last measured. Whatever comes of it, the state is admissible. With `mayLower`,
   * a cell that spoils the step nearly alone goes down the cascade.
   */
  iterate(inertia: Inertia, mayLower: boolean): Outcome {
    const { change, image } = this.work;
    const linear = this.linearised(inertia, 'right')(this.rates, change, FORCING, 1);
    const size = this.rootMeanSquare(change);
    this.residual.resist({ ...inertia, rate: 0 }, change, image);
    const heldBack = size > 0 ? this.correctionFor(image) / size : 0;
    this.totals.restore(change);
    return { ...this.lineSearch(inertia, mayLower), linearResidual: linear.residual, change: size, heldBack };
  }

  /** The size of the change that the preconditioner gives for a residual. That change is left in `taken`. */
  private correctionFor(residual: Vector): number {
    this.ilu.solve(residual, this.work.taken);
    this.totals.keep(this.work.taken);
    return this.rootMeanSquare(this.work.taken);
  }

  /**
   * Takes the largest share of the change after which less is left to correct (Deuflhard 2004). The residual itself is no
   * guide: in thin cells a slight error of the pressure outweighs all progress along the wall.
   */
  private lineSearch(inertia: Inertia, mayLower: boolean): Pick<Outcome, 'share' | 'mismatch'> {
    const { space, residual, vectors } = this;
    const { change, taken, trial, image } = this.work;
    const levels = space.cascadeLevels();
    const before = this.correctionFor(this.rates);
    if (before === 0) return { share: 1, mismatch: 0 };
    let culprit: number | undefined;
    for (const share of SHARES) {
      space.fields.cascadeLevel.values.set(levels);
      residual.shorten(change, share, taken);
      residual.move(taken, 1, trial);
      space.exchangeState(trial);
      const { stuck } = residual.lowerCells('held');
      residual.evaluate(space.state, image);
      residual.resist(inertia, taken, taken);
      vectors.combine(image, [image, taken], [1, -1]);
      const mismatch = stuck === undefined ? this.correctionFor(image) / before : Infinity;
      if (mayLower && share === 1 && !(mismatch < 1)) culprit = this.cellThatDominates(image);
      if (mismatch < 1) {
        this.lower(culprit);
        return { share, mismatch };
      }
      space.exchangeState(trial);
    }
    // The cells that even the least share lowers stay lowered.
    this.lower(culprit);
    return { share: 0, mismatch: 1 };
  }

  private lower(cell?: number): void {
    const [{ cascadeLevel }, { constantLevel, lastLevel }] = [this.space.fields, this.space.config];
    if (cell !== undefined && cascadeLevel.get(cell) < Math.min(constantLevel, lastLevel))
      cascadeLevel.set(cell, cascadeLevel.get(cell) + 1);
    this.space.halo.share([cascadeLevel], FACING);
  }

  private cellThatDominates(vector: Vector): number | undefined {
    const { cellCount, config, comm } = this.space;
    let [worst, largest, sum] = [0, 0, 0];
    for (let cell = 0; cell < cellCount; cell++) {
      let squared = 0;
      for (let entry = 0; entry < config.variables; entry++) squared += vector.at(cell, entry) ** 2;
      if (squared > largest) [worst, largest] = [cell, squared];
      sum += squared;
    }
    const [isLargest, total] = [comm.max(largest) === largest, comm.sum(sum)];
    return isLargest && largest > DOMINANT * total ? worst : undefined;
  }
}
