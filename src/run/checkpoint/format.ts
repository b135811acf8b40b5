/*
 * A checkpoint, little-endian throughout:
 *   8 bytes "SHOCKMSH", u32 version, u32 length of the header, the header as JSON, the data, and the SHA-256 of all that.
 * In format 2 the header is the whole `Checkpoint`, with { "$": type, "length": n } for each array whose numbers are in the data.
 */
import { createHash } from 'node:crypto';
import { statSync } from 'node:fs';
import * as z from 'zod';
import { InputError } from '../../errors.ts';
import { Comm } from '../../runtime/comm/comm.ts';
import { mapValues, type Slices } from '../../runtime/records.ts';
import type { SavedState } from '../../solver/results.ts';
import { readPart, writeInTurn } from '../files.ts';
import { bytesOf } from '../hash.ts';
import { count, INVENTORY, type Inventory } from '../inventory.ts';
import { decodeFormat1, type Format1Checkpoint } from './format-1.ts';

const MAGIC = Buffer.from('SHOCKMSH');
const VERSION = 2;
const HEADER_START = MAGIC.length + 8;
const HASH_LENGTH = 32;

export interface Checkpoint {
  step: number;
  time: number;
  backend: string;
  /** Tell whether a case is the one that the state belongs to (see `fingerprint.ts`). */
  fingerprint: string;
  meshRecipe?: string;
  inventory: Inventory;
  state: SavedState;
}

/** With the file that it was read from. */
export type StoredCheckpoint = (Checkpoint | Format1Checkpoint) & { file?: string };

export class DamagedCheckpoint extends InputError {}

const ARRAYS = { f64: Float64Array, i32: Int32Array, u8: Uint8Array };
type Numbers<Type extends keyof typeof ARRAYS> = (typeof ARRAYS)[Type]['prototype'];
/** What is written, read or hashed at a time. */
const BLOCK = 1 << 24;

/** Gives a copy of so many bytes of a checkpoint, from a place on. */
type Read = (at: number, length: number) => ArrayBuffer;

/** An array in the data, which is read only as far as it is asked for. */
class StoredArray<Type extends keyof typeof ARRAYS = keyof typeof ARRAYS> implements Slices<Numbers<Type>> {
  readonly type: Type;
  readonly length: number;
  private readonly read: Read;

  constructor(type: Type, length: number, read: Read) {
    this.type = type;
    this.length = length;
    this.read = read;
  }

  subarray(first: number, end: number): Numbers<Type> {
    const size = ARRAYS[this.type].BYTES_PER_ELEMENT;
    return new ARRAYS[this.type](this.read(size * first, size * (end - first))) as Numbers<Type>;
  }
}

const whole = <Part>(array: Slices<Part>): Part => array.subarray(0, array.length);
const stored = <Type extends keyof typeof ARRAYS>(type: Type): z.ZodType<StoredArray<Type>> =>
  z.custom<StoredArray<Type>>((value) => value instanceof StoredArray && value.type === type);
const [reals, ints, bytes] = [
  stored('f64').transform(whole),
  stored('i32').transform(whole),
  stored('u8').transform(whole),
];

const CELLS = {
  points: reals,
  cellStart: ints,
  corners: ints,
  types: z.object({ names: z.array(z.string()), ofCell: bytes }).optional(),
  curves: z.object({ degree: count, offsetStart: ints, offsets: reals }).optional(),
};

const MESH = z.union([
  z.object({
    dimension: z.literal([1, 2]),
    origin: z.tuple([z.number(), z.number()]).optional(),
    groups: z.array(z.object({ name: z.string(), edges: ints })),
    ...CELLS,
  }),
  z.object({
    dimension: z.literal(3),
    origin: z.tuple([z.number(), z.number(), z.number()]).optional(),
    groups: z.array(z.object({ name: z.string(), faceStart: ints, corners: ints })),
    ...CELLS,
  }),
]);

const CHECKPOINT = z.object({
  step: count,
  time: z.number(),
  backend: z.string(),
  fingerprint: z.string(),
  meshRecipe: z.string().optional(),
  inventory: INVENTORY,
  state: z.object({
    numbers: z.record(
      z.string(),
      reals.transform((values) => [...values]),
    ),
    mesh: MESH,
    roots: ints,
    tree: stored('u8'),
    fields: z.record(z.string(), stored('f64')),
  }),
});

function* blocksOf(array: ArrayBufferView): Iterable<Uint8Array> {
  for (let at = 0; at < array.byteLength; at += BLOCK) yield bytesOf(array).subarray(at, at + BLOCK);
}

/** The file's parts, in order. Rank 0 gets the leaves of all ranks, and the others need to give only their state. */
export function* encodeCheckpoint(
  { state, ...rest }: Pick<Checkpoint, 'state'>,
  comm = new Comm(),
): Iterable<Uint8Array> {
  const { dimension, points, origin, cellStart, corners, types, curves } = state.mesh;
  const groups = state.mesh.groups.map(({ name, ...lists }) =>
    'edges' in lists
      ? { name, edges: Int32Array.from(lists.edges) }
      : { name, faceStart: Int32Array.from(lists.faceStart), corners: Int32Array.from(lists.corners) },
  );
  const mesh = { dimension, points, origin, cellStart, corners, types, curves, groups };
  // As doubles, since JSON has no -0 and no Infinity.
  const numbers = mapValues(state.numbers, (list) => Float64Array.from(list));
  const [tree, fields] = [whole(state.tree), mapValues(state.fields, whole)];
  const ofLeaves: ArrayBufferView[] = [tree, ...Object.values(fields)];
  const totals = comm.sums([tree, ...Object.values(fields)].map(({ length }) => length));
  const arrays: ArrayBufferView[] = [];
  const header = JSON.stringify(
    { ...rest, state: { ...state, numbers, mesh, tree, fields, start: undefined } },
    (_, value: unknown) => {
      const [type] = Object.entries(ARRAYS).find(([, array]) => value instanceof array) ?? [];
      if (!type) return value;
      const array = value as Uint8Array;
      arrays.push(array);
      return { $: type, length: totals[ofLeaves.indexOf(array)] ?? array.length };
    },
  );
  const [json, hash] = [Buffer.from(header), createHash('sha256')];
  for (const array of [MAGIC, Uint32Array.of(VERSION, json.length), json, ...arrays]) {
    if (comm.rank > 0 && !ofLeaves.includes(array)) continue;
    for (const block of ofLeaves.includes(array) ? comm.inTurn(blocksOf(array)) : blocksOf(array)) {
      hash.update(block);
      yield block;
    }
  }
  yield hash.digest();
}

export function writeCheckpoint(path: string, checkpoint: Pick<Checkpoint, 'state'>, comm = new Comm()): void {
  writeInTurn(comm, path, encodeCheckpoint(checkpoint, comm), true);
}

/** `claim` gives the place of the next so many bytes of the data. */
function decodeFormat2(header: string, claim: (bytes: number) => number, read: Read): Checkpoint {
  const revive = (_: string, value: { $?: keyof typeof ARRAYS; length: number } | null): unknown => {
    if (!value?.$) return value;
    const start = claim(ARRAYS[value.$].BYTES_PER_ELEMENT * value.length);
    return new StoredArray(value.$, value.length, (at, length) => read(start + at, length));
  };
  return CHECKPOINT.parse(JSON.parse(header, revive));
}

const DECODERS = new Map<number, (...args: Parameters<typeof decodeFormat2>) => StoredCheckpoint>([
  [1, (header, claim, read) => decodeFormat1(header, (length) => read(claim(length), length))],
  [2, decodeFormat2],
]);

/** The leaves are read all at once, or in parts as they are asked for; then perhaps without a look at the checksum. */
type Reading = 'whole' | 'parts' | 'unchecked parts';

function hasItsChecksum(read: Read, end: number): boolean {
  const hash = createHash('sha256');
  for (let at = 0; at < end; at += BLOCK) hash.update(new Uint8Array(read(at, Math.min(BLOCK, end - at))));
  return hash.digest().equals(new Uint8Array(read(end, HASH_LENGTH)));
}

function decode(read: Read, size: number, name: string, reading: Reading): StoredCheckpoint {
  const damaged = (why: string): Error => new DamagedCheckpoint(`${name} is damaged: ${why}.`);
  const end = size - HASH_LENGTH;
  if (end < HEADER_START) throw damaged('it is cut short');
  const head = Buffer.from(read(0, HEADER_START));
  if (!MAGIC.equals(head.subarray(0, MAGIC.length))) throw damaged('it does not start as a checkpoint does');
  if (reading !== 'unchecked parts' && !hasItsChecksum(read, end)) throw damaged('its checksum does not match');
  const version = head.readUInt32LE(MAGIC.length);
  const decoder = DECODERS.get(version);
  if (!decoder)
    throw new InputError(
      `${name} has format ${version}, and this shockmesh reads formats up to ${VERSION}. Update shockmesh.`,
    );

  let at = HEADER_START;
  const claim = (length: number): number => (at += count.max(end - at).parse(length)) - length;
  try {
    const length = head.readUInt32LE(MAGIC.length + 4);
    const checkpoint = decoder(Buffer.from(read(claim(length), length)).toString(), claim, read);
    if (reading === 'whole' && 'state' in checkpoint) {
      const { tree, fields } = checkpoint.state;
      Object.assign(checkpoint.state, { tree: whole(tree), fields: mapValues(fields, whole) });
    }
    if (at === end) return checkpoint;
  } catch {
    // Whatever was wrong with the header, the cure is the same.
  }
  throw damaged('its header does not describe its content');
}

export function decodeCheckpoint(file: Uint8Array, name: string): StoredCheckpoint {
  return decode((at, length) => new Uint8Array(file.subarray(at, at + length)).buffer, file.length, name, 'whole');
}

export function readCheckpoint(file: string, reading: Reading): StoredCheckpoint {
  const checkpoint = decode((at, length) => readPart(file, at, length), statSync(file).size, file, reading);
  return { ...checkpoint, file };
}
