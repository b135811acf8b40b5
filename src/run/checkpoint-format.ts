import { createHash } from 'node:crypto';
import { InputError } from '../errors.ts';
import type { SavedState } from '../solver/results.ts';

/*
 * A checkpoint, little-endian throughout:
 *   8 bytes "SHOCKMSH", u32 version, u32 length of the header, the header as JSON,
 *   the tree's bytes, the doubles of each list that the header names, and the SHA-256 of all that.
 */
const MAGIC = Buffer.from('SHOCKMSH');
const VERSION = 1;
const HEADER_START = MAGIC.length + 8;
const HASH_LENGTH = 32;

/** How far the output has come. */
export interface Ledger {
  /** The frames written so far, in order. */
  frames: { step: number; time: number }[];
  /** Wall time spent outside the solver's steps. */
  seconds: { setup: number; output: number };
}

export interface Checkpoint {
  state: SavedState;
  step: number;
  time: number;
  backend: string;
  /** Tells whether a case is the one that the state belongs to. */
  fingerprint: string;
  ledger: Ledger;
}

type Lengths = [name: string, length: number][];

interface Header extends Omit<Checkpoint, 'state'> {
  tree: number;
  numbers: Lengths;
  arrays: Lengths;
}

export class DamagedCheckpoint extends InputError {}

export function bytesOf({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function sha256(parts: readonly (Uint8Array | string)[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest();
}

/** The file's parts, in order. */
export function encodeCheckpoint({ state, ...rest }: Checkpoint): Uint8Array[] {
  const lengths = (lists: Record<string, ArrayLike<number>>): Lengths =>
    Object.entries(lists).map(([name, list]) => [name, list.length]);
  const header: Header = {
    ...rest,
    tree: state.tree.length,
    numbers: lengths(state.numbers),
    arrays: lengths(state.arrays),
  };
  const json = Buffer.from(JSON.stringify(header));
  const lists = [
    ...Object.values(state.numbers).map((list) => Float64Array.from(list)),
    ...Object.values(state.arrays),
  ];
  const parts = [MAGIC, bytesOf(Uint32Array.of(VERSION, json.length)), json, state.tree, ...lists.map(bytesOf)];
  return [...parts, sha256(parts)];
}

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;

/** The header, if it has the right form and accounts for just `dataLength` bytes. */
function parseHeader(json: string, dataLength: number): Header | undefined {
  try {
    const header = JSON.parse(json) as Header;
    const { frames, seconds } = header.ledger;
    const lengths = [...header.numbers, ...header.arrays].map(([, length]) => length);
    const sound =
      [header.step, header.tree, ...lengths].every(isCount) &&
      [header.time, seconds.setup, seconds.output].every(Number.isFinite) &&
      [header.backend, header.fingerprint].every((text) => typeof text === 'string') &&
      frames.every(({ step, time }) => isCount(step) && Number.isFinite(time)) &&
      lengths.reduce((sum, length) => sum + 8 * length, header.tree) === dataLength;
    return sound ? header : undefined;
  } catch {
    return undefined;
  }
}

export function decodeCheckpoint(bytes: Buffer, name: string): Checkpoint {
  const damaged = (why: string): Error => new DamagedCheckpoint(`${name} is damaged: ${why}.`);
  const end = bytes.length - HASH_LENGTH;
  if (end < HEADER_START) throw damaged('it is cut short');
  if (!MAGIC.equals(bytes.subarray(0, MAGIC.length))) throw damaged('it does not start as a checkpoint does');
  if (!sha256([bytes.subarray(0, end)]).equals(bytes.subarray(end))) throw damaged('its checksum does not match');
  const version = bytes.readUInt32LE(MAGIC.length);
  if (version !== VERSION) {
    throw new InputError(
      `${name} has format ${version}, and this shockmesh reads format ${VERSION}. Update shockmesh.`,
    );
  }

  let at = HEADER_START + bytes.readUInt32LE(MAGIC.length + 4);
  const header = parseHeader(bytes.toString('utf8', HEADER_START, at), end - at);
  if (!header) throw damaged('its header does not describe its content');
  const take = (length: number): Uint8Array => new Uint8Array(bytes.subarray(at, (at += length)));
  const doubles = (lengths: Lengths): [string, Float64Array][] =>
    lengths.map(([list, length]) => [list, new Float64Array(take(8 * length).buffer)]);
  const { tree, numbers, arrays, ...rest } = header;
  const state = {
    tree: take(tree),
    numbers: Object.fromEntries(doubles(numbers).map(([list, values]) => [list, Array.from(values)])),
    arrays: Object.fromEntries(doubles(arrays)),
  };
  return { ...rest, state };
}
