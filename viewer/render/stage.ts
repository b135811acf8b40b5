import * as THREE from 'three';
import { formatNumber } from '../../src/output/picture/scale.ts';
import { extentOf } from '../geometry/box-tree.ts';
import { memo } from '../memo.ts';
import type { Scene } from '../scene.ts';
import { h } from '../ui/dom.ts';
import { caption, drawAxes, drawCompass, drawHeading, plotArea } from './annotation.ts';
import { drawArrows } from './arrows.ts';
import { drawBoundaries, drawOutline } from './boundaries.ts';
import { Camera, type Framing } from './camera.ts';
import { CellLayer } from './cell-layer.ts';
import { currentTheme, Pen } from './pen.ts';
import { drawLine, drawSelection } from './selection.ts';

const NO_WEBGL =
  'This browser gives the page no WebGL 2, which the viewer draws with. ' +
  'Turn on graphics acceleration in its settings, or use another browser.';

/** Keeps a framing, which may come from a URL, near the mesh and within what double precision can resolve. */
function limited([x, y, span]: Framing, { bounds }: Scene): Framing {
  const size = extentOf(bounds);
  const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value));
  const least = Math.max(1e-9 * size, 1e-12 * Math.max(...bounds.map(Math.abs)));
  return [
    clamp(x, bounds[0] - size, bounds[2] + size),
    clamp(y, bounds[1] - size, bounds[3] + size),
    clamp(span, least, 20 * size),
  ];
}

/** The picture: cells in WebGL, and over them a 2D canvas for marks and labels. It draws only when something changes. */
export class Stage {
  private readonly cells = h('canvas', { class: 'cells' });
  private readonly marks = h('canvas', { class: 'marks', role: 'img' });
  /** Marks the middle of the view, where the keyboard picks. */
  private readonly crosshair = h('div', { class: 'crosshair' });
  readonly element = h('div', { class: 'picture', tabindex: 0, role: 'group' }, this.cells, this.marks, this.crosshair);
  private readonly renderer: THREE.WebGLRenderer;
  private readonly layer = new CellLayer();
  private readonly resizing = new ResizeObserver(() => this.redraw());
  private scene?: Scene;
  private request = 0;
  private readonly context: WebGL2RenderingContext;
  /** Follows the last picture of the cells through the graphics card. */
  private fence: WebGLSync | null = null;
  /** What the picture of the cells was made from. */
  private drawn: unknown[] = [];

  constructor() {
    const context = this.cells.getContext('webgl2', { antialias: true, alpha: true, preserveDrawingBuffer: true });
    if (!context) throw new Error(NO_WEBGL);
    this.context = context;
    this.renderer = new THREE.WebGLRenderer({ canvas: this.cells, context });
    this.renderer.setClearColor(0, 0);
    this.renderer.sortObjects = false;
    this.element.ariaLabel = 'Picture. Arrow keys move it, plus and minus zoom, Enter picks the cell in the middle.';
    this.resizing.observe(this.element);
    this.cells.addEventListener('webglcontextrestored', () => {
      this.drawn = [];
      this.fence = null;
      this.redraw();
    });
  }

  /** For the scene that was last shown. */
  get camera(): Camera {
    const scene = this.scene!;
    const { view, orbit } = scene.state;
    const area = plotArea(this.element.clientWidth, this.element.clientHeight);
    return new Camera(area, view ? limited(view, scene) : Camera.fit(area, scene.bounds, orbit), orbit);
  }

  show(scene: Scene): void {
    this.scene = scene;
    this.redraw();
  }

  redraw(): void {
    this.element.ariaBusy = 'true';
    this.request ||= requestAnimationFrame(() => {
      this.request = 0;
      if (!this.scene) return;
      if (this.rendering) return this.redraw();
      this.draw(this.scene, Math.min(devicePixelRatio, 2));
      this.element.ariaBusy = 'false';
    });
  }

  async untilDrawn(): Promise<void> {
    while (this.request) await new Promise(requestAnimationFrame);
  }

  /** The picture with its labels, at twice its size on the page. */
  picture(): HTMLCanvasElement {
    this.draw(this.scene!, 2);
    const canvas = h('canvas', { width: this.marks.width, height: this.marks.height });
    const context = canvas.getContext('2d')!;
    context.fillStyle = currentTheme().paper;
    context.fillRect(0, 0, canvas.width, canvas.height);
    context.drawImage(this.cells, 2 * this.cells.offsetLeft, 2 * this.cells.offsetTop);
    context.drawImage(this.marks, 0, 0);
    this.redraw();
    return canvas;
  }

  dispose(): void {
    cancelAnimationFrame(this.request);
    this.request = 0;
    this.resizing.disconnect();
    this.layer.dispose();
    this.renderer.dispose();
    this.context.getExtension('WEBGL_lose_context')?.loseContext();
  }

  /** To send a slow card more while it is busy would block the page. */
  private get rendering(): boolean {
    const { context, fence } = this;
    return fence !== null && context.getSyncParameter(fence, context.SYNC_STATUS) === context.UNSIGNALED;
  }

  private draw(scene: Scene, pixelRatio: number): void {
    const { camera } = this;
    const { field, coloring } = scene;
    this.drawCells(scene, camera, pixelRatio);
    this.drawMarks(scene, camera, pixelRatio);
    Object.assign(this.crosshair.style, { left: `${camera.middle[0]}px`, top: `${camera.middle[1]}px` });
    const range = field.categories?.join(', ') ?? coloring.range.map((end) => formatNumber(end)).join(' to ');
    this.marks.ariaLabel = `${field.label}, ${range}, ${caption(scene)}`;
  }

  /** Does nothing if the cells would look the same, so that a pick or a line costs no new picture of them. */
  private drawCells(scene: Scene, camera: Camera, pixelRatio: number): void {
    const { field, coloring, copies, edges, state } = scene;
    const looks = [camera.area, camera.framing, state.orbit, edges, state.smooth, state.contours, pixelRatio];
    const inputs = [field, coloring, copies, JSON.stringify(looks)];
    if (inputs.every((input, k) => input === this.drawn[k])) return;
    this.drawn = inputs;
    const { left, top, width, height } = camera.area;
    this.resize(left, top, width, height, pixelRatio);
    this.layer.update(scene, camera, pixelRatio);
    const depth = 20 * Math.max(width, height);
    const eye = new THREE.OrthographicCamera(-width / 2, width / 2, height / 2, -height / 2, -depth, depth);
    this.renderer.render(this.layer.group, eye);
    this.context.deleteSync(this.fence);
    this.fence = this.context.fenceSync(this.context.SYNC_GPU_COMMANDS_COMPLETE, 0);
    this.context.flush();
  }

  private readonly resize = memo((left: number, top: number, width: number, height: number, pixelRatio: number) => {
    this.renderer.setDrawingBufferSize(width, height, pixelRatio);
    Object.assign(this.cells.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  });

  private drawMarks(scene: Scene, camera: Camera, pixelRatio: number): void {
    const { clientWidth: width, clientHeight: height } = this.element;
    const context = this.marks.getContext('2d')!;
    const size = { width: Math.round(width * pixelRatio), height: Math.round(height * pixelRatio) };
    if (this.marks.width !== size.width || this.marks.height !== size.height) Object.assign(this.marks, size);
    context.reset();
    context.scale(pixelRatio, pixelRatio);
    const pen = new Pen(context);
    drawHeading(pen, scene, width);
    if (camera.relief > 0) drawCompass(pen, camera);
    else drawAxes(pen, scene, camera);

    context.rect(camera.area.left, camera.area.top, camera.area.width, camera.area.height);
    context.clip();
    if (scene.state.arrows) drawArrows(pen, scene, camera);
    if (camera.relief === 0) (scene.labelled ? drawBoundaries : drawOutline)(pen, scene, camera);
    drawSelection(pen, scene, camera);
    drawLine(pen, scene, camera);
  }
}
