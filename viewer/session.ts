import type { CellStencils } from '../src/solver/results.ts';
import type { Sheet } from './geometry/sheet.ts';
import { sceneMaker, type Scene } from './scene.ts';
import type { FrameRef, Source } from './sources/source.ts';
import type { Store } from './state.ts';

const PLAYBACK_MILLISECONDS = 90;

/** Keeps a scene up to date with a source and the user's choices, loading frames and stencils as they are needed. */
export class Session {
  readonly source: Source;
  readonly store: Store;
  scene?: Scene;
  /** Why the chosen frame cannot be shown. */
  failure?: Error;
  onChange = (): void => {};
  /** Playback waits for this, so that it skips no frame. */
  untilDrawn = async (): Promise<void> => {};
  private readonly makeScene = sceneMaker();
  private shown?: { frame: FrameRef; sheet?: Sheet };
  private loading?: Promise<void>;
  private inspected?: { sheet: Sheet; cell: number; stencils?: CellStencils | Error };
  private playback?: object;

  constructor(source: Source, store: Store) {
    this.source = source;
    this.store = store;
    source.onChange = () => this.update();
    store.subscribe(() => this.update());
  }

  /** The chosen frame; -1 while there is none. */
  get index(): number {
    return Math.min(this.store.state.frame ?? Infinity, this.source.frames.length - 1);
  }

  get busy(): boolean {
    return this.loading !== undefined;
  }

  get playing(): boolean {
    return this.playback !== undefined;
  }

  /** At the last frame, the view follows the frames that come after it. */
  goTo(index: number): void {
    this.store.set({ frame: index < this.source.frames.length - 1 ? Math.max(0, index) : undefined });
  }

  /** Shows every frame from here to the last, or from the first if this is the last. */
  async play(): Promise<void> {
    const playback = (this.playback = {});
    let next = this.store.state.frame === undefined ? 0 : this.index + 1;
    while (this.playback === playback && next < this.source.frames.length) {
      const pause = new Promise((resolve) => setTimeout(resolve, PLAYBACK_MILLISECONDS));
      this.goTo(next);
      await this.loading;
      // A fault in the next frame is reported when its turn comes.
      this.source.frames[next + 1]?.load().catch(() => {});
      await Promise.all([pause, this.untilDrawn()]);
      next = this.failure ? Infinity : this.index + 1;
    }
    if (this.playback === playback) this.stop();
  }

  stop(): void {
    this.playback = undefined;
    this.onChange();
  }

  close(): void {
    this.playback = undefined;
    this.onChange = () => {};
    this.source.close();
  }

  update(): void {
    const frame = this.source.frames[this.index];
    if (frame && frame !== this.shown?.frame) this.loading ??= this.load(frame);
    const sheet = this.shown?.sheet;
    const scene = sheet && this.makeScene(sheet, this.store.state, this.source.boundaries);
    this.scene = scene && { ...scene, stencils: this.stencilsIn(scene) };
    this.onChange();
  }

  private async load(frame: FrameRef): Promise<void> {
    try {
      this.shown = { frame, sheet: await frame.load() };
      this.failure = undefined;
    } catch (error) {
      this.shown = { frame };
      this.failure = error as Error;
    }
    this.loading = undefined;
    this.update();
  }

  /** Asks for them if they are not known. While frames go by, they would come too late to be of use. */
  private stencilsIn({ sheet, cell }: Scene): Scene['stencils'] {
    if (cell === undefined) return (this.inspected = undefined);
    if (this.inspected?.sheet === sheet && this.inspected.cell === cell) return this.inspected.stencils;
    const delay = this.inspected && this.inspected.sheet !== sheet ? 3 * PLAYBACK_MILLISECONDS : 0;
    const asked: typeof this.inspected = (this.inspected = { sheet, cell });
    setTimeout(async () => {
      if (this.inspected !== asked) return;
      asked.stencils = await this.source.stencils(sheet, cell).catch((error: Error) => error);
      this.update();
    }, delay);
    return undefined;
  }
}
