import { RunError } from '../errors.ts';
import type { Target } from '../kernel/target-names.ts';
import { REDUCED } from '../scheme/fit/operator.ts';
import { type CellStencils, stencilsInForest } from '../scheme/inspect.ts';
import { CELL_INTS, OPERATOR } from '../scheme/workspace.ts';
import { assemble, type Assembly, type SolverOptions } from './assemble.ts';
import { type ResolvedProblem, withDefaults } from './defaults.ts';
import { idleRules } from './idle-rules.ts';
import { March } from './march.ts';
import { Probes } from './probes.ts';
import type { Problem } from './problem.ts';
import type { BoundarySample, Frame, Norms, SavedState, Statistics, StepReport, Totals } from './results.ts';
import { saveState } from './saving.ts';
import { Snapshot } from './snapshot.ts';
import { boundaryFault } from './state-faults.ts';

export type { SolverOptions };

/** A problem being solved. Reading it never changes the bits of the run. */
export class Solver {
  readonly backend: Target;
  readonly threads: number;
  private readonly problem: ResolvedProblem;
  private readonly parts: Assembly;
  private readonly march: March;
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
    const resolved = withDefaults(problem);
    const solver = new Solver(resolved, await assemble(resolved, options));
    try {
      solver.parts.engine.rebuild();
      if (options.saved) solver.march.ledger.restore(options.saved.numbers);
      else solver.startMarch(options);
    } catch (error) {
      await solver.close();
      throw error;
    }
    const { ledger } = solver.march;
    if (!options.saved) ledger.adaptSeconds = 0;
    ledger.setupSeconds += (performance.now() - started) / 1000;
    return solver;
  }

  private constructor(problem: ResolvedProblem, parts: Assembly) {
    this.problem = problem;
    this.parts = parts;
    this.backend = parts.backend;
    this.threads = parts.threads;
    this.march = new March(problem, parts);
    this.probes = new Probes(parts);
    this.snapshot = new Snapshot(parts, this.probes);
  }

  get time(): number {
    return this.march.ledger.time;
  }

  get steps(): number {
    return this.march.ledger.steps;
  }

  get cellCount(): number {
    return this.parts.engine.workspace.cellCount;
  }

  /** Of the memory that the threads share. */
  get bytesInUse(): number {
    return this.parts.engine.workspace.heap.bytesInUse;
  }

  /** One step, which lands on `until` if it reaches it. If it throws, the last good state stays. */
  step(until = Infinity): StepReport {
    try {
      return this.march.step(until);
    } catch (error) {
      throw this.placed(this.diagnosed(error));
    }
  }

  /** The error with its place in the case, if it has one. */
  placed(error: unknown): unknown {
    return this.problem.placed?.(error) ?? error;
  }

  frame(): Frame {
    this.march.ledger.demandWhole();
    return this.snapshot.frame(this.time, this.steps);
  }

  /** The primitive variables that the reconstruction gives at a point; nothing outside the mesh. */
  sample(x: number, y = 0): number[] | undefined {
    this.march.ledger.demandWhole();
    return this.probes.sample(x, y);
  }

  forces(boundary: string): [number, number] {
    return this.probes.forces(boundary, this.time);
  }

  alongBoundary(boundary: string): BoundarySample[] {
    return this.probes.alongBoundary(boundary);
  }

  /** In a steady run the cells keep no common time, and `boundary` is whatever changed the totals. */
  totals(): Totals {
    this.march.ledger.demandWhole();
    const { initial, boundary, sources } = this.march.ledger;
    const final = this.parts.engine.sum('integrateRows', 'state', this.cellCount);
    const inflow = this.problem.time.steady ? final.map((total, entry) => total - initial[entry]) : [...boundary];
    return { initial: [...initial], final, boundary: inflow, sources: [...sources] };
  }

  range(): Record<string, [number, number]> {
    const extremes = (values: Float64Array): [number, number] => [
      values.reduce((a, b) => Math.min(a, b)),
      values.reduce((a, b) => Math.max(a, b)),
    ];
    return Object.fromEntries(
      Object.entries(this.snapshot.primitives()).map(([name, values]) => [name, extremes(values)]),
    );
  }

  errors(): Record<string, Norms> | undefined {
    return this.snapshot.errors(this.time, this.steps);
  }

  cellsPerLevel(): number[] {
    return this.parts.editor.forest.leavesPerLevel;
  }

  stencilsOf(cell: number): CellStencils {
    const { forest } = this.parts.editor;
    return stencilsInForest(
      forest,
      forest.views.leaves[cell],
      this.problem.scheme,
      (node) => forest.views.leafOf[node],
    );
  }

  statistics(): Statistics {
    const { ledger } = this.march;
    const { heap, views } = this.parts.engine.workspace;
    const ints = new Int32Array(heap.buffer);
    let reducedCells = 0;
    for (let cell = 0; cell < this.cellCount; cell++)
      reducedCells += ints[(views.cells[CELL_INTS * cell + OPERATOR] >>> 2) + REDUCED];
    return {
      time: ledger.time,
      steps: ledger.steps,
      stages: ledger.stages,
      cells: { final: this.cellCount, mean: ledger.steps > 0 ? ledger.cellSteps / ledger.steps : this.cellCount },
      troubled: ledger.troubledStages / Math.max(1, ledger.stages),
      reducedCells,
      retries: ledger.retries,
      ...(this.problem.time.steady && { residual: ledger.residual }),
      seconds: { setup: ledger.setupSeconds, solve: ledger.solveSeconds, adapt: ledger.adaptSeconds },
      nsPerCellStage: (1e9 * ledger.solveSeconds) / Math.max(1, ledger.cellStages),
    };
  }

  save(): SavedState {
    const { engine, editor, scales } = this.parts;
    return saveState(engine, editor, scales, this.march.ledger.toNumbers());
  }

  /** Has a worker leave the steps to the others and carry out an order, if one is free to. */
  delegate(order: unknown): Promise<unknown> | undefined {
    return this.parts.crew.delegate(order);
  }

  /** Ends the worker threads. */
  close(): Promise<void> {
    return this.parts.crew.stop();
  }

  /** The boundaries are tried on the roots, and again on the faces that the start has refined. */
  private startMarch({ notice }: SolverOptions): void {
    const demandSoundBoundaries = (): void => {
      const fault = boundaryFault(this.problem, this.parts.engine, 0);
      if (fault) throw fault;
    };
    demandSoundBoundaries();
    try {
      this.march.start();
    } catch (error) {
      throw this.diagnosed(error);
    }
    demandSoundBoundaries();
    if (notice) for (const line of idleRules(this.problem, this.parts.engine)) notice(line);
  }

  /** A kernel cannot tell why a step failed. If a boundary's data are bad now or within the step, that is why. */
  private diagnosed(error: unknown): unknown {
    const { problem, parts, march } = this;
    if (!(error instanceof RunError)) return error;
    try {
      march.ledger.demandWhole();
    } catch {
      return error;
    }
    const { time, lastStep } = march.ledger;
    const ahead = problem.time.steady ? 0 : (problem.time.dt ?? lastStep);
    return boundaryFault(problem, parts.engine, time) ?? boundaryFault(problem, parts.engine, time + ahead) ?? error;
  }
}
