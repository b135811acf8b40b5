import { createHash } from 'node:crypto';

export { bytesOf } from '../runtime/comm/link.ts';

export function sha256(parts: readonly (Uint8Array | string)[]): Buffer {
  const hash = createHash('sha256');
  for (const part of parts) hash.update(part);
  return hash.digest();
}
