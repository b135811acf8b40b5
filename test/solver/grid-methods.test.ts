import { expect, test } from 'vitest';
import type { CaseInput } from '../../src/index.ts';
import { zeroContour } from '../../src/output/contour.ts';
import { indicatorMatrix, through } from '../../src/time/semi-lagrangian/interpolant.ts';
import { advance, largestGap, start } from '../support.ts';
import { solve } from './helpers.ts';

test('the interpolant is exact for cubics, and has the published indicator', () => {
  const cubic = [-1, 0, 1, 2].map((s) => 4 - s + 3 * s * s - 2 * s ** 3);
  expect(largestGap(through(cubic, 0), [4, -1, 3, -2])).toBeLessThan(1e-14);
  expect(largestGap(indicatorMatrix([0.5]).flat(), [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 16, 24, 0, 0, 24, 192])).toBeLessThan(
    1e-12,
  );
});

const FRONT = {
  equations: { type: 'hamilton-jacobi', controls: { a: 'angle' }, dynamics: ['cos(a)', 'sin(a)'] },
  mesh: { box: { x: [-1, 1], y: [-1, 1.5], cells: [24, 36] } },
  initial: { phi: 'hypot(x, y) - 0.3' },
  boundaries: { default: 'outflow' },
  scheme: { integrator: 'euler' },
  time: { end: 0.4, maxDt: 0.1 },
} satisfies CaseInput;

const radii = async (input: CaseInput | string, overrides = {}, [x0, y0] = [0, 0]) => {
  const { frame } = await solve(input, overrides);
  return zeroContour(frame, frame.fields.phi).map(([x, y]) => Math.hypot(x - x0, y - y0));
};

test('a front spreads at unit speed in all directions, on cells that are no squares', async () => {
  const all = await radii(FRONT);
  expect(all.length).toBeGreaterThan(50);
  expect(largestGap(all, 0.7)).toBeLessThan(0.003);
});

test('a front goes round an obstacle, and not through it', async () => {
  const wall = '0.15 - max(abs(x - 0.5), abs(y) - 0.5)';
  const [free, hindered] = await Promise.all(
    [{}, { 'equations.obstacle': wall }].map(async (more) =>
      advance(await start(FRONT, { 'time.end': 1, ...more }), 7),
    ),
  );
  expect([free, hindered].map((solver) => Math.sign(solver.probe(0.8, 0)!.phi))).toEqual([-1, 1]);
});

test('a drop comes back though its flow stops on the way, at a time when a frame is due', async () => {
  const settings = { 'mesh.box.cells': 48, 'define.turn': 'cos(pi * t)', 'time.end': 1, 'output.every': 0.5 };
  expect(largestGap(await radii('level-set', settings, [0.5, 0.75]), 0.15)).toBeLessThan(0.01);
});

test('what comes in through a boundary has its values', async () => {
  const { summary } = await solve({
    equations: { type: 'hamilton-jacobi', velocity: 2 },
    mesh: { box: { x: [0, 1], cells: 40 } },
    exact: { phi: 'sin(3 * (x - 2 * t))' },
    boundaries: { left: 'exact', right: 'outflow' },
    time: { end: 1 },
  });
  expect(summary.errors!.phi.linf).toBeLessThan(1e-4);
});

test('a distance stays one, however often it is reinitialised', async () => {
  const equations = { type: 'hamilton-jacobi', reinitialize: { every: 0.01 } };
  expect(
    largestGap(await radii(FRONT, { equations, 'time.maxDt': 0.01, 'initial.phi': 'hypot(x, y) - 0.6' }), 0.6),
  ).toBeLessThan(0.004);
});

const STAGGERED = { 'time.stepping': 'staggered', adapt: null };

test('the staggered scheme keeps mass and energy between walls, through blast waves', async () => {
  const { initial, final } = (await solve('blast-waves', STAGGERED)).summary.totals;
  for (const k of [0, 3]) expect(final[k] / initial[k]).toBeCloseTo(1, 12);
});

test('the staggered scheme keeps a state admissible where a vacuum opens across a periodic join', async () => {
  const { summary } = await solve({
    equations: 'euler',
    mesh: { box: { x: [0, 1], cells: 50 }, periodic: [['left', 'right']] },
    initial: { rho: 1, u: 'if(x < 0.4, 8, -8)', p: 0.1 },
    time: { end: 0.04, stepping: 'staggered' },
  });
  expect(summary.troubled).toBeGreaterThan(0);
  expect(summary.range.p[0]).toBeGreaterThan(0);
  expect(largestGap(summary.totals.final, summary.totals.initial)).toBeLessThan(1e-12);
});

test('the time to leave a rectangle is the distance to its sides, as paths end where they cross them', async () => {
  const { frame } = await solve({
    equations: { type: 'hamilton-jacobi', controls: { a: 'angle' }, dynamics: ['cos(a)', 'sin(a)'], cost: 1 },
    mesh: { box: { x: [0, 1], y: [0, 2], cells: [20, 20] } },
    exact: { phi: 'min(t, x, 1 - x, y, 2 - y)' },
    boundaries: { default: { type: 'state', phi: 0 } },
    time: { end: 0.3, dt: 0.3 },
  });
  const { centroids, fields } = frame;
  const exact = fields.phi.map((_, cell) => {
    const [x, y] = centroids.subarray(2 * cell);
    return Math.min(0.3, x, 1 - x, y, 2 - y);
  });
  expect(largestGap(fields.phi, exact)).toBeLessThan(1e-4);
});

test('a long step does not leap over a thin obstacle', async () => {
  const { frame } = await solve({
    equations: { type: 'hamilton-jacobi', controls: { a: [-1, 1] }, dynamics: ['a'], obstacle: '0.02 - abs(x)' },
    mesh: { box: { x: [-1, 1], cells: 100 } },
    initial: { phi: 'abs(x + 0.5) - 0.1' },
    boundaries: { default: 'outflow' },
    time: { end: 1.5, cfl: 7 },
  });
  const isReached = frame.fields.phi.map((phi) => Number(phi < 0));
  expect(
    largestGap(
      isReached,
      isReached.map((_, cell) => Number(frame.centroids[2 * cell] < -0.02)),
    ),
  ).toBe(0);
});

test('a target that outruns the paths leaves no holes in what it sweeps', async () => {
  const { frame } = await solve({
    equations: { type: 'hamilton-jacobi', velocity: [0.01], target: 'abs(x + 0.8 - 1.6 * t) - 0.1' },
    mesh: { box: { x: [-1, 1], cells: 100 } },
    initial: { phi: 1 },
    boundaries: { default: 'outflow' },
    time: { end: 1, dt: 0.5 },
  });
  const swept = frame.fields.phi.filter((_, cell) => Math.abs(frame.centroids[2 * cell]) < 0.7);
  expect(largestGap(swept, -0.1)).toBeLessThan(0.02);
});

test.each<[CaseInput | string, object, string]>([
  [FRONT, { 'mesh.box.shape': 'triangle' }, 'needs a uniform grid'],
  [FRONT, { 'mesh.box.widths': [1, 2] }, 'needs a uniform grid'],
  [FRONT, { 'adapt.maxLevel': 1 }, 'needs a uniform grid'],
  [FRONT, { 'equations.dynamics': 'a' }, 'one for each axis'],
  [FRONT, { 'equations.cost': 'sqrt(a - 1)' }, 'phi is not finite'],
  ['vortex', STAGGERED, 'built for 1D'],
  ['sod', { ...STAGGERED, 'mesh.box.widths': [1, 2] }, 'needs a uniform grid'],
  ['sod', { ...STAGGERED, 'scheme.flux': 'hll' }, 'no Riemann solver'],
  ['shu-osher', { ...STAGGERED, equations: { type: 'navier-stokes', viscosity: 1 } }, 'needs the form'],
])('refusal %#', async (input, overrides, reason) => {
  await expect(solve(input, overrides as never)).rejects.toThrow(reason);
});
