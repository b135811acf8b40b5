import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { examplePaths } from '../../src/case/examples.node.ts';
import { loadCase } from '../../src/case/load.node.ts';
import { Solver } from '../../src/solver/solver.ts';
import { advance } from './support.ts';

/** Overrides that make the cells of a YAML case's box or domain three times as wide. */
function coarsening(path: string): Record<string, unknown> {
  const { box, domain } = path.endsWith('.yaml') ? parse(readFileSync(path, 'utf8')).mesh : { box: null, domain: null };
  if (box) return { 'mesh.box.cells': [box.cells].flat().map((count: number) => Math.ceil(count / 3)) };
  return domain ? { 'mesh.domain.size': `3 * (${domain.size})` } : {};
}

test.each([...examplePaths()])('%s takes its first steps with a sound state', async (name, path) => {
  const { problem } = await loadCase(name, { overrides: coarsening(path) });
  const adapt = { ...problem.adapt, maxLevel: Math.min(problem.adapt.maxLevel ?? 0, 1), every: 2 };
  const solver = await Solver.create({ ...problem, exact: undefined, adapt }, { backend: 'wasm' });
  const { fields } = advance(solver, 3).frame();
  await solver.close();
  for (const variable of problem.equations.primitives)
    expect(fields[variable].every(Number.isFinite), variable).toBe(true);
  // In a linear system p is a disturbance, of either sign.
  for (const variable of fields.rho ? ['rho', 'p'] : [])
    expect(Math.min(...fields[variable]), variable).toBeGreaterThan(0);
  if (fields.h) expect(Math.min(...fields.h)).toBeGreaterThanOrEqual(0);
});
