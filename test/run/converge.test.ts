import { existsSync } from 'node:fs';
import { expect, test } from 'vitest';
import type { CaseInput } from '../../src/index.ts';
import { meshFromArrays } from '../../src/index.ts';
import { converge } from '../../src/run/converge.ts';
import { BLAST, scratch, tableOf, WAVE } from './helpers.ts';

const path = scratch();

function study(name: string, input: CaseInput, refinements: number, overrides: string[] = []) {
  return converge(input, { out: path(name), refinements, overrides, threads: 1, backend: 'wasm' });
}

test('doubles the cells of a box, and finds the order against the exact solution', async () => {
  const { rows, plot } = await study('box', WAVE, 2, ['scheme.reconstruction=linear']);
  expect(rows.map(({ cells }) => cells)).toEqual([32, 64, 128]);
  expect(rows[2].orders!.u.l1).toBeCloseTo(3, 1);
  expect(tableOf(path('box'), 'convergence.csv').u_l1[2]).toBe(rows[2].errors!.u.l1);
  expect(existsSync(plot)).toBe(true);
  await expect(study('box', WAVE, 1)).rejects.toThrow(/already holds results/);
});

test('shrinks the time step so that a third-order integrator does not cap the fifth order', async () => {
  const { rows } = await study('time', WAVE, 2, ['scheme={ reconstruction: linear, order: 5, integrator: ssp-rk3 }']);
  expect(rows[2].orders!.u.l1).toBeGreaterThan(4.7);
});

test('without an exact solution, compares each mesh with the next', async () => {
  const { rows, reference } = await study('self', WAVE, 3, ['exact=null', 'scheme.reconstruction=linear']);
  expect(reference).toBe('next-mesh');
  expect(rows[2].orders!.u.l1).toBeCloseTo(3, 1);
  expect(rows[3].errors).toBeUndefined();
});

const PLANE_WAVE = {
  equations: { type: 'advection', velocity: [1, 0.5] },
  initial: { u: 'sin(x + y)' },
  exact: { u: 'sin(x + y - 1.5*t)' },
  boundaries: { default: 'exact' },
  scheme: { reconstruction: 'linear', limiter: 'none' },
  time: { end: 0.2 },
} as const;

test('halves the size of a domain', async () => {
  const mesh = { domain: { outline: { center: [0, 0], radius: 1 }, size: 0.25 } } satisfies CaseInput['mesh'];
  const { rows } = await study('domain', { ...PLANE_WAVE, mesh }, 1);
  expect(rows[0].h / rows[1].h).toBeCloseTo(2, 0);
  expect(rows[1].orders!.u.l1).toBeGreaterThan(2.5);
});

test('splits a given mesh, with an exact solution or without', async () => {
  const points = Array.from({ length: 25 }, (_, k) => [(k % 5) / 4, Math.floor(k / 5) / 4]);
  const cells = [...points.keys()].filter((k) => k % 5 < 4 && k < 20).map((k) => [k, k + 1, k + 6, k + 5]);
  const input = { ...PLANE_WAVE, mesh: { data: meshFromArrays({ points, cells }) } };
  const { rows } = await study('given', input, 2);
  expect(rows.map((row) => row.cells)).toEqual([16, 64, 256]);
  expect(rows[2].orders!.u.l1).toBeGreaterThan(2.5);
  const blind = {
    ...input,
    exact: undefined,
    boundaries: { default: { type: 'state', ...PLANE_WAVE.exact } },
  } as const;
  expect((await study('blind', blind, 3)).rows[2].orders!.u.l1).toBeGreaterThan(2.5);
});

test('refuses what can give no order', async () => {
  await expect(study('none', BLAST, 2)).rejects.toThrow(/Give "exact", or set adapt.maxLevel=0/);
  await expect(study('none', BLAST, 12, ['adapt=null'])).rejects.toThrow(/Ask for fewer/);
});
