import { describe, expect, it } from 'vitest';
import { type CaseInput, createSimulation } from '../../src/index.ts';
import { ring, TORQUE } from '../../verify/steady/cases/ring.ts';
import thinCells, { oGrid } from '../../verify/steady/cases/thin-cells.ts';
import { largestDeparture, solve } from './helpers.ts';

const STEADY = { steady: { tolerance: 1e-9 }, maxSteps: 150 };
const stream = { rho: 1.4, u: 0.5, v: 0, p: 1 };
const BOX = { x: [0, 2], y: [0, 1], cells: [10, 5], shape: 'hybrid' } as const;
const BUMP = 'exp(-8 * ((x - 1)^2 + (y - 0.5)^2))';

/** A stream through a box, which a source disturbs. */
const duct = (equations: object, state: object, others: object = {}) =>
  ({
    equations,
    mesh: { box: BOX },
    initial: state,
    boundaries: { left: { type: 'state', ...state }, right: { type: 'state', ...state }, default: 'wall' },
    time: STEADY,
    ...others,
  }) as CaseInput;

const FLOWS: Record<string, CaseInput> = {
  advection: duct(
    { type: 'advection', velocity: [1, 0.2], sources: [`${BUMP} - u`] },
    { u: 1 },
    { boundaries: { default: { type: 'state', u: 1 } } },
  ),
  burgers: duct(
    { type: 'burgers', sources: [`0.2 * ${BUMP}`] },
    { u: 1 },
    { boundaries: { default: { type: 'state', u: 1 } } },
  ),
  'a gas with a tracer': duct(
    { type: 'euler', tracers: ['dye'], sources: { energy: `0.3 * ${BUMP}` } },
    { ...stream, dye: 'y' },
  ),
  'a gas about an axis': duct(
    { type: 'euler', axisymmetric: true, sources: { energy: `0.3 * ${BUMP}` } },
    { ...stream, u: 2 },
  ),
  'a viscous gas': duct({ type: 'navier-stokes', viscosity: 0.02, sources: { mx: `-0.2 * ${BUMP}` } }, stream),
  water: duct({ type: 'shallow-water', bed: `0.1 * ${BUMP}`, manning: 0.03 }, { h: 1, u: 0.8, v: 0 }),
  'two fluids': duct(
    { type: 'two-fluid', fluids: [{ gamma: 1.4 }, { gamma: 1.6 }], sources: { mx: `-0.2 * ${BUMP}` } },
    { rho1: 1, rho2: 2, alpha1: '0.3 + 0.4 * y', u: 2, v: 0, p: 1 },
  ),
  'a relativistic gas': duct(
    { type: 'relativistic', sources: { Sx: `-0.1 * ${BUMP}` } },
    { rho: 1, u: 0.8, v: 0, p: 0.1 },
  ),
  'a plasma': duct(
    { type: 'mhd', sources: { mx: `-0.2 * ${BUMP}` } },
    { ...stream, u: 2.5, w: 0, Bx: 0.3, By: 0, Bz: 0.2 },
  ),
  'a gas on a line': duct({ type: 'euler', sources: { energy: 'exp(-8 * (x - 1)^2)' } }, stream, {
    mesh: { box: { x: [0, 2], cells: 40 } },
    boundaries: { default: { type: 'farfield', ...stream } },
  }),
  'a gas in space': duct(
    { type: 'euler', sources: { energy: `0.3 * ${BUMP} * z` } },
    { ...stream, u: 2, w: 0 },
    { mesh: { box: { ...BOX, z: [0, 1], cells: [5, 3, 3], shape: 'hexahedron' } } },
  ),
};

it.each(Object.keys(FLOWS))('finds for %s the state that explicit steps settle on', async (name) => {
  const implicit = await solve(FLOWS[name]);
  const explicit = await solve(FLOWS[name], { time: { steady: { ...STEADY.steady, method: 'explicit' } } });
  expect([implicit.summary.status, explicit.summary.status, implicit.summary.frozen]).toEqual([
    'converged',
    'converged',
    undefined,
  ]);
  expect(implicit.summary.steps).toBeLessThan(explicit.summary.steps / 3);
  for (const variable of implicit.frame.primitives) {
    const differences = implicit.frame.fields[variable].map(
      (value, cell) => value - explicit.frame.fields[variable][cell],
    );
    expect(largestDeparture(differences, 0), variable).toBeLessThan(1e-5);
  }
});

it('takes one iteration for a linear problem on a line, whose factors are exact', async () => {
  const { summary, frame } = await solve({
    equations: { type: 'advection', velocity: [2], sources: ['4'] },
    mesh: { box: { x: [0, 1], cells: 1500 } },
    initial: { u: 1 },
    boundaries: { left: { type: 'state', u: 1 }, right: 'outflow' },
    scheme: { order: 1 },
    time: { steady: true, cfl: 1e14, maxSteps: 1 },
  });
  expect(summary.stages).toBeLessThanOrEqual(4);
  expect(frame.fields.u.at(-1)).toBeCloseTo(3, 4);
});

it('gives the same answer in other units', async () => {
  const scaled = (length: number, speed: number, density: number) =>
    solve({
      equations: 'euler',
      mesh: { box: { ...BOX, x: [0, 2 * length], y: [0, length] } },
      initial: { rho: 1.4 * density, u: 2 * speed, v: -0.3 * speed, p: density * speed ** 2 },
      boundaries: {
        bottom: 'wall',
        default: { type: 'state', rho: 1.4 * density, u: 2 * speed, v: -0.3 * speed, p: density * speed ** 2 },
      },
      time: STEADY,
    });
  const [plain, other] = [await scaled(1, 1, 1), await scaled(1e-3, 340, 1e3)];
  other.frame.fields.rho.forEach((rho, cell) => expect(rho / 1e3).toBeCloseTo(plain.frame.fields.rho[cell], 6));
  expect(Math.abs(other.summary.steps - plain.summary.steps)).toBeLessThanOrEqual(2);
});

const CAVITY = {
  equations: { type: 'navier-stokes', viscosity: 0.02 },
  mesh: { box: { x: [0, 1], y: [0, 1], cells: 10, widths: [1, 2, 3, 4, 5, 5, 4, 3, 2, 1] } },
  initial: { rho: 1, u: 0, v: 0, p: 4 },
  boundaries: { top: { type: 'no-slip', u: 1, temperature: 4 }, default: { type: 'no-slip', temperature: 5 } },
  time: STEADY,
} as const;

it('keeps the mass of a closed domain', async () => {
  const { status, totals, range } = (await solve(CAVITY)).summary;
  expect(status).toBe('converged');
  expect(totals.final[0]).toBeCloseTo(1, 12);
  expect(range.p[1]).toBeGreaterThan(4);
});

describe('a flow without a steady state', () => {
  it.each([{ energy: 1 }, { rho: 0.1, energy: 1 }])(
    'is never called converged: a closed box with the source %o',
    async (sources) => {
      const heated = { ...CAVITY, equations: { type: 'euler', sources }, boundaries: { default: 'wall' } } as const;
      const ending = await solve(heated).then(({ summary }) => summary.note, String);
      expect(ending).toMatch(/no steady state/);
    },
  );

  it('says at the step limit that it has none yet', async () => {
    const { summary } = await solve(FLOWS.water, { 'time.maxSteps': 2 });
    expect([summary.status, summary.note]).toEqual(['max-steps', expect.stringContaining('no steady state')]);
  });
});

it('holds each pseudo-time step to time.maxDt', async () => {
  const decay = { ...FLOWS.advection, equations: { type: 'advection', velocity: [0, 0], sources: ['-u'] } } as const;
  const { frame } = await solve(decay, { time: { steady: true, cfl: 1e14, maxDt: 0.25, maxSteps: 2 } });
  expect(largestDeparture(frame.fields.u, 1 / 1.25 ** 2)).toBeLessThan(1e-6);
});

it('says when it has frozen the limiting, and gives the residual without that', async () => {
  const { summary } = await solve('wedge', {
    'mesh.domain.size': 0.06,
    scheme: { reconstruction: 'muscl' },
    time: STEADY,
  });
  expect([summary.status, summary.note]).toEqual(['converged', expect.stringContaining('frozen')]);
  expect(summary.frozen!.unfrozenResidual).toBeGreaterThan(10 * summary.residual!);
});

it('refines a steady shock, and ends on a mesh on which it has converged', async () => {
  const simulation = await createSimulation('wedge', {
    overrides: { 'mesh.domain.size': 0.1, 'adapt.maxLevel': 2 },
    threads: 1,
    backend: 'wasm',
  });
  const counts = [simulation.cellCount];
  for (; !simulation.done; counts.push(simulation.cellCount)) simulation.step();
  const [{ status, forces }, { fields, centroids }] = [simulation.summary(), simulation.frame()];
  await simulation.close();
  expect([status, counts.at(-2)]).toEqual(['converged', counts.at(-1)]);
  expect(forces!.ramp[0] / Math.tan(Math.PI / 18)).toBeCloseTo(1.7066, 2);
  const offShock = [...fields.level.keys()]
    .filter((cell) => fields.level[cell] === 2)
    .map((cell) => Math.abs(centroids[2 * cell + 1] - (centroids[2 * cell] - 0.5) * Math.tan((39.31 * Math.PI) / 180)));
  expect(offShock.length).toBeGreaterThan(100);
  expect(Math.max(...offShock)).toBeLessThan(0.35);
});

it.each(['none', 'smooth'] as const)(
  "gives Couette's torque between cylinders on cells of aspect ratio 2e4, with mesh.curved %s",
  async (curved) => {
    const { summary, frame } = await solve(ring(2, curved));
    expect([summary.status, largestDeparture(frame.fields.degree, 2)]).toEqual(['converged', 0]);
    expect(summary.loads!.inner.cm / -TORQUE).toBeCloseTo(1, 1.3);
    expect(summary.totals.final[0] / summary.totals.initial[0]).toBeCloseTo(1, 12);
  },
);

it('finds no growing mode in a slow viscous flow on the thinnest cells', async () => {
  const { summary } = await solve(
    { ...thinCells, equations: { type: 'navier-stokes', viscosity: 0.004 }, mesh: { data: oGrid(48, 64, 1e-6) } },
    { 'boundaries.airfoil': 'no-slip', 'time.steady.tolerance': 1e-6 },
  );
  expect(summary.status).toBe('converged');
});
