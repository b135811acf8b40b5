import { InputError, RunError } from '../errors.ts';
import type { Target } from '../compiler/target-names.ts';
import type { Comm } from '../runtime/comm/comm.ts';
import { exactSums } from '../runtime/comm/exact-sums.ts';
import { type CellStencils, stencilsInForest } from '../space/stencils/inspect.ts';
import { assemble, type Assembly, type SolverOptions } from './assemble.ts';
import { PiecewiseSolution } from './carry/piecewise-solution.ts';
import { type ResolvedProblem, withDefaults } from './defaults.ts';
import { idleRules } from './idle-rules.ts';
import { slantedOutflows } from './slanted-outflows.ts';
import { SteadyLoop } from './steady-loop.ts';
import { TimeLoop } from './step.ts';
import { Probes } from './probes.ts';
import type { Problem } from './problem.ts';
import type {
  AnyFrame,
  BoundaryFlux,
  BoundarySample,
  Force,
  Norms,
  SavedState,
  Statistics,
  StepReport,
  Totals,
  Traffic,
} from './results.ts';
import { saveState } from './saving.ts';
import { Snapshot } from './snapshot.ts';
import { boundaryFault } from './state-faults.ts';

export type { SolverOptions };

/**
 * A problem being solved. Reading it never changes the bits of the run. With several ranks its numbers are those of the
 * whole mesh, but frames, the samples of a boundary and a saved state hold this rank's part.
 */
export class Solver {
  readonly backend: Target;
  readonly threads: number;
  readonly comm: Comm;
  private readonly problem: ResolvedProblem;
  private readonly parts: Assembly;
  private readonly loop: TimeLoop;
  private readonly probes: Probes;
  private readonly snapshot: Snapshot;

  static async create(problem: Problem, options: SolverOptions = {}): Promise<Solver> {
    try {
      return await Solver.start(problem, options);
    } catch (error) {
      throw problem.placed?.(error) ?? error;
    }
  }

  private static async start(problem: Problem, options: SolverOptions): Promise<Solver> {
    const started = performance.now();
    const resolved = withDefaults({ ...problem, mesh: options.saved?.mesh ?? problem.mesh });
    const solver = new Solver(resolved, await assemble(resolved, options));
    try {
      const { space, refinement } = solver.parts;
      space.rebuild();
      if (!refinement && !space.comm.link) space.shared.stencils.dropRecords();
      if (options.saved) solver.loop.restore(options.saved);
      else solver.startLoop(options);
    } catch (error) {
      await solver.close();
      throw error;
    }
    const { budget } = solver.loop;
    if (!options.saved) budget.adaptSeconds = 0;
    budget.setupSeconds += (performance.now() - started) / 1000;
    return solver;
  }

  private constructor(problem: ResolvedProblem, parts: Assembly) {
    this.problem = problem;
    this.parts = parts;
    this.backend = parts.backend;
    this.threads = parts.threads;
    this.comm = parts.space.comm;
    this.loop = new (parts.newton ? SteadyLoop : TimeLoop)(problem, parts);
    this.probes = new Probes(parts);
    this.snapshot = new Snapshot(parts, this.probes);
  }

  get time(): number {
    return this.loop.budget.time;
  }

  get steps(): number {
    return this.loop.budget.steps;
  }

  get cellCount(): number {
    return this.parts.space.partition.leafCount;
  }

  /** Whether a steady run may end, once its residual is small. */
  get isSettled(): boolean {
    return this.loop.isSettled;
  }

  /** Of the memory that the threads share. */
  get bytesInUse(): number {
    return this.parts.space.shared.heap.bytesInUse;
  }

  /** What this rank has sent so far: in all, and in the exchanges with its neighbours. */
  get traffic(): Traffic {
    const { comm, halo } = this.parts.space;
    return { all: { messages: 0, bytes: 0, ...comm.link?.sent }, halo: { ...halo.traffic } };
  }

  /** One step, which lands on `until` if it reaches it. If it throws, the last good state stays. */
  step(until = Infinity): StepReport {
    try {
      return this.loop.step(until);
    } catch (error) {
      const fault = this.diagnosed(error);
      // The ranks may have stopped at different places.
      if (this.comm.link) this.loop.budget.tear(error);
      throw fault === error ? this.placed(error) : this.comm.diagnosis(this.placed(fault));
    }
  }

  /** Throws if a step has stopped halfway. */
  demandWhole(): void {
    this.loop.budget.demandWhole();
  }

  /** For when a reading has failed on some rank, so that the ranks may differ in what they have ready. */
  forgetReadings(): void {
    this.parts.space.outdatePolynomials();
  }

  /** The error with its place in the case, if it has one. */
  placed(error: unknown): unknown {
    return this.problem.placed?.(error) ?? error;
  }

  frame(): AnyFrame {
    this.loop.budget.demandWhole();
    return this.snapshot.frame(this.time, this.steps);
  }

  /** The primitive variables that the reconstruction gives at a point; nothing outside the mesh. */
  sample(x: number, y = 0, z = 0): number[] | undefined {
    this.loop.budget.demandWhole();
    return this.probes.sample([x, y, z]);
  }

  /** The same by name. */
  probe(x: number, y?: number, z?: number): Record<string, number> | undefined {
    if (z === undefined && this.problem.mesh.dimension === 3)
      throw new InputError('A point of a 3D mesh has x, y and z. Give all three.');
    const values = this.sample(x, y, z);
    return values && Object.fromEntries(this.problem.equations.primitives.map((name, k) => [name, values[k]]));
  }

  forces(boundary: string): Force {
    return this.probes.forces(boundary, this.time);
  }

  alongBoundary(boundary: string): BoundarySample[] {
    return this.probes.alongBoundary(boundary);
  }

  fluxesThrough(boundary: string): BoundaryFlux[] {
    return this.probes.fluxesThrough(boundary, this.time);
  }

  totals(): Totals {
    const { budget } = this.loop;
    budget.demandWhole();
    const { steady } = this.problem.time;
    const final = this.parts.space.totals();
    const inflows = steady ? [budget.boundaryRate, budget.sourceRate] : [budget.boundary, budget.sources];
    const [boundary, sources] = inflows.map((values) => final.map((_, entry) => values[entry] ?? NaN));
    return { initial: [...budget.initial], final, boundary, sources };
  }

  range(): Record<string, [number, number]> {
    const extremes = (values: Float64Array): [number, number] => [
      -this.comm.max(-values.reduce((a, b) => Math.min(a, b), Infinity)),
      this.comm.max(values.reduce((a, b) => Math.max(a, b), -Infinity)),
    ];
    return Object.fromEntries(
      Object.entries(this.snapshot.primitives()).map(([name, values]) => [name, extremes(values)]),
    );
  }

  /** The domain's length, area or volume. */
  size(): number {
    return exactSums(this.comm, [this.snapshot.sizes()])[0];
  }

  errors(): Record<string, Norms> | undefined {
    return this.snapshot.errors(this.time, this.steps);
  }

  divergence(): Norms | undefined {
    return this.snapshot.divergence(this.time);
  }

  /** The reconstruction, for another run to start from. The solver must take no more steps. */
  piecewise(): PiecewiseSolution {
    return new PiecewiseSolution(this.parts.space, this.probes);
  }

  cellsPerLevel(): number[] {
    return [...this.parts.space.partition.leavesPerLevel];
  }

  stencilsOf(cell: number): CellStencils {
    const { geometry, forest } = this.parts.space.shared.editor;
    return stencilsInForest(geometry, forest.leaves.get(cell), this.problem.scheme, (node) => forest.leafOf.get(node));
  }

  statistics(): Statistics {
    const { budget } = this.loop;
    const { space, balancer } = this.parts;
    const { stencils, connectivity } = space.shared;
    let reducedCells = 0;
    for (let cell = 0; cell < space.cellCount; cell++)
      reducedCells += stencils.headerOf(connectivity.cells.operator.get(cell), 'isReduced');
    return {
      time: budget.time,
      steps: budget.steps,
      stages: budget.stages,
      cells: { final: this.cellCount, mean: budget.steps > 0 ? budget.cellSteps / budget.steps : this.cellCount },
      troubled: budget.troubledStages / Math.max(1, budget.stages),
      reducedCells: this.comm.sum(reducedCells),
      retries: budget.retries,
      ...(this.problem.time.steady && { residual: budget.residual }),
      ...(this.loop.frozen && { frozen: this.loop.frozen }),
      seconds: { setup: budget.setupSeconds, solve: budget.solveSeconds, adapt: budget.adaptSeconds },
      nsPerCellStage: (1e9 * budget.solveSeconds) / Math.max(1, budget.cellStages),
      ranks: this.comm.size,
      ...(balancer && { imbalance: balancer.imbalance }),
    };
  }

  save(): SavedState {
    const { space, scales } = this.parts;
    return saveState(space, this.problem.mesh, scales, this.loop.toNumbers());
  }

  /** Has a worker leave the steps to the others and carry out an order, if one is free to. */
  delegate(order: unknown): Promise<unknown> | undefined {
    return this.parts.workers.delegate(order);
  }

  /** Ends the worker threads. */
  close(): Promise<void> {
    return this.parts.workers.stop();
  }

  /** The boundaries are tried on the roots, and again on the faces that the start has refined. */
  private startLoop({ notice }: SolverOptions): void {
    const demandSoundBoundaries = (): void => {
      const fault = boundaryFault(this.problem, this.parts.space, 0);
      if (fault) throw fault;
    };
    demandSoundBoundaries();
    try {
      this.loop.start();
    } catch (error) {
      throw this.diagnosed(error);
    }
    demandSoundBoundaries();
    if (!notice && !this.comm.link) return;
    for (const check of [idleRules, slantedOutflows])
      for (const line of check(this.problem, this.parts.space)) notice?.(line);
  }

  /** A kernel cannot tell why a step failed. If a boundary's data are bad now or within the step, that is why. */
  private diagnosed(error: unknown): unknown {
    const { problem, parts, loop } = this;
    if (!(error instanceof RunError)) return error;
    try {
      loop.budget.demandWhole();
    } catch {
      return error;
    }
    const { time, lastStep } = loop.budget;
    const ahead = problem.time.steady ? 0 : Math.min(problem.time.dt ?? lastStep, problem.time.maxDt ?? Infinity);
    return boundaryFault(problem, parts.space, time) ?? boundaryFault(problem, parts.space, time + ahead) ?? error;
  }
}
