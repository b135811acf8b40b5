import { InputError, RunError } from '../../errors.ts';
import { bytesOf, Link, PeerFailure } from './link.ts';
import type { Transport } from './transport.ts';

const add = (a: number, b: number): number => a + b;

/** Two lists of numbers, and their bytes. */
type Buffers = Record<'own' | 'other', Float64Array> & Record<'given' | 'taken', Uint8Array>;

function buffersFor(count: number): Buffers {
  const [own, other] = [new Float64Array(count), new Float64Array(count)];
  return { own, other, given: bytesOf(own), taken: bytesOf(other) };
}

/**
 * The ranks of a run, as one of them sees it. Every method is collective: all ranks must call it, in the same order.
 * Without a transport there is one rank, and each returns at once.
 */
export class Comm {
  readonly rank: number;
  readonly size: number;
  /** Absent if there is one rank. */
  readonly link?: Link;
  /** By the count of numbers that are reduced. */
  private buffers: Buffers[] = [];
  private readonly diagnoses = new WeakSet<object>();

  constructor(transport?: Transport) {
    this.rank = transport?.rank ?? 0;
    this.size = transport?.size ?? 1;
    if (this.size > 1) this.link = new Link(transport!);
  }

  /** Entry by entry, by recursive doubling (Thakur et al. 2005). All ranks get the same bits. */
  reduce(values: readonly number[], combine: (a: number, b: number) => number): number[] {
    const { link, rank, size } = this;
    if (!link) return [...values];
    const { own, other, given, taken } = (this.buffers[values.length] ??= buffersFor(values.length));
    for (let k = 0; k < own.length; k++) own[k] = values[k];
    const meet = (peer: number, gives: boolean, takes?: typeof combine): void => {
      if (takes) link.receive(peer, taken);
      if (gives) link.send(peer, given);
      link.complete();
      for (let k = 0; takes && k < own.length; k++) own[k] = takes(own[k], other[k]);
    };
    const paired = 1 << Math.floor(Math.log2(size));
    if (rank >= paired) {
      meet(rank - paired, true);
      meet(rank - paired, false, (_, result) => result);
      return values.map((_, k) => own[k]);
    }
    if (rank + paired < size) meet(rank + paired, false, combine);
    for (let bit = 1; bit < paired; bit *= 2) meet(rank ^ bit, true, combine);
    if (rank + paired < size) meet(rank + paired, true);
    return values.map((_, k) => own[k]);
  }

  /** Unless they are whole numbers, the last bits depend on the count of ranks. `exactSums` has none that do. */
  sums(values: readonly number[]): number[] {
    return this.reduce(values, add);
  }

  sum(value: number): number {
    return this.link ? this.sums([value])[0] : value;
  }

  maxima(values: readonly number[]): number[] {
    return this.reduce(values, Math.max);
  }

  max(value: number): number {
    return this.link ? this.maxima([value])[0] : value;
  }

  any(holds: unknown): boolean {
    return this.max(holds ? 1 : 0) > 0;
  }

  /** The value of the rank `from`, down a binomial tree. */
  broadcast<T>(value?: T, from = 0): T {
    const { link, size } = this;
    const place = (this.rank + size - from) % size;
    let own = value as T;
    for (const { distance, next, previous } of link?.hops ?? []) {
      if (place >= distance && place < 2 * distance) [own] = link!.swap<T>([], [previous]);
      else if (place < distance && place + distance < size) link!.swap([[next, own]]);
    }
    return own;
  }

  /** The value of the first rank that has one. */
  first<T>(value: T | undefined): T | undefined {
    const from = -this.max(value === undefined ? -Infinity : -this.rank);
    return from < Infinity ? this.broadcast(value, from) : undefined;
  }

  /** Rank 0 gets the values of all, and the others get none. */
  gather<T>(value: T): T[] {
    const { link, rank, size } = this;
    if (rank > 0) return link!.swap([[0, value]]);
    const others = Array.from({ length: size - 1 }, (_, k) => k + 1);
    return [value, ...(link?.swap<T>([], others) ?? [])];
  }

  allGather<T>(value: T): T[] {
    return this.broadcast(this.gather(value));
  }

  /** Rank 0 gets the parts of each rank in turn, one at a time. The others must run through it too, and get none. */
  *inTurn<T>(parts: Iterable<T>): Iterable<T> {
    const { link, rank, size } = this;
    if (rank > 0) {
      link!.swap([], [0]);
      for (const part of parts) link!.swap([[0, [part]]]);
      link!.swap([[0, []]]);
      return;
    }
    yield* parts;
    for (let peer = 1; peer < size; peer++) {
      link!.swap([[peer, 'go']]);
      for (let next; ([next] = link!.swap<T[]>([], [peer])) && next.length > 0;) yield next[0];
    }
  }

  /** Delivers values to some other ranks, which do not know from where to expect any. Gives those that came, by sender. */
  route<T>(outgoing: ReadonlyMap<number, T>): Map<number, T> {
    const { link, rank, size } = this;
    if (!link) return new Map();
    // The senders' names travel by the bits of their distance (Bruck et al. 1997).
    let notes = Array.from(outgoing.keys(), (to) => [rank, to]);
    for (const { distance, next, previous } of link.hops) {
      const goesOn = ([, to]: number[]): boolean => (((to + size - rank) % size) & distance) !== 0;
      const [arrived] = link.swap<number[][]>([[next, notes.filter(goesOn)]], [previous]);
      notes = [...notes.filter((note) => !goesOn(note)), ...arrived];
    }
    const sources = notes.map(([from]) => from).sort((a, b) => a - b);
    return new Map(link.swap<T>(outgoing, sources).map((value, k) => [sources[k], value]));
  }

  /** Puts a question to each of some other ranks, and answers theirs. */
  ask<Question, Answer>(
    questions: ReadonlyMap<number, Question>,
    answer: (question: Question) => Answer,
  ): Map<number, Answer> {
    const replies = Array.from(this.route(questions), ([peer, question]) => [peer, answer(question)] as const);
    const asked = [...questions.keys()];
    return new Map(this.link?.swap<Answer>(replies, asked).map((value, k) => [asked[k], value]));
  }

  /** Does work that may fail on any rank. Then it fails on all, with one error, and they can go on together. */
  together<T>(work: () => T): T {
    this.barrier();
    try {
      const result = work();
      this.barrier();
      return result;
    } catch (error) {
      throw this.agreed(error);
    }
  }

  async togetherAsync<T>(work: () => Promise<T>): Promise<T> {
    this.barrier();
    try {
      const result = await work();
      this.barrier();
      return result;
    } catch (error) {
      throw this.agreed(error);
    }
  }

  /** Marks an error that explains a failure, so that it goes before those of other ranks. It is not collective. */
  diagnosis<E>(error: E): E {
    this.diagnoses.add(error as object);
    return error;
  }

  private barrier(): void {
    this.max(0);
    this.link?.nextEpoch();
  }

  private agreed(error: unknown): unknown {
    const { link, rank } = this;
    if (!link) return error;
    link.raiseAlarm();
    this.buffers = [];
    const weight = error instanceof PeerFailure ? 0 : this.diagnoses.has(error as object) ? 2 : 1;
    const { name, message, stack } = error instanceof Error ? error : new Error(String(error));
    const chosen = this.first(this.max(weight) === weight ? { rank, name, message, stack } : undefined)!;
    if (chosen.rank === rank) return error;
    const Kind = [InputError, RunError].find((kind) => kind.name === chosen.name);
    return Kind ? new Kind(chosen.message) : Object.assign(new Error(chosen.message), { stack: chosen.stack });
  }
}
