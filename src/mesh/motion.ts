/**
 * A periodic neighbour is a cell plus a shift: i steps of the first period and j of the second, packed as i + 256 j,
 * so that shifts add up along a path. Layout of the periods: x, y of the first; x, y of the second; the angle of a
 * rotation, which then is the only period; x, y of its centre.
 */
export const PERIODS = 7;
export const [ANGLE, PIVOT] = [4, 5];

export const packShift = (i: number, j: number): number => i + 256 * j;

/** Moves the points `from .. to` of `xy` by a shift, in place. */
export function applyShift(periods: Float64Array, shift: number, xy: Float64Array, from: number, to: number): void {
  const j = (shift + 128) >> 8;
  const i = shift - 256 * j;
  const angle = i * periods[ANGLE];
  const cos = angle === 0 ? 1 : Math.cos(angle),
    sin = angle === 0 ? 0 : Math.sin(angle);
  for (let k = 2 * from; k < 2 * to; k += 2) {
    const x = xy[k] - periods[PIVOT],
      y = xy[k + 1] - periods[PIVOT + 1];
    xy[k] = cos * x - sin * y + (periods[PIVOT] + i * periods[0] + j * periods[2]);
    xy[k + 1] = sin * x + cos * y + (periods[PIVOT + 1] + i * periods[1] + j * periods[3]);
  }
}
