/** Turns a frame into the contents of its files, on any thread. */
import { frameVtu } from '../output/frame-files.ts';
import type { PictureOptions } from '../output/picture/pictures.ts';
import type { Frame } from '../solver/results.ts';

export type Painter = typeof import('./painter.ts');

/** Plain data, so that it can be sent to a worker. */
export interface FrameOrder {
  frame: Frame;
  withVtu: boolean;
  pictures?: PictureOptions;
}

export interface RenderedFrame {
  vtu?: Uint8Array;
  pictures: { field?: string; closeUp: boolean; png: Uint8Array }[];
}

/** Pictures need the painter. */
export function renderFrame({ frame, withVtu, pictures }: FrameOrder, painter?: Painter): RenderedFrame {
  return { vtu: withVtu ? frameVtu(frame) : undefined, pictures: pictures ? painter!.paintFrame(frame, pictures) : [] };
}
