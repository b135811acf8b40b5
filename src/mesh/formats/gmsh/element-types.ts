export interface ElementType {
  dimension: number;
  /** The corners come first among the nodes. */
  corners: number;
  nodes: number;
}

/** Node counts by Gmsh's type code, for the complete and incomplete elements up to order 10. */
// prettier-ignore
const FAMILIES: { dimension: number; corners: number; nodes: Record<number, number> }[] = [
  { dimension: 0, corners: 1, nodes: { 15: 1 } },
  { dimension: 1, corners: 2, nodes: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 } },
  { dimension: 2, corners: 3, nodes: {
    2: 3, 9: 6, 21: 10, 23: 15, 25: 21, 42: 28, 43: 36, 44: 45, 45: 55, 46: 66,
    20: 9, 22: 12, 24: 15, 52: 18, 53: 21, 54: 24, 55: 27, 56: 30,
  } },
  { dimension: 2, corners: 4, nodes: {
    3: 4, 10: 9, 36: 16, 37: 25, 38: 36, 47: 49, 48: 64, 49: 81, 50: 100, 51: 121,
    16: 8, 39: 12, 40: 16, 41: 20, 57: 24, 58: 28, 59: 32, 60: 36, 61: 40,
  } },
];

export const ELEMENT_TYPES: ReadonlyMap<number, ElementType> = new Map(
  FAMILIES.flatMap((family) =>
    Object.entries(family.nodes).map(([code, nodes]) => [Number(code), { ...family, nodes }]),
  ),
);

// prettier-ignore
const VOLUME_RANGES = [[4, 7], [11, 14], [17, 19], [29, 33], [71, 75], [79, 83], [90, 132]];

export function isVolume(code: number): boolean {
  return VOLUME_RANGES.some(([first, last]) => code >= first && code <= last);
}
