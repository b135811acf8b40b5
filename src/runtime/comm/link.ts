import { RunError } from '../../errors.ts';
import type { Transport } from './transport.ts';

/** Another rank has failed. Its error takes the place of this one when the ranks have met. */
export class PeerFailure extends RunError {}

/** MPI promises tags up to 32767. Data have the even ones, and alarms the odd ones. */
const TAGS = 16_000;
const NO_ALARM = -1;

export const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array =>
  new Uint8Array(buffer, byteOffset, byteLength);

/** A rank's messages, on which no wait outlasts the failure of another rank. */
export class Link {
  readonly transport: Transport;
  /** The ranks 1, 2, 4... places on, and as many back, by which any news reaches all in so many steps. */
  readonly hops: readonly { distance: number; next: number; previous: number }[];
  /** What this rank has sent. */
  readonly sent = { messages: 0, bytes: 0 };
  /** Messages that were under way at a failure have an old tag, and an alarm is heard only within its epoch. */
  private failures = 0;
  private epoch = 0;

  constructor(transport: Transport) {
    const { rank, size } = transport;
    this.transport = transport;
    this.hops = Array.from({ length: Math.ceil(Math.log2(size)) }, (_, k) => ({
      distance: 1 << k,
      next: (rank + (1 << k)) % size,
      previous: (rank + size - (1 << k)) % size,
    }));
  }

  send(peer: number, bytes: Uint8Array): void {
    this.sent.messages++;
    this.sent.bytes += bytes.length;
    this.transport.send(peer, 2 * (this.failures % TAGS), bytes);
  }

  receive(peer: number, into: Uint8Array): void {
    this.transport.receive(peer, 2 * (this.failures % TAGS), into);
  }

  complete(): void {
    if (!this.transport.complete(this.alarm)) throw new PeerFailure('Another rank has failed.');
  }

  /** Sends plain data of any length to some ranks, and receives such data from others. */
  swap<T>(outgoing: Iterable<readonly [peer: number, value: unknown]>, sources: readonly number[] = []): T[] {
    const packed = Array.from(outgoing, ([peer, value]) => [peer, this.transport.pack(value)] as const);
    const lengths = sources.map(() => new Float64Array(1));
    sources.forEach((peer, k) => this.receive(peer, bytesOf(lengths[k])));
    for (const [peer, bytes] of packed) this.send(peer, bytesOf(Float64Array.of(bytes.length)));
    this.complete();
    const incoming = lengths.map(([length]) => new Uint8Array(length));
    sources.forEach((peer, k) => this.receive(peer, incoming[k]));
    for (const [peer, bytes] of packed) this.send(peer, bytes);
    this.complete();
    return incoming.map((bytes) => this.transport.unpack(bytes) as T);
  }

  /** For when all ranks have passed a barrier. */
  nextEpoch(): void {
    this.epoch++;
  }

  /** Wakes the other ranks from their waits. It returns when they have called it too, or soon will. */
  raiseAlarm(): void {
    const { transport, alarm } = this;
    transport.abandon();
    for (const { next, previous } of this.hops) {
      transport.send(next, alarm, new Uint8Array(1));
      transport.receive(previous, alarm, new Uint8Array(1));
    }
    transport.complete(NO_ALARM);
    this.failures++;
    this.epoch++;
  }

  private get alarm(): number {
    return 2 * (this.epoch % TAGS) + 1;
  }
}
