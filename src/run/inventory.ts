import * as z from 'zod';
import type { Content } from './file-content.ts';
import { sha256 } from './hash.ts';

export const count = z.int().nonnegative();

/** Tells whether a file is still as it was written: its bytes, and a digest. */
const STAMP = z.tuple([count, z.string()]);

/** `files` are by name, once they are written. */
const FRAME_ENTRY = z.object({ step: count, time: z.number(), files: z.record(z.string(), STAMP).optional() });

/** All that a checkpoint relies on in the folder. Format 1 lacks the optional parts. */
export const INVENTORY = z.object({
  frames: z.array(FRAME_ENTRY),
  /** The text of each growing table's last row, by file name. */
  lastRows: z.record(z.string(), z.string()).optional(),
  /** Wall time spent outside the solver's steps, and in them. */
  seconds: z.object({ setup: z.number(), output: z.number() }),
  solverSeconds: z.number().optional(),
});

export type Stamp = z.infer<typeof STAMP>;
export type FrameEntry = z.infer<typeof FRAME_ENTRY>;
export type Inventory = z.infer<typeof INVENTORY>;

export function stampOf(content: Content): Stamp {
  return [Buffer.byteLength(content), sha256([content]).toString('base64', 0, 12)];
}
