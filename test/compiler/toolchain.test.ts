import { execSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Builder } from '../../src/compiler/builder.ts';
import { emitC } from '../../src/compiler/targets/c.ts';
import { findToolchain } from '../../src/compiler/targets/native.node.ts';
import { noNative } from '../support.ts';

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

  test.each([
    ['Clang', '__clang__', false],
    ['MinGW', '__MINGW64__', true],
  ])('gives %s on Windows the flags that it needs, and keeps just the library', async (_, macro, isUnaligned) => {
    const macros = ['_WIN32', '__AVX__', macro].map((name) => `#define ${name} 1\n`).join('');
    const link = `echo "$@" > "${folder}/flags"; touch "$out.lib"; echo 'int k;' | ${real} -shared -x c - -o "$out"`;
    vi.stubEnv('CC', script(`if [ -z "$out" ]; then echo '${macros}'; else ${link}; fi`));
    expect(await build()).toMatch(/\.dll$/);
    const flags = readFileSync(join(folder, 'flags'), 'utf8');
    expect(flags).not.toMatch(/ -fPIC| -lm/);
    expect(flags.includes('-muse-unaligned-vector-move')).toBe(isUnaligned);
    expect(readdirSync(join(folder, 'cache')).filter((name) => !/\.(c|dll|macros|sum)$/.test(name))).toEqual([]);
  });

  test('exports the kernels on Windows', () => {
    const input = emitC([new Builder({ width: 2 }).finish('empty')], 2).replaceAll(/^#include.*/gm, '');
    const text = execSync(`${real} -D_WIN32 -E -x c -`, { input, encoding: 'utf8' });
    expect(text).toContain('__declspec(dllexport) double kernel0(');
  });

  test('says how to move a cache that cannot be made', async () => {
    vi.stubEnv('SHOCKMESH_CACHE', script(''));
    await expect(build()).rejects.toThrow(/cannot be made.*SHOCKMESH_CACHE/);
  });
});
