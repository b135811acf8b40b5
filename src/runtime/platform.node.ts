import { createRequire } from 'node:module';
import { totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';
import { Worker, type WorkerOptions } from 'node:worker_threads';
import { loadKoffi, remembered } from '../compiler/targets/cache.node.ts';
import { findToolchain, loadNative } from '../compiler/targets/native.node.ts';
import { LINE, MEMORY_LIMIT, type WideMemory } from './heap.ts';
import type { Platform, WorkerHandle } from './platform.ts';
import { usableCores, usableMemory } from './resources.node.ts';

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

/** Linux refuses to start a program, such as the compiler, whose parent has reserved more than the machine has. */
function hideFromChildren(address: bigint, bytes: number): void {
  const [page, MADV_DONTFORK] = [2 ** 16, 10];
  const skipped = page - Number(address % BigInt(page));
  const madvise = loadKoffi().load(null).func('madvise', 'int', ['uintptr_t', 'size_t', 'int']);
  madvise(address + BigInt(skipped), page * Math.floor((bytes - skipped) / page), MADV_DONTFORK);
}

function wideMemory(wanted: number): WideMemory | undefined {
  // Where the system refuses a mapping as large as the machine, the C library may get it otherwise, and then fills it.
  const bytes = Math.min(wanted, 0.9 * totalmem());
  for (let size = bytes; size >= Math.min(bytes, MEMORY_LIMIT); size *= 0.8) {
    try {
      const buffer = new SharedArrayBuffer(LINE * Math.floor(size / LINE));
      const address = loadKoffi().address(new Uint8Array(buffer, 0, 8));
      if (process.platform === 'linux') hideFromChildren(address, buffer.byteLength);
      const misalignment = Number(address % BigInt(LINE));
      return { buffer, skew: (LINE - misalignment) % LINE };
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
  }
  return undefined;
}

/** Its threads run `script`. */
export function platformOfNode(script: URL): Platform {
  return {
    cores: usableCores(),
    memory: usableMemory(),
    wideMemory,
    spawn(message, onFailure) {
      // The host's own flags, such as --input-type, need not suit a worker.
      const worker = startWorker(script, { workerData: message, execArgv: [] });
      worker.on('error', (error) => onFailure(error.message));
      return handleOf(worker);
    },
    startHelper: (means) =>
      startWorker(script, { workerData: { means }, execArgv: [] })
        .on('error', () => {})
        .unref(),
    findToolchain,
    remembered,
    loadNative,
  };
}
