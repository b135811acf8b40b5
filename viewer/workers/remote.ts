import type { CaseError } from '../../src/case/case-error.ts';

type Tasks = Record<string, (...args: never[]) => unknown>;

/** An error as it crosses between threads. A fault in a case keeps its place. */
export type Fault = Pick<Error, 'name' | 'message'> & Partial<Pick<CaseError, 'line' | 'column' | 'key' | 'reason'>>;

interface Call {
  id: number;
  task: string;
  args: never[];
}

interface Reply {
  id: number;
  result?: unknown;
  fault?: Fault;
}

export function faultOf(error: unknown): Fault {
  const { name = 'Error', message = String(error), line, column, key, reason } = error as Partial<Fault>;
  return reason === undefined ? { name, message } : { name, message, line, column, key, reason };
}

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    if (value.buffer instanceof ArrayBuffer) found.add(value.buffer);
  } else if (typeof value === 'object' && value !== null) {
    for (const part of value instanceof Map ? value.values() : Object.values(value)) buffersIn(part, found);
  }
  return found;
}

/** In a worker: answers calls from a `Remote`. The arrays in a result are handed over, not copied. */
export function answer(tasks: Tasks): void {
  addEventListener('message', async ({ data: { id, task, args } }: MessageEvent<Call>) => {
    try {
      const result = await tasks[task](...args);
      postMessage({ id, result } satisfies Reply, { transfer: [...buffersIn(result)] });
    } catch (error) {
      postMessage({ id, fault: faultOf(error) } satisfies Reply);
    }
  });
}

/** The tasks of a worker, called from the page. After `close`, no call is ever answered. */
export class Remote<T extends Tasks> {
  private readonly worker: Worker;
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private calls = 0;
  private broken?: Fault;

  constructor(worker: Worker) {
    this.worker = worker;
    worker.addEventListener('message', ({ data }: MessageEvent<Reply>) => this.settle(data));
    worker.addEventListener('error', (event) => {
      const cause = event.message || 'its script did not load. Is the server still running?';
      this.broken = { name: 'Error', message: `A background task stopped: ${cause}` };
      for (const id of this.waiting.keys()) this.settle({ id, fault: this.broken });
    });
  }

  call<Task extends keyof T & string>(task: Task, ...args: Parameters<T[Task]>): Promise<Awaited<ReturnType<T[Task]>>> {
    const id = this.calls++;
    return new Promise((resolve, reject) => {
      this.waiting.set(id, ({ result, fault }) =>
        fault ? reject(Object.assign(new Error(), fault)) : resolve(result as Awaited<ReturnType<T[Task]>>),
      );
      if (this.broken) this.settle({ id, fault: this.broken });
      else this.worker.postMessage({ id, task, args } satisfies Call);
    });
  }

  close(): void {
    this.worker.terminate();
    this.waiting.clear();
  }

  private settle(reply: Reply): void {
    this.waiting.get(reply.id)?.(reply);
    this.waiting.delete(reply.id);
  }
}
