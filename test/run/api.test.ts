import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import * as api from '../../src/index.ts';
import { orderByType, valuesInOrder } from '../../src/meshing/formats/vtk/blocks.ts';
import { inProject } from './command.ts';
import { BLAST, scratch, tableOf, WAVE } from './helpers.ts';

const { createSimulation, InputError, readMesh, run } = api;
const path = scratch();
const quick = { threads: 1, backend: 'wasm' } as const;

test('the export list is as promised, and documented', () => {
  const values =
    'Advection Burgers Euler InputError Mhd NavierStokes Relativistic RunError ShallowWater TwoFluid ' +
    'checkCellType createSimulation defineCase inSpace meshFromArrays readAnyMesh readMesh registerCellType resume run solveRiemann';
  expect(Object.keys(api).sort()).toEqual(values.split(' '));

  const source = ['library', 'portable'].map((name) => readFileSync(inProject(`src/${name}.ts`), 'utf8')).join('');
  const lists = source.match(/(?<=\{)[^}]+|(?<=^export type )\w+/gm)!;
  const names = lists
    .join()
    .replaceAll(/\btype /g, '')
    .match(/\w+/g)!;
  const types =
    'AnyMeshData BoundaryCondition BoundaryPoint ButcherTableau CandidateCell CaseInput CellPoint CellType CellValues ' +
    'Curves DerivedField EdgeEnd Equations FacePoint Frame GasState IndicatorCell Junction Loads MeshArrays MeshData MoodDetector ' +
    'NodeRule NumericalFlux OnStep Place Progress RefinementIndicator ResumeOptions RiemannProblem RiemannSolution RunOptions RunResult Sample ' +
    'Simulation SimulationOptions SolidMeshData SolidType Source SourcePoint SplitRule State StepReport StepView Summary Vector';
  expect(names.filter((name) => !(name in api)).sort()).toEqual(types.split(' '));
  const manual = readFileSync(inProject('docs/api.md'), 'utf8');
  expect(names.filter((name) => !new RegExp(`\`${name}\\b`).test(manual))).toEqual([]);
});

test('a simulation that is stepped and read beside another has the bits of a run', async () => {
  const { folder } = await run(BLAST, { ...quick, out: path('run') });
  const [blast, wave] = await Promise.all([createSimulation(BLAST, quick), createSimulation(WAVE, quick)]);
  while (!blast.done) {
    blast.step();
    blast.probe(0.3, 0.3);
    if (!wave.done) wave.step();
  }
  const { mesh, fields } = blast.frame();
  expect(valuesInOrder(fields.rho, orderByType(mesh))).toEqual(tableOf(folder, 'final.csv').rho);
  expect(blast.summary().status).toBe('finished');
  await Promise.all([blast.close(), wave.close()]);
});

test('a simulation lands on a given time, and says when it is misused', async () => {
  const wave = await createSimulation(WAVE, quick);
  wave.advance(0.125);
  expect(wave.time).toBe(0.125);
  expect(wave.probe(0.3)!.u).toBeCloseTo(Math.sin(2 * Math.PI * 0.175), 2);
  expect(wave.probe(2)).toBeUndefined();
  expect(() => wave.step(0.1)).toThrow(InputError);
  wave.advance();
  expect(() => wave.step()).toThrow(/is done/);
  await wave.close();
  await wave.close();
  expect(() => wave.frame()).toThrow(/is closed/);
});

test.each([{ threads: 1.5 }, { threads: NaN }, { threads: 0 }, { backend: 'WASM' as never }])(
  'the option %o is refused',
  (options) => expect(createSimulation(WAVE, options)).rejects.toThrow(InputError),
);

test.each(['epsilon=0', 'epsilon=-h', 'epsilon=1/(h-h)', 'boundaryWeight=-h'])('scheme.%s is refused', (change) =>
  expect(createSimulation(WAVE, { ...quick, overrides: [`scheme.${change}`] })).rejects.toThrow(
    new RegExp(`scheme.${change.split('=')[0]}: .* at h = `),
  ),
);

test('a steady simulation has no time to advance to', async () => {
  const wave = await createSimulation(WAVE, { ...quick, overrides: ['time={steady: {tolerance: 1e-3}, maxSteps: 5}'] });
  expect(() => wave.advance(0.1)).toThrow(/keeps no time/);
  expect(wave.steps).toBe(0);
  await wave.close();
});

test('a frame shares no list with its simulation', async () => {
  const wave = await createSimulation(WAVE, quick);
  (wave.frame().primitives as string[]).pop();
  expect(wave.frame().primitives).toEqual(['u']);
  await wave.close();
});

test('readMesh takes a path or the content', () => {
  const file = inProject('meshes/forward-step.msh');
  expect(readMesh(file).corners).toEqual(readMesh(readFileSync(file)).corners);
  expect(() => readMesh(path('absent.msh'))).toThrow(InputError);
});
