import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { examplePaths, exampleText, listExamples } from '../../src/case/examples.node.ts';
import { loadCase, loadStoredCase } from '../../src/case/load.node.ts';
import type { LoadedCase } from '../../src/case/loaded.ts';
import { STORED_CASE, storedFiles } from '../../src/case/store.ts';
import { InputError } from '../../src/errors.ts';
import { writeMesh } from '../../src/meshing/formats/write.ts';
import { boxMesh } from '../../src/meshing/generate/box.ts';
import { isQuickExample } from '../run/helpers.ts';
import { CASE, faultOf, folderWith, meaningOf } from './helpers.ts';

/** Stores a case, removes where it came from, and expects the same case back. */
async function expectToSurvive(loaded: LoadedCase, origin?: string): Promise<string> {
  const folder = folderWith(storedFiles(loaded));
  if (origin) rmSync(origin, { recursive: true });
  const again = await loadStoredCase(folder);
  expect(meaningOf(again)).toEqual(meaningOf(loaded));
  // The source of a case that is all data is kept as a record, and is not read again.
  const isRead = (name: string) => 'source' in loaded.resolved || !name.startsWith('inputs/source/');
  expect(storedFiles(again)).toEqual(new Map([...storedFiles(loaded)].filter(([name]) => isRead(name))));
  return folder;
}

describe('a stored case', () => {
  it.each([...examplePaths()].filter(([name]) => isQuickExample(name)))(
    'of the example %s, printed into another folder, loads again',
    async (name, path) => {
      const file = `mine${path.slice(path.lastIndexOf('.'))}`;
      const origin = folderWith([[file, exampleText(name)]]);
      const loaded = await loadCase(join(origin, file));
      expect(loaded.warnings).toEqual([]);
      expect(listExamples()).toContainEqual({ name, path, title: loaded.title, description: loaded.description });
      await expectToSurvive(loaded, origin);
    },
  );

  it('keeps every key, and the overrides', async () => {
    const path = fileURLToPath(new URL('../fixtures/case/every-key.yaml', import.meta.url));
    const folder = await expectToSurvive(await loadCase(path, { overrides: ['time.dt=1/3', 'define.n=4'] }));
    const { problem, stop } = await loadStoredCase(folder, { overrides: ['time.end=7'] });
    expect([problem.time.dt, stop.end, problem.scheme.epsilon!(3, 0, 0)]).toEqual([1 / 3, 7, 9]);
  });

  it('leaves off a sensor that the stored run did not have', async () => {
    const { problem } = await loadStoredCase(fileURLToPath(new URL('../fixtures/run/format-1', import.meta.url)));
    expect(problem.adapt).toMatchObject({ jump: 0.2, weakJump: 0 });
  });

  it('keeps the order of boundaries whose names are numbers', async () => {
    const box = boxMesh({ x: [0, 1], y: [0, 1], cells: 1 });
    const groups = box.groups.map((group, k) => ({ ...group, name: String(k + 1) }));
    const text = CASE.replace(/box.*/, 'file: a.su2').replace('left: wall, bottom: wall', '4: wall, 2: wall');
    const origin = folderWith([
      ['a.yaml', text],
      ['a.su2', writeMesh({ ...box, groups }, 'su2')],
    ]);
    const loaded = await loadCase(join(origin, 'a.yaml'));
    expect([...loaded.problem.boundaries.keys()]).toEqual(['4', '2', 'default']);
    await expectToSurvive(loaded, origin);
  });

  it('keeps apart two files of one name', async () => {
    const domain = 'domain: { outline: { points: out/p.dat }, holes: [{ points: in/p.dat }], size: 2 }';
    const origin = folderWith([
      ['a.yaml', CASE.replace(/box.*/, domain).replace('left: wall, bottom: wall, ', '')],
      ['out/p.dat', '0 0\n5 0\n5 5\n0 5\n'],
      ['in/p.dat', '2 2\n3 2\n3 3\n2 3\n'],
    ]);
    const loaded = await loadCase(join(origin, 'a.yaml'));
    expect([...loaded.files.keys()]).toEqual(['inputs/p.dat', 'inputs/2-p.dat']);
    await expectToSurvive(loaded, origin);
  });

  it('is refused if it was given as code without a file', async () => {
    const mesh = { box: { x: [0, 1], cells: 2 }, periodic: [['left', 'right']] };
    const loaded = await loadCase({ equations: 'burgers', mesh, initial: { u: (x) => x }, time: { end: 1 } });
    await expect(loadStoredCase(folderWith(storedFiles(loaded)))).rejects.toThrow(/initial\.u was given as code/);
  });
});

const MODULE = `import { defineCase, type Equations } from 'shockmesh';
import { bump } from '../shared/bump.ts';

const drift: Equations = {
  name: 'drift',
  conserved: ['q'],
  primitives: ['q'],
  flux: ([q], [nx]) => [q * nx],
  waveSpeeds: (_, [nx]) => [nx, nx],
};

export default defineCase({
  equations: drift,
  mesh: { box: { x: [0, 1], cells: 4 } },
  initial: { q: bump },
  boundaries: { default: [{ where: (x) => x < 0.5, type: 'state', q: (x, y, t) => t }, 'outflow'] },
  adapt: { maxLevel: 1, regions: { where: (x) => x > 0.5, minLevel: 1 } },
  time: { end: 1 },
});
`;

function project(text: string): { origin: string; path: string } {
  const origin = folderWith([
    ['cases/a.ts', text],
    ['shared/bump.ts', 'export const bump = (x: number): number => x * x;'],
  ]);
  return { origin, path: join(origin, 'cases/a.ts') };
}

describe('a TypeScript case', () => {
  it('is stored with its imports and overrides', async () => {
    const { origin, path } = project(MODULE);
    const loaded = await loadCase(path, { overrides: ['mesh.box.cells=8'] });
    expect([loaded.problem.equations.name, loaded.problem.initial[0](3, 0, 0), loaded.notStorable]).toEqual([
      'drift',
      9,
      undefined,
    ]);
    const folder = await expectToSurvive(loaded, origin);
    expect(readFileSync(join(folder, 'inputs/source/cases/a.ts'), 'utf8')).toBe(MODULE);
    expect((await faultOf(loadCase(join(folder, STORED_CASE)))).reason).toMatch(/code/);
  });

  it('shares the running package', async () => {
    const { path } = project(`import { InputError } from 'shockmesh';
      export default () => ({ equations: { primitives: ['q'], conserved: ['q'], name: 'q', flux: InputError, waveSpeeds() {} },
        mesh: { box: { x: [0, 1], cells: 1 } }, initial: { q: 0 }, boundaries: { default: 'wall' }, time: { end: 1 } });`);
    expect((await loadCase(path)).problem.equations.flux).toBe(InputError);
  });

  it.each([
    ['cells: 4', 'cels: 4', 14, /Did you mean "cells"/],
    ['cells: 4', 'cells: 4 4', 14, /cannot be loaded/],
    ['q: bump', 'q: bumb', 15, /bumb is not defined/],
    ['  waveSpeeds', '  speeds', 13, /waveSpeeds/],
    ['export default', 'export const a =', undefined, /export default/],
    ['bump.ts', 'bumps.ts', 2, /bumps\.ts/],
  ])('with %j as %j is refused at its line', async (from, to, line, reason) => {
    const fault = await faultOf(loadCase(project(MODULE.replace(from, to)).path));
    expect({ line: fault.line, reason: fault.reason }).toEqual({ line, reason: expect.stringMatching(reason) });
  });
});
