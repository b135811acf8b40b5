import { expect, test, vi } from 'vitest';
import { loadCase } from '../../src/case/load.node.ts';
import { Solver } from '../../src/solver/solver.ts';
import { BLAST } from '../support.ts';

// The one declaration.
vi.mock('../../src/space/fields.ts', async (original) => {
  const { cellFields } = await original<typeof import('../../src/space/fields.ts')>();
  const dye = { kind: 'real', length: 2, transfer: 'mean', isSaved: true };
  return {
    ...(await original<object>()),
    cellFields: (config: never) => ({ ...cellFields(config), dye }),
  };
});

test('a field that is declared is adapted, saved and restored', async () => {
  const { problem } = await loadCase(BLAST);
  const first = await Solver.create(problem, { backend: 'wasm' });
  const [saved, before] = [first.save(), first.frame()];
  expect(saved.fields.dye).toEqual(new Float64Array(2 * first.cellCount));
  saved.fields.dye.set(before.centroids.map((value) => value * value));

  const solver = await Solver.create(problem, { backend: 'wasm', saved });
  expect(solver.save().fields.dye).toEqual(saved.fields.dye);
  const counts = Array.from({ length: 60 }, () => (solver.step(), solver.cellsPerLevel().at(-1)!));
  expect([counts.some((count, k) => count > counts[k - 1]), counts.some((count, k) => count < counts[k - 1])]).toEqual([
    true,
    true,
  ]);
  const integrals = (dye: Float64Array, sizes: Float64Array) =>
    [0, 1].map((entry) => sizes.reduce((sum, size, cell) => sum + size * dye[2 * cell + entry], 0));
  const [start, end] = [
    integrals(saved.fields.dye, before.sizes),
    integrals(solver.save().fields.dye, solver.frame().sizes),
  ];
  for (const entry of [0, 1]) expect(end[entry] / start[entry]).toBeCloseTo(1, 13);
});
