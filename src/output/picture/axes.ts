import { FAINT_INK, INK, type Box, type Canvas, type Color } from './canvas.ts';
import type { Scale, Tick } from './scale.ts';
import { drawText, shorten, TEXT_SIZE, textWidth } from './text.ts';

export interface Axis {
  scale: Scale;
  label?: string;
}

export interface Heading {
  title: string;
  /** Smaller and fainter, beneath the title. */
  subtitle: string;
}

/** The room, in pixels, that a heading takes above a box and an axis takes beneath it. */
export const HEADING_HEIGHT = 88;
export const X_AXIS_HEIGHT = 72;

const TICK_LENGTH = 6;
const LABEL_GAP = 12;
const LABEL_SIZE = 14;
const GRID: Color = [230, 233, 238];

function widest(ticks: readonly Tick[]): number {
  return Math.max(0, ...ticks.map(({ label }) => textWidth(label)));
}

function verticalTicks(scale: Scale, height: number): Tick[] {
  return scale.ticks(Math.min(height / 55, 9));
}

/** The room that an upright axis takes beside a box of this height. */
export function yAxisWidth(scale: Scale, height: number): number {
  return Math.ceil(widest(verticalTicks(scale, height))) + 2 * LABEL_GAP + LABEL_SIZE + 28;
}

export function drawHeading(canvas: Canvas, left: number, { title, subtitle }: Heading): void {
  const room = canvas.width - left - LABEL_GAP;
  drawText(canvas, shorten(title, room, 18), left, 32, { size: 18, bold: true });
  drawText(canvas, shorten(subtitle, room), left, 63, { color: FAINT_INK });
}

export function drawXAxis(canvas: Canvas, box: Box, { scale, label }: Axis, grid = false): void {
  const bottom = box.top + box.height;
  const spacing = Math.max(110, 1.5 * widest(scale.ticks(10)) + 30);
  for (const tick of scale.ticks(Math.min(box.width / spacing, 10))) {
    const x = box.left - 1 + Math.round(scale.share(tick.value) * (box.width + 1));
    if (grid) canvas.fill({ ...box, left: x, width: 1 }, GRID);
    canvas.fill({ left: x, top: bottom, width: 1, height: TICK_LENGTH }, INK);
    drawText(canvas, tick.label, x + 0.5, bottom + LABEL_GAP + TEXT_SIZE / 2 + 1, { align: 0.5 });
  }
  if (label) drawText(canvas, label, box.left + box.width / 2, bottom + 47, { size: LABEL_SIZE, align: 0.5 });
}

export function drawYAxis(
  canvas: Canvas,
  box: Box,
  { scale, label }: Axis,
  side: 'left' | 'right',
  grid = false,
): void {
  const outward = side === 'left' ? -1 : 1;
  const edge = side === 'left' ? box.left : box.left + box.width;
  const ticks = verticalTicks(scale, box.height);
  for (const tick of ticks) {
    const y = box.top + box.height - Math.round(scale.share(tick.value) * (box.height + 1));
    if (grid) canvas.fill({ ...box, top: y, height: 1 }, GRID);
    canvas.fill({ left: Math.min(edge, edge + outward * TICK_LENGTH), top: y, width: TICK_LENGTH, height: 1 }, INK);
    drawText(canvas, tick.label, edge + outward * LABEL_GAP, y, { align: side === 'left' ? 1 : 0 });
  }
  if (!label) return;
  const x = edge + outward * (2 * LABEL_GAP + widest(ticks) + LABEL_SIZE / 2);
  const text = shorten(label, box.height + X_AXIS_HEIGHT, LABEL_SIZE);
  drawText(canvas, text, x, box.top + box.height / 2, { size: LABEL_SIZE, align: 0.5, upright: true });
}
