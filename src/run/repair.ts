/** Rebuilds damaged results by taking their steps again. Only what comes out as it was is written. */
import type { LoadedCase } from '../case/loaded.ts';
import { RunError } from '../errors.ts';
import type { StepReport } from '../solver/results.ts';
import { Schedule } from '../solver/schedule.ts';
import type { Checkpoints } from './checkpoint/checkpoints.ts';
import type { StoredCheckpoint } from './checkpoint/format.ts';
import { matchCase } from './checkpoint/match.ts';
import { isRowDue, tableLayouts, takeFrame } from './contents.ts';
import { describeLosses, findLosses, type Loss } from './damage.ts';
import { createSolver, type Led, march } from './driver.ts';
import { WriteError } from './files.ts';
import { type Folder, LostFolder } from './folder.ts';
import { stampOf } from './inventory.ts';
import type { ControlOptions } from './options.ts';
import { OutputPlan } from './plan.ts';
import { renderFrame } from './render.ts';
import { Table } from './table.ts';

/** What lies before the earlier checkpoint is rebuilt if the steps from the start took no longer than this. */
const RESTART_SECONDS = 120;

export interface RepairParts {
  folder: Folder;
  checkpoints: Checkpoints;
  checkpoint: StoredCheckpoint;
  /** Loads the case as it last ran, without the changes that it is resumed with. */
  loadAsRun: () => Promise<LoadedCase>;
}

/** Steps from `start`, or from the initial data, and takes each loss that it has made good out of `losses`. */
async function replay(
  { folder, checkpoint, loadAsRun }: RepairParts,
  start: StoredCheckpoint | undefined,
  losses: Set<Loss>,
  { threads, backend, signal, ranks }: ControlOptions & Led,
): Promise<void> {
  const match = matchCase(start ?? checkpoint, await loadAsRun());
  if (!match) throw new RunError('The case has changed.');
  const { loaded } = match;
  const plan = new OutputPlan(loaded);
  const painter = loaded.output.formats.includes('png') ? await import('./painter.ts') : undefined;
  const named = new Map(Array.from(losses, (loss) => [loss.name, loss]));
  const frameAt = new Map(checkpoint.inventory.frames.map(({ step }, index) => [step, index]));
  const lastSteps = new Set(Array.from(losses, ({ to }) => to));
  const tables = tableLayouts(loaded).flatMap(({ name, columns, row }) => {
    const loss = named.get(name);
    return loss ? [{ loss, row, table: new Table(folder, name, columns, loss.to) }] : [];
  });
  const solver = await createSolver(
    loaded,
    { threads, backend, ranks },
    start && { state: match.state, file: start.file },
  );

  const visit = (report?: StepReport): void => {
    const { steps } = solver;
    const index = frameAt.get(steps);
    for (const { loss, row, table } of tables) {
      const isDue = index !== undefined || steps === loss.to || isRowDue(loaded, steps);
      if (isDue && steps >= loss.from && steps <= loss.to) table.add(row(solver, report));
      if (steps !== loss.to || table.lastRow !== loss.was) continue;
      table.flush();
      losses.delete(loss);
    }
    if (index === undefined || !lastSteps.has(steps)) return;
    const { order, files } = takeFrame(plan, solver, index);
    for (const [name, content] of files(order && renderFrame(order, painter))) {
      const loss = named.get(name);
      if (!loss || String(stampOf(content)) !== String(loss.was)) continue;
      folder.write(name, content);
      losses.delete(loss);
    }
  };
  try {
    const maxSteps = [...lastSteps].reduce((a, b) => Math.max(a, b));
    await march(solver, new Schedule(solver, { ...loaded.stop, maxSteps }, loaded.output.every), { signal }, { visit });
  } finally {
    await solver.close();
  }
}

/** Rebuilds what it can of the files that the checkpoint relies on, and strikes the others from its inventory. */
export async function repairFolder(parts: RepairParts, options: ControlOptions & Led): Promise<void> {
  const { folder, checkpoints, checkpoint } = parts;
  const { inventory } = checkpoint;
  const earlierStep = checkpoints.earlierStep ?? 0;
  const losses = findLosses(folder, inventory, earlierStep);
  if (losses.length === 0) return;
  options.onNotice?.(`In ${folder.path}, these are missing or damaged: ${describeLosses(losses)}.`);

  const earlier = checkpoints.earlier();
  const isRecent = ({ from }: Loss): boolean => earlier !== undefined && (from > earlier.step || earlier.step === 0);
  const isCheap = ({ to }: Loss): boolean => to * (inventory.solverSeconds ?? 0) <= RESTART_SECONDS * checkpoint.step;
  const gone = losses.filter((loss) => !isRecent(loss) && !isCheap(loss));
  for (const [start, share] of [
    [earlier, losses.filter(isRecent)],
    [undefined, losses.filter((loss) => !isRecent(loss) && isCheap(loss))],
  ] as const) {
    const left = new Set(share);
    try {
      if (left.size > 0) await replay(parts, start, left, options);
    } catch (error) {
      if (error instanceof WriteError || error instanceof LostFolder) throw error;
      options.onNotice?.(`Their steps cannot be taken again: ${(error as Error).message}`);
    }
    if (options.signal?.aborted) throw new RunError(`Interrupted while mending ${folder.path}. Resume it again.`);
    for (const loss of left) gone.push(loss);
  }

  if (gone.length === 0) return options.onNotice?.('They have been rebuilt, bit for bit.');
  const names = new Set(gone.map(({ name }) => name));
  for (const frame of inventory.frames) {
    frame.files &&= Object.fromEntries(Object.entries(frame.files).filter(([name]) => !names.has(name)));
  }
  options.onNotice?.(
    `These cannot be rebuilt, and the run goes on without them: ${describeLosses(gone)}. ` +
      'They lie too far back, or the case has changed since. Only a new run can give them.',
  );
}
