import { describe, expect, it } from 'vitest';
import type { Solver } from '../../src/solver/solver.ts';
import { middleOfStep, stageValue } from '../../src/time/local/dense-output.ts';
import { nodePlatform } from '../../src/run/platform.node.ts';
import { advance, bitsOf, BLAST, BOTH_WAYS, largestGap, start } from '../support.ts';

const LOCAL = { 'time.stepping': 'local' };

function runTo(solver: Solver, end: number): Solver {
  while (solver.time < end) solver.step(end);
  return solver;
}

function expectBalance(solver: Solver): void {
  const { initial, final, boundary, sources } = solver.totals();
  const size = Math.max(...initial.map(Math.abs));
  expect(
    largestGap(
      final,
      initial.map((total, k) => total + boundary[k] + sources[k]),
    ) / size,
  ).toBeLessThan(1e-13);
}

const updates = (solver: Solver): number => solver.statistics().stages * solver.statistics().cells.mean;
const fixed = (where: string, minLevel: number) => ({ indicator: 'none', regions: [{ where, minLevel }] }) as const;

describe('the dense output', () => {
  it('gives the stages that SSP-RK3 takes on a parabola', () => {
    // u' = v and v' = 6, so that u = 1 + 2 t + 3 t^2.
    const [u, v, d] = [(t: number) => 1 + 2 * t + 3 * t * t, (t: number) => 2 + 6 * t, 0.25];
    const second = u(0.5) + d * v(0.5);
    const third = 0.75 * u(0.5) + 0.25 * (second + d * (v(0.5) + 6 * d));
    expect(middleOfStep(u(0), u(0) + v(0), u(1))).toBe(u(0.5));
    expect(stageValue(u(0), u(0.5), u(1), 0.5, d, 0)).toBe(second);
    expect(stageValue(u(0), u(0.5), u(1), 0.5, d / 2, (d * d) / 4)).toBe(third);
  });
});

describe('local steps', () => {
  it('keep third order in every norm through a patch of cells 32 times smaller, with a fraction of the updates', async () => {
    const wave = (cells: number) => ({
      equations: 'euler' as const,
      mesh: { box: { x: [0, 1], cells }, periodic: [['left', 'right']] },
      exact: { rho: '1 + 0.2 * sin(2 * pi * (x - t))', u: 1, p: 1 },
      adapt: fixed(`abs(x - 0.5) < ${0.9 / cells}`, 5),
      time: { end: 0.5 },
    });
    const errors: number[][] = [];
    for (const cells of [100, 200]) {
      const solver = runTo(await start(wave(cells) as never, LOCAL), 0.5);
      const { l1, linf } = solver.errors()!.rho;
      errors.push([l1, linf]);
      expectBalance(solver);
    }
    for (const norm of [0, 1]) expect(Math.log2(errors[0][norm] / errors[1][norm])).toBeGreaterThan(2.8);
    const [local, global] = [await start(wave(640) as never, LOCAL), await start(wave(640) as never)];
    expect(updates(runTo(global, 0.01)) / updates(runTo(local, 0.01))).toBeGreaterThan(5);
  });

  it('differ from global ones at third order on triangles', async () => {
    const gaps: number[] = [];
    for (const maxDt of [0.016, 0.008]) {
      const input = {
        equations: { type: 'advection', velocity: [1, 0.5] },
        mesh: { box: { x: [0, 1], y: [0, 1], cells: 16, shape: 'triangle' }, periodic: BOTH_WAYS },
        initial: { u: 'sin(2 * pi * x) * cos(2 * pi * y)' },
        scheme: { reconstruction: 'linear', limiter: 'none' },
        adapt: fixed('hypot(x - 0.5, y - 0.5) < 0.06', 3),
        time: { end: 1, cfl: 50 * maxDt, maxDt },
      };
      const [local, global] = [await start(input as never, LOCAL), await start(input as never)];
      gaps.push(largestGap(runTo(local, 0.128).frame().fields.u, runTo(global, 0.128).frame().fields.u));
      expect(local.steps).toBeLessThan(global.steps / 3);
    }
    expect(Math.log2(gaps[0] / gaps[1])).toBeGreaterThan(2.7);
  });

  it.each(['buffer', 'redo'])("carry Sod's waves as well as global ones, with refinement in %s mode", async (mode) => {
    const changes = { adapt: { maxLevel: 4, mode }, 'mesh.box.cells': 40 };
    const [local, global] = [await start('sod', { ...changes, ...LOCAL }), await start('sod', changes)];
    const [own, usual] = [local, global].map((solver) => runTo(solver, 0.2).errors()!.rho.l1);
    expect(own).toBeLessThan(1.15 * usual);
    expect(local.steps).toBeLessThan(global.steps / 2);
    expect(local.range().rho[0]).toBeGreaterThan(0.124);
    expect(local.range().rho[1]).toBeLessThan(1.001);
    expectBalance(local);
  });

  it('follow water onto a dry bed, whose cells show no speed until it comes', async () => {
    const input = {
      equations: { type: 'shallow-water', g: 1 },
      mesh: { box: { x: [-1, 3], cells: 200 } },
      initial: { h: 'if(x < 0, 1, 0)', u: 0 },
      exact: { h: 'clamp((2 - x / t) / 3, 0, 1)^2', u: 0 },
      boundaries: { default: 'wall' },
      adapt: fixed('abs(x + 0.2) < 0.02', 4),
      time: { end: 0.8 },
    };
    const [local, global] = [await start(input as never, LOCAL), await start(input as never)];
    const [own, usual] = [local, global].map((solver) => runTo(solver, 0.8).errors()!.h.l1);
    expect(own).toBeLessThan(1.3 * usual);
    expect(local.range().h[0]).toBeGreaterThanOrEqual(0);
    expect(updates(local)).toBeLessThan(updates(global) / 2);
    expectBalance(local);
  });

  it.each([
    [
      'a lake over a bed',
      { type: 'shallow-water', bed: '0.5 * exp(-9 * (x^2 + y^2))' },
      { h: '1 - 0.5 * exp(-9 * (x^2 + y^2))', u: 0, v: 0 },
    ],
    [
      'an atmosphere',
      { type: 'euler', gravity: { potential: 'y', equilibrium: { rho: 'exp(-y)', p: 'exp(-y)' } } },
      { rho: 'exp(-y)', u: 0, v: 0, p: 'exp(-y)' },
    ],
  ])('leave %s at rest', async (_, equations, initial) => {
    const input = {
      ...BLAST,
      equations,
      initial,
      mesh: { box: { x: [0, 1], y: [0, 1], cells: 12, shape: 'hybrid' } },
      boundaries: { default: 'wall' },
      adapt: fixed('x + y < 0.1', 3),
    };
    const solver = advance(await start(input as never, LOCAL), 100);
    expect(solver.statistics().stages).toBeGreaterThan(4 * 100);
    for (const name of ['u', 'v']) expect(largestGap(solver.frame().fields[name], 0)).toBeLessThan(1e-11);
  });

  it.each(['buffer', 'redo'])(
    'balance sources and boundaries, to the same bits on two threads and after a resume, in %s mode',
    async (mode) => {
      const changes = { ...LOCAL, adapt: { maxLevel: 3, mode }, 'equations.gravity': { potential: 'y' } };
      const first = advance(await start(BLAST, changes), 6);
      const resumed = await start(BLAST, changes, { saved: first.save(), threads: 2, platform: nodePlatform });
      expect(bitsOf(advance(resumed, 8))).toEqual(bitsOf(advance(first, 8)));
      expectBalance(first);
    },
  );

  it.each([
    [{ 'time.dt': 0.001 }, /time\.dt: local steps follow from the CFL number/i],
    [{ 'scheme.integrator': 'rk4' }, /made for ssp-rk3/],
    [{ 'time.steady': true }, /has its own step already/],
  ])('are refused with %j', (changes, message) =>
    expect(start(BLAST, { ...LOCAL, ...changes })).rejects.toThrow(message),
  );
});
