import { loadStoredCase } from '../case/load.node.ts';
import { InputError } from '../errors.ts';
import type { PiecewiseSolution } from '../solver/carry/piecewise-solution.ts';
import type { EarlierRun } from '../solver/problem.ts';
import { Solver } from '../solver/solver.ts';
import { decodeCheckpoint } from './checkpoint/format.ts';
import { matchCase } from './checkpoint/match.ts';

/** The solution at a run's last checkpoint. */
export async function openEarlierRun({ name, folder, checkpoint }: EarlierRun): Promise<PiecewiseSolution> {
  try {
    const stored = decodeCheckpoint(Buffer.from(checkpoint), `The last checkpoint of ${name}`);
    const match = matchCase(stored, await loadStoredCase(folder, { needsStart: false }));
    if (!match)
      throw new InputError(`The case in ${name} has been changed, and no longer fits its checkpoint. Restore it.`);
    if (match.loaded.problem.network)
      throw new InputError(`${name} is a network, whose edges lie in no one space. Resume it, or give formulas.`);
    // With one thread it has nothing to close.
    return (await Solver.create(match.loaded.problem, { saved: match.state, threads: 1, backend: 'wasm' })).piecewise();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`initial.from: ${error.message}`) : error;
  }
}
