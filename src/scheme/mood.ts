import { CELL_GRAIN, type Engine } from './engine.ts';
import { REPAIR_GRAIN, REPAIR_INTS, ROOM } from './repair-tasks.ts';

/** Marks the rung of a cell that is in the list already. */
const LISTED = 128;

/** `stuck` is a cell that is inadmissible even at the end of the cascade. */
export interface MoodOutcome {
  lowered: number;
  stuck?: number;
}

/**
 * The a-posteriori loop of one stage (Clain, Diot and Loubère 2011). Failed cells step down the cascade together, a
 * face takes the lower rung of its two cells, and only those faces and their cells are done again.
 */
export function settle(engine: Engine): MoodOutcome {
  const outcome: MoodOutcome = { lowered: 0 };
  let failed = gather(engine, engine.runOnCells('update', CELL_GRAIN), CELL_GRAIN);
  while (failed > 0) {
    lower(engine, failed, outcome);
    if (outcome.stuck !== undefined) break;
    if (engine.model.rungs.length > 1) repair(engine, 'repairPolynomials', failed);
    repair(engine, 'repairFaces', failed);
    failed = gather(engine, engine.run('repairCells', failed, REPAIR_GRAIN));
  }
  return outcome;
}

/** Runs a job whose chunks take room for their lists. */
function repair(engine: Engine, job: string, failed: number): void {
  engine.workspace.ints.values.repairCursor[0] = 0;
  engine.run(job, failed, REPAIR_GRAIN);
}

/** Moves the chunks' failures into `workList`, each once, and gives their count. Only the first round has a `grain`. */
function gather({ workspace }: Engine, counts: Float64Array, grain?: number): number {
  const { failures, repairs, workList, rungs } = workspace.views;
  let failed = 0;
  for (let chunk = 0; chunk < counts.length; chunk++) {
    const start = grain ? chunk * grain : repairs[REPAIR_INTS * chunk + ROOM];
    for (let k = start, end = start + counts[chunk]; k < end; k++) {
      const cell = failures[k];
      if (rungs[cell] >= LISTED) continue;
      rungs[cell] += LISTED;
      workList[failed++] = cell;
    }
  }
  return failed;
}

function lower({ workspace, model: { lastRung } }: Engine, failed: number, outcome: MoodOutcome): void {
  const { workList, rungs } = workspace.views;
  for (let k = 0; k < failed; k++) {
    const cell = workList[k],
      rung = rungs[cell] - LISTED;
    if (rung >= lastRung) outcome.stuck ??= cell;
    if (rung === 0) outcome.lowered++;
    rungs[cell] = Math.min(rung + 1, lastRung);
  }
}
