import { existsSync } from 'node:fs';
import { loadCase, loadStoredCase } from '../case/load.node.ts';
import type { LoadedCase } from '../case/loaded.ts';
import { STORED_CASE } from '../case/store.ts';
import { InputError } from '../errors.ts';
import { BACKENDS } from '../kernel/target-names.ts';
import { RUN_FILES } from '../output/run-files.ts';
import type { Solver } from '../solver/solver.ts';
import type { Checkpoint } from './checkpoint-format.ts';
import { Checkpoints } from './checkpoints.ts';
import { fingerprintOf } from './fingerprint.ts';
import { Folder } from './folder.ts';
import { createSolver } from './march.ts';
import type { ResumeOptions, RunResult } from './options.ts';
import { OutputPlan } from './plan.ts';
import { readRecord, storeCase } from './record.ts';
import { Session } from './session.ts';

function checkChanges(folder: string, loaded: LoadedCase, checkpoint: Checkpoint): void {
  if (fingerprintOf(loaded) !== checkpoint.fingerprint) {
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
}

/** Takes the backend that the run began with, since only that gives the same bits, unless this machine lacks it. */
async function restoreSolver(loaded: LoadedCase, options: ResumeOptions, checkpoint?: Checkpoint): Promise<Solver> {
  const backend = options.backend ?? BACKENDS.find((name) => name === checkpoint?.backend);
  try {
    return await createSolver(loaded, { ...options, backend }, checkpoint?.state);
  } catch (error) {
    if (options.backend || backend !== 'native') throw error;
    const solver = await createSolver(loaded, { ...options, backend: 'wasm' }, checkpoint?.state);
    options.onNotice?.('The native backend does not work here. Going on with wasm, which agrees with it to round-off.');
    return solver;
  }
}

/** As `resume`, for a set-up that began at `started` by `performance.now()`. */
export async function resumeFrom(started: number, path: string, options: ResumeOptions): Promise<RunResult> {
  const record = readRecord(path);
  if (!record) {
    const why = existsSync(path) ? `it has no ${RUN_FILES.record}` : 'it does not exist';
    throw new InputError(`${path} is not a run folder: ${why}. Give the folder that "shockmesh run" wrote.`);
  }
  const folder = new Folder(path);
  let solver: Solver | undefined;
  try {
    const checkpoints = new Checkpoints(path);
    const checkpoint = checkpoints.latest((line) => options.onNotice?.(line));
    // A run killed during its set-up has neither a checkpoint nor results, and just starts again.
    if (!checkpoint && existsSync(folder.file(RUN_FILES.history))) {
      throw new InputError(
        `${path} has no checkpoint that is whole. Start again with: shockmesh run ${folder.file(STORED_CASE)}`,
      );
    }
    const { overrides } = options;
    const given = await (options.case ? loadCase(options.case, { overrides }) : loadStoredCase(path, { overrides }));
    const loaded = { ...given, name: record.name };
    if (checkpoint) checkChanges(path, loaded, checkpoint);
    const plan = new OutputPlan(loaded);
    solver = await restoreSolver(loaded, options, checkpoint);
    plan.check(solver);
    storeCase(folder, loaded, [...record.outputs, ...plan.all]);
    const outdated = record.outputs.filter((name) => name.includes('#') || plan.closing.includes(name));
    folder.remove(outdated, checkpoint?.ledger.frames.length);
    return await new Session({ folder, checkpoints, plan, solver, ledger: checkpoint?.ledger, started }).run(options);
  } finally {
    folder.release();
    await solver?.close();
  }
}

/** Goes on from a run folder's latest whole checkpoint. `overrides` can move the end: `{ 'time.end': 2 }`. */
export function resume(folder: string, options: ResumeOptions = {}): Promise<RunResult> {
  return resumeFrom(performance.now(), folder, options);
}
