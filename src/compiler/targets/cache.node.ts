// Builds C into libraries that are kept in the user's cache.
import { execFile, type ExecFileException } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { basename, delimiter, isAbsolute, join, resolve } from 'node:path';
import { promisify } from 'node:util';

interface Koffi {
  address(bytes: Uint8Array): bigint;
  load(
    /** With null, the process itself. */
    path: string | null,
    options?: { global: boolean },
  ): { func(name: string, result: string, parameters: string[]): (...args: unknown[]) => number };
}

export interface Recipe {
  flags: string[];
  libraries: string[];
  extension: string;
}

const execute = promisify(execFile);
export const digest = (...parts: string[]): string =>
  createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 32);

export function loadKoffi(): Koffi {
  try {
    return createRequire(import.meta.url)('koffi') as Koffi;
  } catch {
    throw new Error('the optional package koffi is not installed');
  }
}

export function cacheFolder(): string {
  const { SHOCKMESH_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = (): string => join(homedir(), ...(process.platform === 'darwin' ? ['Library', 'Caches'] : ['.cache']));
  const folder = resolve(SHOCKMESH_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || usual(), 'shockmesh'));
  const unfit = (cause: string): Error => new Error(`${cause} (SHOCKMESH_CACHE names another folder)`);
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch {
    throw unfit(`the cache ${folder} cannot be made`);
  }
  // What lies here is loaded as code.
  const { uid, mode } = statSync(folder);
  if (process.getuid && (uid !== process.getuid() || mode & 0o002)) throw unfit(`others can write to ${folder}`);
  return folder;
}

export function findProgram(name: string): string | undefined {
  const folders = name === basename(name) ? (process.env.PATH ?? '').split(delimiter).filter(isAbsolute) : ['.'];
  return folders
    .map((folder) => resolve(folder, name))
    .flatMap((path) => (process.platform === 'win32' ? [`${path}.exe`, path] : [path]))
    .find(existsSync);
}

/** Gives what the compiler prints, or throws with its first complaint. */
export async function runCompiler([program, ...words]: string[], args: string[]): Promise<string> {
  try {
    const running = execute(program, [...words, ...args]);
    running.child.stdin?.end();
    return (await running).stdout;
  } catch (error) {
    const { stderr = '', code, signal } = error as ExecFileException;
    const lines = stderr.trim().split('\n');
    const complaint = lines.find((line) => /error/i.test(line)) ?? lines[0];
    throw new Error(`the compiler ${program} failed: ${complaint || `it ended with ${signal ?? code}`}`, {
      cause: error,
    });
  }
}

/**
 * Makes a file of the cache unless it is there with its checksum: loading a library that a crash has cut short would
 * kill the process. Another process sees all of the file or none. The draft has a folder of its own, as Windows' linker
 * leaves more files beside it.
 */
export async function cached(path: string, make: (draft: string) => Promise<unknown>): Promise<string> {
  const seal = `${path}.sum`;
  const sumOf = (file: string): string => digest(readFileSync(file, 'latin1'));
  if ([path, seal].every(existsSync) && readFileSync(seal, 'utf8') === sumOf(path)) return path;
  const drafts = mkdtempSync(`${path}.`);
  const draft = join(drafts, basename(path));
  try {
    await make(draft);
    if (!existsSync(draft)) throw new Error('the compiler wrote nothing');
    writeFileSync(seal, sumOf(draft));
    renameSync(draft, path);
  } finally {
    rmSync(drafts, { recursive: true, force: true });
  }
  return path;
}

/** Gives the library's path. `identity` tells this compiler and machine from others. */
export function buildLibrary(
  folder: string,
  compiler: string[],
  identity: string[],
  { flags, libraries, extension }: Recipe,
  source: string,
): Promise<string> {
  const stem = join(folder, digest(...identity, ...flags, source));
  return cached(`${stem}.${extension}`, async (draft) => {
    await cached(`${stem}.c`, async (text) => writeFileSync(text, source));
    await runCompiler(compiler, [...flags, '-x', 'c', `${stem}.c`, '-x', 'none', '-o', draft, ...libraries]);
  });
}

/** Tells one build from another, as each writes all its files anew. Sources that are run as they are have none. */
function buildStamp(): string | undefined {
  if (import.meta.url.endsWith('.ts')) return undefined;
  const { ino, ctimeMs } = statSync(new URL(import.meta.url));
  return `${import.meta.url} ${ino} ${ctimeMs}`;
}

/** Code that is kept under a key. Without a usable cache it is just made. */
export async function remembered(key: string, make: () => Uint8Array<ArrayBuffer>): Promise<Uint8Array<ArrayBuffer>> {
  let made: Uint8Array<ArrayBuffer> | undefined;
  try {
    const stamp = buildStamp();
    if (stamp)
      return readFileSync(
        await cached(join(cacheFolder(), `${digest(stamp, key)}.code`), async (draft) =>
          writeFileSync(draft, (made = make())),
        ),
      );
  } catch {
    // A fault of `make` comes again below.
  }
  return made ?? make();
}
