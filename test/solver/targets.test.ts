import { afterEach, describe, expect, test, vi } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { Builder, type Processor } from '../../src/compiler/builder.ts';
import { derivative } from '../../src/compiler/derivative.ts';
import type { Node, Value } from '../../src/compiler/ir.ts';
import { Heap } from '../../src/runtime/heap.ts';
import { LIBRARY } from '../../src/compiler/operations.ts';
import { compile, load, type Target } from '../../src/compiler/program.ts';
import { findToolchain, loadNative } from '../../src/compiler/targets/native.node.ts';
import { nodePlatform } from '../../src/run/platform.node.ts';
import { agree, type Form, FORMS, numbersOf, POINTS } from '../compiler/forms.ts';
import { BLAST, noNative, start, TARGETS } from '../support.ts';

type Point = readonly [number, number, number];

/** The values that `write` gives, for each point, from a kernel whose lanes run over the points. */
async function valuesOn(
  target: Target,
  points: readonly Point[],
  write: (k: Builder, x: Node, y: Node, t: Node) => Value[],
): Promise<number[][]> {
  const heap = new Heap();
  const address = heap.allocate(1 << 19);
  const data = new Float64Array(heap.buffer, address, 1 << 16);
  const { length } = points;
  points.forEach((point, place) => point.forEach((value, axis) => (data[axis * length + place] = value)));
  let count = 0;
  const kernel = (processor: Processor) => {
    const [k, { width }] = [new Builder(processor), processor];
    k.loop(address, address + 8 * length, 8 * width, (at) => {
      const [x, y, t] = [0, 1, 2].map((axis) => k.load(at, axis * length, width));
      count = write(k, x, y, t).map((value, entry) => k.store(at, (3 + entry) * length, value, width)).length;
    });
    return [k.finish('values')];
  };
  load(await compile(target, kernel, findToolchain), heap.memory, loadNative)[0](0, 0, 0, 0);
  return points.map((_, place) => Array.from({ length: count }, (_value, entry) => data[(3 + entry) * length + place]));
}

const SMOOTH: Form[] = [
  ...LIBRARY.filter((name) => Math[name].length === 1 && name !== 'acosh').map((name) => `Math.${name}(x * y)`),
  'Math.acosh(1 + x)',
  'Math.atan2(x, x * x - y)',
  'x ** y + y ** x + x ** 2.5',
  'Math.sqrt(x) / (y + x) - Math.abs(x - y) + Math.floor(x)',
  'Math.log(1e9 * x) * Math.exp(-x)',
  'x > y ? Math.min(x * x, y) : Math.max(-x, y - 3 * x)',
].map((text) => new Function('x', 'y', `return ${text}`) as Form);

const INSIDE: Point[] = [0.11, 0.37, 0.73, 0.91].flatMap((x) => [0.2, 0.8].map((y) => [x, y, 0] as const));

describe.each(TARGETS)('on %s, in every lane,', (target) => {
  test('each form and function has its plain value', async ({ skip }) => {
    skip(target === 'native' && noNative !== undefined, noNative);
    for (const [forms, points] of [
      [Object.values(FORMS), POINTS],
      [SMOOTH, INSIDE],
    ] as const) {
      const found = await valuesOn(target, points, (k, x, y, t) => forms.flatMap((form) => k.run(form, x, y, t)));
      const misses = points.filter((point, place) =>
        forms.flatMap((form) => numbersOf(form(...point))).some((value, entry) => !agree(found[place][entry], value)),
      );
      expect(misses).toEqual([]);
    }
  });

  test('derivatives match central differences', async ({ skip }) => {
    skip(target === 'native' && noNative !== undefined, noNative);
    const found = await valuesOn(target, INSIDE, (k, x, y) =>
      SMOOTH.map((form) => derivative(k, k.run(form, x, y, 0) as Value, x)),
    );
    INSIDE.forEach(([x, y], place) =>
      SMOOTH.forEach((form, entry) => {
        const slope = (Number(form(x + 1e-6, y, 0)) - Number(form(x - 1e-6, y, 0))) / 2e-6;
        expect(found[place][entry], `${form} at ${x}, ${y}`).toBeCloseTo(slope, 7);
      }),
    );
  });
});

describe('without a C compiler', () => {
  afterEach(() => void vi.unstubAllEnvs());

  test('auto falls back to wasm with one notice', async () => {
    vi.stubEnv('CC', 'no-such-compiler');
    const notice = vi.fn();
    const options = { backend: 'auto', platform: nodePlatform, threads: 1, notice } as const;
    const solver = await start(BLAST, { adapt: null, 'time.end': 1e6 }, options);
    expect(solver.step().dt).toBeGreaterThan(0);
    expect(solver.backend).toBe('wasm');
    expect(notice.mock.calls).toEqual([[expect.stringMatching(/wasm.*no-such-compiler/)]]);
  });

  test('native is refused', async () => {
    vi.stubEnv('CC', 'no-such-compiler');
    const starting = start(BLAST, { adapt: null }, { backend: 'native', platform: nodePlatform });
    await expect(starting).rejects.toThrow(InputError);
    await expect(starting).rejects.toThrow(/no-such-compiler.*--backend wasm/);
  });
});
