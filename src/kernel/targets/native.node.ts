import { execFile } from 'node:child_process';
import { createHash, randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { cpus, homedir } from 'node:os';
import { delimiter, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import type { KernelFunction } from '../ir.ts';
import type { NativeToolchain } from '../program.ts';
import { C_FLAGS } from './c.ts';

interface Koffi {
  load(path: string): { func(name: string, result: string, parameters: string[]): (...args: unknown[]) => number };
}

const execute = promisify(execFile);
const digest = (...parts: string[]): string => createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 32);
const loadKoffi = (): Koffi => createRequire(import.meta.url)('koffi') as Koffi;
const TUNING = process.arch === 'x64' ? '-march=native' : '-mcpu=native';
/** Without these GCC leaves the long chains of two Gauss points one after the other. */
const GCC_SCHEDULING = ['-fschedule-insns', '-fsched-pressure'];

function cacheFolder(): string {
  const { SHOCKMESH_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = process.platform === 'darwin' ? join(homedir(), 'Library', 'Caches') : join(homedir(), '.cache');
  const folder = SHOCKMESH_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || usual, 'shockmesh');
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  // What lies here is loaded as code.
  const { uid, mode } = statSync(folder);
  if (process.getuid && (uid !== process.getuid() || mode & 0o002)) throw new Error(`others can write to ${folder}`);
  return folder;
}

function findCompiler(): string {
  const { CC, PATH = '' } = process.env;
  const suffix = process.platform === 'win32' ? '.exe' : '';
  const places = (name: string): string[] =>
    isAbsolute(name)
      ? [name]
      : PATH.split(delimiter)
          .filter(isAbsolute)
          .map((folder) => join(folder, name + suffix));
  const compiler = (CC ? [CC] : ['cc', 'gcc', 'clang']).flatMap(places).find(existsSync);
  if (!compiler) throw new Error(CC ? `the compiler CC=${CC} was not found` : 'no C compiler was found');
  return compiler;
}

/** Makes a file of the cache if it is missing. Another process sees all of it or none. */
async function cached(path: string, make: (draft: string) => Promise<void>): Promise<string> {
  if (existsSync(path)) return path;
  const draft = `${path}.${randomUUID()}`;
  try {
    await make(draft);
    renameSync(draft, path);
  } finally {
    rmSync(draft, { force: true });
  }
  return path;
}

/** Throws, with the reason, where there is no compiler, no koffi or no safe cache. */
export async function findToolchain(): Promise<NativeToolchain> {
  const compiler = findCompiler();
  try {
    loadKoffi();
  } catch {
    throw new Error('the optional package koffi is not installed');
  }
  const folder = cacheFolder();
  const { size, mtimeMs } = statSync(compiler);
  // Virtual machines give one model name to different processors, so Linux's list of features counts too.
  const features = existsSync('/proc/cpuinfo')
    ? /^(flags|Features).*/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))
    : null;
  const machine = digest(compiler, `${size} ${mtimeMs}`, process.arch, cpus()[0]?.model ?? '', features?.[0] ?? '');
  const macros = await cached(join(folder, `${machine}.macros`), async (draft) => {
    const probe = execute(compiler, [TUNING, '-dM', '-E', '-x', 'c', '-']);
    probe.child.stdin!.end();
    writeFileSync(draft, (await probe).stdout);
  });
  const defined = readFileSync(macros, 'utf8');
  const flags = [...C_FLAGS, ...(defined.includes('__clang__') ? [] : GCC_SCHEDULING), TUNING, '-shared', '-fPIC'];
  return {
    width: defined.includes('__AVX__') ? 4 : 2,
    async build(source) {
      const stem = join(folder, digest(machine, ...flags, source));
      return cached(`${stem}.so`, async (draft) => {
        await cached(`${stem}.c`, async (text) => writeFileSync(text, source));
        await execute(compiler, [...flags, `${stem}.c`, '-o', draft, '-lm']);
      });
    },
  };
}

export function loadNative(path: string, count: number, memory: WebAssembly.Memory): KernelFunction[] {
  const koffi = loadKoffi();
  const library = koffi.load(path);
  // A shared memory never moves, however much it grows.
  const base = new Uint8Array(memory.buffer, 0, 8);
  return Array.from({ length: count }, (_, k) => {
    const kernel = library.func(`kernel${k}`, 'double', ['void *', 'int32', 'int32', 'int32', 'int32']);
    return (begin, end, list, scratch) => kernel(base, begin, end, list | 0, scratch | 0);
  });
}
