import { CELL_GRAIN, type Engine } from './engine.ts';
import { REPAIR_GRAIN, REPAIR_INTS, ROOM, roomFor } from './repair-tasks.ts';
import { CELL_INTS, FIRST_FACE } from './workspace.ts';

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
  const grain = engine.grainFor(engine.workspace.cellCount, CELL_GRAIN);
  let failed = gather(engine, engine.runOnCells('update', grain), grain);
  while (failed > 0) {
    lower(engine, failed, outcome);
    if (outcome.stuck !== undefined) break;
    if (engine.model.rungs.length > 1) engine.run('repairPolynomials', failed, REPAIR_GRAIN);
    engine.run('repairFaces', failed, REPAIR_GRAIN);
    failed = gather(engine, engine.run('repairCells', failed, REPAIR_GRAIN));
  }
  return outcome;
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

/** Lowers the failed cells, and gives each chunk of them room for its lists. */
function lower({ workspace, model }: Engine, failed: number, outcome: MoodOutcome): void {
  const { repairs, workList, rungs, cells } = workspace.views;
  let room = 0,
    chunk = 0;
  for (let k = 0; k < failed; k++) {
    if (k % REPAIR_GRAIN === 0) repairs[REPAIR_INTS * chunk++ + ROOM] = room;
    const cell = workList[k],
      rung = rungs[cell] - LISTED;
    if (rung >= model.lastRung) outcome.stuck ??= cell;
    if (rung === 0) outcome.lowered++;
    rungs[cell] = Math.min(rung + 1, model.lastRung);
    room += roomFor(cells[CELL_INTS * (cell + 1) + FIRST_FACE] - cells[CELL_INTS * cell + FIRST_FACE]);
  }
  repairs[REPAIR_INTS * chunk + ROOM] = room;
  workspace.table.reserve('failures', room, 2);
}
