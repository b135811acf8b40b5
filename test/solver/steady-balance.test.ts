import { expect, it } from 'vitest';
import { loadCase } from '../../src/case/load.node.ts';
import { imbalance } from '../../src/output/history.ts';
import { Solver } from '../../src/solver/solver.ts';
import { solve } from './helpers.ts';

/** 3 flows in, the source adds 2, and at first order 2 u flows out of the last cell. */
const duct = (maxSteps: number) =>
  ({
    equations: { type: 'advection', velocity: [2], sources: ['4*x'] },
    mesh: { box: { x: [0, 1], cells: 20 } },
    initial: { u: 0.25 },
    boundaries: { left: { type: 'state', u: 1.5 }, right: 'outflow' },
    scheme: { order: 1, integrator: 'euler' },
    time: { steady: { tolerance: 1e-12, method: 'explicit' }, cfl: 0.5, maxSteps },
  }) as const;

it('measures the rates of a steady run, from its start until they cancel', async () => {
  const [start, before, after, end] = [
    await solve(duct(0)),
    await solve(duct(20)),
    await solve(duct(21)),
    await solve(duct(1000)),
  ];
  expect(imbalance(start.summary.totals, true)[0]).toBeCloseTo(3 - 0.5 + 2, 12);
  expect(after.summary.totals.boundary[0]).toBeCloseTo(3 - 2 * before.frame.fields.u.at(-1)!, 12);
  expect(end.summary.totals.sources[0]).toBeCloseTo(2, 12);
  expect(imbalance(end.summary.totals, true)[0]).toBeCloseTo(0, 9);
});

it('measures them anew for a saved state that has none, and goes on with the same bits', async () => {
  const { problem } = await loadCase({ ...duct(100), scheme: {} });
  const solver = await Solver.create(problem, { backend: 'js' });
  solver.step();
  const saved = solver.save();
  const { boundaryRate: _, sourceRate: __, ...numbers } = saved.numbers;
  const resumed = await Solver.create(problem, { backend: 'js', saved: { ...saved, numbers } });
  expect(resumed.totals().sources[0]).toBeCloseTo(2, 12);
  expect([resumed.step(), resumed.totals()]).toEqual([solver.step(), solver.totals()]);
});

it('does not take rain on dry land for a steady state', async () => {
  const { summary } = await solve({
    equations: { type: 'shallow-water', sources: { h: 1e-3 } },
    mesh: { box: { x: [0, 10], cells: 10 } },
    initial: { h: 0, u: 0 },
    boundaries: { default: 'wall' },
    time: { steady: true, maxSteps: 5 },
  });
  expect(summary.status).toBe('max-steps');
  expect(imbalance(summary.totals, true)[0]).toBeCloseTo(0.01, 12);
});

it('gives what the totals of a gas gain per unit of time, where all cells take one step', async () => {
  const maxDt = 1e-3;
  const { totals } = (
    await solve({
      equations: { type: 'euler', axisymmetric: true, gravity: { potential: 'x' } },
      mesh: { box: { x: [0, 1], y: [0, 1], cells: 4, shape: 'hybrid' } },
      initial: { rho: '1 + y', u: 0.3, v: 0, p: 1 },
      boundaries: { left: { type: 'farfield', rho: 1, u: 0.5, v: 0, p: 1.2 }, right: 'outflow', default: 'wall' },
      scheme: { order: 2 },
      time: { steady: { method: 'explicit' }, maxDt, maxSteps: 1 },
    })
  ).summary;
  imbalance(totals, true).forEach((rate, k) =>
    expect(rate).toBeCloseTo((totals.final[k] - totals.initial[k]) / maxDt, 9),
  );
});
