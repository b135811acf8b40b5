import type { AdaptData } from '../adapt/edit-tasks.ts';
import { Builder } from '../compiler/builder.ts';
import type { Target } from '../compiler/target-names.ts';
import { linkTasks } from '../runtime/jobs.ts';
import { Workers } from '../runtime/workers.ts';
import { Discretization } from '../space/discretization.ts';
import { type Kernels, scratchBytes, writeKernel } from '../space/kernel.ts';
import { compileFor, type Effort, type MachineOptions, threadsFor } from './backend.ts';
import { joinPool, TASKS } from './worker.ts';

export interface Machine {
  backend: Target;
  threads: number;
  workers: Workers;
}

/** A curved child is placed by its parent's split rule, and workers have only the built-in ones. */
export function alone(options: MachineOptions): MachineOptions {
  if (options.threads !== 1)
    options.notice?.('A curved mesh with cell types of your own runs on one thread. Set mesh.curved to none for more.');
  return { ...options, threads: 1 };
}

/** Compiles the kernels and starts the threads. */
export async function startMachine(
  space: Discretization,
  data: AdaptData,
  kernels: Kernels,
  effort: Effort,
  options: MachineOptions,
  key?: string,
): Promise<Machine> {
  const { platform, notice } = options;
  const program = await compileFor(
    (processor) => Object.entries(kernels).map(([name, own]) => writeKernel(name, own, new Builder(processor), space)),
    options,
    effort,
    key,
  );
  const [threads, handles] = [threadsFor(options, effort, space.comm.size), Object.values(kernels)];
  const size = { threads, cores: platform?.cores ?? 1, scratchBytes: scratchBytes(space.config) };
  const message = {
    memory: data.heap.memory,
    layout: data.layout,
    program,
    links: linkTasks(TASKS, handles),
    thread: 0,
    size,
  };
  joinPool(data, message, platform?.loadNative, handles);
  const onFailure = (reason: string): void =>
    notice?.(`A worker thread has stopped (${reason}). The others do its share.`);
  const spawned = Array.from({ length: threads - 1 }, (_, k) =>
    platform!.spawn!({ ...message, thread: k + 1 }, onFailure),
  );
  return { backend: program.target, threads, workers: new Workers(data.jobs.pool, spawned) };
}
