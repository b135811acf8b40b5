import type { MeshData } from '../../mesh/mesh-data.ts';
import type { Interval } from './scale.ts';

/** The part of the plane that a picture shows. */
export interface View {
  x: Interval;
  y: Interval;
}

/** Cells narrower than the first size, in pixels, get no edges, which would only darken them; from the second on, full ones. */
const EDGE_FADE = [2, 9];

/** A mesh laid on a grid of pixels, once for all the fields of a frame. */
export class CellRaster {
  readonly view: View;
  readonly width: number;
  readonly height: number;
  /** The cell under each pixel's middle, row by row from the top; -1 for none. */
  readonly cellAt: Int32Array;
  /** The cells whose bounding box meets the view. */
  readonly visible: number[] = [];
  private readonly mesh: MeshData;
  /** The mesh's points, in pixels. */
  private readonly points: Float64Array;
  private readonly crossings: number[] = [];

  constructor(mesh: MeshData, view: View, width: number, height: number) {
    this.mesh = mesh;
    this.view = view;
    this.width = width;
    this.height = height;
    this.cellAt = new Int32Array(width * height).fill(-1);
    this.points = new Float64Array(mesh.points.length);
    const scaleX = width / (view.x[1] - view.x[0]);
    const scaleY = height / (view.y[1] - view.y[0]);
    for (let at = 0; at < this.points.length; at += 2) {
      // Rounding keeps a hanging node on a level or upright side exactly on it.
      this.points[at] = Math.round((mesh.points[at] - view.x[0]) * scaleX * 4096) / 4096;
      this.points[at + 1] = Math.round((view.y[1] - mesh.points[at + 1]) * scaleY * 4096) / 4096;
    }
    for (let cell = 0; cell + 1 < mesh.cellStart.length; cell++) this.fillCell(cell);
  }

  /** Scan lines with the even-odd rule, so a cell need not be convex. Spans overlap by a hair, which leaves no gaps. */
  private fillCell(cell: number): void {
    const { points, crossings, width, height, cellAt } = this;
    const { cellStart, corners } = this.mesh;
    const start = cellStart[cell];
    const end = cellStart[cell + 1];
    let [left, right, top, bottom] = [Infinity, -Infinity, Infinity, -Infinity];
    for (let k = start; k < end; k++) {
      left = Math.min(left, points[2 * corners[k]]);
      right = Math.max(right, points[2 * corners[k]]);
      top = Math.min(top, points[2 * corners[k] + 1]);
      bottom = Math.max(bottom, points[2 * corners[k] + 1]);
    }
    if (right < 0 || left > width || bottom < 0 || top > height) return;
    this.visible.push(cell);
    for (let row = Math.max(Math.ceil(top - 0.5), 0); row < Math.min(bottom - 0.5, height); row++) {
      const y = row + 0.5;
      let count = 0;
      for (let k = start, a = 2 * corners[end - 1]; k < end; a = 2 * corners[k++]) {
        const b = 2 * corners[k];
        if (points[a + 1] <= y === points[b + 1] <= y) continue;
        const x = points[a] + ((y - points[a + 1]) / (points[b + 1] - points[a + 1])) * (points[b] - points[a]);
        let at = count++;
        for (; at > 0 && crossings[at - 1] > x; at--) crossings[at] = crossings[at - 1];
        crossings[at] = x;
      }
      for (let k = 0; k < count; k += 2) {
        const last = Math.min(crossings[k + 1] - 0.49, width);
        for (let i = Math.max(Math.ceil(crossings[k] - 0.51), 0); i < last; i++) cellAt[row * width + i] = cell;
      }
    }
  }

  /** The boundary's edges, as paths in the pixels of a canvas where the raster starts at (left, top). */
  *boundary(left: number, top: number): Iterable<number[]> {
    const { points } = this;
    for (const { edges } of this.mesh.groups) {
      for (let k = 0; k < edges.length; k += 2) {
        const [a, b] = [2 * edges[k], 2 * edges[k + 1]];
        yield [left + points[a], top + points[a + 1], left + points[b], top + points[b + 1]];
      }
    }
  }

  /** Of the sides of a cell of this size; 0 or less if they are not drawn. */
  edgeStrength(size: number): number {
    const across = Math.sqrt(size) * (this.width / (this.view.x[1] - this.view.x[0]));
    return Math.min((across - EDGE_FADE[0]) / (EDGE_FADE[1] - EDGE_FADE[0]), 1);
  }

  /** How much of each pixel the cells' sides cover, from 0 to 1. */
  edgeCover(sizes: Float64Array): Float32Array {
    const { cellStart, corners } = this.mesh;
    const cover = new Float32Array(this.width * this.height);
    for (const cell of this.visible) {
      const strength = this.edgeStrength(sizes[cell]);
      if (!(strength > 0)) continue;
      const end = cellStart[cell + 1];
      for (let k = cellStart[cell], a = corners[end - 1]; k < end; a = corners[k++]) {
        this.coverSide(cover, 2 * a, 2 * corners[k], strength);
      }
    }
    return cover;
  }

  /** Walks along the side's longer direction and shares each step between two pixels. Level and upright sides take one. */
  private coverSide(cover: Float32Array, a: number, b: number, strength: number): void {
    const { points, width, height } = this;
    const along = Math.abs(points[b] - points[a]) >= Math.abs(points[b + 1] - points[a + 1]) ? 0 : 1;
    const length = along === 0 ? width : height;
    const breadth = along === 0 ? height : width;
    const alongStride = along === 0 ? 1 : width;
    const acrossStride = along === 0 ? width : 1;
    const slope = (points[b + 1 - along] - points[a + 1 - along]) / (points[b + along] - points[a + along]);
    const last = Math.min(Math.max(points[a + along], points[b + along]) - 0.5, length - 1);
    for (let i = Math.max(Math.ceil(Math.min(points[a + along], points[b + along]) - 0.5), 0); i <= last; i++) {
      const exact = points[a + 1 - along] + slope * (i + 0.5 - points[a + along]) - 0.5;
      const across = slope === 0 ? Math.round(exact) : exact;
      const j = Math.floor(across);
      const pixel = i * alongStride + j * acrossStride;
      const next = pixel + acrossStride;
      if (j >= 0 && j < breadth) cover[pixel] = Math.max(cover[pixel], strength * (j + 1 - across));
      if (j >= -1 && j + 1 < breadth) cover[next] = Math.max(cover[next], strength * (across - j));
    }
  }
}
