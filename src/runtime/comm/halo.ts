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
  /** Per reach: the own items that are ghosts there, or the ghosts that are its own. */
  items: Int32Array[];
  /** By their length. */
  messages: Map<number, { bytes: Uint8Array; ints: Int32Array }>;
}

/** Per ghost in turn: the rank that owns it, and its number there. */
export interface GhostOwners {
  owners: readonly number[];
  numbers: readonly number[];
}

type Arrays = readonly { readonly storage: Storage }[];

/** An array's records, as so many integers each, or as single bytes. */
type Records = { ints: Int32Array; width: number } | { ints?: undefined; bytes: Uint8Array };

/** A byte takes an integer of its own. */
const widthOf = (records: Records): number => (records.ints ? records.width : 1);

function pack(records: Records, items: Int32Array, to: Int32Array, start: number): void {
  if (!records.ints) for (let k = 0; k < items.length; k++) to[start + k] = records.bytes[items[k]];
  else
    for (let k = 0, at = start, { ints, width } = records; k < items.length; k++)
      for (let source = width * items[k], end = source + width; source < end;) to[at++] = ints[source++];
}

function unpack(records: Records, items: Int32Array, from: Int32Array, start: number): void {
  if (!records.ints) for (let k = 0; k < items.length; k++) records.bytes[items[k]] = from[start + k];
  else
    for (let k = 0, at = start, { ints, width } = records; k < items.length; k++)
      for (let target = width * items[k], end = target + width; target < end;) ints[target++] = from[at++];
}

function messageOf({ messages }: Peer, length: number): { bytes: Uint8Array; ints: Int32Array } {
  if (!messages.has(length)) {
    const ints = new Int32Array(length);
    messages.set(length, { ints, bytes: bytesOf(ints) });
  }
  return messages.get(length)!;
}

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
      Array.from(byRank, ([rank, list]) => ({
        rank,
        items: list.ends.map((end) => list.items.subarray(0, end)),
        messages: new Map(),
      }));
    this.mirrors = peers(this.comm.route(lists((ghost) => numbers[ghost])));
    this.ghosts = peers(lists((ghost) => ownCount + ghost));
    this.itemCount = ownCount + owners.length;
    if (this.flags.length < this.itemCount) this.flags = new Uint8Array(2 * this.itemCount);
  }

  /** Begins an exchange, and gives the function that ends it. Until then no other may begin, no ghost be read and no array move. */
  start(arrays: Arrays, reach = ALL_GHOSTS): () => void {
    if (!this.comm.link || arrays.length === 0) return () => {};
    for (const { storage } of arrays)
      if (storage.capacity < this.itemCount) storage.grow(Math.ceil(this.itemCount * this.heap.slack));
    return this.begin(
      arrays.map(({ storage }) => this.recordsIn(storage)),
      reach,
    );
  }

  share(arrays: Arrays, reach = ALL_GHOSTS): void {
    this.start(arrays, reach)();
  }

  /** Each rank lists some of its own items, and learns which of the ghosts across its faces were listed. */
  ghostsAmong(listed: ArrayLike<number>): number[] {
    const { flags } = this;
    if (!this.comm.link) return [];
    for (let k = 0; k < listed.length; k++) flags[listed[k]] = 1;
    this.begin([{ bytes: flags }], FACING)();
    for (let k = 0; k < listed.length; k++) flags[listed[k]] = 0;
    const found: number[] = [];
    for (const peer of this.ghosts) for (const ghost of peer.items[FACING]) if (flags[ghost]) found.push(ghost);
    for (const ghost of found) flags[ghost] = 0;
    return found;
  }

  private recordsIn({ address, recordBytes }: Storage): Records {
    const [{ buffer }, width] = [this.heap, recordBytes / 4];
    if (recordBytes === 1) return { bytes: new Uint8Array(buffer, address, this.itemCount) };
    return { ints: new Int32Array(buffer, address, width * this.itemCount), width };
  }

  /** A message holds one array after the other. */
  private begin(arrays: readonly Records[], reach: number): () => void {
    const [link, { traffic }] = [this.comm.link!, this];
    const width = arrays.reduce((sum, records) => sum + widthOf(records), 0);
    const copy = (peer: Peer, how: typeof pack): Uint8Array => {
      const items = peer.items[reach];
      const { ints, bytes } = messageOf(peer, width * items.length);
      for (let k = 0, at = 0; k < arrays.length; at += widthOf(arrays[k++]) * items.length)
        how(arrays[k], items, ints, at);
      return bytes;
    };
    const isInReach = ({ items }: Peer): boolean => items[reach].length > 0;
    const sources = this.ghosts.filter(isInReach);
    for (const peer of sources) link.receive(peer.rank, messageOf(peer, width * peer.items[reach].length).bytes);
    for (const peer of this.mirrors.filter(isInReach)) {
      const message = copy(peer, pack);
      link.send(peer.rank, message);
      traffic.messages++;
      traffic.bytes += message.length;
    }
    traffic.exchanges++;
    return () => {
      link.complete();
      for (const peer of sources) copy(peer, unpack);
    };
  }
}
