import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, describe, expect, it, vi } from 'vitest';
import { Builder } from '../../src/compiler/builder.ts';
import type { Node } from '../../src/compiler/ir.ts';
import { nodePlatform } from '../../src/run/platform.node.ts';
import type { Platform } from '../../src/runtime/platform.ts';
import { helpWithMeans, type MeansOrder } from '../../src/solver/means/helpers.ts';
import { buildCommand, COMMAND } from '../run/command.ts';
import { scratch } from '../run/helpers.ts';
import { advance, bitsOf, BLAST, largestGap, noNative, start } from '../support.ts';

afterEach(() => vi.unstubAllEnvs());

it.each([
  [(a: number, b: number, c: number) => c + a * b, 'fma'],
  [(a: number, b: number, c: number) => a * b - c, 'fma'],
  [(a: number, b: number, c: number) => a * b - c * a, 'sub'],
  [(a: number, b: number, c: number) => [a * b].map((product) => product + c)[0], 'add'],
])('%s ends in %s', (formula, opcode) => {
  const k = new Builder({ width: 2, hasFma: true });
  expect((k.run(formula, k.load(0), k.load(8), k.load(16)) as Node).opcode).toBe(opcode);
});

const lacks = (program: string): boolean => spawnSync(program, ['--version']).status !== 0;

describe.skipIf(noNative !== undefined || process.arch !== 'x64' || lacks('gcc') || lacks('clang'))(
  'native kernels',
  () => {
    const input = { ...BLAST, mesh: { box: { x: [0, 1], y: [0, 1], cells: 10 } } } as typeof BLAST;
    const runWith = async (compiler: string) => {
      vi.stubEnv('CC', compiler);
      return advance(await start(input, {}, { backend: 'native', platform: nodePlatform, threads: 1 }), 12);
    };

    it('have the same bits from GCC and Clang', async () => {
      expect(bitsOf(await runWith('clang'))).toEqual(bitsOf(await runWith('gcc')));
    });

    it.each(['sandybridge', 'x86-64'])('for %s agree with wasm', async (processor) => {
      const [native, wasm] = [await runWith(`gcc -march=${processor}`), advance(await start(input), 12)];
      expect(largestGap(native.frame().fields.rho, wasm.frame().fields.rho)).toBeLessThan(1e-11);
    });
  },
);

describe('a warm start', () => {
  async function keyOf(changes: Record<string, unknown>): Promise<string | undefined> {
    let found: string | undefined;
    const platform: Platform = { cores: 1, remembered: (key) => Promise.reject(new Error((found = key).slice(0, 9))) };
    await start(BLAST, changes, { platform }).catch(() => {});
    return found;
  }

  it('tells apart cases whose kernels differ, but not their data and ends', async () => {
    const changes = [
      {},
      { 'equations.gamma': 1.41 },
      { 'equations.gravity': { potential: 'y' } },
      { 'equations.gravity': { potential: '2 * y' } },
      { 'boundaries.left': 'outflow' },
      { 'boundaries.left': { type: 'state', rho: 1, u: 0, v: 0, p: 1 } },
      { 'boundaries.left': { type: 'state', rho: 1, u: 0, v: 0, p: '1 + t' } },
      { 'scheme.flux': 'hll' },
      { 'scheme.epsilon': 'h^2' },
      { 'scheme.limiter': { type: 'mood', margin: 0.01 } },
      { 'adapt.jump': 0.3 },
      { 'adapt.regions': [{ where: 'x < 0.5', maxLevel: 1 }] },
      { 'mesh.box.shape': 'quad' },
      { 'time.stepping': 'local' },
    ];
    const keys = await Promise.all(changes.map(keyOf));
    expect(new Set(keys).size).toBe(changes.length);
    expect(keys).not.toContain(undefined);
    expect(await keyOf({ 'time.end': 2, 'initial.u': 0.1, 'mesh.box.cells': 8 })).toBe(keys[0]);
  });

  it("is not made with a user's code", async () => {
    expect(await keyOf({ 'adapt.indicator': { measure: () => 0 } })).toBeUndefined();
  });

  const folder = scratch();
  beforeAll(buildCommand, 600_000);

  it('gives the results of a cold one, also when its file is damaged', () => {
    const cache = folder('cache');
    const run = (): unknown => {
      const words = [COMMAND[1], 'run', 'sod', '--out', folder('sod'), '--force', '--json', '--quiet'];
      return JSON.parse(
        spawnSync(process.execPath, words, { env: { ...process.env, SHOCKMESH_CACHE: cache }, encoding: 'utf8' })
          .stdout,
      ).errors;
    };
    const cold = run();
    const kept = readdirSync(cache).filter((name) => name.endsWith('.code'));
    expect(kept).toHaveLength(1);
    expect(run()).toEqual(cold);
    writeFileSync(join(cache, kept[0]), 'damaged');
    expect(run()).toEqual(cold);
  });
});

it('the means that helpers take of the data have the bits of the leader', async () => {
  const input = {
    ...BLAST,
    mesh: { box: { x: [0, 1], y: [0, 1], cells: 101 } },
    exact: BLAST.initial,
    scheme: { order: 1 },
    adapt: { maxLevel: 1 },
  };
  let taken = 0;
  const startHelper = (order: unknown): void => {
    helpWithMeans(order as MeansOrder);
    taken += (order as MeansOrder).progress.subarray(2).reduce((sum, isDone) => sum + isDone);
  };
  const [helped, alone] = [
    await start(input as never, {}, { platform: { cores: 2, startHelper } }),
    await start(input as never),
  ];
  expect([bitsOf(helped), helped.errors()]).toEqual([bitsOf(alone), alone.errors()]);
  expect(taken).toBeGreaterThan(20_000);
});
