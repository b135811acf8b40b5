/** The pictures of a series share their ranges. Those are known only at the end, when all are drawn again. */
import { setImmediate } from 'node:timers/promises';
import { gunzipSync } from 'node:zlib';
import { InputError } from '../errors.ts';
import { sourceField } from '../output/picture/field-style.ts';
import { commonRanges, frameRanges, type Ranges } from '../output/picture/pictures.ts';
import { storedFrame } from '../output/picture/stored-frame.ts';
import { numbered } from '../output/run-files.ts';
import { describePlane, marksOf } from '../output/slice-plane.ts';
import type { Frame } from '../solver/results.ts';
import { Backlog } from './backlog.ts';
import { readIfPresent } from './files.ts';
import type { Folder } from './folder.ts';
import type { FrameEntry } from './inventory.ts';
import type { ControlOptions } from './options.ts';
import * as painter from './painter.ts';
import { FRAME_FILE, type OutputPlan, picturedFile } from './plan.ts';
import { type FrameOrder, type RenderedFrame, renderFrame } from './render.ts';
import type { Scene } from './scenes.ts';
import type { RunSolver } from './run-solver.ts';

/** The reader would unpack it too, but several times more slowly. It says what is wrong with a damaged one. */
function unpacked(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes);
  } catch {
    return bytes;
  }
}

export class PictureSeries {
  private readonly folder: Folder;
  private readonly plan: OutputPlan;
  private readonly frames: FrameEntry[];

  constructor(folder: Folder, plan: OutputPlan, frames: FrameEntry[]) {
    this.folder = folder;
    this.plan = plan;
    this.frames = frames;
  }

  /** Strikes the pictures from the inventory, so that a checkpoint does not take their redrawing for damage. */
  release(): void {
    const { plan } = this;
    const patterns = plan.picturesOf(plan.seriesFields);
    for (const [index, { files }] of this.frames.entries()) {
      for (const pattern of files ? patterns : []) delete files![numbered(pattern, index)];
    }
  }

  /** Says whether it got to the end before the signal came. */
  async redraw(solver: RunSolver, control: ControlOptions): Promise<boolean> {
    const { scenes } = this.plan;
    const last = solver.readFrame({ isWhole: false, scenes, pictures: this.plan.picturesAt(0) }).scenes;
    for (const [k, scene] of scenes.entries())
      if (!(await this.redrawScene(solver, scene, last[k], control))) return false;
    return true;
  }

  private async redrawScene(
    solver: RunSolver,
    scene: Scene,
    last: Frame,
    { signal, onNotice }: ControlOptions,
  ): Promise<boolean> {
    const { folder, plan } = this;
    const options = { ...plan.picturesAt(0), fields: plan.seriesFields };
    const isStopped = async (): Promise<boolean> => setImmediate().then(() => signal?.aborted ?? false);

    const found = new Map<number, Ranges>();
    for (const index of this.frames.keys()) {
      if (await isStopped()) return false;
      const frame = this.read(scene, index, last);
      if (frame) found.set(index, frameRanges(frame, options));
    }
    const missing = this.frames.length - found.size;
    const where = scene.plane ? ` in the plane ${describePlane(scene.plane)}` : '';
    if (missing > 0)
      onNotice?.(`The data of ${missing} of the frames are gone${where}, so their pictures keep their own range.`);
    if (found.size === 0) return true;

    const pictures = { ...options, ranges: commonRanges([...found.values()], last.mesh.dimension) };
    const backlog = new Backlog();
    for (const index of found.keys()) {
      if (await isStopped()) return false;
      const frame = this.read(scene, index, last)!;
      const order: FrameOrder = { scenes: [{ scene: { ...scene, file: undefined }, frame }], pictures };
      const drawHere = (): RenderedFrame => renderFrame(order, painter);
      const writing = (drawn: RenderedFrame) => (): void => {
        for (const { field, closeUp, png } of drawn.scenes[0].pictures) {
          folder.write(numbered(plan.picture(scene, field, closeUp), index), png);
        }
      };
      const errand = solver.delegate(order) as Promise<RenderedFrame> | undefined;
      backlog.add(errand ? errand.catch(drawHere).then(writing) : writing(drawHere()));
    }
    await backlog.finish();
    return true;
  }

  /** Nothing if the frame's file is gone or damaged, or lacks a field or a plane that a resumed run has taken up. */
  private read(scene: Scene, index: number, last: Frame): Frame | undefined {
    const patterns = [...(scene.plane ? [] : [FRAME_FILE]), picturedFile(scene)];
    for (const name of patterns.map((pattern) => numbered(pattern, index))) {
      const bytes = readIfPresent(this.folder.file(name));
      try {
        const frame = bytes && storedFrame(unpacked(bytes), name, last, marksOf(scene.plane));
        if (frame && this.plan.seriesFields.every((field) => sourceField(field) in frame.fields)) return frame;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return undefined;
  }
}
