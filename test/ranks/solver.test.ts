import { expect, it } from 'vitest';
import { METHOD_CASES } from '../solver/method-cases.ts';
import { advance, BLAST, BOTH_WAYS, largestGap, start } from '../support.ts';
import { expectSameBits, ranksInThreads } from './threads.ts';

const onRanks = ranksInThreads();

const box = (more: object) => ({ box: { x: [0, 1], y: [0, 1], ...more } });
const SPACE = { define: { inside: 'hypot(x - 0.7, y - 0.2, z - 0.4) < 0.3' }, initial: { ...BLAST.initial, w: 0 } };
const STREAM = { rho: 1, u: 0.5, v: 0, p: 1 };
const SECTOR = {
  outline: [
    { name: 'first', from: [0, 0], to: [1, 0] },
    { name: 'rim', from: [1, 0], to: [0, 1], center: [0, 0] },
    { name: 'last', from: [0, 1], to: [0, 0] },
  ],
  size: 0.16,
};

/** Each changes `BLAST`, and is run on so many ranks for so many steps. */
const CASES: [string, object, number, number][] = [
  ['a blast whose leaves migrate', { adapt: { maxLevel: 3, every: 3 } }, 4, 24],
  ['one root, split deeply, in redo mode', { mesh: box({ cells: 1 }), adapt: { maxLevel: 5, mode: 'redo' } }, 3, 8],
  ['local steps', { adapt: { maxLevel: 4 }, time: { end: 1, stepping: 'local' } }, 3, 6],
  ['local steps in redo mode', { adapt: { maxLevel: 3, mode: 'redo' }, time: { end: 1, stepping: 'local' } }, 4, 10],
  ['fewer cells than ranks', { mesh: box({ cells: [2, 1] }), adapt: {} }, 4, 3],
  [
    'periodic polygons with a lower scheme in the cascade',
    { mesh: { ...box({ cells: 6, shape: 'polygon' }), periodic: BOTH_WAYS }, boundaries: {}, scheme: { order: 4 } },
    3,
    12,
  ],
  [
    'a curved sector with a periodic rotation',
    { mesh: { domain: SECTOR, periodic: [['first', 'last']] }, boundaries: { rim: 'wall' }, adapt: { maxLevel: 1 } },
    3,
    12,
  ],
  [
    'mixed solids',
    { ...SPACE, mesh: box({ z: [0, 1], cells: 3, shape: 'hybrid' }), adapt: { maxLevel: 1, every: 2 } },
    3,
    5,
  ],
  [
    'a weak front and a tracer between outlets',
    {
      equations: { type: 'euler', tracers: ['dye'] },
      mesh: box({ cells: [16, 4] }),
      initial: { ...STREAM, rho: 'if(x < 0.4, 1.03, 1)', dye: 'y' },
      boundaries: {
        left: { type: 'farfield', ...STREAM, dye: 2 },
        right: { type: 'subsonic-outflow', p: 1 },
        top: { type: 'non-reflecting', p: 1 },
        bottom: 'wall',
      },
    },
    4,
    25,
  ],
  ['a fixed mesh that MOOD unbalances', { mesh: box({ cells: 24 }), adapt: {} }, 3, 45],
  ['explicit steady steps', { time: { steady: { method: 'explicit' } }, adapt: { maxLevel: 1 } }, 2, 12],
];

it.each(CASES)('%s: ranks get the bits of a single process', async (_, changes, size, steps) => {
  const input = { ...BLAST, ...changes };
  expectSameBits(await onRanks(size, 'solve', input, steps), await onRanks(1, 'solve', input, steps));
});

it.each(['network', 'dg', 'adaptive dissipation'])('%s: ranks get the bits of a single process', async (name) => {
  const input = METHOD_CASES[name];
  expectSameBits(await onRanks(3, 'solve', input, 30), await onRanks(1, 'solve', input, 30));
});

it('all-Mach steps on ranks agree with a single process, to the tolerance of their pressure', async () => {
  const [many, one] = [
    await onRanks(3, 'solve', METHOD_CASES['all-mach'], 8),
    await onRanks(1, 'solve', METHOD_CASES['all-mach'], 8),
  ];
  const [state, wanted] = [many, one].map((parts) => parts.flatMap((part) => [...part.fields.state]));
  expect(state.length).toBe(wanted.length);
  expect(largestGap(state, wanted)).toBeLessThan(1e-2);
});

it('ranks go on from a whole state, also from a tree that does not count its children', async () => {
  const saved = advance(await start(BLAST), 7).save();
  const whole = await onRanks(1, 'solve', BLAST, 6, saved);
  expectSameBits(await onRanks(3, 'solve', BLAST, 6, saved), whole);
  const tree = (saved.tree as Uint8Array).map((count) => Math.min(count, 1));
  expectSameBits(await onRanks(4, 'solve', BLAST, 6, { ...saved, tree }), whole);
});

it('a rank holds about its share of a refined forest, and has about its share of the work', async () => {
  const input = { ...BLAST, adapt: { maxLevel: 6, indicator: 'none', regions: [{ where: 'x < 0.5', minLevel: 6 }] } };
  const [[whole], parts] = [await onRanks(1, 'solve', input, 0), await onRanks(4, 'solve', input, 0)];
  expect(Math.max(...parts.map(({ bytes }) => bytes))).toBeLessThan(0.4 * whole.bytes);
  expect(parts[0].imbalance).toBeLessThan(1.03);
});

it('initial data that are bad on one rank alone are refused by all', async () => {
  const input = { ...BLAST, initial: { ...BLAST.initial, p: 'if(x > 0.8 and y < 0.2, -1, 1)' } };
  await expect(onRanks(3, 'solve', input, 1)).rejects.toThrow(/initial: The state at .* is not admissible/);
});
