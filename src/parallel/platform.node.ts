import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { findToolchain, loadNative } from '../kernel/targets/native.node.ts';
import type { Platform, WorkerHandle } from './platform.ts';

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

/** The worker keeps the process alive only during an errand, and while it stops. Stopping leaves an errand unanswered. */
function handleOf(worker: Worker): WorkerHandle {
  let onReply: ((reply: ErrandReply) => void) | undefined;
  const hear = (reply: ErrandReply): void => onReply?.(reply);
  const hearEnd = (): void => hear({ failure: 'The thread has ended.' });
  worker.on('message', hear).on('exit', hearEnd).unref();
  return {
    errand: (order) =>
      new Promise((resolve, reject) => {
        onReply = (reply) => {
          onReply = undefined;
          worker.unref();
          if ('result' in reply) resolve(reply.result);
          else reject(new Error(reply.failure));
        };
        if (worker.threadId < 0) return hearEnd();
        worker.postMessage(order);
        worker.ref();
      }),
    stop() {
      onReply = undefined;
      return worker.terminate();
    },
  };
}

export const nodePlatform: Platform = {
  cores: availableParallelism(),
  spawn(message, onFailure) {
    // The host's own flags, such as --input-type, need not suit a worker.
    const worker = startWorker({ workerData: message, execArgv: [] });
    worker.on('error', (error) => onFailure(error.message));
    return handleOf(worker);
  },
  findToolchain,
  loadNative,
};
