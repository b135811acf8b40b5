import { expect, test } from 'vitest';
import { loadCase } from '../../src/case/load.node.ts';
import type { CaseInput } from '../../src/index.ts';
import { advance, BLAST, BOTH_WAYS, largestGap, start } from '../support.ts';
import { solve } from './helpers.ts';

const DG = { reconstruction: 'dg' } as const;
const UNIT = { x: [0, 1], y: [0, 1] };

/** A wave that is carried along a periodic line. */
const stream = (equations: object, exact: object): CaseInput =>
  ({
    equations,
    mesh: { box: { x: [0, 1], cells: 8 }, periodic: [['left', 'right']] },
    define: { wave: 'sin(2 * pi * (x - 0.5 * t))' },
    exact: { u: 0.5, ...exact },
    scheme: DG,
    time: { end: 0.5 },
  }) as CaseInput;

async function orderOf(input: CaseInput, variable: string, cells: number, overrides = {}): Promise<number> {
  const errorAt = async (count: number) =>
    (await solve(input, { 'mesh.box.cells': count, ...overrides })).summary.errors![variable].l2;
  return Math.log2((await errorAt(cells)) / (await errorAt(2 * cells)));
}

test.each([
  ['euler', 'rho', stream({ type: 'euler' }, { rho: '2 + wave', p: 1 })],
  ['relativistic', 'rho', stream({ type: 'relativistic' }, { rho: '2 + wave', p: 1 })],
  ['mhd', 'By', stream({ type: 'mhd' }, { rho: 1, p: '1 - wave^2 / 8', Bx: 0, By: 'wave / 2' })],
  [
    'a source',
    'rho',
    stream(
      { type: 'euler', sources: { rho: '-rho', mx: '-rho * u', energy: '-rho * u^2 / 2' } },
      { rho: '(2 + wave) * exp(-t)', p: 1 },
    ),
  ],
])('with %s it is of third order', async (_, variable, input) => {
  expect(await orderOf(input, variable, 16)).toBeGreaterThan(2.8);
});

test.each([
  ['polygon', 2, UNIT, BOTH_WAYS],
  ['hybrid', 4, UNIT, BOTH_WAYS],
  ['tetrahedron', 3, { ...UNIT, z: [0, 1] }, [...BOTH_WAYS, ['back', 'front']]],
])('on a %s mesh it is of order %d', async (shape, order, box, periodic) => {
  const input = {
    equations: { type: 'advection', velocity: 'z' in box ? [1, 0.5, 0.2] : [1, 0.5] },
    mesh: { box: { ...box, cells: 4, shape }, periodic },
    exact: { u: 'sin(2 * pi * (x + y - 1.5 * t))' },
    scheme: { ...DG, order, limiter: 'none' },
    time: { end: 0.2 },
  } as CaseInput;
  expect(await orderOf(input, 'u', order === 2 ? 16 : 4)).toBeGreaterThan(order - 0.2);
});

test('it carries a parabola exactly through splits and merges', async () => {
  const { summary, frame } = await solve({
    equations: { type: 'advection', velocity: [1, 0] },
    mesh: { box: { ...UNIT, cells: 6, shape: 'hybrid' } },
    exact: { u: 'y * (x - t) + y^2' },
    boundaries: { default: 'exact' },
    scheme: { ...DG, limiter: 'none' },
    adapt: { maxLevel: 2, indicator: 'none', regions: [{ where: 'abs(x - 2 * t) < 0.15', minLevel: 2 }] },
    time: { end: 0.3 },
  });
  expect(new Set(frame.fields.level).size).toBe(3);
  expect(summary.errors!.u.linf).toBeLessThan(1e-12);
});

const REST = { rho: 'exp(-y)', u: 0, v: 0, p: 'exp(-y)' };
const STREAM = { rho: 1, u: 0.5, v: 0, p: 1 };
const DISC = { outline: { name: 'rim', center: [0, 0], radius: 1 }, size: 0.4 };
const LAKE = { type: 'shallow-water', bed: '1.3 * exp(-20 * hypot(x - 0.5, y - 0.4)^2)' };

test.each<[string, object, number]>([
  [
    'a stream on curved cells',
    { mesh: { domain: DISC }, initial: STREAM, boundaries: { rim: { type: 'farfield', ...STREAM } } },
    0.5,
  ],
  ['a gas about an axis', { equations: { type: 'euler', axisymmetric: true }, initial: { ...STREAM, u: 0 } }, 0],
  ['an atmosphere', { equations: { type: 'euler', gravity: { potential: 'y', equilibrium: REST } }, initial: REST }, 0],
  [
    'a lake round an island',
    { equations: LAKE, mesh: { box: { ...UNIT, cells: 12 } }, initial: { h: `max(0, 1 - ${LAKE.bed})`, u: 0, v: 0 } },
    0,
  ],
])('%s stays as it is for 1000 steps', async (_, changes, u) => {
  const input = { ...BLAST, adapt: {}, boundaries: { default: 'wall' }, scheme: DG, ...changes } as CaseInput;
  const range = advance(await start(input), 1000).range();
  expect(Math.max(largestGap(range.u, u), largestGap(range.v, 0))).toBeLessThan(1e-11);
});

test('a swirl across a periodic rotation is kept better than by CWENO', async () => {
  const outline = [
    { name: 'first', from: [0, 0], to: [1, 0] },
    { name: 'rim', from: [1, 0], to: [0, 1], center: [0, 0] },
    { name: 'last', from: [0, 1], to: [0, 0] },
  ];
  const swirl: CaseInput = {
    equations: 'euler',
    mesh: { domain: { outline, size: 0.2 }, periodic: [['first', 'last']] },
    exact: { rho: 1, u: '-y * (x^2 + y^2)', v: 'x * (x^2 + y^2)', p: '2 + (x^2 + y^2)^3 / 6' },
    boundaries: { rim: 'wall' },
    time: { end: 0.5 },
  };
  const [dg, cweno] = [await solve(swirl, { scheme: DG }), await solve(swirl)];
  expect(dg.summary.errors!.u.l2).toBeLessThan(cweno.summary.errors!.u.l2 / 4);
});

test('a blast about an axis stays a sphere', async () => {
  const blast = {
    equations: { type: 'euler', axisymmetric: true },
    mesh: { box: { ...UNIT, cells: 32 } },
    initial: { rho: 1, u: 0, v: 0, p: '1 + exp(-25 * (x^2 + y^2))' },
    boundaries: { default: 'wall' },
    scheme: DG,
    time: { end: 1 },
  } satisfies CaseInput;
  const solver = advance(await start(blast), 100);
  const [along, across] = [solver.probe(0.4, 0.01)!.p, solver.probe(0.01, 0.4)!.p];
  expect(along).toBeGreaterThan(1.02);
  expect(across).toBeCloseTo(along, 3);
});

test('a tracer keeps its bounds, and a front as sharp as with CWENO', async () => {
  const input = stream({ type: 'euler', tracers: ['dye'] }, { rho: 1, p: 1, dye: 'wave > 0' });
  const settings = { 'mesh.box.cells': 40, 'time.end': 2 };
  const [dg, cweno] = [await solve(input, settings), await solve(input, { ...settings, scheme: {} })];
  expect(largestGap(dg.summary.range.dye, 0.5)).toBeLessThan(0.5 + 1e-9);
  expect(dg.summary.errors!.dye.l1).toBeLessThan(1.05 * cweno.summary.errors!.dye.l1);
});

test('a run goes on with another order, or from finite volumes', async () => {
  const input = stream({ type: 'euler' }, { rho: '2 + wave', p: 1 });
  for (const before of [{ 'scheme.order': 2 }, { scheme: {} }]) {
    const saved = advance(await start(input, { 'mesh.box.cells': 32, ...before }), 1).save();
    const later = advance(await start(input, { 'mesh.box.cells': 32 }, { saved }), 20);
    expect(later.errors()!.rho.linf).toBeLessThan(3e-4);
  }
});

test.each([
  ['taylor-green', {}, 'no viscous terms'],
  ['sod', { 'time.stepping': 'local' }, 'time.stepping'],
  ['wedge', {}, 'steady run'],
  ['sod', { 'scheme.limiter': { cascade: [{ reconstruction: 'dg', order: 2 }] } }, 'only the top'],
])('%s with %j is refused', async (name, overrides, reason) => {
  await expect(loadCase(name, { overrides: { scheme: DG, ...overrides } })).rejects.toThrow(reason);
});
