import { expect, test } from 'vitest';
import { loadCase } from '../../src/case/load.node.ts';
import type { CaseInput } from '../../src/index.ts';
import { advance, BOTH_WAYS, largestGap, start } from '../support.ts';
import { solve } from './helpers.ts';

const UNIT = { x: [0, 1], y: [0, 1] };
const STREAM = { rho: 1, u: 1, v: 0, p: 1e6 };
const SLOW = { equations: 'euler', time: { end: 1e3, stepping: 'all-mach' } } as const;

/** The steady vortices of Taylor and Green, between walls. */
const CELLS = {
  ...SLOW,
  mesh: { box: { ...UNIT, cells: 12 } },
  define: { rise: '(cos(2 * pi * x) + cos(2 * pi * y)) / 4' },
  exact: { rho: 1, u: 'sin(pi * x) * cos(pi * y)', v: '-cos(pi * x) * sin(pi * y)', p: '1e6 + rise' },
  boundaries: { default: 'wall' },
  time: { end: 0.3, stepping: 'all-mach' },
} satisfies CaseInput;

test.each<[string, object]>([
  ['triangles', { 'mesh.box.shape': 'triangle' }],
  ['polygons', { 'mesh.box.shape': 'polygon' }],
  ['hanging nodes', { adapt: { maxLevel: 1, indicator: 'none', regions: [{ where: 'x + y < 0.8', minLevel: 1 }] } }],
  [
    'squares of an isentropic gas',
    { equations: { type: 'isentropic', gamma: 2, kappa: 1e6 }, 'exact.p': null, 'exact.rho': 'sqrt(1 + rise / 1e6)' },
  ],
])('a flow at Mach 0.001 converges at second order on %s', async (_, overrides) => {
  const errorAt = async (cells: number) =>
    (await solve(CELLS, { ...overrides, 'mesh.box.cells': cells })).summary.errors!.u.l1;
  expect(Math.log2((await errorAt(16)) / (await errorAt(32)))).toBeGreaterThan(1.7);
});

test('the gas is carried by velocities without divergence, and keeps its density', async () => {
  const { summary } = await solve(CELLS, { 'mesh.box.shape': 'hybrid' });
  expect(largestGap(summary.range.rho, 1)).toBeLessThan(4e-3);
});

test('it keeps those vortices on tetrahedra', async () => {
  const box = { ...UNIT, z: [0, 0.3], cells: [8, 8, 2], shape: 'tetrahedron' };
  const { summary } = await solve(CELLS, { 'mesh.box': box, 'exact.w': 0, 'time.end': 1 });
  expect(summary.errors!.u.l1).toBeLessThan(0.02);
  expect(summary.steps).toBeLessThan(200);
});

test.each<[string, object]>([
  ['a far field', { default: { type: 'farfield', ...STREAM } }],
  ['given states', { default: { type: 'state', ...STREAM } }],
  [
    'an inlet and an outlet',
    {
      left: { type: 'subsonic-inflow', rho: 1, u: 1, v: 0 },
      right: { type: 'subsonic-outflow', p: 1e6 },
      default: 'wall',
    },
  ],
  [
    'an inlet and an open end',
    { left: { type: 'subsonic-inflow', rho: 1, u: 1, v: 0 }, right: 'outflow', default: 'wall' },
  ],
  [
    'an inlet and a non-reflecting end',
    { left: { type: 'state', ...STREAM }, right: { type: 'non-reflecting', p: 1e6 }, default: 'wall' },
  ],
])('a stream stays as it is between %s', async (_, boundaries) => {
  const mesh = { box: { ...UNIT, cells: 6, shape: 'hybrid' } };
  const range = advance(await start({ ...SLOW, mesh, initial: STREAM, boundaries } as CaseInput), 500).range();
  expect(Math.max(largestGap(range.u, 1), largestGap(range.v, 0))).toBeLessThan(1e-6);
});

test('a drop a thousand times as dense is carried along without a stir', async () => {
  const mesh = { box: { ...UNIT, cells: 12, shape: 'triangle' }, periodic: BOTH_WAYS };
  const initial = { ...STREAM, rho: 'if(hypot(x - 0.5, y - 0.5) < 0.25, 1000, 1)' };
  const scheme = { limiter: { type: 'mood', detector: 'u2' } };
  const range = advance(await start({ ...SLOW, mesh, initial, scheme } as CaseInput), 200).range();
  expect(Math.max(largestGap(range.u, 1), largestGap(range.v, 0))).toBeLessThan(1e-5);
});

test('a difference of pressure speeds up the gas in a pipe as a whole', async () => {
  const { summary } = await solve({
    ...SLOW,
    mesh: { box: { x: [0, 2], cells: 20 } },
    initial: { ...STREAM, p: '1e6 + 3 - 1.5 * x' },
    boundaries: { left: { type: 'subsonic-outflow', p: 1e6 + 3 }, right: { type: 'subsonic-outflow', p: 1e6 } },
    time: { end: 1, stepping: 'all-mach' },
  });
  expect(largestGap(summary.range.u, 2.5)).toBeLessThan(0.01);
});

test('an atmosphere without an equilibrium stays nearly at rest, and its floor bears its weight', async () => {
  const atmosphere = {
    equations: { type: 'euler', gravity: { potential: 'y' } },
    mesh: { box: { ...UNIT, cells: 8, shape: 'triangle' } },
    initial: { rho: 'exp(-y / 1e4)', u: 0, v: 0, p: '1e4 * exp(-y / 1e4)' },
    boundaries: { default: 'wall' },
    time: { end: 100, maxDt: 0.05, stepping: 'all-mach' },
  } satisfies CaseInput;
  const solver = advance(await start(atmosphere), 200);
  expect(largestGap(solver.range().v, 0)).toBeLessThan(1e-3);
  expect(solver.forces('bottom')[1] + solver.forces('top')[1]).toBeCloseTo(-1, 1);
});

test.each(['quad', 'triangle'])(
  'air stays at rest on %ss in steps in which it could fall through many cells',
  async (shape) => {
    const { summary } = await solve({
      equations: { type: 'euler', gravity: { potential: '9.81 * y' } },
      mesh: { box: { ...UNIT, cells: 8, shape: shape as 'quad' } },
      define: { thinning: 'exp(-9.81 * 1.2e-5 * y)' },
      initial: { rho: '1.2 * thinning', u: 0, v: 0, p: '1e5 * thinning' },
      boundaries: { default: 'wall' },
      time: { end: 100, dt: 0.5, stepping: 'all-mach' },
    });
    expect(largestGap([...summary.range.u, ...summary.range.v], 0)).toBeLessThan(1e-4);
  },
);

test('a carried jump of the density by 100 needs u2 to stay far from a vacuum, and under gravity is refused', async () => {
  const slab = {
    equations: 'euler',
    mesh: { box: { x: [0, 1], cells: 100 }, periodic: [['left', 'right']] },
    initial: { ...STREAM, rho: 'if(abs(x - 0.5) < 0.2, 100, 1)' },
    time: { end: 1, stepping: 'all-mach' },
  } satisfies CaseInput;
  await expect(solve(slab)).rejects.toThrow('detector to u2');
  const { summary } = await solve(slab, { 'scheme.limiter': { type: 'mood', detector: 'u2' } });
  expect(largestGap(summary.range.rho, [1, 100])).toBeLessThan(0.5);
  await expect(
    solve(slab, { equations: { type: 'euler', gravity: { potential: 'sin(2 * pi * x)' } } }),
  ).rejects.toThrow('stir up layers');
});

test('a ripple leaves a stream on triangles through outflow, and the pressure keeps its level', async () => {
  const { summary } = await solve({
    equations: 'euler',
    mesh: { box: { x: [0, 2], y: [0, 1], cells: [16, 8], shape: 'triangle' } },
    initial: { ...STREAM, u: '1 + 0.01 * sin(pi * x) * sin(pi * y)', v: 0.3 },
    boundaries: { default: 'outflow' },
    time: { end: 10, stepping: 'all-mach' },
  });
  expect(largestGap(summary.range.u, 1)).toBeLessThan(0.01);
  expect(largestGap(summary.range.p, STREAM.p)).toBeLessThan(10);
});

test.each([
  [{ 'equations.type': 'relativistic' }, 'gives no acoustic flux'],
  [{ 'scheme.flux': 'hllc' }, "Rusanov's flux"],
  [{ adapt: { maxLevel: 1, indicator: 'entropy' } }, 'no entropy flux'],
  [{ 'scheme.reconstruction': 'dg' }, 'modes of dg'],
])('%j is refused', async (overrides, reason) => {
  await expect(loadCase('gresho', { overrides })).rejects.toThrow(reason);
});
