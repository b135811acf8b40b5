import { InputError, RunError } from '../errors.ts';
import type { KernelFunction } from '../compiler/ir.ts';
import type { Heap } from './heap.ts';
import { MAX_THREADS } from './platform.ts';
import { arrayOf, byte, type Column, real } from './records.ts';

/** A job's number, its items and how they are cut. */
export interface Order {
  job: number;
  count: number;
  /** Items per chunk. */
  grain: number;
  /** The address of a list of the items, or 0 if they count from 0. */
  list: number;
  /** The most chunks that one call may cover, fewer as the work runs out. The first then has its result, and the others 0. */
  span: number;
}

/** Places in the control block, in integers. Those that threads fight over have a cache line each. */
const [SIGNAL, SLEEPERS, JOB, COUNT, GRAIN, LIST, SPAN, CLOSED, FAILURE_LENGTH] = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const [UNFINISHED, LEADER_SLEEPS] = [16, 17];
const remainingIn = (share: number): number => 32 + 16 * share;
/** After a share's count of remaining chunks: the next one for its owner, and one past the next for a helper. */
const [FRONT, BACK] = [1, 2];
/** And then what its owner is about. */
const DUTY = 3;
const [SERVING, EXCUSED, AWAY] = [0, 1, 2];
const FAILURE_BYTES = 1024;

/** Polls before a thread sleeps: a millisecond or two. A woken thread is often put on the core of the one that woke it. */
const SPINS = 250_000;
/** Seconds in which no chunk ends before a worker counts as dead. A chunk takes well under a second. */
const PATIENCE = 60;

/**
 * Runs a job over a range of items in chunks of fixed size. Each thread takes the chunks of its own contiguous share
 * and then helps with the others' from their far end, so a thread that is late or shares a core holds nobody up. A chunk's result
 * does not depend on the thread that takes it.
 */
export class Pool {
  threads = 1;
  private readonly control: Int32Array;
  /** Stands in for `control` in a job that the leader does alone, as idle workers keep reading that. */
  private readonly privateOrder = new Int32Array(SPAN + 1);
  private readonly failure: Uint8Array;
  private readonly heap: Heap;
  private readonly results: Column<'real'>;
  private readonly scratches: Column<'byte'>;
  private jobs: readonly KernelFunction[] = [];
  private thread = 0;
  private spins = 0;
  private scratch = 0;

  constructor(heap: Heap) {
    const ints = remainingIn(MAX_THREADS);
    this.control = new Int32Array(heap.memory.buffer, heap.claim(4 * ints), ints);
    this.failure = new Uint8Array(heap.memory.buffer, heap.claim(FAILURE_BYTES), FAILURE_BYTES);
    this.heap = heap;
    this.results = arrayOf(heap, real());
    this.scratches = arrayOf(heap, byte());
  }

  /** The leader is thread 0, and joins first. With more threads than cores, none of them spins. */
  join(jobs: readonly KernelFunction[], thread: number, { threads, cores, scratchBytes }: PoolSize): void {
    if (thread === 0) this.scratches.storage.grow(threads * scratchBytes);
    this.jobs = jobs;
    this.thread = thread;
    this.threads = threads;
    this.spins = threads <= cores ? SPINS : 0;
    this.scratch = this.scratches.storage.address + thread * scratchBytes;
  }

  /** Gives the job's result for each chunk; they hold until the next run. */
  run({ job, count, grain, list, span }: Order): Float64Array {
    const { control } = this;
    const chunks = Math.ceil(count / grain);
    this.results.storage.reserve(chunks);
    const results = this.results.values.subarray(0, chunks);
    const isShared = this.threads > 1 && chunks > 1;
    const order = isShared ? control : this.privateOrder;
    order[JOB] = job;
    order[COUNT] = count;
    order[GRAIN] = grain;
    order[LIST] = this.heap.lineAt(list);
    order[SPAN] = span;
    if (!isShared) {
      this.runChunks(order, 0, chunks);
      return results;
    }
    const shares = Math.min(this.threads, chunks);
    Atomics.store(control, UNFINISHED, chunks);
    for (let share = 0; share < shares; share++) {
      const at = remainingIn(share);
      control[at + FRONT] = firstChunk(share, chunks, shares);
      control[at + BACK] = firstChunk(share + 1, chunks, shares);
      Atomics.store(control, at, control[at + BACK] - control[at + FRONT]);
    }
    this.signal();
    this.work();
    this.awaitWorkers();
    return results;
  }

  private signal(): void {
    Atomics.add(this.control, SIGNAL, 1);
    if (Atomics.load(this.control, SLEEPERS) > 0) Atomics.notify(this.control, SIGNAL);
  }

  private work(): void {
    const { control, threads } = this;
    for (let turn = 0; turn < threads; turn++) {
      const at = remainingIn((this.thread + turn) % threads);
      let done = 0;
      for (let remaining; (remaining = Atomics.load(control, at)) > 0;) {
        const wanted = Math.min(control[SPAN], Math.ceil(remaining / 3));
        const claimed = Math.min(wanted, Atomics.sub(control, at, wanted));
        if (claimed <= 0) break;
        const first =
          turn === 0 ? Atomics.add(control, at + FRONT, claimed) : Atomics.sub(control, at + BACK, claimed) - claimed;
        this.runChunks(control, first, first + claimed);
        done += claimed;
      }
      const wasLast = done > 0 && Atomics.sub(control, UNFINISHED, done) === done;
      if (wasLast && Atomics.load(control, LEADER_SLEEPS)) Atomics.notify(control, UNFINISHED);
    }
  }

  /** Claimed chunks keep their job open, so the job is read only here, after the claim. */
  private runChunks(order: Int32Array, from: number, to: number): void {
    const grain = order[GRAIN];
    this.heap.catchUp();
    for (let first = from; first < to;) {
      const end = Math.min(to, first + order[SPAN]);
      const job = this.jobs[order[JOB]];
      const result = job(
        first * grain,
        Math.min(order[COUNT], end * grain),
        this.heap.addressOfLine(order[LIST]),
        this.scratch,
      );
      const results = this.results.values;
      results[first] = result;
      while (++first < end) results[first] = 0;
    }
  }

  private awaitWorkers(): void {
    const { control } = this;
    for (let spin = 0; spin < this.spins && Atomics.load(control, UNFINISHED) > 0; spin++);
    Atomics.store(control, LEADER_SLEEPS, 1);
    // Timeouts are counted, not clock time, so that a suspended process does not take its workers for dead.
    let waited = 0;
    for (let left; (left = Atomics.load(control, UNFINISHED)) > 0;) {
      const length = Atomics.load(control, FAILURE_LENGTH);
      const reason = length > 0 ? new TextDecoder().decode(this.failure.slice(0, length)) : undefined;
      if (reason || waited > PATIENCE) throw failureOf(reason);
      waited = Atomics.wait(control, UNFINISHED, left, 1000) === 'timed-out' ? waited + 1 : 0;
    }
    Atomics.store(control, LEADER_SLEEPS, 0);
  }

  /** Works until the pool is closed or this worker is excused. */
  serve(): void {
    const { control } = this;
    const duty = remainingIn(this.thread) + DUTY;
    Atomics.compareExchange(control, duty, AWAY, SERVING);
    try {
      for (;;) {
        const seen = Atomics.load(control, SIGNAL);
        if (Atomics.load(control, CLOSED) || Atomics.load(control, duty) === EXCUSED)
          return void Atomics.store(control, duty, AWAY);
        this.work();
        for (let spin = 0; spin < this.spins && Atomics.load(control, SIGNAL) === seen; spin++);
        if (Atomics.load(control, SIGNAL) !== seen) continue;
        Atomics.add(control, SLEEPERS, 1);
        Atomics.wait(control, SIGNAL, seen);
        Atomics.sub(control, SLEEPERS, 1);
      }
    } catch (error) {
      const text = new TextEncoder().encode(String(error)).subarray(0, FAILURE_BYTES);
      this.failure.set(text);
      Atomics.store(control, FAILURE_LENGTH, text.length);
      Atomics.notify(control, UNFINISHED);
    }
  }

  /** Makes a worker's `serve` return, between two jobs. */
  excuse(thread: number): void {
    Atomics.store(this.control, remainingIn(thread) + DUTY, EXCUSED);
    this.signal();
  }

  /** Ends the absence of a worker that may never serve again. */
  writeOff(thread: number): void {
    Atomics.store(this.control, remainingIn(thread) + DUTY, SERVING);
  }

  /** The share of the threads that have not been excused, or have come back. */
  get attendance(): number {
    let serving = 0;
    for (let thread = 0; thread < this.threads; thread++)
      if (this.control[remainingIn(thread) + DUTY] === SERVING) serving++;
    return serving / this.threads;
  }

  close(): void {
    Atomics.store(this.control, CLOSED, 1);
    this.signal();
  }
}

export interface PoolSize {
  threads: number;
  cores: number;
  /** Memory for each thread's own use in kernels. */
  scratchBytes: number;
}

/** What a job would have thrown in any thread is passed on as it is. */
function failureOf(reason?: string): Error {
  const [, kind, message] = /^(InputError|RunError): (.*)/s.exec(reason ?? '') ?? [];
  if (kind) return kind === 'InputError' ? new InputError(message) : new RunError(message);
  return new RunError(`A worker thread ${reason ? `failed (${reason})` : 'stopped answering'}. Resume the run.`);
}

function firstChunk(share: number, chunks: number, shares: number): number {
  return Math.floor((share * chunks) / shares);
}
