import { existsSync } from 'node:fs';
import { loadCase, loadStoredCase } from '../case/load.node.ts';
import type { LoadedCase, Overrides } from '../case/loaded.ts';
import { STORED_CASE } from '../case/store.ts';
import { InputError } from '../errors.ts';
import { type Backend, BACKENDS } from '../compiler/target-names.ts';
import { RUN_FILES } from '../output/run-files.ts';
import type { SteadyMethod } from '../solver/problem.ts';
import type { StoredCheckpoint } from './checkpoint/format.ts';
import { Checkpoints } from './checkpoint/checkpoints.ts';
import { failSetUp, isBadInput } from './failures.ts';
import { haveSameCurves, type Match, matchCase } from './checkpoint/match.ts';
import { Folder } from './folder.ts';
import { createSolver, type Led, roomOf } from './driver.ts';
import type { ResumeOptions, RunResult } from './options.ts';
import { OutputPlan } from './plan.ts';
import { recoverRecord, restoreCase, storeCase } from './record.ts';
import { repairFolder } from './repair.ts';
import type { RunSolver } from './run-solver.ts';
import { Session } from './session.ts';

function matched(folder: string, loaded: LoadedCase, checkpoint: StoredCheckpoint): Match {
  const match = matchCase(checkpoint, loaded);
  if (!match) {
    throw new InputError(
      `The mesh, the initial data with the definitions that they use, or the equations' variables, gamma, fluids, bed or ` +
        `symmetry differ from those that ${folder} began with. Start a new run for that.`,
    );
  }
  if (loaded.stop.end < checkpoint.time) {
    throw new InputError(
      `time.end: ${folder} is at t = ${checkpoint.time}, past ${loaded.stop.end}. Give a later end.`,
    );
  }
  return match;
}

/** Only the backend that the run began with gives the same bits. */
function backendOf(checkpoint?: StoredCheckpoint): Backend | undefined {
  return BACKENDS.find((name) => name === checkpoint?.backend);
}

const steadyMethodOf = (checkpoint: StoredCheckpoint): SteadyMethod =>
  'state' in checkpoint && checkpoint.state.fields.lagged ? 'implicit' : 'explicit';

/** Keeps the run's backend, unless this machine lacks it. */
async function restoreSolver(
  loaded: LoadedCase,
  options: ResumeOptions & Led,
  checkpoint?: StoredCheckpoint,
  match?: Match,
): Promise<RunSolver> {
  const backend = options.backend ?? backendOf(checkpoint);
  const start = match && { state: match.state, file: checkpoint!.file };
  try {
    return await createSolver(loaded, { ...options, backend }, start);
  } catch (error) {
    if (options.backend || backend !== 'native') throw error;
    const solver = await createSolver(loaded, { ...options, backend: 'wasm' }, start);
    options.onNotice?.('The native backend does not work here. Going on with wasm, which agrees with it to round-off.');
    return solver;
  }
}

/** As `resume`, for a set-up that began at `started` by `performance.now()`. */
export async function resumeFrom(started: number, path: string, options: ResumeOptions & Led): Promise<RunResult> {
  const [{ ranks }, room] = [options, roomOf(options)];
  const notice = (line: string): void => options.onNotice?.(line);
  const record = recoverRecord(path, notice);
  const folder = new Folder(path);
  let solver: RunSolver | undefined;
  let session: Session | undefined;
  try {
    const checkpoints = new Checkpoints(path, ranks);
    const checkpoint = checkpoints.latest(notice);
    const steadyMethod = checkpoint && steadyMethodOf(checkpoint);
    const load = async (overrides?: Overrides): Promise<LoadedCase> => ({
      ...(await (options.case
        ? loadCase(options.case, { overrides, steadyMethod, room })
        : loadStoredCase(path, { overrides, room }))),
      name: record.name,
    });
    // A run that never saved a step just starts again.
    const hasProgress = checkpoints.present ? checkpoints.isUnderWay : existsSync(folder.file(RUN_FILES.history));
    if (!checkpoint && hasProgress) {
      throw new InputError(
        `${path} has no checkpoint that is whole. Start again with: shockmesh run ${folder.file(STORED_CASE)}`,
      );
    }
    restoreCase(folder, record, notice);
    if (!options.case) ranks?.foresee({ folder: path, overrides: options.overrides, room });
    const given = await load(options.overrides);
    const match = checkpoint && matched(path, given, checkpoint);
    const loaded = match?.loaded ?? given;
    if (match?.wasRemeshed)
      notice('The generator gives a slightly different mesh here. Going on with the one that the run began with.');
    else if (!haveSameCurves(loaded.problem.mesh, given.problem.mesh))
      notice('The case now gives its walls other curves. Going on with the walls that the run began with.');
    if (checkpoint) {
      const asRun = { ...options, backend: backendOf(checkpoint) };
      await repairFolder({ folder, checkpoints, checkpoint, loadAsRun: load }, asRun);
    }
    const plan = new OutputPlan(loaded);
    solver = await restoreSolver(loaded, options, checkpoint, match);
    plan.check(solver);
    const outputs = [...record.outputs, ...plan.all];
    storeCase(folder, loaded, outputs);
    const outdated = outputs.filter((name) => name.includes('#') || plan.closing.includes(name));
    folder.remove(outdated, checkpoint?.inventory.frames.length);
    folder.removePartial([...outputs, STORED_CASE]);
    session = new Session({ folder, checkpoints, plan, solver, ranks, inventory: checkpoint?.inventory, started });
    return await session.run(options);
  } catch (error) {
    // The summary of an earlier run still tells the truth about the folder.
    const isUntold = !session && !isBadInput(error) && !existsSync(folder.file(RUN_FILES.summary));
    throw isUntold ? failSetUp(folder, error) : error;
  } finally {
    folder.release();
    await solver?.close();
  }
}

/** Goes on from a run folder's latest whole checkpoint. `overrides` can move the end: `{ 'time.end': 2 }`. */
export function resume(folder: string, options: ResumeOptions = {}): Promise<RunResult> {
  return resumeFrom(performance.now(), folder, options);
}
