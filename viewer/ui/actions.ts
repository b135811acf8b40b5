import { extent } from '../../src/output/picture/scale.ts';
import { fieldsOf } from '../fields/catalog.ts';
import type { Boundary } from '../geometry/boundaries.ts';
import { extentOf, type Point } from '../geometry/box-tree.ts';
import { pointInside } from '../geometry/locate.ts';
import { boundsOfPoints } from '../geometry/mirror.ts';
import { centroidOf, cornersOf } from '../geometry/sheet.ts';
import { Camera, type Orbit } from '../render/camera.ts';
import type { Stage } from '../render/stage.ts';
import { hitUnder } from '../render/surface.ts';
import type { Scene } from '../scene.ts';
import type { Session } from '../session.ts';
import { STEEPEST_TILT, type Segment, type ViewState } from '../state.ts';

const FIRST_ORBIT: Orbit = [-25, 58];
const USUAL_CONTOURS = 20;
/** The view spans this many cells after a jump to one. */
const CELLS_IN_VIEW = 16;

/** To so many digits that a URL stays short, and nothing moves by more than a sliver of `size`. */
function trimmed<T extends readonly number[]>(values: T, size: number): T {
  const decimals = Math.min(100, Math.max(0, 5 - Math.floor(Math.log10(size))));
  return values.map((value) => Number(value.toFixed(decimals))) as unknown as T;
}

/** What the user can do, by pointer, panel or key. Each does nothing while no frame is on show. */
export class Actions {
  /** Set while the next drag, or the next two presses of Enter, draw a line. */
  drawing?: { start?: Point };
  private readonly session: Session;
  private readonly stage: Stage;

  constructor(session: Session, stage: Stage) {
    this.session = session;
    this.stage = stage;
  }

  showField(field: string): void {
    this.change(() => ({ field, colors: undefined, min: undefined, max: undefined, log: undefined }));
  }

  cycleField(by: number): void {
    const { scene } = this.session;
    const fields = scene ? fieldsOf(scene.sheet) : [];
    if (scene) this.showField(fields.at((fields.indexOf(scene.field) + by) % fields.length)!.name);
  }

  fixRange(fixed: boolean): void {
    this.change(({ coloring: { range, log, map } }) => {
      const [min, max] = trimmed(range, 100 * (log ? range[0] : range[1] - range[0]));
      return fixed ? { min, max, log, colors: map } : { min: undefined, max: undefined };
    });
  }

  readonly toggleEdges = (): void => this.change(({ edges }) => ({ edges: !edges }));
  readonly toggleBoundaries = (): void => this.change(({ labelled }) => ({ boundaries: !labelled }));
  readonly toggleArrows = (): void => this.change(({ state }) => ({ arrows: !state.arrows || undefined }));
  readonly toggleContours = (): void =>
    this.change(({ state }) => ({ contours: state.contours ? undefined : USUAL_CONTOURS }));
  readonly fit = (): void => this.change(() => ({ view: undefined }));

  readonly toggleHeight = (): void => {
    this.drawing = undefined;
    this.change(({ state }) => ({ orbit: state.orbit ? undefined : FIRST_ORBIT }));
  };

  readonly toggleDrawing = (): void => {
    this.drawing = this.drawing || this.session.scene?.sheet.mesh.dimension !== 2 ? undefined : {};
    this.change(() => (this.drawing ? { orbit: undefined, chart: 'line' } : {}));
  };

  zoom(factor: number, pixel?: Point): void {
    this.change(() => ({ view: trimmed(this.stage.camera.zoomed(factor, pixel), this.span / factor) }));
  }

  pan(right: number, down: number): void {
    this.change(() => ({ view: trimmed(this.stage.camera.panned(right, down), this.span) }));
  }

  /** In degrees. */
  orbit(turn: number, tilt: number): void {
    this.change(({ state: { orbit = FIRST_ORBIT } }) => ({
      view: trimmed(this.stage.camera.framing, this.span),
      orbit: trimmed<Orbit>([(orbit[0] + turn) % 360, Math.max(0, Math.min(STEEPEST_TILT, orbit[1] + tilt))], 1e4),
    }));
  }

  pickAt(pixel: Point): void {
    this.change((scene) => {
      const hit = hitUnder(scene, this.stage.camera, pixel);
      return { cell: hit && hit.point };
    });
  }

  pickCell(cell: number): void {
    this.change(({ sheet }) => ({ cell: cell < sheet.cellCount ? pointInside(sheet, cell) : undefined }));
  }

  readonly zoomToCell = (): void => {
    this.change(({ sheet, cell }) => {
      if (cell === undefined) return {};
      const box = boundsOfPoints(cornersOf(sheet, cell));
      const span = CELLS_IN_VIEW * (sheet.mesh.dimension === 1 ? box[2] - box[0] : extentOf(box));
      return { view: trimmed([...centroidOf(sheet, cell), span] as const, span), orbit: undefined };
    });
  };

  zoomToBoundary({ ends }: Boundary): void {
    this.change(() => {
      const [[x0, x1], [y0, y1]] = [0, 1].map((axis) => extent(ends, axis, 2));
      const [x, y, span] = Camera.fit(this.stage.camera.area, [x0, y0, x1, y1]);
      return span > 0 ? { view: trimmed([x, y, 1.4 * span] as const, span), orbit: undefined } : {};
    });
  }

  readonly goToWorstCell = (): void => {
    const { scene } = this.session;
    if (scene?.sheet.mesh.dimension !== 2) return;
    const shown = scene.field.group === 'Mesh' && !scene.field.categories;
    const field = shown ? scene.field : fieldsOf(scene.sheet).find(({ name }) => name === 'skewness')!;
    const smallIsBad = field.name === 'angle' || field.name === 'size';
    if (!shown) this.showField(field.name);
    this.pickCell(Math.max(0, field.values.indexOf(field.extent[smallIsBad ? 0 : 1])));
    this.zoomToCell();
  };

  setLine(line: Segment | undefined): void {
    this.change(() => ({ line: line && trimmed(line, this.span), chart: 'line' }));
  }

  /** Across the whole domain, through the picked cell or else through the middle of the view. */
  lineAlong(axis: 'x' | 'y'): void {
    const { scene } = this.session;
    if (!scene) return;
    const [x0, y0, x1, y1] = scene.bounds;
    const [x, y] = scene.cell === undefined ? this.stage.camera.centre : centroidOf(scene.sheet, scene.cell);
    this.drawing = undefined;
    this.setLine(axis === 'x' ? [x0, y, x1, y] : [x, y0, x, y1]);
  }

  /** Enter on the picture: an end of the line while drawing, and otherwise a pick. */
  confirm(): void {
    if (!this.session.scene) return;
    const { centre, middle } = this.stage.camera;
    const start = this.drawing?.start;
    if (!this.drawing) return this.pickAt(middle);
    this.drawing = start ? undefined : { start: centre };
    this.setLine([...(start ?? centre), ...centre]);
  }

  /** Takes back one thing: the line tool, the picked cell, or the line. */
  readonly cancel = (): void => {
    const { drawing } = this;
    this.drawing = undefined;
    this.change(({ state }) => (drawing ? {} : state.cell ? { cell: undefined } : { line: undefined }));
  };

  private get span(): number {
    return this.stage.camera.framing[2];
  }

  private change(changes: (scene: Scene) => ViewState): void {
    const { scene, store } = this.session;
    if (scene) store.set(changes(scene));
  }
}
