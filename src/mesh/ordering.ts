const BITS = 14;

function hilbertIndex(column: number, row: number): number {
  let [x, y, index] = [column, row, 0];
  for (let side = 1 << (BITS - 1); side > 0; side >>= 1) {
    const [right, up] = [x & side ? 1 : 0, y & side ? 1 : 0];
    index += side * side * ((3 * right) ^ up);
    if (up) continue;
    const turned = right ? ~x : x;
    x = right ? ~y : y;
    y = turned;
  }
  return index;
}

/** The indices of the points (x, y in turn) along a Hilbert curve, or from left to right if they lie on the x axis. */
export function curveOrder(xy: Float64Array): Int32Array {
  const count = xy.length / 2;
  const order = Int32Array.from({ length: count }, (_, k) => k);
  const [low, high] = [
    [Infinity, Infinity],
    [-Infinity, -Infinity],
  ];
  xy.forEach((value, k) => {
    low[k & 1] = Math.min(low[k & 1], value);
    high[k & 1] = Math.max(high[k & 1], value);
  });
  if (low[1] === high[1]) return order.sort((a, b) => xy[2 * a] - xy[2 * b]);
  const scale = ((1 << BITS) - 1) / Math.max(high[0] - low[0], high[1] - low[1]);
  // The place on the curve and the index share one double, so that a plain numeric sort will do.
  const keys = Float64Array.from(order, (k) => {
    const place = hilbertIndex(Math.round((xy[2 * k] - low[0]) * scale), Math.round((xy[2 * k + 1] - low[1]) * scale));
    return place * 2 ** 25 + k;
  });
  return Int32Array.from(keys.sort(), (key) => key % 2 ** 25);
}
