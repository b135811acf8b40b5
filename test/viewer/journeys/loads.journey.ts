import { execFileSync } from 'node:child_process';
import { beforeAll, expect, it } from 'vitest';
import { scratch, tableOf } from '../../run/helpers.ts';
import { drawn } from '../browser.ts';
import { describeInBrowser, press, savedTable, status } from '../page.ts';

const CASE = `equations: { type: navier-stokes, viscosity: 0.02 }
mesh:
  box: { x: [0, 2], y: [0, 1], cells: [16, 8] }
initial: { rho: 1, u: 1, v: 0, p: 4 }
boundaries:
  bottom: { type: no-slip, temperature: 3 }
  default: { type: farfield, rho: 1, u: 1, v: 0, p: 4 }
time: { steady: { tolerance: 1e-10 } }
output: { forces: [bottom], reference: { rho: 1, u: 1, p: 4 } }
`;
const path = scratch();
const [casePath, folder] = [path('plate.yaml', CASE), path('plate')];
beforeAll(() => void execFileSync(process.execPath, ['dist/cli/main.js', 'run', casePath, '--out', folder, '--quiet']));

describeInBrowser('the loads on a wall', ({ view }) => {
  it.each(['stored', 'live'])("of a %s steady run are charted, and are the command line's", async (kind) => {
    const page = await view(kind === 'live' ? casePath : folder);
    await drawn(page);
    if (kind === 'live') await press(page, 'Run');
    await status(page, 'converged');
    const [history, wall] = ['history.csv', 'boundary-bottom.csv'].map((name) => tableOf(folder, name));
    for (const [tab, column] of [
      ['Coefficients', 'cd_bottom'],
      ['Forces', 'friction_fx_bottom'],
    ]) {
      await press(page, tab);
      const shown = await savedTable(page, 'Save the chart as CSV');
      expect(shown[column].at(-1), column).toBeCloseTo(history[column].at(-1)!, 6);
    }
    for (const [tab, column] of [
      ['cp', 'cp'],
      ['cf', 'cf'],
      ['Heat flux', 'heatFlux'],
    ]) {
      await press(page, tab);
      const shown = (await savedTable(page, 'Save the chart as CSV'))[`${column} on bottom`];
      expect(shown).toHaveLength(16);
      shown.forEach((value, face) => expect(value, column).toBeCloseTo(wall[column][face], 6));
    }
  });
});
