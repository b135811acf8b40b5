import type { Arguments, List } from '../../runtime/jobs.ts';
import type { Discretization } from '../discretization.ts';
import type { FLUX_INPUT } from '../faces/fluxes.ts';
import { type STAGE, update } from '../update.ts';
import { repairCells, repairFluxes, repairPolynomials } from './repair.ts';

/** Marks the cascade level of a cell that is in the list already. */
const LISTED = 128;

/** In place of a cell of another rank. */
export const ELSEWHERE = -1;

/** `lowered` counts the cells of all ranks. `stuck` is one that is inadmissible even at the end of the cascade. */
export interface MoodOutcome {
  lowered: number;
  stuck?: number;
}

/**
 * The a-posteriori loop of one stage (Clain, Diot and Loubère 2011). Failed cells step down the cascade together, a
 * face takes the lower scheme of its two cells, and only those faces and their cells are done again.
 */
export function moodLoop(
  space: Discretization,
  stage: Arguments<typeof STAGE & typeof FLUX_INPUT>,
  cells?: List,
): MoodOutcome {
  const { jobs, config, comm } = space;
  const { chunks, taken } = space.shared.mood;
  const outcome: MoodOutcome = { lowered: 0 };
  const updateAll = (): number =>
    gather(space, jobs.run(update, cells ?? space.cellCount, stage, update.grain), (chunk) => chunk * update.grain);
  for (let failed = updateAll(); ;) {
    const { lowered, stuck } = lower(space, failed);
    const [allFailed, allLowered, allStuck] = comm.sums([failed, lowered, Number(stuck !== undefined)]);
    outcome.lowered += allLowered;
    if (allStuck > 0) outcome.stuck = stuck ?? ELSEWHERE;
    if (allStuck > 0 || allFailed === 0) return outcome;
    failed = lowerGhosts(space, failed);
    taken[0] = 0;
    if (config.cascade.length > 1) jobs.run(repairPolynomials, failed, stage);
    taken[0] = 0;
    jobs.run(repairFluxes, failed, stage);
    space.coupling?.writeFluxes(stage);
    failed = space.coupling
      ? updateAll()
      : gather(space, jobs.run(repairCells, failed, stage), (chunk) => chunks.start.get(chunk));
  }
}

/** Moves the chunks' failures into `lowered`, each once, and gives their count. */
function gather({ shared, fields }: Discretization, counts: Float64Array, startOf: (chunk: number) => number): number {
  const [affected, lowered, levels] = [
    shared.mood.affected.values,
    shared.mood.lowered.values,
    fields.cascadeLevel.values,
  ];
  let failed = 0;
  for (let chunk = 0; chunk < counts.length; chunk++) {
    for (let k = startOf(chunk), end = k + counts[chunk]; k < end; k++) {
      const cell = affected[k];
      if (levels[cell] >= LISTED) continue;
      levels[cell] += LISTED;
      lowered[failed++] = cell;
    }
  }
  return failed;
}

function lower({ shared, fields, config: { lastLevel } }: Discretization, failed: number): MoodOutcome {
  const outcome: MoodOutcome = { lowered: 0 };
  for (let k = 0; k < failed; k++) {
    const cell = shared.mood.lowered.get(k),
      level = fields.cascadeLevel.get(cell) - LISTED;
    if (level >= lastLevel) outcome.stuck ??= cell;
    if (level === 0) outcome.lowered++;
    fields.cascadeLevel.set(cell, Math.min(level + 1, lastLevel));
  }
  return outcome;
}

/** Adds the ghosts that their owners have lowered to the list, and gives its new length. */
function lowerGhosts({ shared, fields: { cascadeLevel }, halo }: Discretization, failed: number): number {
  const { lowered } = shared.mood;
  const ghosts = halo.ghostsAmong(lowered.values.subarray(0, failed));
  for (const ghost of ghosts) cascadeLevel.set(ghost, cascadeLevel.get(ghost) + 1);
  lowered.values.set(ghosts, failed);
  return failed + ghosts.length;
}
