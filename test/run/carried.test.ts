// What a run takes from other files, and keeps of its own past.
import { copyFileSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { type CaseInput, resume, run } from '../../src/index.ts';
import { solve } from '../solver/helpers.ts';
import { largestGap } from '../support.ts';
import { inProject } from './command.ts';
import { BLAST, differences, resultsOf, scratch } from './helpers.ts';

const path = scratch();
const quick = { threads: 1, backend: 'wasm' } as const;

test('a flood resumes to the same bits on two threads, once its tables are gone', async () => {
  const tables = { ground: path('valley.asc'), discharge: path('flow.csv', 't;q\n0;50\n100;300,5\n') };
  copyFileSync(inProject('meshes/valley.asc'), tables.ground);
  const overrides = {
    tables,
    'equations.tracers': 'dye',
    'equations.rain': '1e-7 * discharge(t)',
    'mesh.box.cells': [10, 10],
    'initial.dye': 0,
    'boundaries.left.0.dye': 't / 100',
    'boundaries.right': { type: 'non-reflecting', h: 0.5 },
    adapt: { maxLevel: 1, every: 3 },
    'time.end': 150,
    output: { formats: ['vtu'], averages: { from: 5 } },
  };
  const whole = await run('flood', { ...quick, overrides, out: path('whole') });
  const half = await run('flood', { ...quick, overrides: { ...overrides, 'time.maxSteps': 7 }, out: path('half') });
  for (const file of Object.values(tables)) rmSync(file);
  let final: Record<string, Float64Array> = {};
  await resume(half.folder, {
    threads: 2,
    overrides: ['time.maxSteps=null'],
    onStep: ({ frame }) => void (final = frame().fields),
  });
  expect(half.summary.time).toBeGreaterThan(5);
  expect(half.summary.steps).toBeLessThan(whole.summary.steps - 3);
  // The step limit wrote a frame of its own.
  expect(resultsOf(half.folder)['solution-0002.vtu']).toBe(resultsOf(whole.folder)['solution-0001.vtu']);
  for (const name of ['dye', 'variance_h', 'maxDepth', 'arrivalTime'])
    expect(Math.max(...final[name]), name).toBeGreaterThan(0);
  await expect(resume(half.folder, { overrides: ['time.end=170', 'output.averages.from=9'] })).rejects.toThrow(
    /output.averages.from.*has averaged from 5/,
  );
});

const from = (folder: string, input: CaseInput, shape: string, more = {}) =>
  solve(input, { initial: { from: folder }, 'mesh.box.shape': shape, 'mesh.box.cells': 7, 'time.end': 1e-12, ...more });

test('a parabola goes over exactly, to another mesh, order and gas', async () => {
  const smooth: CaseInput = {
    equations: 'euler',
    mesh: { box: { x: [0, 1], y: [0, 1], cells: 5, shape: 'triangle' } },
    exact: { rho: '1 + x * y + x^2', u: 0, v: 0, p: 1 },
    boundaries: { default: 'exact' },
    scheme: { reconstruction: 'linear', limiter: 'none' },
    time: { maxSteps: 1 },
  };
  const { folder } = await run(smooth, { ...quick, out: path('smooth') });
  const equations = { type: 'euler', gamma: 1.2, tracers: 'dye' };
  const changes = { equations, 'initial.dye': 0.3, 'exact.dye': 0.3, 'scheme.order': 1 };
  const { errors } = (await from(folder, smooth, 'polygon', changes)).summary;
  for (const name of ['rho', 'p', 'dye']) expect(errors![name].linf, name).toBeLessThan(1e-10);
});

test('a blast keeps its totals, and its run resumes once the earlier one is gone', async () => {
  const earlier = await run(BLAST, { ...quick, out: path('earlier'), overrides: ['adapt.maxLevel=1'] });
  const overrides = { initial: { from: earlier.folder }, 'mesh.box.cells': 5, 'adapt.maxLevel': 1, 'time.end': 0.02 };
  const whole = await run(BLAST, { ...quick, overrides, out: path('later') });
  expect(largestGap(whole.summary.totals.initial, earlier.summary.totals.final)).toBeLessThan(1e-13);

  const signal = AbortSignal.abort();
  const begun = await run(BLAST, { ...quick, overrides, out: path('begun'), signal });
  expect(begun.summary.steps).toBeLessThan(2);
  const wider = from(earlier.folder, BLAST, 'quad', { 'mesh.box.x': [0, 3] });
  await expect(wider).rejects.toThrow(/initial.from: The cell at .* lies outside.*Keep this mesh within/);
  rmSync(earlier.folder, { recursive: true });
  await resume(begun.folder, quick);
  expect(differences(whole.folder, begun.folder)).toEqual([]);
  await expect(from(earlier.folder, BLAST, 'quad')).rejects.toThrow(/initial.from: .* does not exist/);
});

test('a network is no start for another mesh, even one that its edges would cover', async () => {
  const { folder } = await run('traffic-jam', {
    ...quick,
    out: path('roads'),
    overrides: { 'time.maxSteps': 1, output: { formats: [] } },
  });
  const road = { equations: 'traffic', mesh: { box: { x: [0, 0.2], cells: 8 } }, boundaries: { default: 'wall' } };
  await expect(solve({ ...road, initial: { from: folder }, time: { end: 0.1 } })).rejects.toThrow(/is a network/);
});

test('a lake round an island stays at rest on another mesh', async () => {
  const lake: CaseInput = {
    equations: { type: 'shallow-water', bed: '1.5 * exp(-20 * ((x - 0.5)^2 + (y - 0.4)^2))' },
    mesh: { box: { x: [0, 1], y: [0, 1], cells: 12 } },
    initial: { h: 'max(0, 1 - 1.5 * exp(-20 * ((x - 0.5)^2 + (y - 0.4)^2)))', u: 0, v: 0 },
    boundaries: { default: 'wall' },
    time: { end: 0.05 },
  };
  const { folder } = await run(lake, { ...quick, out: path('lake') });
  const { u, v, h } = (await from(folder, lake, 'triangle', { 'time.end': 0.1, 'mesh.box.cells': 14 })).frame.fields;
  expect(Math.max(largestGap(u, 0), largestGap(v, 0))).toBeLessThan(1e-12);
  expect(h).toContain(0);
});
