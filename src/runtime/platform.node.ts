import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { findToolchain, loadNative } from '../compiler/targets/native.node.ts';
import type { Platform, WorkerHandle } from './platform.ts';
import { usableCores } from './resources.node.ts';

export type ErrandReply = { result: unknown } | { failure: string };

function startWorker(script: URL, options: WorkerOptions): Worker {
  if (!script.pathname.endsWith('.ts')) return new Worker(script, options);
  // Run from its TypeScript source, the thread needs a loader.
  const [jiti, entry] = [createRequire(import.meta.url).resolve('jiti'), fileURLToPath(script)].map((path) =>
    JSON.stringify(path),
  );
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

/** Its threads run `script`. */
export function platformOfNode(script: URL): Platform {
  return {
    cores: usableCores(),
    spawn(message, onFailure) {
      // The host's own flags, such as --input-type, need not suit a worker.
      const worker = startWorker(script, { workerData: message, execArgv: [] });
      worker.on('error', (error) => onFailure(error.message));
      return handleOf(worker);
    },
    findToolchain,
    loadNative,
  };
}
