import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  renameSync,
  rmdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { RunError } from '../errors.ts';
import type { Comm } from '../runtime/comm/comm.ts';
import type { Content } from './file-content.ts';

/** Marks a file that is still being written. */
export const PARTIAL = '.partial';

const CAUSES: Record<string, string> = {
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOENT: 'its folder is gone',
  ENOTDIR: 'a file stands where a folder should',
  EEXIST: 'a file stands where a folder should',
  EISDIR: 'a folder has that name',
  ENAMETOOLONG: 'the name is too long',
};

export function errorCode(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function causeOf(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? (error instanceof Error ? error.message : String(error));
}

export class WriteError extends RunError {
  constructor(path: string, cause: unknown) {
    super(`${path} cannot be written: ${causeOf(cause)}.`, { cause });
  }
}

function sync(path: string, flags: string): void {
  const file = openSync(path, flags);
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** Waits until a file's content is on the disk. One that has been taken away is passed over. */
export function syncFile(path: string): void {
  try {
    // Windows flushes only what is open for writing.
    sync(path, process.platform === 'win32' ? 'r+' : 'r');
  } catch (error) {
    if (errorCode(error) !== 'ENOENT') throw new WriteError(path, error);
  }
}

/** Waits until a folder's list of names is on the disk. */
export function syncFolder(path: string): void {
  try {
    sync(path, 'r');
  } catch (error) {
    // Windows and some network file systems have no such thing.
    if (!['EISDIR', 'EPERM', 'EACCES', 'EINVAL', 'ENOTSUP', 'EBADF'].includes(errorCode(error)!)) {
      throw new WriteError(path, error);
    }
  }
}

/** Readers see the old content or the new, never a part. A `durable` file also outlasts a power cut. */
export function writeAtomically(path: string, parts: Content | Iterable<Content>, durable = false): void {
  const partial = path + PARTIAL;
  let file: number | undefined;
  try {
    mkdirSync(dirname(path), { recursive: true });
    file = openSync(partial, 'w');
    try {
      for (const part of typeof parts === 'string' || parts instanceof Uint8Array ? [parts] : parts) {
        writeFileSync(file, part);
      }
      if (durable) fsyncSync(file);
    } finally {
      closeSync(file);
    }
    renameSync(partial, path);
  } catch (error) {
    if (file !== undefined) rmSync(partial, { force: true });
    throw new WriteError(path, error);
  }
  if (durable) syncFolder(dirname(path));
}

/** Rank 0 writes the parts. The other ranks only go through theirs, which sends it what it needs. */
export function writeInTurn(comm: Comm, path: string, parts: Iterable<Content>, durable = false): void {
  if (comm.rank === 0) writeAtomically(path, parts, durable);
  else Array.from(parts);
}

/** In bytes; -1 if there is no such file. */
export function sizeOf(path: string): number {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() ? stats.size : -1;
}

/** So many bytes from a place on. */
export function readPart(path: string, at: number, length: number): ArrayBuffer {
  const [file, part] = [openSync(path, 'r'), new ArrayBuffer(length)];
  try {
    for (let done = 0, read; done < length; done += read) {
      read = readSync(file, new Uint8Array(part, done, Math.min(length - done, 2 ** 30)), { position: at + done });
      if (read === 0) throw new RunError(`${path} has been cut short while it was read.`);
    }
  } finally {
    closeSync(file);
  }
  return part;
}

export function readIfPresent(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch (error) {
    if (errorCode(error) === 'ENOENT' || errorCode(error) === 'ENOTDIR') return undefined;
    throw error;
  }
}

export function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(folder);
  } catch {
    // It holds something, and stays.
  }
}

export function jsonText(value: unknown): string {
  return `${JSON.stringify(value, undefined, 2)}\n`;
}
