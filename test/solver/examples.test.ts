import { readFileSync, writeFileSync } from 'node:fs';
import { afterAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { examplePaths } from '../../src/case/examples.node.ts';
import { loadCase } from '../../src/case/load.node.ts';
import { Solver } from '../../src/solver/solver.ts';
import type { Frame } from '../../src/solver/results.ts';
import { advance } from '../support.ts';

/** Overrides that make the cells of a YAML case's box or domain three times as wide. */
function coarsening(path: string): Record<string, unknown> {
  const { box, domain } = path.endsWith('.yaml') ? parse(readFileSync(path, 'utf8')).mesh : { box: null, domain: null };
  if (box) return { 'mesh.box.cells': [box.cells].flat().map((count: number) => Math.ceil(count / 3)) };
  return domain ? { 'mesh.domain.size': `3 * (${domain.size})` } : {};
}

/** What this code gave, not what is right: it shows a change that was not meant. `npm run pin` records it anew. */
const PINS = new URL('../fixtures/example-norms.json', import.meta.url);
const pins: Record<string, Record<string, number[]>> = JSON.parse(readFileSync(PINS, 'utf8'));
const isPinning = import.meta.env.MODE === 'pin';
afterAll(() => {
  const lines = Object.entries(pins).map(([name, norms]) => `"${name}": ${JSON.stringify(norms)}`);
  if (isPinning) writeFileSync(PINS, `{\n${lines.join(',\n')}\n}\n`);
});

/** Means by area of the size, of the square, and of the square times a ramp, which tells mirror images apart. */
function normsOf({ sizes, centroids }: Frame, values: Float64Array): number[] {
  const mean = (term: (cell: number) => number): number =>
    sizes.reduce((sum, size, cell) => sum + size * term(cell), 0) / sizes.reduce((sum, size) => sum + size);
  const axes = centroids.length / sizes.length;
  const ramp = (cell: number): number => 2 + Math.tanh(centroids[axes * cell] + 0.3 * centroids[axes * cell + 1]);
  const roots = [() => 1, ramp].map((weight) => Math.sqrt(mean((cell) => weight(cell) * values[cell] ** 2)));
  return [mean((cell) => Math.abs(values[cell])), ...roots];
}

test.each([...examplePaths()])(
  '%s takes its first steps with a sound state and the pinned norms',
  async (name, path) => {
    // Newton's differences would magnify the last bits of the mesh, which differ between machines.
    const { problem, warnings } = await loadCase(name, { overrides: coarsening(path), steadyMethod: 'explicit' });
    expect(warnings).toEqual([]);
    const adapt = { ...problem.adapt, maxLevel: Math.min(problem.adapt.maxLevel ?? 0, 1), every: 2 };
    const solver = await Solver.create({ ...problem, exact: undefined, adapt }, { backend: 'wasm' });
    const frame = advance(solver, 6).frame();
    const { fields } = frame;
    await solver.close();
    for (const variable of problem.equations.primitives)
      expect(fields[variable].every(Number.isFinite), variable).toBe(true);
    // In a linear system p is a disturbance, of either sign.
    for (const variable of fields.rho ? ['rho', 'p'].filter((one) => one in fields) : [])
      expect(Math.min(...fields[variable]), variable).toBeGreaterThan(0);
    if (fields.h) expect(Math.min(...fields.h)).toBeGreaterThanOrEqual(0);

    const norms = frame.primitives.map((variable) => [variable, normsOf(frame, fields[variable])]);
    const ours: Record<string, number[]> = {
      cells: [frame.sizes.length],
      time: [frame.time],
      ...Object.fromEntries(norms),
    };
    if (isPinning) pins[name] = ours;
    for (const [what, values] of Object.entries(ours)) {
      // A velocity that should be 0 is round-off on the scale of the others.
      const scale = Math.max(...(/^[uvw]$/.test(what) ? [...ours.u, ...(ours.v ?? [])] : values));
      values.forEach((value, k) =>
        expect(Math.abs(value - pins[name][what][k]), what).toBeLessThanOrEqual(1e-10 * scale),
      );
    }
  },
);
