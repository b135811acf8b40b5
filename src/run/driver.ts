import { setImmediate } from 'node:timers/promises';
import type { CaseOrigin, LoadedCase } from '../case/loaded.ts';
import { usableMemory } from '../runtime/resources.node.ts';
import { type Room, roomFor } from '../solver/limits.ts';
import { type OnStep, stepAndTell } from '../solver/on-step.ts';
import type { SavedState, StepReport } from '../solver/results.ts';
import type { Schedule, Status } from '../solver/schedule.ts';
import type { Solver, SolverOptions } from '../solver/solver.ts';
import type { Checkpoint } from './checkpoint/format.ts';
import type { ControlOptions, SimulationOptions } from './options.ts';
import { type RunSolver, runSolverOf } from './run-solver.ts';

/** How long steps may keep signals and timers waiting. */
const BURST_MS = 50;
/** The pace is taken over at least this long, and at most twice as long. */
const PACE_WINDOW_MS = 5000;

export type SolverSettings = Pick<SimulationOptions, 'threads' | 'backend' | 'onNotice'>;

/** A state to go on from, and the checkpoint that it is in, if any. */
export interface Start {
  state: SavedState;
  file?: string;
}

/** The other ranks, as the one that leads them has them. */
export interface Ranks {
  readonly size: number;
  /** What the rank with the least may use. */
  readonly memory: number;
  /** Has them load a case while this rank does. */
  foresee(origin: CaseOrigin): void;
  createSolver(loaded: LoadedCase, settings: SolverSettings, start?: Start): Promise<RunSolver>;
  writeCheckpoint(path: string, checkpoint: Checkpoint): void;
}

/** What the command adds to a run's options under an MPI launcher. */
export interface Led {
  ranks?: Ranks;
}

export const roomOf = ({ backend, ranks }: SolverSettings & Led): Room =>
  roomFor(backend, ranks?.memory ?? usableMemory(), ranks?.size);

export async function startSolver(
  loaded: LoadedCase,
  { threads, backend, onNotice: notice, comm, platform }: SolverSettings & Pick<SolverOptions, 'comm' | 'platform'>,
  saved?: SavedState,
): Promise<Solver> {
  const [{ Solver }, { nodePlatform }] = await Promise.all([
    import('../solver/solver.ts'),
    import('./platform.node.ts'),
  ]);
  for (const warning of loaded.warnings) notice?.(warning);
  return Solver.create(loaded.problem, {
    threads,
    backend,
    notice,
    saved,
    comm,
    openRun: async (run) => (await import('./earlier-run.ts')).openEarlierRun(run),
    platform: platform ?? nodePlatform,
  });
}

export async function createSolver(
  loaded: LoadedCase,
  { threads, backend, onNotice, ranks }: SolverSettings & Led,
  start?: Start,
): Promise<RunSolver> {
  const settings = { threads, backend, onNotice };
  return ranks?.createSolver(loaded, settings, start) ?? runSolverOf(await startSolver(loaded, settings, start?.state));
}

export interface MarchHooks {
  /** Sees the state at the start, without a report, and after each step. */
  visit?: (report?: StepReport) => void;
  /** Called between bursts of steps. */
  pause?: () => void;
  /** The case's own. Steps that are taken again are not told to it. */
  onStep?: OnStep;
}

/** Steps until the schedule or the signal ends the run. */
export async function march(
  solver: RunSolver,
  schedule: Schedule,
  { signal, onProgress, onStep }: ControlOptions,
  { visit, pause, onStep: ofCase }: MarchHooks = {},
): Promise<Status> {
  visit?.();
  let earlier = { at: performance.now(), done: schedule.progress };
  let later = earlier;
  let report: StepReport | undefined;
  while (!schedule.status) {
    const now = { at: performance.now(), done: schedule.progress };
    if (now.at - later.at > PACE_WINDOW_MS) [earlier, later] = [later, now];
    const pace = (1000 * (now.done - earlier.done)) / (now.at - earlier.at);
    const secondsLeft = pace > 0 ? (1 - now.done) / pace : undefined;
    const { time, steps, cellCount: cells } = solver;
    onProgress?.({ time, steps, cells, residual: report?.residual, done: now.done, secondsLeft });
    pause?.();
    await setImmediate();
    if (signal?.aborted || solver.isAskedToStop()) return 'interrupted';
    do {
      report = stepAndTell(solver, schedule, [ofCase, onStep]);
      visit?.(report);
    } while (!schedule.status && performance.now() - now.at < BURST_MS);
  }
  schedule.checkResults();
  return schedule.status;
}
