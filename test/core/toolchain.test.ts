import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { findToolchain } from '../../src/kernel/targets/native.node.ts';
import { noNative } from './support.ts';

const build = async (): Promise<string> => (await findToolchain()).build('double kernel0(void) { return 1; }');

describe.skipIf(noNative !== undefined || process.platform === 'win32')('the native toolchain', () => {
  const real = process.env.CC || 'cc';
  let folder: string;

  /** A compiler that is a shell script, in which `$out` is the file to make. */
  function script(body: string): string {
    const path = join(folder, 'my cc');
    const head = '#!/bin/sh\nfor word; do [ "$last" = -o ] && out=$word; last=$word; done';
    writeFileSync(path, `${head}\n${body}\n`, { mode: 0o755 });
    return path;
  }

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'shockmesh tools '));
    vi.stubEnv('SHOCKMESH_CACHE', join(folder, 'cache'));
  });

  afterEach(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });

  test('builds damaged files of the cache again, and only those', async () => {
    vi.stubEnv('CC', script(`echo >> "${folder}/calls"; exec ${real} "$@"`));
    const path = await build();
    const whole = readFileSync(path).length;
    for (const name of readdirSync(join(folder, 'cache')).filter((file) => !file.endsWith('.sum'))) {
      // A new file in its place, as the old one is mapped into this process.
      rmSync(join(folder, 'cache', name));
      writeFileSync(join(folder, 'cache', name), '');
    }
    expect(readFileSync(await build()).length).toBe(whole);
    await build();
    expect(readFileSync(join(folder, 'calls'), 'utf8')).toHaveLength(4);
  });

  test('takes a command with arguments, or a relative path with spaces', async () => {
    for (const compiler of [`env ${real} -g`, relative('.', script(`exec ${real} "$@"`))]) {
      vi.stubEnv('CC', compiler);
      await expect(build()).resolves.toMatch(/\.so$/);
    }
  });

  test.each([
    ['complains', 'echo "In x.c:\nfatal error: no math.h" >&2; exit 1', /my cc failed: fatal error: no math.h$/],
    ['writes nothing', 'true', /wrote nothing/],
    ['writes what cannot be loaded', '[ -z "$out" ] || echo text > "$out"', /load/],
  ])('gives the reason when the compiler %s', async (_, body, reason) => {
    vi.stubEnv('CC', script(body));
    await expect(build()).rejects.toThrow(reason);
  });

  test('says how to move a cache that cannot be made', async () => {
    vi.stubEnv('SHOCKMESH_CACHE', script(''));
    await expect(build()).rejects.toThrow(/cannot be made.*SHOCKMESH_CACHE/);
  });
});
