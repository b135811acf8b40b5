import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { checkCase } from '../../src/case/check.ts';
import { examplePaths } from '../../src/case/examples.node.ts';
import { loadCase } from '../../src/case/load.node.ts';
import { InputError } from '../../src/errors.ts';
import type { State } from '../../src/physics/equations.ts';
import type { Problem } from '../../src/solver/problem.ts';
import { isQuickExample } from '../run/helpers.ts';
import { CASE, parse } from './helpers.ts';

const problemOf = async (name: string): Promise<Problem> => (await loadCase(name)).problem;

function stateAt({ equations, exact, initial }: Problem, x: number, y: number, t: number): State {
  const primitives = (exact ?? initial).map((formula) => formula(x, y, t));
  return equations.toConserved?.(primitives) ?? primitives;
}

describe("the examples' data", () => {
  it.each([
    ['vortex', -4.4, 4.7, 5.3],
    ['sod', 0.4, 0, 0.2],
    ['frontogenesis', 0.8, -0.5, 3],
    ['solid-body-rotation', 0.3, 0.35, 1],
  ])('%s solves its equations at (%d, %d), t = %d', async (name, x, y, t) => {
    const problem = await problemOf(name);
    const d = 1e-5;
    const flux = (dx: number, dy: number): State =>
      problem.equations.flux(stateAt(problem, x + dx, y + dy, t), dx ? [1, 0] : [0, 1], { x: x + dx, y: y + dy, t });
    const slope = (after: State, before: State): number[] => after.map((value, k) => (value - before[k]) / (2 * d));
    const rate = slope(stateAt(problem, x, y, t + d), stateAt(problem, x, y, t - d));
    const [alongX, alongY] = [slope(flux(d, 0), flux(-d, 0)), slope(flux(0, d), flux(0, -d))];
    expect(Math.abs(rate[0])).toBeGreaterThan(1e-3);
    rate.forEach((value, k) => expect(value + alongX[k] + alongY[k]).toBeCloseTo(0, 7));
  });

  // A point on each side of the shock at t = 0.2, its normal and its speed.
  it.each([
    ['double-mach', [0, 0], [3, 0], [Math.sqrt(3) / 2, -0.5], 10, 1e-13],
    ['sod', [0.8, 0], [0.9, 0], [1, 0], 1.75216, 1e-13],
    ['riemann-2d', [0.25, 0.75], [0.75, 0.75], [1, 0], 1.5524, 1e-3],
  ] as const)(
    '%s has a shock that meets the jump conditions',
    async (name, behind, ahead, normal, speed, tolerance) => {
      const problem = await problemOf(name);
      const [left, right] = [behind, ahead].map(([x, y]) => stateAt(problem, x, y, 0.2));
      const [leftFlux, rightFlux] = [left, right].map((state) =>
        problem.equations.flux(state, normal, { x: 0, y: 0, t: 0 }),
      );
      const found = (leftFlux[0] - rightFlux[0]) / (left[0] - right[0]);
      expect(found).toBeCloseTo(speed, 3);
      const misfits = left.map((_, k) => Math.abs(leftFlux[k] - rightFlux[k] - found * (left[k] - right[k])));
      expect(Math.max(...misfits) / leftFlux[3]).toBeLessThan(tolerance);
    },
  );
});

describe('the folder of meshes', () => {
  const folder = fileURLToPath(new URL('../../meshes', import.meta.url));
  const read = (file: string): string => readFileSync(join(folder, file), 'utf8');

  it('has every file in its README', () => {
    const files = readdirSync(folder).filter((file) => file !== 'README.md');
    expect(files.filter((file) => !read('README.md').includes(file))).toEqual([]);
  });

  it('holds the airfoil that its formula gives', () => {
    const printed = execFileSync(process.execPath, ['naca0012.mjs'], { cwd: folder, encoding: 'utf8' });
    expect(printed).toBe(read('naca0012.dat'));
  });

  it('suggests the file that a misspelt name meant', async () => {
    const overrides = ['mesh.file=example:forward-stop.msh'];
    await expect(loadCase('forward-step', { overrides })).rejects.toThrow('forward-step.msh');
  });
});

describe('a check', () => {
  it.each([...examplePaths().keys()].filter(isQuickExample))('finds no fault in %s', async (name) => {
    // The test of the pinned norms has each example's own scheme.
    const hasOwnScheme = ['swimmer', 'level-set', 'slow-shock'].includes(name);
    const overrides = hasOwnScheme ? {} : { adapt: {}, scheme: { order: 1 }, 'time.cfl': 0.5 };
    if (name === 'taylor-green-inviscid')
      Object.assign(overrides, { scheme: { dissipation: 'adaptive' }, 'mesh.box.cells': 8 });
    const { cells, warnings } = await checkCase(await loadCase(name, { overrides }));
    expect([cells.start, warnings]).toEqual([cells.roots, []]);
  });

  it('counts the cells of the adapted start, and sees a probe outside the mesh', async () => {
    const { cells, bytes, warnings } = await checkCase(await parse(CASE, ['output.probes.far=[5, 5]']));
    expect([cells.roots, cells.most]).toEqual([8, 512]);
    expect(cells.start).toBeGreaterThan(8);
    expect(bytes.start).toBeLessThan(bytes.most);
    expect(warnings).toEqual([expect.stringContaining('"far"')]);
  });

  it('refuses an initial state that cannot be', async () => {
    await expect(checkCase(await parse(CASE, ['initial.p=x']))).rejects.toThrow(InputError);
  });
});
