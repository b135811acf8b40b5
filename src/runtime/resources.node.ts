// What a process may use of its machine.
import { readFileSync } from 'node:fs';
import { availableParallelism, totalmem } from 'node:os';
import { dirname, join } from 'node:path';

/** Gives a file's text, or an empty one. */
export type ReadText = (path: string) => string;

const readText: ReadText = (path) => {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
};

/** The least that any of the process's control groups of a controller allows, or any group above those. */
function tightest(read: ReadText, controller: string, limitIn: (folder: string) => number): number {
  let least = Infinity;
  for (const [, controllers, group] of read('/proc/self/cgroup').matchAll(/^\d+:([^:]*):(\/.*)$/gm)) {
    if (controllers !== '' && !controllers.split(',').includes(controller)) continue;
    for (let path = group, last = ''; path !== last; [path, last] = [dirname(path), path]) {
      const limit = limitIn(join('/sys/fs/cgroup', controllers, path));
      if (limit > 0) least = Math.min(least, limit);
    }
  }
  return least;
}

/** In cores, by control groups of version 2 or 1. */
export function cpuQuota(read = readText): number {
  return tightest(read, 'cpu', (folder) => {
    const [current, quota, period] = ['cpu.max', 'cpu.cfs_quota_us', 'cpu.cfs_period_us'].map((name) =>
      read(join(folder, name)),
    );
    const [used, whole] = (current ? current.split(' ') : [quota, period]).map(Number);
    return used / whole;
  });
}

/** In bytes. */
export function usableMemory(read = readText): number {
  const limitIn = (folder: string): number =>
    Number(read(join(folder, 'memory.max')) || read(join(folder, 'memory.limit_in_bytes')));
  return Math.min(totalmem(), tightest(read, 'memory', limitIn));
}

/** The cores that the process is bound to, as Linux lists them. */
export const affinity = (): string => /^Cpus_allowed_list:\s*(.*)/m.exec(readText('/proc/self/status'))?.[1] ?? '';

/** How many processes share the machine's quota with this one, and how many its cores. */
export interface Sharing {
  onHost: number;
  onCores: number;
}

export function usableCores(
  { onHost, onCores }: Sharing = { onHost: 1, onCores: 1 },
  { bound = availableParallelism(), quota = cpuQuota(), perTask = process.env.SLURM_CPUS_PER_TASK } = {},
): number {
  const granted = Number(perTask) >= 1 ? Number(perTask) : Infinity;
  return Math.max(1, Math.floor(Math.min(bound / onCores, quota / onHost, granted)));
}
