import { describe, expect, test } from 'vitest';
import { nodePlatform } from '../../src/run/platform.node.ts';
import { advance, bitsOf, largestGap, noNative, start } from '../support.ts';
import { METHOD_CASES } from './method-cases.ts';

describe.each(Object.entries(METHOD_CASES))('%s', (_, input) => {
  test('goes on from a saved state with the same bits, whatever was read on the way', async () => {
    const [whole, read] = [advance(await start(input), 12), await start(input)];
    for (let step = 0; step < 7; step++) advance(read, 1).frame();
    const resumed = await start(input, {}, { saved: read.save() });
    expect(bitsOf(advance(resumed, 5))).toEqual(bitsOf(whole));
  });

  test('accounts for all that came in', async () => {
    const { initial, final, boundary, sources } = advance(await start(input), 12).totals();
    const expected = initial.map((value, k) => value + boundary[k] + sources[k]);
    expect(largestGap(final, expected)).toBeLessThan(1e-12 * largestGap(initial, 0));
  });

  test.skipIf(noNative)('gives the same on the native target', async () => {
    const [wasm, native] = [
      await start(input),
      await start(input, {}, { backend: 'native', platform: nodePlatform, threads: 1 }),
    ].map((solver) => {
      const { fields, primitives } = advance(solver, 2).frame();
      return fields[primitives[0]];
    });
    expect(largestGap(native, wasm)).toBeLessThan(1e-8);
  });
});
