import type { MeshData } from '../../mesh/mesh-data.ts';
import { outlineOf } from '../outline.ts';
import { drawHeading, drawXAxis, drawYAxis, HEADING_HEIGHT, X_AXIS_HEIGHT, yAxisWidth, type Heading } from './axes.ts';
import { Canvas, INK, type Box } from './canvas.ts';
import { CellRaster, type View } from './cell-raster.ts';
import type { FieldStyle } from './field-style.ts';
import { linearScale } from './scale.ts';
import { drawText, textWidth } from './text.ts';

/** The plotted area, in pixels: about this many, within these bounds. A very slender view is stretched to the least side. */
const AREA = 640_000;
const MAX_WIDTH = 1600;
const MAX_HEIGHT = 1000;
const MIN_SIDE = 120;

const BAR_GAP = 26;
const BAR_WIDTH = 22;
/** Enough for any usual label, so that all frames of a series have one size. */
const BAR_AXIS_WIDTH = 122;
const MIN_CANVAS_WIDTH = 640;
const WHITE = [255, 255, 255];
const EDGE_OPACITY = 0.55;
/** More nodes would hide their network. */
const MOST_NAMED = 80;

/** Lays the mesh on as many pixels as suit the view's shape. */
export function rasterize(mesh: MeshData, view: View): CellRaster {
  const aspect = (view.x[1] - view.x[0]) / (view.y[1] - view.y[0]);
  const width = Math.min(Math.sqrt(AREA * aspect), MAX_WIDTH, MAX_HEIGHT * aspect);
  const side = (pixels: number): number => Math.max(Math.round(pixels), MIN_SIDE);
  return new CellRaster(outlineOf(mesh), view, side(width), side(width / aspect));
}

function paintCells(canvas: Canvas, box: Box, raster: CellRaster, { values, scale, colors }: FieldStyle): void {
  const { data } = canvas;
  const { cellAt, width, height } = raster;
  const colorOf = new Uint16Array(values.length);
  for (const cell of raster.visible)
    colorOf[cell] = 4 * Math.min(Math.max(Math.floor(255.5 * scale.share(values[cell])), 0), 255);
  for (let row = 0; row < height; row++) {
    let at = 3 * ((box.top + row) * canvas.width + box.left);
    for (let pixel = row * width; pixel < (row + 1) * width; pixel++, at += 3) {
      if (cellAt[pixel] < 0) continue;
      const color = colorOf[cellAt[pixel]];
      data[at] = colors[color];
      data[at + 1] = colors[color + 1];
      data[at + 2] = colors[color + 2];
    }
  }
}

function paintEdges(canvas: Canvas, box: Box, cover: Float32Array): void {
  for (let row = 0; row < box.height; row++) {
    for (let column = 0; column < box.width; column++) {
      const share = cover[row * box.width + column];
      if (share > 0) canvas.blend((box.top + row) * canvas.width + box.left + column, INK, EDGE_OPACITY * share);
    }
  }
}

function drawColorBar(canvas: Canvas, bar: Box, style: FieldStyle): void {
  for (let row = 0; row < bar.height; row++) {
    const color = 4 * Math.round(255 * (1 - (row + 0.5) / bar.height));
    canvas.fill({ ...bar, top: bar.top + row, height: 1 }, [...style.colors.subarray(color, color + 3)]);
  }
  canvas.outline(bar, INK);
  drawYAxis(canvas, bar, style, 'right');
}

/** The names of the axes, and what is drawn over the cells. */
export interface Overlay {
  labels?: readonly string[];
  nodes?: readonly { name: string; at: readonly number[] }[];
  /** Segments x0, y0, x1, y1. */
  contour?: readonly number[][];
}

function drawNode(canvas: Canvas, name: string, [x, y]: readonly number[]): void {
  const reach = Math.max(0, textWidth(name) / 2 - 7);
  const path = [x - reach, y, x + reach, y];
  canvas.stroke([path], INK, 29);
  canvas.stroke([path], WHITE, 26);
  drawText(canvas, name, x, y, { align: 0.5 });
}

/** A field on a 2D mesh, each cell in the colour of its value, with axes and a colour bar. */
export function fieldPicture(
  raster: CellRaster,
  sizes: Float64Array,
  style: FieldStyle,
  heading: Heading,
  { labels = ['x', 'y'], nodes = [], contour = [] }: Overlay = {},
): Canvas {
  const { width, height, view } = raster;
  const x = linearScale(view.x);
  const y = linearScale(view.y);
  const box = { left: yAxisWidth(y, height), top: HEADING_HEIGHT, width, height };
  const bar = { ...box, left: box.left + width + BAR_GAP, width: BAR_WIDTH };
  const right = bar.left + BAR_WIDTH + Math.max(BAR_AXIS_WIDTH, yAxisWidth(style.scale, height) - 16);
  // Video encoders want even sides.
  const even = (pixels: number): number => pixels + (pixels % 2);
  const canvas = new Canvas(even(Math.max(right, MIN_CANVAS_WIDTH)), even(box.top + height + X_AXIS_HEIGHT));

  paintCells(canvas, box, raster, style);
  if (style.edges) paintEdges(canvas, box, raster.edgeCover(sizes));
  canvas.stroke(raster.boundary(box.left, box.top), INK, 1, box);
  const pixelOf = (at: readonly number[]): number[] => [
    box.left + width * x.share(at[0]),
    box.top + height * (1 - y.share(at[1])),
  ];
  const segments = contour.map((ends) => [...pixelOf(ends), ...pixelOf(ends.slice(2))]);
  canvas.stroke(segments, INK, 4, box);
  canvas.stroke(segments, WHITE, 2, box);
  for (const { name, at } of nodes.length <= MOST_NAMED ? nodes : []) drawNode(canvas, name, pixelOf(at));
  canvas.outline(box, INK);
  drawXAxis(canvas, box, { scale: x, label: labels[0] });
  drawYAxis(canvas, box, { scale: y, label: labels[1] }, 'left');
  drawColorBar(canvas, bar, style);
  drawHeading(canvas, box.left, heading);
  return canvas;
}
