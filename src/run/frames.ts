/** Reads a frame for its files. With several ranks each writes its own piece, and rank 0 gets only what is drawn. */
import { join } from 'node:path';
import { frameVtu, pvtuText } from '../output/frame-files.ts';
import { gatherAtPlane, joinFrames } from '../output/frame-parts.ts';
import type { PictureOptions } from '../output/picture/pictures.ts';
import { gatherPictured, type PicturedFrame } from '../output/picture/pictured.ts';
import type { Comm } from '../runtime/comm/comm.ts';
import type { AnyFrame } from '../solver/results.ts';
import type { Solver } from '../solver/solver.ts';
import { writeAtomically } from './files.ts';
import { type Stamp, stampOf } from './inventory.ts';
import { frameOf, type Scene } from './scenes.ts';

export interface FrameRequest {
  /** Whether the whole frame is wanted; and where ranks are to put their pieces of it, as a path and a folder in that. */
  isWhole: boolean;
  pieces?: { path: string; folder: string };
  scenes: readonly Scene[];
  pictures?: PictureOptions;
}

export interface ReadFrame {
  /** Of a single process. */
  whole?: AnyFrame;
  /** Of several: the file that lists the pieces, and those by name. */
  pieces?: { index: string; stamps: Record<string, Stamp> };
  scenes: PicturedFrame[];
}

function writePiece(
  comm: Comm,
  frame: AnyFrame,
  { path, folder }: NonNullable<FrameRequest['pieces']>,
): ReadFrame['pieces'] {
  const name = `${folder}/${comm.rank}.vtu`;
  const content = frame.sizes.length > 0 ? frameVtu(frame) : undefined;
  if (content) writeAtomically(join(path, name), content);
  const stamps = comm.gather(content ? [[name, stampOf(content)] as const] : []).flat();
  return {
    index: pvtuText(
      frame,
      stamps.map(([piece]) => piece),
    ),
    stamps: Object.fromEntries(stamps),
  };
}

function gatherScene(
  comm: Comm,
  scene: Scene,
  { mesh, ...rest }: AnyFrame,
  pictures?: PictureOptions,
): PicturedFrame[] {
  const gathered =
    mesh.dimension === 3
      ? gatherAtPlane(comm, { ...rest, mesh }, scene.plane!)
      : joinFrames(gatherPictured(comm, { ...rest, mesh }, pictures!));
  return gathered ? [frameOf(scene, gathered)] : [];
}

export function readFrame(solver: Solver, { isWhole, pieces, scenes, pictures }: FrameRequest): ReadFrame {
  const [frame, { comm }] = [solver.frame(), solver];
  if (!comm.link) return { whole: isWhole ? frame : undefined, scenes: scenes.map((scene) => frameOf(scene, frame)) };
  return {
    pieces: isWhole && pieces ? writePiece(comm, frame, pieces) : undefined,
    scenes: scenes.flatMap((scene) => gatherScene(comm, scene, frame, pictures)),
  };
}
