import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { findToolchain, loadNative } from '../kernel/targets/native.node.ts';
import type { Platform } from './platform.ts';

function startWorker(options: WorkerOptions): Worker {
  if (!import.meta.url.endsWith('.ts'))
    return new Worker(new URL('../solver/worker.node.js', import.meta.url), options);
  // Run from its TypeScript source, the thread needs a loader.
  const [jiti, entry] = [
    createRequire(import.meta.url).resolve('jiti'),
    fileURLToPath(new URL('../solver/worker.node.ts', import.meta.url)),
  ].map((path) => JSON.stringify(path));
  return new Worker(`require(${jiti}).createJiti(${entry}).import(${entry})`, { ...options, eval: true });
}

export const nodePlatform: Platform = {
  cores: availableParallelism(),
  spawn(message, onFailure) {
    // The host's own flags, such as --input-type, need not suit a worker.
    const worker = startWorker({ workerData: message, execArgv: [] });
    worker.on('error', (error) => onFailure(error.message));
    worker.unref();
    return { stop: () => worker.terminate() };
  },
  findToolchain,
  loadNative,
};
