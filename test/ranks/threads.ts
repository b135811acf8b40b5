import { once } from 'node:events';
import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { afterAll, expect } from 'vitest';

/** Ranks that are threads of this process. Gives a function that runs a task of `tasks.mjs` on so many of them. */
export function ranksInThreads() {
  const workers: Worker[] = [];
  afterAll(() => Promise.all(workers.splice(0).map((worker) => worker.terminate())));
  return async (size: number, task: string, ...args: unknown[]) => {
    while (workers.length < size) workers.push(new Worker(new URL('rank.mjs', import.meta.url), { execArgv: [] }));
    const ports = Array.from({ length: size }, () => Array<MessagePort | undefined>(size).fill(undefined));
    for (let a = 0; a < size; a++)
      for (let b = 0; b < a; b++) ({ port1: ports[a][b], port2: ports[b][a] } = new MessageChannel());
    const posted = new Int32Array(new SharedArrayBuffer(4 * size));
    const replies = await Promise.all(
      ports.map((own, rank) => {
        workers[rank].postMessage({ task, args, rank, ports: own, posted }, own.filter(Boolean) as MessagePort[]);
        return once(workers[rank], 'message');
      }),
    );
    return replies.map(([{ result, error }]) => {
      if (error) throw error;
      return result;
    });
  };
}

type Parts = Awaited<ReturnType<ReturnType<typeof ranksInThreads>>>;

const joined = (parts: { [key: string]: ArrayLike<number> }[], name: string) =>
  parts.flatMap((part) => Array.from(part[name]));

/** Of the results of `solve` on several ranks and on one. */
export function expectSameBits(parts: Parts, [whole]: Parts): void {
  expect(joined(parts, 'tree')).toEqual([...whole.tree]);
  for (const name of Object.keys(whole.fields))
    expect(
      joined(
        parts.map(({ fields }) => fields),
        name,
      ),
    ).toEqual([...whole.fields[name]]);
  for (const { readings } of parts) expect(readings).toEqual(whole.readings);
}
