import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { findToolchain, loadNative } from '../kernel/targets/native.node.ts';
import type { Platform } from './platform.ts';

export type ErrandReply = { result: unknown } | { failure: string };

function startWorker(options: WorkerOptions): Worker {
  if (!import.meta.url.endsWith('.ts')) return new Worker(new URL('../run/worker.node.js', import.meta.url), options);
  // Run from its TypeScript source, the thread needs a loader.
  const [jiti, entry] = [
    createRequire(import.meta.url).resolve('jiti'),
    fileURLToPath(new URL('../run/worker.node.ts', import.meta.url)),
  ].map((path) => JSON.stringify(path));
  return new Worker(`require(${jiti}).createJiti(${entry}).import(${entry})`, { ...options, eval: true });
}

/** The process stays alive until the answer comes, or the thread ends. */
function sendOnErrand(worker: Worker, order: unknown): Promise<unknown> {
  return new Promise((resolve, reject) => {
    const settle = (reply: ErrandReply): void => {
      worker.off('message', settle).off('exit', onExit).unref();
      if ('result' in reply) resolve(reply.result);
      else reject(new Error(reply.failure));
    };
    const onExit = (): void => settle({ failure: 'The thread has ended.' });
    if (worker.threadId < 0) return onExit();
    worker.postMessage(order);
    worker.on('message', settle).on('exit', onExit).ref();
  });
}

export const nodePlatform: Platform = {
  cores: availableParallelism(),
  spawn(message, onFailure) {
    // The host's own flags, such as --input-type, need not suit a worker.
    const worker = startWorker({ workerData: message, execArgv: [] });
    worker.on('error', (error) => onFailure(error.message));
    worker.unref();
    return { stop: () => worker.terminate(), errand: (order) => sendOnErrand(worker, order) };
  },
  findToolchain,
  loadNative,
};
