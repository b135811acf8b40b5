/**
 * A cell's frame is the affine map xi = M (x - centroid) under which the cell has the second moments of a unit square
 * and its first side runs along the first axis. Cells that are affine images of each other look the same in their frames.
 * Layout: centroid x, y; M by rows; size (area or length); volume (the size, or the volume of its ring about the x axis).
 */
export const [CENTRE_X, CENTRE_Y, M00, M01, M10, M11, SIZE, VOLUME] = [0, 1, 2, 3, 4, 5, 6, 7];
export const FRAME = 8;

/** Writes at `frames[at]` the frame of the cell whose `count` corners start at corner `first` of `xy`. */
export function writeFrame(xy: Float64Array, first: number, count: number, frames: Float64Array, at: number): void {
  const x0 = xy[2 * first],
    y0 = xy[2 * first + 1];
  const dx = xy[2 * first + 2] - x0,
    dy = xy[2 * first + 3] - y0;
  if (count === 2) return frames.set([x0 + dx / 2, 0, 1 / dx, 0, 0, 0, dx, dx], at);
  // Moments along (s) and across (t) the first side, which keeps their digits in a stretched cell.
  const length = Math.sqrt(dx * dx + dy * dy);
  const ux = dx / length,
    uy = dy / length;
  let area = 0,
    s = 0,
    t = 0,
    ss = 0,
    st = 0,
    tt = 0;
  let s1 = length,
    t1 = 0;
  for (let k = first + 2; k < first + count; k++) {
    const s2 = (xy[2 * k] - x0) * ux + (xy[2 * k + 1] - y0) * uy;
    const t2 = (xy[2 * k + 1] - y0) * ux - (xy[2 * k] - x0) * uy;
    const piece = (s1 * t2 - t1 * s2) / 2;
    area += piece;
    s += (piece * (s1 + s2)) / 3;
    t += (piece * (t1 + t2)) / 3;
    ss += piece * 2 * (s1 * s1 + s1 * s2 + s2 * s2);
    tt += piece * 2 * (t1 * t1 + t1 * t2 + t2 * t2);
    st += piece * (2 * s1 * t1 + s1 * t2 + s2 * t1 + 2 * s2 * t2);
    s1 = s2;
    t1 = t2;
  }
  s /= area;
  t /= area;
  // Twelve times the covariance, then its inverse Cholesky factor.
  tt = tt / area - 12 * t * t;
  const shear = (st / area - 12 * s * t) / tt;
  const along = 1 / Math.sqrt(ss / area - 12 * s * s - shear * shear * tt);
  const across = 1 / Math.sqrt(tt);
  frames[at + CENTRE_X] = x0 + s * ux - t * uy;
  frames[at + CENTRE_Y] = y0 + s * uy + t * ux;
  frames[at + M00] = along * (ux + shear * uy);
  frames[at + M01] = along * (uy - shear * ux);
  frames[at + M10] = -across * uy;
  frames[at + M11] = across * ux;
  frames[at + SIZE] = frames[at + VOLUME] = area;
}

/** Maps the points `from .. to` of `xy` into the frame at `frames[at]`, in place. */
export function intoFrame(frames: Float64Array, at: number, xy: Float64Array, from: number, to: number): void {
  for (let k = 2 * from; k < 2 * to; k += 2) {
    const x = xy[k] - frames[at + CENTRE_X],
      y = xy[k + 1] - frames[at + CENTRE_Y];
    xy[k] = frames[at + M00] * x + frames[at + M01] * y;
    xy[k + 1] = frames[at + M10] * x + frames[at + M11] * y;
  }
}
