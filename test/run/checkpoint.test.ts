import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import {
  DamagedCheckpoint,
  decodeCheckpoint,
  encodeCheckpoint,
  type Checkpoint,
} from '../../src/run/checkpoint/format.ts';
import { sha256 } from '../../src/run/hash.ts';
import { LONG } from './helpers.ts';

const SAMPLE: Checkpoint = {
  state: {
    numbers: { clock: [0.1 + 0.2, -0, 5e-324, Infinity], none: [] },
    tree: Uint8Array.of(1, 0, 0, 0, 0),
    mesh: {
      dimension: 2,
      points: Float64Array.of(0, 0, 1, 0, 0, 1),
      origin: [1e6, 0.1],
      cellStart: Int32Array.of(0, 3),
      corners: Int32Array.of(0, 1, 2),
      types: { names: ['triangle'], ofCell: Uint8Array.of(0) },
      groups: [{ name: 'wall', edges: Int32Array.of(0, 1) }],
    },
    roots: Int32Array.of(0),
    fields: { state: Float64Array.of(9, 1, Math.PI, -1e300, 9).subarray(1, 4) },
  },
  step: 12,
  time: 0.1 + 0.2,
  backend: 'wasm',
  fingerprint: 'abc',
  inventory: { frames: [{ step: 0, time: 0 }], seconds: { setup: 1, output: 2 } },
};
const BYTES = Buffer.concat([...encodeCheckpoint(SAMPLE)]);
const ROUNDS = { seed: 1, numRuns: LONG ? 100_000 : 1000 };

/** Up to four stretches of the bytes, each replaced by others. */
function mutations(bytes: Buffer) {
  const filling = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('9', '-1', '1e99', 'null', '[]', '{}', '"', '0.5').map((text) => Buffer.from(text)),
  );
  const edit = fc.tuple(fc.nat(bytes.length), fc.constantFrom(0, 1, 1, 2, 4, 1000), filling);
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce((all, [at, cut, put]) => Buffer.concat([all.subarray(0, at), put, all.subarray(at + cut)]), bytes),
    );
}

const seal = (body: Buffer) => Buffer.concat([body, sha256([body])]);

test('a checkpoint keeps every bit', () => {
  expect(decodeCheckpoint(BYTES, 'sample')).toEqual(SAMPLE);
});

test('any damage is noticed', () => {
  const damaged = mutations(BYTES).filter((bytes) => !bytes.equals(BYTES));
  fc.assert(
    fc.property(damaged, (bytes) => void expect(() => decodeCheckpoint(bytes, 'sample')).toThrow(DamagedCheckpoint)),
    ROUNDS,
  );
});

test('damage under a fresh checksum gives a well-formed checkpoint or a clear error', () => {
  const property = fc.property(mutations(BYTES.subarray(0, -32)), (body) => {
    try {
      const { state, inventory } = decodeCheckpoint(seal(body), 'sample') as Checkpoint;
      return state.tree.length < body.length && inventory.frames.every(({ time }) => Number.isFinite(time));
    } catch (error) {
      return error instanceof InputError && error.message.startsWith('sample ');
    }
  });
  fc.assert(property, ROUNDS);
});

test('a later format is refused as such, not taken for damage', () => {
  const body = Buffer.from(BYTES.subarray(0, -32));
  body.writeUInt32LE(3, 8);
  expect(() => decodeCheckpoint(seal(body), 'sample')).toThrow(/has format 3.*Update/);
});
