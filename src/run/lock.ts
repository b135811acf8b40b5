import { realpathSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../errors.ts';
import { errorCode, readIfPresent } from './files.ts';

export const LOCK_FILE = 'run.lock';

/** When a live process started, which tells it from an earlier one with its number. Without /proc: just that it lives. */
function lifeOf(pid: number): string | undefined {
  const stat = readIfPresent(`/proc/${pid}/stat`)?.toString();
  if (stat) {
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    return fields[0] === 'Z' ? undefined : fields[19];
  }
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) !== 'EPERM') return undefined;
  }
  return 'alive';
}

function lockText(pid: number, folder: string): string {
  return `${pid}\n${lifeOf(pid)}\n${hostname()}\n${realpathSync(folder)}\n`;
}

/**
 * Keeps two runs on this machine out of one folder, and returns what releases it. A lock left by a killed run, or
 * copied along with the folder, counts for nothing.
 */
export function lockFolder(folder: string): () => void {
  const path = join(folder, LOCK_FILE);
  const found = readIfPresent(path)?.toString();
  if (found !== undefined) {
    const pid = parseInt(found);
    if (pid > 0 && found === lockText(pid, folder)) {
      throw new InputError(
        `${folder} is in use by a run that is still going (process ${pid}). Stop it or wait for it.`,
      );
    }
    rmSync(path, { force: true });
  }
  try {
    writeFileSync(path, lockText(process.pid, folder), { flag: 'wx' });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
    throw new InputError(`${folder} has just been taken by another run. Choose another folder.`);
  }
  return () => rmSync(path, { force: true });
}
