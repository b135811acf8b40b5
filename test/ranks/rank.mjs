// A rank that is a thread of the test's process. It runs the built library, and does one task after the other.
import { deserialize, serialize } from 'node:v8';
import { parentPort, receiveMessageOnPort } from 'node:worker_threads';
import { Comm } from '../../dist/runtime/comm/comm.js';
import * as tasks from './tasks.mjs';

/** `ports` lead to the other ranks. `posted` counts the messages for each rank, and is what a rank waits on. */
function transportOf({ rank, ports, posted }) {
  const queues = ports.map(() => []);
  let expected = [];
  const drain = () =>
    ports.forEach((port, peer) => {
      for (let next; port && (next = receiveMessageOnPort(port));) queues[peer].push(next.message);
    });
  const arrives = ({ peer, tag, into }) => {
    const place = queues[peer].findIndex((message) => message.tag === tag);
    if (place < 0) return false;
    const [{ bytes }] = queues[peer].splice(place, 1);
    if (bytes.length !== into.length)
      throw new Error(`Rank ${rank} expects ${into.length} bytes, not ${bytes.length}.`);
    into.set(bytes);
    return true;
  };
  return {
    rank,
    size: ports.length,
    send(peer, tag, bytes) {
      ports[peer].postMessage({ tag, bytes: new Uint8Array(bytes) });
      Atomics.add(posted, peer, 1);
      Atomics.notify(posted, peer);
    },
    receive: (peer, tag, into) => expected.push({ peer, tag, into }),
    complete(alarm) {
      while (expected.length > 0) {
        const seen = Atomics.load(posted, rank);
        drain();
        expected = expected.filter((message) => !arrives(message));
        if (expected.length === 0) break;
        if (queues.some((queue) => queue.some(({ tag }) => tag === alarm))) return false;
        if (Atomics.wait(posted, rank, seen, 90_000) === 'timed-out') throw new Error(`Rank ${rank} waits in vain.`);
      }
      return true;
    },
    abandon: () => (expected = []),
    pack: serialize,
    unpack: deserialize,
  };
}

parentPort.on('message', async ({ task, args, ...place }) => {
  try {
    parentPort.postMessage({ result: await Reflect.get(tasks, task)(new Comm(transportOf(place)), ...args) });
  } catch (error) {
    parentPort.postMessage({ error });
  }
});
