import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { type CaseInput, resume, run } from '../../src/index.ts';
import { parseVariation, sweep } from '../../src/run/sweep.ts';
import { differences, scratch, tableOf, textOf } from './helpers.ts';

const path = scratch();
const quick = { threads: 1, backend: 'wasm' } as const;

/** A stream at Mach 2 that meets a wall at `angle` degrees, and turns through an oblique shock. */
const RAMP = {
  equations: 'euler',
  define: { angle: 10, a: 'angle * pi / 180' },
  mesh: { box: { x: [0, 2], y: [0, 1], cells: [28, 14], shape: 'triangle' } },
  initial: { rho: 1.4, u: '2 * cos(a)', v: '-2 * sin(a)', p: 1 },
  boundaries: {
    bottom: 'wall',
    right: 'outflow',
    default: { type: 'state', rho: 1.4, u: '2 * cos(a)', v: '-2 * sin(a)', p: 1 },
  },
  time: { steady: { tolerance: 1e-8 } },
  output: {
    formats: ['csv'],
    forces: ['bottom', 'left', 'top', 'right'],
    reference: { rho: 1.4, u: '2 * cos(a)', v: '-2 * sin(a)', p: 1, length: 2 },
  },
} satisfies CaseInput;

describe('an implicit run', () => {
  it.each([
    ['with refinement', { 'adapt.maxLevel': 1 }],
    ['with frozen limiting', { 'scheme.reconstruction': 'muscl' }],
  ])('has the same bits on three threads and after resumes, %s', async (name, overrides) => {
    const whole = await run(RAMP, { ...quick, out: path(`whole ${name}`), overrides });
    const { steps } = whole.summary;
    const out = path(`parts ${name}`);
    await run(RAMP, { ...quick, threads: 3, out, overrides: { ...overrides, 'time.maxSteps': 2 } });
    for (const stop of [steps >> 1, steps - 2, 2000])
      await resume(out, { threads: 2, overrides: { 'time.maxSteps': stop } });
    expect(whole.summary.status).toBe('converged');
    expect(differences(out, whole.folder)).toEqual([]);
  });

  it('is not what a stored explicit run turns into, unless it is asked for', async () => {
    const out = path('explicit');
    await run(RAMP, { ...quick, out, overrides: { 'time.steady.method': 'explicit', 'time.maxSteps': 5 } });
    const further = { 'time.steady': { tolerance: 1e-7 }, 'time.maxSteps': 8 };
    expect((await resume(out, { overrides: further })).summary.stages).toBe(24);
    expect((await resume(out, { case: RAMP, overrides: { 'time.maxSteps': 10 } })).summary.stages).toBe(30);
    const { summary } = await resume(out, { overrides: { 'time.steady.method': 'implicit', 'time.maxSteps': 60 } });
    expect(summary.status).toBe('converged');
  });
});

describe('wall output', () => {
  it('gives the loads of an oblique shock, in the summary, the history and along the wall', async () => {
    const { summary, folder } = await run(RAMP, { ...quick, out: path('loads') });
    const { loads, forces } = summary;
    const [cp, a] = [0.7066 / 2.8, Math.PI / 18];
    expect(loads!.bottom).toMatchObject({
      cl: expect.closeTo(-cp * Math.cos(a), 2),
      cd: expect.closeTo(cp * Math.sin(a), 2),
      friction: [0, 0],
    });
    // The fluid pushes the wall down behind the origin, and so its nose up.
    expect(loads!.bottom.cm).toBeCloseTo(cp / 2, 2);
    expect(loads!.bottom.pressure).toEqual(forces!.bottom);
    expect(loads!.left.massFlow).toBeCloseTo(-2.8 * Math.cos(a), 2);
    expect(Object.values(loads!).reduce((sum, { massFlow }) => sum + massFlow, 0)).toBeCloseTo(0, 8);
    const [history, wall] = ['history.csv', 'boundary-bottom.csv'].map((name) => tableOf(folder, name));
    expect([history.cl_bottom.at(-1), history.massFlow_left.at(-1)]).toEqual([loads!.bottom.cl, loads!.left.massFlow]);
    expect(wall.cp.at(-5)).toBeCloseTo(cp, 2);
    expect([...wall.cf, ...wall.heatFlux].some(Boolean)).toBe(false);
  });

  it('gives the friction and the heat flux of a pipe about its axis, in an unsteady run', async () => {
    const { summary, folder } = await run(
      {
        equations: { type: 'navier-stokes', viscosity: 0.05, axisymmetric: true },
        mesh: { box: { x: [0, 0.5], y: [0, 1], cells: [4, 32] }, periodic: [['left', 'right']] },
        initial: { rho: '1 / (2 - y)', u: '0.1 * (1 - y^2)', v: 0, p: 1 },
        boundaries: { bottom: 'wall', top: { type: 'no-slip', temperature: 1 } },
        time: { end: 0 },
        output: { formats: [], forces: ['top', 'bottom'], reference: { rho: 2, u: 0.1, p: 1 } },
      },
      { ...quick, out: path('pipe') },
    );
    const [{ cf, heatFlux, cp }, axis] = ['top', 'bottom'].map((name) => tableOf(folder, `boundary-${name}.csv`));
    expect([cf[0], heatFlux[0] / ((0.05 * 3.5) / 0.72), cp[0]]).toEqual(
      [1, 1, 0].map((exact) => expect.closeTo(exact, 1.5)),
    );
    expect(summary.loads!.top).toMatchObject({
      cl: 0,
      cm: 0,
      cd: expect.closeTo(Math.PI, 1),
      friction: [expect.closeTo(0.01 * Math.PI, 3), 0],
    });
    expect([...axis.cp, ...axis.cf].every(Number.isFinite)).toBe(true);
  });

  it.each([
    [{ 'output.reference': { rho: 1, p: 1 } }, /output\.reference.*at rest/],
    [{ 'output.reference.w': 1 }, /reference\.w.*3D/],
    [{ 'output.reference.center': [0, 0, 0] }, /reference\.center.*\[x, y\]/],
    [{ 'output.forces': null }, /output\.forces/],
  ])('refuses %o', (overrides, message) =>
    expect(run(RAMP, { ...quick, out: path('refused'), overrides })).rejects.toThrow(message),
  );
});

describe('a sweep', () => {
  it('splits its values at the commas outside brackets', () => {
    expect(parseVariation('mesh.box.cells=[4, 2], [8,4]')).toEqual({
      key: 'mesh.box.cells',
      values: ['[4, 2]', '[8,4]'],
    });
    for (const bad of ['1,2', 'a=1,,2', '=1']) expect(() => parseVariation(bad)).toThrow(/KEY=V1,V2/);
  });

  it('starts each steady run from the last, and ends on the answers of single runs', async () => {
    const out = path('polar');
    const { runs } = await sweep(RAMP, { ...quick, out, vary: 'define.angle=8,10' });
    const alone = await run(RAMP, { ...quick, out: path('alone') });
    const table = tableOf(out, 'sweep.csv');
    expect([...table['define.angle']]).toEqual([8, 10]);
    expect(table.cl_bottom[1]).toBeCloseTo(alone.summary.loads!.bottom.cl, 7);
    expect(runs.map(({ folder }) => textOf(join(out, folder), 'case.yaml').includes('earlier-run'))).toEqual([
      false,
      true,
    ]);
    expect(existsSync(join(out, 'sweep.png'))).toBe(true);
    await expect(sweep(RAMP, { ...quick, out, vary: 'define.angle=8' })).rejects.toThrow(/already holds results/);
  });

  it('starts unsteady runs from their own data, and goes on after one that fails', async () => {
    const overrides = ['time={ end: 0.2 }', 'scheme.limiter=none'];
    const { runs } = await sweep(RAMP, { ...quick, out: path('steps'), overrides, vary: 'time.dt=0.002,0.2,0.001' });
    expect(runs.map(({ summary }) => summary.status)).toEqual(['finished', 'failed', 'finished']);
    expect(runs[2].summary.totals!.initial).toEqual(runs[0].summary.totals!.initial);
    expect([...tableOf(path('steps'), 'sweep.csv').cl_bottom].map(Number.isFinite)).toEqual([true, false, true]);
  });

  it('refuses a bad value before it runs any', async () => {
    await expect(sweep(RAMP, { ...quick, out: path('bad'), vary: 'scheme.order=2,9' })).rejects.toThrow(
      /scheme\.order/,
    );
    expect(existsSync(path('bad'))).toBe(false);
  });
});

it('runs a generated mesh whose outline comes from a file', async () => {
  const overrides = { 'mesh.domain.size': '0.05 + 0.5 * hypot(x, y)', 'time.maxSteps': 1, 'output.formats': [] };
  expect((await run('airfoil', { ...quick, out: path('outline'), overrides })).summary.steps).toBe(1);
});
