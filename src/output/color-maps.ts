import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from 'd3-scale-chromatic';

const SCALES = {
  viridis: interpolateViridis,
  inferno: interpolateInferno,
  cividis: interpolateCividis,
  turbo: interpolateTurbo,
  'blue-red': (share: number): string => interpolateRdBu(1 - share),
  greys: interpolateGreys,
};

export type ColorMapName = keyof typeof SCALES;
export const COLOR_MAPS = Object.keys(SCALES) as ColorMapName[];

/** d3 gives `#rrggbb` or `rgb(r, g, b)`. */
function channels(color: string): number[] {
  return color.startsWith('#')
    ? [1, 3, 5].map((at) => parseInt(color.slice(at, at + 2), 16))
    : color.match(/\d+/g)!.map(Number);
}

/** Red, green and blue, from 0 to 255, at a share of the way from the lowest value to the highest. */
export function colorAt(name: ColorMapName, share: number): number[] {
  return channels(SCALES[name](share));
}

/** 256 colours from the lowest value to the highest, each as red, green, blue and an alpha of 255. */
export function colorTable(name: ColorMapName): Uint8Array {
  const table = new Uint8Array(256 * 4).fill(255);
  for (let k = 0; k < 256; k++) table.set(colorAt(name, k / 255), 4 * k);
  return table;
}
