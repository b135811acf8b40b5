/** Red, green and blue, from 0 to 255. */
export type Color = readonly number[];

/** A rectangle of pixels; y runs down. */
export interface Box {
  left: number;
  top: number;
  width: number;
  height: number;
}

export const INK: Color = [32, 36, 44];
export const FAINT_INK: Color = [104, 110, 122];

/** An image that starts white. Pixel (i, j) covers [i, i + 1] x [j, j + 1]. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  /** Red, green and blue per pixel, row by row from the top. */
  readonly data: Uint8Array;
  /** How much of each pixel the strokes being drawn cover, so that their overlaps are painted once. */
  private readonly cover: Uint8Array;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.data = new Uint8Array(3 * width * height).fill(255);
    this.cover = new Uint8Array(width * height);
  }

  blend(pixel: number, color: Color, opacity: number): void {
    const { data } = this;
    for (let k = 0, at = 3 * pixel; k < 3; k++, at++) data[at] += (color[k] - data[at]) * opacity + 0.5;
  }

  fill({ left, top, width, height }: Box, color: Color): void {
    for (let j = Math.max(top, 0); j < Math.min(top + height, this.height); j++) {
      for (let i = Math.max(left, 0); i < Math.min(left + width, this.width); i++) {
        this.blend(j * this.width + i, color, 1);
      }
    }
  }

  /** A line of one pixel just outside the box. */
  outline({ left, top, width, height }: Box, color: Color): void {
    for (const j of [top - 1, top + height]) this.fill({ left: left - 1, top: j, width: width + 2, height: 1 }, color);
    for (const i of [left - 1, left + width]) this.fill({ left: i, top, width: 1, height }, color);
  }

  /** Anti-aliased paths (x, y in turn) with round ends. A path of one point is a dot. */
  stroke(paths: Iterable<ArrayLike<number>>, color: Color, thickness: number, clip?: Box): void {
    const within = clip ?? { left: 0, top: 0, width: this.width, height: this.height };
    const touched: number[] = [];
    for (const path of paths) {
      for (let at = 0; at === 0 || at + 3 < path.length; at += 2) {
        const next = Math.min(at + 2, path.length - 2);
        this.coverSegment(path[at], path[at + 1], path[next], path[next + 1], thickness / 2 + 0.5, within, touched);
      }
    }
    for (const pixel of touched) {
      this.blend(pixel, color, this.cover[pixel] / 255);
      this.cover[pixel] = 0;
    }
  }

  /** Cover falls from 1 to 0 over the last pixel before `reach`, by distance from the segment. */
  private coverSegment(
    ax: number,
    ay: number,
    bx: number,
    by: number,
    reach: number,
    clip: Box,
    touched: number[],
  ): void {
    const dx = bx - ax;
    const dy = by - ay;
    const squared = dx * dx + dy * dy;
    if (!Number.isFinite(squared)) return;
    const halfSpan = (reach * Math.sqrt(squared)) / Math.abs(dy);
    const lastRow = Math.min(Math.max(ay, by) + reach, clip.top + clip.height);
    for (let j = Math.max(Math.floor(Math.min(ay, by) - reach), clip.top); j < lastRow; j++) {
      const y = j + 0.5 - ay;
      let from = Math.max(Math.min(ax, bx) - reach, clip.left);
      let to = Math.min(Math.max(ax, bx) + reach, clip.left + clip.width);
      if (dy !== 0) {
        const crossing = ax + (y * dx) / dy;
        from = Math.max(from, crossing - halfSpan);
        to = Math.min(to, crossing + halfSpan);
      }
      for (let i = Math.floor(from); i < to; i++) {
        const x = i + 0.5 - ax;
        const along = squared > 0 ? Math.min(Math.max((x * dx + y * dy) / squared, 0), 1) : 0;
        const distance = Math.sqrt((x - along * dx) ** 2 + (y - along * dy) ** 2);
        const cover = Math.floor(255 * Math.min(reach - distance, 1));
        const pixel = j * this.width + i;
        if (cover <= this.cover[pixel]) continue;
        if (this.cover[pixel] === 0) touched.push(pixel);
        this.cover[pixel] = cover;
      }
    }
  }
}
