import fc from 'fast-check';
import { it } from 'vitest';
import { expectSameBits, ranksInThreads } from './threads.ts';

const onRanks = ranksInThreads();

const SHAPES = [['quad'], ['quad', 'triangle', 'hybrid', 'polygon'], ['hexahedron', 'tetrahedron', 'prism', 'pyramid']];
const SIDES = [
  ['left', 'right'],
  ['bottom', 'top'],
  ['back', 'front'],
];
const SYSTEMS = [
  { type: 'euler' },
  { type: 'navier-stokes', viscosity: 0.002 },
  { type: 'euler', gravity: { potential: 'x' } },
];

const settings = fc.record({
  dimension: fc.constantFrom(1, 2, 2, 2, 3),
  shape: fc.nat(3),
  cells: fc.integer({ min: 1, max: 7 }),
  joins: fc.nat(3),
  equations: fc.constantFrom(...SYSTEMS),
  boundary: fc.constantFrom('wall', 'outflow'),
  order: fc.integer({ min: 1, max: 5 }),
  reconstruction: fc.constantFrom('cweno', 'cwenoz', 'weno', 'linear'),
  maxLevel: fc.integer({ min: 1, max: 4 }),
  every: fc.integer({ min: 1, max: 3 }),
  stepping: fc.constantFrom('global', 'global', 'local'),
  follows: fc.boolean(),
  ranks: fc.integer({ min: 2, max: 6 }),
});

it('any number of ranks gets the bits of a single process, on any mesh that keeps changing', () =>
  fc.assert(
    fc.asyncProperty(settings, async ({ dimension, shape, cells, joins, equations, boundary, ranks, ...chosen }) => {
      const isSolid = dimension === 3;
      const maxLevel = isSolid ? 1 : Math.min(chosen.maxLevel, dimension === 2 && cells > 3 ? 2 : 4);
      const ranges = Object.fromEntries(['x', 'y', 'z'].slice(0, dimension).map((axis) => [axis, [0, 1]]));
      const shapes = dimension > 1 && { shape: SHAPES[dimension - 1][shape] };
      const moving = [{ where: 'abs(x + 0.3 * y - mod(40 * t, 1)) < 0.25', minLevel: maxLevel }];
      const input = {
        equations,
        mesh: {
          box: { ...ranges, ...shapes, cells: isSolid ? 1 + (cells % 3) : cells },
          periodic: SIDES.slice(0, Math.min(joins, dimension)),
        },
        define: { inside: 'hypot(x - 0.3, y - 0.1) < 0.27' },
        initial: { rho: 'if(inside, 1, 0.2)', u: 0.4, v: 0, ...(isSolid && { w: 0.1 }), p: 'if(inside, 5, 0.2)' },
        boundaries: joins < dimension ? { default: boundary } : {},
        scheme: { order: Math.min(chosen.order, isSolid ? 3 : 5), reconstruction: chosen.reconstruction },
        adapt: { maxLevel, every: chosen.every, ...(chosen.follows || { indicator: 'none', regions: moving }) },
        time: { end: 1, stepping: chosen.stepping },
      };
      const steps = isSolid ? 5 : 14;
      expectSameBits(await onRanks(ranks, 'solve', input, steps), await onRanks(1, 'solve', input, steps));
    }),
    { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 12), endOnFailure: true },
  ));
