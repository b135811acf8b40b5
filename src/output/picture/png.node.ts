import { constants, crc32, deflateSync } from 'node:zlib';
import type { Canvas } from './canvas.ts';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
/** Eight bits each of red, green and blue; deflated; not interlaced. */
const TRUE_COLOR = [8, 2, 0, 0, 0];

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function chunk(type: string, data: Uint8Array): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

/** Uses Node's own zlib, which is several times as fast as the encoders written in JavaScript. */
export function encodePng({ width, height, data }: Canvas): Uint8Array {
  const stride = 3 * width;
  // Each row follows a byte that names its filter; 0 is none, which suits patches of one colour.
  const rows = new Uint8Array((stride + 1) * height);
  for (let row = 0; row < height; row++)
    rows.set(data.subarray(row * stride, (row + 1) * stride), row * (stride + 1) + 1);
  return Buffer.concat([
    SIGNATURE,
    chunk('IHDR', Buffer.concat([uint32(width), uint32(height), Buffer.from(TRUE_COLOR)])),
    chunk('IDAT', deflateSync(rows, { level: constants.Z_BEST_SPEED, chunkSize: 1 << 18 })),
    chunk('IEND', new Uint8Array()),
  ]);
}
