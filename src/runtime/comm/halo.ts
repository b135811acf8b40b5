import type { Heap } from '../heap.ts';
import type { Storage } from '../records.ts';
import type { Comm } from './comm.ts';
import { bytesOf } from './link.ts';

/** How far out an exchange goes: to the ghosts across a face, to all that have polynomials, or to all. */
export const [FACING, FITTED, ALL_GHOSTS] = [0, 1, 2];

/** Items in the order of their reach, and how many of them each reach has. */
interface Ranked {
  items: Int32Array;
  ends: number[];
}

interface Peer {
  rank: number;
  /** Own items that are ghosts there, or ghosts that are its own. */
  list: Ranked;
  buffer: Uint8Array;
}

/** Per ghost in turn: the rank that owns it, and its number there. */
export interface GhostOwners {
  owners: readonly number[];
  numbers: readonly number[];
}

type Words = Int32Array | Uint8Array;
type Arrays = readonly { readonly storage: Storage }[];

function pack(from: Words, items: Int32Array, width: number, to: Words): void {
  for (let k = 0, at = 0; k < items.length; k++)
    for (let source = width * items[k], end = source + width; source < end;) to[at++] = from[source++];
}

function unpack(from: Words, items: Int32Array, width: number, to: Words): void {
  for (let k = 0, at = 0; k < items.length; k++)
    for (let target = width * items[k], end = target + width; target < end;) to[target++] = from[at++];
}

const itemsOf = ({ list }: Peer, reach: number): Int32Array => list.items.subarray(0, list.ends[reach]);

/** Copies records from a rank's own items to their ghosts on other ranks. Ghosts are numbered after the own items. */
export class Halo {
  /** The exchanges so far, and what this rank has sent in them. */
  readonly traffic = { exchanges: 0, messages: 0, bytes: 0 };
  private readonly comm: Comm;
  private readonly heap: Heap;
  private mirrors: Peer[] = [];
  private ghosts: Peer[] = [];
  private itemCount = 0;
  private flags = new Uint8Array(0);

  constructor(comm: Comm, heap: Heap) {
    this.comm = comm;
    this.heap = heap;
  }

  /** `ends` are the counts of ghosts within each reach. */
  connect(ownCount: number, { owners, numbers }: GhostOwners, ends: readonly number[]): void {
    const byOwner = new Map<number, number[]>();
    owners.forEach((owner, ghost) => byOwner.get(owner)?.push(ghost) ?? byOwner.set(owner, [ghost]));
    const ranked = (ghosts: number[], numberOf: (ghost: number) => number): Ranked => ({
      items: Int32Array.from(ghosts.map(numberOf)),
      ends: ends.map((end) => ghosts.findLastIndex((ghost) => ghost < end) + 1),
    });
    const lists = (numberOf: (ghost: number) => number): Map<number, Ranked> =>
      new Map(Array.from(byOwner, ([owner, ghosts]) => [owner, ranked(ghosts, numberOf)]));
    const peers = (byRank: Map<number, Ranked>): Peer[] =>
      Array.from(byRank, ([rank, list]) => ({ rank, list, buffer: new Uint8Array(0) }));
    this.mirrors = peers(this.comm.route(lists((ghost) => numbers[ghost])));
    this.ghosts = peers(lists((ghost) => ownCount + ghost));
    this.itemCount = ownCount + owners.length;
    if (this.flags.length < this.itemCount) this.flags = new Uint8Array(2 * this.itemCount);
  }

  /** Begins an exchange, and gives the function that ends it. Until then no other may begin, and no ghost be read. */
  start(arrays: Arrays, reach = ALL_GHOSTS): () => void {
    if (!this.comm.link || arrays.length === 0) return () => {};
    for (const { storage } of arrays)
      if (storage.capacity < this.itemCount) storage.grow(Math.ceil(this.itemCount * this.heap.slack));
    const recordBytes = arrays.map(({ storage }) => storage.recordBytes);
    return this.begin(recordBytes, (k) => new Int32Array(this.heap.buffer, ...this.extentOf(arrays[k].storage)), reach);
  }

  share(arrays: Arrays, reach = ALL_GHOSTS): void {
    this.start(arrays, reach)();
  }

  /** Each rank lists some of its own items, and learns which of the ghosts across its faces were listed. */
  ghostsAmong(listed: ArrayLike<number>): number[] {
    const { flags } = this;
    if (!this.comm.link) return [];
    for (let k = 0; k < listed.length; k++) flags[listed[k]] = 1;
    this.begin([1], () => flags, FACING)();
    for (let k = 0; k < listed.length; k++) flags[listed[k]] = 0;
    const found: number[] = [];
    for (const peer of this.ghosts) for (const ghost of itemsOf(peer, FACING)) if (flags[ghost]) found.push(ghost);
    for (const ghost of found) flags[ghost] = 0;
    return found;
  }

  private extentOf({ address, recordBytes }: Storage): [address: number, ints: number] {
    return [address, Math.ceil((this.itemCount * recordBytes) / 4)];
  }

  /** A message holds one array after the other, each padded to whole integers. */
  private begin(recordBytes: readonly number[], arrayAt: (k: number) => Words, reach: number): () => void {
    const [link, { traffic }] = [this.comm.link!, this];
    const roomFor = (count: number, bytes: number): number => 4 * Math.ceil((count * bytes) / 4);
    const messageOf = (peer: Peer): Uint8Array => {
      const length = recordBytes.reduce((sum, bytes) => sum + roomFor(peer.list.ends[reach], bytes), 0);
      if (peer.buffer.length < length) peer.buffer = new Uint8Array(length);
      return peer.buffer.subarray(0, length);
    };
    const copy = (peer: Peer, isOutgoing: boolean): void => {
      const items = itemsOf(peer, reach);
      let at = 0;
      recordBytes.forEach((bytes, k) => {
        const [ints, isWhole] = [new Int32Array(peer.buffer.buffer, at), bytes % 4 === 0];
        const [array, part] = isWhole ? [arrayAt(k), ints] : [bytesOf(arrayAt(k)), bytesOf(ints)];
        if (isOutgoing) pack(array, items, isWhole ? bytes / 4 : bytes, part);
        else unpack(part, items, isWhole ? bytes / 4 : bytes, array);
        at += roomFor(items.length, bytes);
      });
    };
    const [sources, targets] = [this.ghosts, this.mirrors].map((all) => all.filter(({ list }) => list.ends[reach] > 0));
    for (const peer of sources) link.receive(peer.rank, messageOf(peer));
    for (const peer of targets) {
      const message = messageOf(peer);
      copy(peer, true);
      link.send(peer.rank, message);
      traffic.bytes += message.length;
    }
    traffic.messages += targets.length;
    traffic.exchanges++;
    return () => {
      link.complete();
      for (const peer of sources) copy(peer, false);
    };
  }
}
