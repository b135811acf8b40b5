export type Interval = readonly [low: number, high: number];

export interface Tick {
  value: number;
  label: string;
}

/** Places the values of an interval along an axis or a colour bar. */
export interface Scale {
  /** 0 at the low end and 1 at the high end. */
  share(value: number): number;
  /** About `count` round values. */
  ticks(count: number): Tick[];
}

/** The least and the greatest finite value; [Infinity, -Infinity] if there is none. */
export function extent(values: ArrayLike<number>, start = 0, stride = 1): Interval {
  let low = Infinity;
  let high = -Infinity;
  for (let k = start; k < values.length; k += stride) {
    const value = values[k];
    if (value < low && value > -Infinity) low = value;
    if (value > high && value < Infinity) high = value;
  }
  return [low, high];
}

/** Gives an empty interval some width, and so one that is only round-off, which would otherwise be drawn as a pattern. */
export function widen([low, high]: Interval): Interval {
  if (low > high) return [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (size < 1e-290) return [-1, 1];
  return high - low > 1e-12 * size ? [low, high] : [low - 0.05 * size, high + 0.05 * size];
}

/** A number to so many significant digits, without trailing zeros. */
export function formatNumber(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size === 0 || (size >= 1e-3 && size < 1e6) ? String(rounded) : rounded.toExponential().replace('e+', 'e');
}

function linearTicks([low, high]: Interval, count: number, leastStep: number): Tick[] {
  const rough = Math.max((high - low) / Math.max(count, 2), leastStep);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade * 1.4 >= rough) ?? 10);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const decimals = Math.max(0, -Math.floor(Math.log10(step) + 1e-9));
  const fixed = size >= 1e-3 && (size < 1e6 || step < 1e-3 * size) && size < 1e15;
  const first = Math.ceil(low / step - 1e-6);
  return Array.from({ length: Math.floor(high / step + 1e-6) - first + 1 }, (_, k) => {
    const value = (first + k) * step + 0;
    return { value, label: fixed ? value.toFixed(decimals) : formatNumber(value, 14) };
  });
}

/** With `whole`, ticks fall on whole numbers only. */
export function linearScale(interval: Interval, whole = false): Scale {
  const [low, high] = interval;
  return {
    share: (value) => (value - low) / (high - low),
    ticks: (count) => linearTicks(interval, count, whole ? 1 : 0),
  };
}

export function logScale([low, high]: Interval): Scale {
  const from = Math.log10(low);
  const to = Math.log10(high);
  const ticks = (count: number): Tick[] => {
    if (to - from < 1) return linearTicks([low, high], count, 0);
    const factors = 3 * (to - from) <= count + 1 ? [1, 2, 5] : [1];
    return linearTicks([Math.floor(from), Math.ceil(to)], count + 2, 1)
      .flatMap(({ value: power }) => factors.map((factor) => Number(`${factor}e${power}`)))
      .filter((value) => value >= low && value <= high)
      .map((value) => ({ value, label: low < 1e-3 ? value.toExponential().replace('e+', 'e') : formatNumber(value) }));
  };
  return { share: (value) => (Math.log10(value) - from) / (to - from), ticks };
}
