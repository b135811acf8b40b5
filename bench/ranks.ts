// Runs under the system's mpirun. One rank is launched by it too, so that it is bound to a core as the others are.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { NO_FILES, ROOT, runOnce, type Setting, show, stepSeconds } from './measure.ts';

const PERIODIC = '[[left, right], [bottom, top], [back, front]]';
const TUBE: Setting = {
  example: 'vortex',
  set: [
    `mesh={box: {x: [-5, 5], y: [-5, 5], z: [-5, 5], cells: 32, shape: tetrahedron}, periodic: ${PERIODIC}}`,
    'exact.w=0',
    'time.maxSteps=100',
    NO_FILES,
  ],
};

function speedUps(): void {
  const settings: Record<string, Setting> = {
    'the vortex on 196,608 tetrahedra': TUBE,
    'double Mach': { example: 'double-mach' },
    'double Mach with 4 levels': { example: 'double-mach', set: ['adapt.maxLevel=4'] },
  };
  for (const [what, setting] of Object.entries(settings)) {
    runOnce({ ...setting, set: [...(setting.set ?? []), 'time.maxSteps=0', NO_FILES], ranks: 2 });
    const [one, two] = [1, 2].map((ranks) => runOnce({ ...setting, ranks }));
    const [steps, whole] = [stepSeconds(one.summary) / stepSeconds(two.summary), one.seconds / two.seconds];
    show(`${what}, 2 ranks over 1`, `${steps.toFixed(2)} in the steps, ${whole.toFixed(2)} in all`);
    show('  per cell and stage of one rank', `${one.summary.nsPerCellStage.toFixed(0)} ns`);
  }
}

/** With frames and pictures. The leaves lie in one half of the domain, so they must migrate. */
function memory(): void {
  const set = ['adapt={maxLevel: 5, regions: [{where: x < 1.1, minLevel: 5}]}', 'time.maxSteps=12'];
  const [one, four] = [1, 4].map((ranks) => runOnce({ example: 'double-mach', set, ranks }));
  const share = `${((100 * four.peakBytes) / one.peakBytes).toFixed(0)}% of ${(one.peakBytes / 1e9).toFixed(2)} GB`;
  show(`${one.summary.cells.final} leaves, the largest of 4 ranks`, share);
  show('  its work over the mean', four.summary.imbalance!.toFixed(3));
}

function rates(): void {
  const printed = execFileSync('mpirun', ['-n', '2', process.execPath, join(ROOT, 'bench/rates.mjs')]);
  const { hop, message, perByte } = JSON.parse(String(printed)) as Record<string, number>;
  show('a hop of a reduction', `${hop.toFixed(1)} us`);
  show("a halo's message, and each kB of it", `${message.toFixed(1)} us, ${(1000 * perByte).toFixed(2)} us`);
}

export const RANK_SECTIONS = { ranks: speedUps, 'rank-memory': memory, 'rank-rates': rates };
