import { existsSync } from 'node:fs';
import { loadCase } from '../case/load.node.ts';
import { STORED_CASE } from '../case/store.ts';
import { InputError } from '../errors.ts';
import { fileStem, RUN_FILES } from '../output/run-files.ts';
import { Checkpoints } from './checkpoint/checkpoints.ts';
import { failSetUp, isBadInput } from './failures.ts';
import { Folder } from './folder.ts';
import { createSolver, type Led, roomOf } from './driver.ts';
import type { CaseSource, RunOptions, RunResult } from './options.ts';
import { OutputPlan } from './plan.ts';
import { changedFiles, readRecord, storeCase, withdrawCase } from './record.ts';
import type { RunSolver } from './run-solver.ts';
import { Session } from './session.ts';

const A_RUN = 'a run';

/** What an earlier run in this folder wrote, as far as its record can tell. */
function earlierOutputs(folder: Folder): string[] {
  try {
    return readRecord(folder.path)?.outputs ?? [];
  } catch {
    return [];
  }
}

/** The earlier results that the run would replace, if any. A run that got no further than its set-up left none. */
function clashIn(folder: Folder, plan: OutputPlan, checkpoints: Checkpoints): string | undefined {
  if (checkpoints.present) return A_RUN;
  const traces: string[] = earlierOutputs(folder).length > 0 ? [RUN_FILES.record, RUN_FILES.summary] : [];
  const replaced = traces.length > 0 ? [] : changedFiles(folder, plan.loaded).map(([name]) => name);
  return [...folder.matching(plan.all), ...replaced].find(
    (name) => !traces.includes(name) && existsSync(folder.file(name)),
  );
}

/** `force` is leave to replace results, but not a user's own case that happens to have the stored one's name. */
function refuseToOverwrite(folder: Folder, plan: OutputPlan, clash?: string, force = false): void {
  const isReplaced = changedFiles(folder, plan.loaded).some(([name]) => name === STORED_CASE);
  if (isReplaced && existsSync(folder.file(STORED_CASE)) && !existsSync(folder.file(RUN_FILES.record))) {
    throw new InputError(
      `A run in ${folder.path} would replace your ${STORED_CASE}. Give it its own folder with --out.`,
    );
  }
  if (clash && !force) throw folder.occupied(clash, clash === A_RUN ? ', go on with "shockmesh resume",' : '');
}

/** As `run`, for a set-up that began at `started` by `performance.now()`. */
export async function runFrom(started: number, source: CaseSource, options: RunOptions & Led): Promise<RunResult> {
  const { ranks } = options;
  const loading = { overrides: options.overrides, room: roomOf(options) };
  if (typeof source === 'string') ranks?.foresee({ source, ...loading });
  const loaded = await loadCase(source, loading);
  const plan = new OutputPlan(loaded);
  const folder = Folder.open(fileStem(loaded.name), options);
  const checkpoints = new Checkpoints(folder.path, ranks);
  let solver: RunSolver | undefined;
  let session: Session | undefined;
  /** What stands in the folder that a failed set-up must not spoil. */
  let clash: string | undefined;
  try {
    // An empty folder can be resumed from now on. Any other is left alone until the case has proved sound.
    if (folder.wasEmpty) storeCase(folder, loaded, plan.all);
    else {
      clash = clashIn(folder, plan, checkpoints);
      refuseToOverwrite(folder, plan, clash, options.force);
    }
    solver = await createSolver(loaded, options);
    plan.check(solver);
    if (!folder.wasEmpty) {
      clash = undefined;
      checkpoints.keep([]);
      folder.remove([...earlierOutputs(folder), ...plan.all].filter((name) => name !== RUN_FILES.record));
      storeCase(folder, loaded, plan.all);
    }
    if (loaded.notStorable)
      options.onNotice?.(`${loaded.notStorable} As it is, resuming needs the case again (--case).`);
    session = new Session({ folder, checkpoints, plan, solver, ranks, started });
    return await session.run(options);
  } catch (error) {
    if (session || clash) throw error;
    if (!isBadInput(error)) throw failSetUp(folder, error, () => storeCase(folder, loaded, plan.all));
    if (folder.wasEmpty) withdrawCase(folder, loaded);
    throw error;
  } finally {
    folder.release();
    await solver?.close();
  }
}

/** Runs a case into a folder. Rejects with an `InputError` for a bad case, and a `RunError` if the run cannot go on. */
export function run(source: CaseSource, options: RunOptions = {}): Promise<RunResult> {
  return runFrom(performance.now(), source, options);
}
