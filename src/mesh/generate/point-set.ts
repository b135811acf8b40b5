import type { Bounds } from './plane.ts';
import { extentOf } from './plane.ts';

/** A growing set of points that tells whether any is near a place: a quad-tree whose every node holds one point. */
export class PointSet {
  /** x, y per point. */
  readonly xy: number[] = [];
  /** Four per point, by quadrant; 0 is none. */
  private readonly children: number[] = [];
  private readonly middleX: number;
  private readonly middleY: number;
  private readonly half: number;

  constructor(bounds: Bounds) {
    this.middleX = (bounds.minX + bounds.maxX) / 2;
    this.middleY = (bounds.minY + bounds.maxY) / 2;
    this.half = extentOf(bounds) / 2;
  }

  add(x: number, y: number): number {
    const point = this.xy.push(x, y) / 2 - 1;
    this.children.push(0, 0, 0, 0);
    let { middleX, middleY, half } = this;
    for (let node = 0; node !== point;) {
      const slot = 4 * node + (x < middleX ? 0 : 1) + (y < middleY ? 0 : 2);
      half /= 2;
      middleX += x < middleX ? -half : half;
      middleY += y < middleY ? -half : half;
      node = this.children[slot] ||= point;
    }
    return point;
  }

  hasWithin(x: number, y: number, radius: number): boolean {
    return this.search(0, x, y, radius, x - this.middleX, y - this.middleY, this.half / 2);
  }

  /** (dx, dy) is the place as seen from the middle of the node, and `step` leads from there to its children's. */
  private search(node: number, x: number, y: number, radius: number, dx: number, dy: number, step: number): boolean {
    const { xy, children } = this;
    for (;;) {
      if ((xy[2 * node] - x) ** 2 + (xy[2 * node + 1] - y) ** 2 < radius * radius) return true;
      const own = (dx < 0 ? 0 : 1) + (dy < 0 ? 0 : 2);
      const reached = (Math.abs(dx) < radius ? 1 : 0) + (Math.abs(dy) < radius ? 2 : 0);
      for (let across = reached; across > 0; across = (across - 1) & reached) {
        const quadrant = own ^ across;
        const child = children[4 * node + quadrant];
        const childX = dx + (quadrant & 1 ? -step : step);
        const childY = dy + (quadrant & 2 ? -step : step);
        if (child && this.search(child, x, y, radius, childX, childY, step / 2)) return true;
      }
      node = children[4 * node + own];
      if (!node) return false;
      dx += dx < 0 ? step : -step;
      dy += dy < 0 ? step : -step;
      step /= 2;
    }
  }
}
