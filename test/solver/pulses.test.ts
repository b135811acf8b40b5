import { describe, expect, it } from 'vitest';
import { type CaseInput, createSimulation } from '../../src/index.ts';
import { INTEGRATORS } from '../../src/space/options.ts';
import { seeded, solve } from './helpers.ts';

/** Of s from 0 to 1, each with its integral. */
const PULSES = [
  ['max(0, 1 - abs(2*s - 1))', 1 / 2],
  ['if(s >= 0 and s < 1, 1, 0)', 1],
  ['exp(-(8*s - 4)^2)', Math.sqrt(Math.PI) / 8],
] as const;

const gained = ({ totals }: { totals: { initial: number[]; final: number[] } }): number =>
  totals.final[0] - totals.initial[0];

const flood = (q: string, end: number, metre = 1, second = 1): CaseInput => ({
  equations: { type: 'shallow-water', g: (9.81 * metre) / second ** 2, bed: '-0.001*x' },
  mesh: { box: { x: [0, 1000 * metre], y: [0, 10 * metre], cells: [10, 1] } },
  define: { s: `t/${second}`, q },
  initial: { h: 0, u: 0, v: 0 },
  boundaries: { left: { type: 'subsonic-inflow', h: metre, u: `q*${metre / second}`, v: 0 }, default: 'wall' },
  time: { end: end * second },
});

describe('a pulse delivers its volume', () => {
  it('late into a dry channel, and alike in any units', async () => {
    const q = 'max(0, 1 - abs(s - 1025)/20)';
    const [usual, other] = [await solve(flood(q, 1600)), await solve(flood(q, 1600, 4, 1 / 16))];
    expect(Math.abs(gained(usual.summary) / 200 - 1)).toBeLessThan(2e-3);
    expect(other.summary.steps).toBe(usual.summary.steps);
    other.frame.fields.h.forEach((h, cell) => expect(h / 4).toBeCloseTo(usual.frame.fields.h[cell], 9));
  });

  const random = seeded(5);
  it.each(INTEGRATORS.flatMap((integrator, k) => [0, 1].map((way) => ({ integrator, way, k }))))(
    'with $integrator, by way $way of inlet and narrow source',
    async ({ integrator, way, k }) => {
      const [pulse, area] = PULSES[(k + way) % 3];
      const [start, width] = [90 * random(), 0.101 * 30 ** (random() ** 2)];
      const { summary } = await solve({
        equations: { type: 'shallow-water', sources: way ? { h: 'if(abs(x - 425) < 25, q/50, 0)' } : undefined },
        mesh: { box: { x: [0, 1000], cells: 20 } },
        define: { s: `(t - ${start})/${width}`, q: pulse },
        initial: { h: k < 3 ? 0 : 1, u: 0 },
        boundaries: { left: { type: 'subsonic-inflow', h: 1, u: way ? 0 : 'q' }, right: 'wall' },
        scheme: { integrator },
        time: { end: 100 },
      });
      expect(Math.abs(gained(summary) / (width * area) - 1)).toBeLessThan(2e-3);
    },
  );

  const still = (source: string | ((x: number, y: number, t: number) => number)): CaseInput => ({
    equations: { type: 'advection', velocity: [0.02], sources: [source] },
    mesh: { box: { x: [0, 1], cells: 20 }, periodic: [['left', 'right']] },
    initial: { u: 1 },
    time: { end: 100 },
  });

  it.each(PULSES)('as %s sweeps through the domain', async (pulse, area) => {
    const { summary } = await solve({ ...still('q'), define: { s: '(t - 41.3 - 2*x)/0.11', q: pulse } });
    expect(Math.abs(gained(summary) / (0.11 * area) - 1)).toBeLessThan(2e-3);
  });

  it('from a blob that swells and shrinks on a mesh too large to read at every point', async () => {
    const { summary } = await solve({
      equations: { type: 'burgers', sources: ['max(0, 1 - ((x - 12)^2 + (y - 12)^2)/9 - ((t - 61.3)/0.06)^2)'] },
      mesh: { box: { x: [0, 24], y: [0, 24], cells: 24 } },
      initial: { u: 0 },
      boundaries: { default: 'outflow' },
      time: { end: 62 },
    });
    expect(Math.abs(gained(summary) / (((8 * Math.PI) / 15) * 9 * 0.06) - 1)).toBeLessThan(2e-3);
  });

  it('from a function, beside a far larger tide', async () => {
    const { summary } = await solve(
      still((x, _, t) => 20 * Math.sin((Math.PI * t) / 50) + (t > 70 && t < 70.2 && x < 0.5 ? 1 : 0)),
    );
    expect(Math.abs(gained(summary) / 0.1 - 1)).toBeLessThan(2e-3);
  });

  it("from a system's own source, which reads the state", async () => {
    const { summary } = await solve({
      equations: {
        name: 'growth',
        conserved: ['u'],
        primitives: ['u'],
        flux: () => [0],
        waveSpeeds: () => [0, 0],
        source: ({ state: [u], at: { t } }) => [u * Math.max(0, 1 - Math.abs(t - 61.3) / 0.06)],
      },
      mesh: { box: { x: [0, 1], cells: 4 } },
      initial: { u: 1 },
      boundaries: { default: 'outflow' },
      time: { end: 100 },
    });
    expect(Math.abs(gained(summary) / Math.expm1(0.06) - 1)).toBeLessThan(2e-3);
  });

  it('as a gust of a velocity field', async () => {
    const { summary } = await solve({
      equations: { type: 'advection', velocity: ['if(abs(t - 60) < 0.1, 1, 0)'] },
      mesh: { box: { x: [0, 1], cells: 50 }, periodic: [['left', 'right']] },
      exact: { u: 'sin(2*pi*(x - if(t > 60, 0.2, 0)))' },
      time: { end: 100 },
    });
    expect(summary.errors!.u.l1).toBeLessThan(1e-3);
  });
});

it.each(['sin(4*pi*t + y)', 'y < 0.2 + 0.3*t', 'mod(43758.5*sin(1234567.8*t), 1)'])(
  'takes no more steps for the boundary data %s than for constant ones',
  async (u) => {
    const { summary } = await solve({
      equations: { type: 'advection', velocity: [1, 0] },
      mesh: { box: { x: [0, 1], y: [0, 1], cells: 24 } },
      initial: { u: 0 },
      boundaries: { left: { type: 'state', u }, default: 'outflow' },
      time: { end: 2 },
    });
    expect(summary.steps).toBeLessThanOrEqual(1.05 * Math.ceil((2 * 24) / 0.9));
  },
);

describe('time.maxDt', () => {
  const ring = (time: CaseInput['time']): CaseInput => ({
    equations: { type: 'advection', velocity: [1] },
    mesh: { box: { x: [0, 1], cells: 10 }, periodic: [['left', 'right']] },
    initial: { u: 'sin(2*pi*x)' },
    scheme: { limiter: 'none' },
    time,
  });

  it.each([undefined, 0.05])('bounds every step where dt is %s, and leaves no sliver', async (dt) => {
    const simulation = await createSimulation(ring({ end: 1, dt, maxDt: 0.01 }), { threads: 1, backend: 'js' });
    while (!simulation.done) expect(simulation.step().dt).toBeLessThanOrEqual(0.01);
    expect([simulation.steps, simulation.time]).toEqual([100, 1]);
    await simulation.close();
  });

  it("bounds each cell's own step in an explicit steady run", async () => {
    const steady = await solve(ring({ steady: { method: 'explicit' }, maxSteps: 10, maxDt: 0.01 }));
    const { frame } = await solve(ring({ end: 0.1, dt: 0.01 }));
    steady.frame.fields.u.forEach((u, cell) => expect(u).toBeCloseTo(frame.fields.u[cell], 12));
  });
});
