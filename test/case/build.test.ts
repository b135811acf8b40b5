import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { defineCase } from '../../src/case/input.ts';
import { loadCase, loadCaseMesh } from '../../src/case/load.node.ts';
import type { Formula } from '../../src/compiler/formula.ts';
import { writeMesh } from '../../src/meshing/formats/write.ts';
import { boxMesh } from '../../src/meshing/generate/box.ts';
import { withDefaults } from '../../src/solver/defaults.ts';
import { CASE, faultOf, folderWith, parse } from './helpers.ts';

const at = (formulas: readonly Formula[] | undefined, x: number, y = 0, t = 0): number[] | undefined =>
  formulas?.map((f) => f(x, y, t));
const LINE = 'mesh: { box: { x: [0, 1], cells: 4 } }\nboundaries: { default: outflow }\ntime: { end: 1 }\n';

describe('a case becomes a problem', () => {
  it('with its states in the order of the primitives, and the defaults of the solver', async () => {
    const { problem, stop, output, warnings } = await parse(CASE);
    expect([at(problem.initial, 0.1), at(problem.initial, 0.9)]).toEqual([
      [1, -0.001, 0, 1],
      [0.125, -0.001, 0, 0.1],
    ]);
    expect(problem.scheme).toEqual(withDefaults({ ...problem, scheme: {} }).scheme);
    expect([...problem.boundaries.keys()]).toEqual(['left', 'bottom', 'default']);
    expect([stop, output.formats, warnings]).toEqual([{ end: 0.2, maxSteps: Infinity }, ['vtu', 'png'], []]);
  });

  it.each([
    ['{ type: advection, velocity: 2 }', '{ u: 1 }', { name: 'advection' }],
    ['burgers', '{ u: 1 }', { name: 'burgers' }],
    ['{ type: shallow-water, g: 2, bed: x }', '{ h: g / 2, u: 0 }', { name: 'shallow-water' }],
    [
      '{ type: Navier_Stokes, viscosity: 1/40 }',
      '{ rho: 1, u: 0, p: 1 }',
      { gamma: 1.4, transport: { viscosity: 0.025, prandtl: 0.72 } },
    ],
    [
      '{ type: two-fluid, fluids: [{ gamma: 1.4 }, { gamma: 4.4, pInfinity: 6e8 }] }',
      '{ rho1: 1, rho2: 2, alpha1: 0.5, u: 0, p: 1 }',
      { name: 'two-fluid' },
    ],
    ['relativistic', '{ p: 2, u: 0, rho: 1 }', { gamma: 5 / 3 }],
  ])('for %s, without v in 1D', async (equations, initial, expected) => {
    const { problem } = await parse(`${LINE}equations: ${equations}\ninitial: ${initial}`);
    expect(problem.equations).toMatchObject(expected);
    expect(problem.initial).toHaveLength(problem.equations.primitives.length);
    expect(at(problem.initial, 0)![0]).toBe(1);
  });

  it('with gravity, sources by name and an axis', async () => {
    const forcing =
      'gravity: { potential: 2*y, equilibrium: { rho: 1, p: 3 - 2*y } }, sources: { Energy: t }, axisymmetric: yes';
    const { gravity, sources, axisymmetric } = (await parse(CASE.replace('gamma: 1.4', forcing))).problem;
    expect(at([gravity!.potential, gravity!.equilibrium!.p], 0, 1)).toEqual([2, 1]);
    expect([sources![0].rates({ state: [], primitives: {}, at: { x: 0, y: 0, t: 5 } }), axisymmetric]).toEqual([
      [0, 0, 0, 5],
      true,
    ]);
  });

  it('with the exact solution as its start and on its boundaries', async () => {
    const { problem } = await parse(`${LINE.replace('outflow', 'exact')}equations: burgers\nexact: { u: x / (1 + t) }`);
    const point = { inside: [9], mean: [9], normal: [1, 0], at: { x: 1, y: 0, t: 3 } } as const;
    expect(at(problem.initial, 0.5)).toEqual([0.5]);
    expect(problem.boundaries.get('default')![0].condition.outside(point)).toEqual([0.25]);
  });

  it('with a cascade in the words of the papers', async () => {
    const cascade = 'scheme.limiter.cascade=[cweno3, P2, { reconstruction: weno, order: 3 }, muscl, p0]';
    const { limiter } = (await parse(CASE, ['scheme.order=5', cascade])).problem.scheme;
    const names = limiter !== 'none' && limiter?.cascade?.map(({ reconstruction, order }) => reconstruction + order);
    expect(names).toEqual(['cweno3', 'linear3', 'weno3', 'muscl2', 'linear1']);
  });

  it('with weno3 as the same scheme at the top and in a cascade', async () => {
    const text = `${LINE}equations: burgers\ninitial: { u: x }`;
    const { limiter } = (await parse(text, ['scheme.limiter.cascade=[weno3]'])).problem.scheme;
    const { reconstruction, order } = (await parse(text, ['scheme.reconstruction=weno3'])).problem.scheme;
    expect(limiter !== 'none' && limiter?.cascade?.[0]).toEqual({ reconstruction, order });
  });

  it('with probes, lines, forces and pictures', async () => {
    const { output } = await parse(`${CASE}output:
      { fields: [Mach, schlieren], formats: csv, forces: Bottom, probes: { a: [0, 1/2] }, lines: { b: { from: [0, 0], to: [1, 1] } } }`);
    expect(output).toEqual({
      fields: ['mach', 'schlieren'],
      formats: ['csv'],
      slices: [],
      forces: ['bottom'],
      probes: [{ name: 'a', at: [0, 0.5] }],
      lines: [{ name: 'b', from: [0, 0], to: [1, 1], points: 200 }],
    });
  });

  it('with conditions for just the groups that hold boundary edges', async () => {
    const box = boxMesh({ x: [0, 2], y: [0, 1], cells: [2, 1] });
    const [left, right, bottom] = box.groups;
    const groups = [left, right, bottom, { name: 'cut', edges: Int32Array.of(1, 4) }, { ...left, name: 'alias' }];
    const base = {
      equations: 'burgers',
      mesh: { data: { ...box, groups } },
      initial: { u: 0 },
      time: { end: 1 },
    } as const;
    const sides = { left: 'wall', right: 'wall', bottom: 'wall' } as const;
    expect((await faultOf(loadCase(defineCase({ ...base, boundaries: sides })))).reason).toMatch(
      /^No condition is given for unnamed\./,
    );
    expect((await loadCase({ ...base, boundaries: { ...sides, unnamed: 'wall' } })).problem.boundaries.size).toBe(4);
  });

  it('with files named as on Windows, and point lists beside the case', async () => {
    const gmsh = writeMesh(boxMesh({ x: [0, 1], y: [0, 1], cells: 3 }), 'gmsh');
    const folder = folderWith([
      ['file.yaml', 'mesh: { file: Mes maillages\\carré.MSH }'],
      ['mes maillages/carré.msh'.normalize('NFD'), gmsh],
      ['domain.yaml', 'mesh: { domain: { outline: { name: rim, points: shapes/wedge.dat }, size: 0.5 } }'],
      ['shapes/wedge.dat', 'wedge\r\n0 0\r\n2 0\r\n0 1\r\n'],
    ]);
    expect((await loadCaseMesh(join(folder, 'file.yaml'))).cellStart).toHaveLength(10);
    const { groups, points } = await loadCaseMesh(join(folder, 'domain.yaml'));
    expect([groups.map(({ name }) => name), Math.max(...points)]).toEqual([['rim'], 2]);
  });
});

describe('overrides', () => {
  it('set, add and remove keys, and take formulas as they stand', async () => {
    const changes = [
      'mesh.box.cells[0]=8',
      'Scheme.Order=5',
      'initial.u=x < 0 ? 1 : max(2, 1)',
      'adapt=null',
      'define.r=9',
    ];
    const { problem } = await parse(CASE, changes);
    expect([problem.mesh.cellStart.length - 1, problem.scheme.order, problem.adapt.maxLevel]).toEqual([16, 5, 0]);
    expect(at(problem.initial, 0.1)).toEqual([0.125, 2, 0, 0.1]);
  });

  it('replace what they exclude, and open up a word into a section', async () => {
    const text = `${CASE.replace('end: 0.2', 'end: 0.2, cfl: 0.5')}scheme: { limiter: mood }`;
    const { problem, stop } = await parse(text, {
      'time.dt': 0.01,
      'time.steady.tolerance': 1e-3,
      'scheme.limiter.detector': 'dmp',
    });
    expect([problem.time, stop.steady]).toEqual([
      { dt: 0.01, steady: true, tolerance: 1e-3, method: 'implicit' },
      { tolerance: 1e-3, method: 'implicit' },
    ]);
    expect(problem.scheme.limiter).toMatchObject({ type: 'mood', detector: 'dmp' });
  });

  it('change one use of an alias, and never the object that was given', async () => {
    const text = `${LINE}equations: burgers\ninitial: &same { u: 1 }\nexact: *same`;
    expect(at((await parse(text, ['initial.u=2'])).problem.exact, 0)).toEqual([1]);
    await expect(parse(CASE, ['__proto__.polluted=1'])).rejects.toThrow(/no key/);
    expect({}).not.toHaveProperty('polluted');
  });

  it('reach names that hold a point', async () => {
    const outline = '{ name: rim.1, center: [0, 0], radius: 1 }';
    const text = CASE.replace(/box.*/, `domain: { outline: ${outline}, size: 1 }`).replace(
      'left: wall, bottom: wall, ',
      '',
    );
    const { resolved } = await parse(text, ['boundaries."rim.1"=wall', 'boundaries.rim.1.type=outflow']);
    expect(resolved.boundaries).toEqual({ default: 'outflow', 'rim.1': { type: 'outflow' } });
  });

  it('are named in place of the file when they are at fault', async () => {
    expect(await faultOf(parse(CASE, ['schem.order=5']))).toMatchObject({
      file: '--set schem.order=5',
      line: undefined,
    });
    expect((await faultOf(parse(CASE, ['scheme.order']))).reason).toMatch(/KEY=VALUE/);
    expect((await faultOf(parse(CASE.replace('1.4', '0'), ['equations.type=euler']))).line).toBe(1);
    expect((await parse(CASE, ['define.rr=1'])).warnings).toEqual([expect.stringContaining('Did you mean "r"?')]);
  });
});

it('edges without a condition are placed by their coordinates', async () => {
  const box = boxMesh({ x: [0, 1], y: [0, 1], cells: 2 });
  const groups = box.groups.filter(({ name }) => name !== 'left');
  const folder = folderWith([
    [
      'case.yaml',
      CASE.replace(/box: .*/, 'file: a.msh').replace(/boundaries: .*/, 'boundaries: { right: wall, top: wall }'),
    ],
    ['a.msh', writeMesh({ ...box, groups }, 'gmsh')],
  ]);
  expect((await faultOf(loadCase(join(folder, 'case.yaml')))).reason).toContain(
    'for bottom, unnamed. In bottom: 2 edges, from (0, 0) to (1, 0). In unnamed: 2 edges, from (0, 1) to (0, 0).',
  );
});
