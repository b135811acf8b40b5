import { expect, it } from 'vitest';
import { CaseError } from '../../src/case/case-error.ts';
import { checkCase } from '../../src/case/check.ts';
import { RunError } from '../../src/errors.ts';
import { Schedule } from '../../src/solver/schedule.ts';
import { Solver } from '../../src/solver/solver.ts';
import { CASE, faultOf, parse } from './helpers.ts';

const inflow = (p: string): string => `{ type: state, rho: 1, u: 0, v: 0, p: "${p}" }`;

it.each([
  ['p: if(r < 0.5, 1, 0.1)', 'p: x', 6, 'initial', /^The state at .* p = -/],
  ['-0.001', 'sqrt(x)', 6, 'initial', /u = NaN/],
  ['initial:\n  rho: if(r < 0.5, 1, 0.125)', 'exact:\n  rho: x', 6, 'exact', /rho = -/],
  ['left: wall', `left: ${inflow('-1')}`, 11, 'boundaries.left', /boundary state at \(-1, .* p = -1/],
  ['default: outflow', `default: ${inflow('sqrt(x)')}`, 11, 'boundaries.default', /p = NaN/],
  ['left: wall', `left: [{ type: wall, where: y < 0.5 }, ${inflow('-1')}]`, 11, 'boundaries.left[1]', /p = -1/],
  ['left: wall', `left: ${inflow('y < 0.05 ? -1 : 1')}`, 11, 'boundaries.left', /p = -1/],
  ['default: outflow', 'default: [{ type: wall, where: y < 0.5 }]', 11, 'boundaries.default', /No rule/],
  [
    '1.4 }',
    '1.4, gravity: { potential: y, equilibrium: { rho: 1, p: 1 } } }',
    1,
    'equations.gravity.equilibrium',
    /balance/,
  ],
])('a fault that only the solver finds has its place: %j as %j', async (from, to, line, key, reason) => {
  const text = CASE.replace(from, to).replace('maxLevel: 3', 'regions: { where: y < 0.3, minLevel: 3 }');
  const fault = await faultOf(checkCase(await parse(text)));
  expect(fault).toMatchObject({ file: 'case.yaml', line, key, reason: expect.stringMatching(reason) });
});

it('names the override that may have brought it', async () => {
  const fault = await faultOf(checkCase(await parse(CASE, ['initial.p=-1'])));
  expect(fault.message).toContain('--set initial.p=-1');
});

const LINE = `equations: { type: advection, velocity: 1 }
mesh: { box: { x: [0, 1], cells: 20 } }
initial: { u: 0 }
time: { end: 0.2 }
`;

it.each([
  ['boundaries: { left: { type: state, u: sqrt(0.1 - t) }, right: outflow }', 'boundaries.left'],
  ['exact: { u: sqrt(0.1 - t) }\nboundaries: { default: outflow }', 'exact'],
])('data that go bad on the way fail the run, with their place: %j', async (more, key) => {
  const { problem, stop } = await parse(LINE + more);
  const schedule = new Schedule(await Solver.create(problem), stop);
  const error = await (async () => {
    while (!schedule.status) schedule.step();
    schedule.checkResults();
  })().catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(RunError);
  expect((error as Error).message).toMatch(new RegExp(`^case.yaml:5:\\d+: ${key}: At t = 0\\.[12]`));
  expect((error as Error).cause).toBeInstanceOf(CaseError);
});

it('warns of each "where" that slips between the cells, unless time may move it', async () => {
  const { problem } = await parse(`equations: burgers
mesh: { box: { x: [0, 1], y: [0, 1], cells: 4 } }
initial: { u: 0 }
boundaries:
  left: [{ where: abs(y - 0.5) < 0.02, type: state, u: 1 }, { where: y < 0.5, type: outflow }, outflow]
  default: outflow
adapt: { regions: [{ where: y < 0.02, minLevel: 1 }, { where: y < t, minLevel: 1 }, { where: x > 0.7, minLevel: 1 }] }
scheme: { order: 1 }
time: { end: 1 }
`);
  const keys: string[] = [];
  await Solver.create(problem, { backend: 'js', notice: (line) => keys.push(line.split(':')[0]) });
  expect(keys).toEqual(['boundaries.left[0]', 'adapt.regions[0]']);
});
