import type { Lab, Settings, Source } from '../lab.ts';
import { observedOrder } from '../section.ts';

export const ORDERS = [1, 2, 3, 4, 5, 6];

export const SHAPES = { quad: 'squares', triangle: 'triangles', hybrid: 'hybrid', polygon: 'polygons' };

export const PERIODIC = [
  ['left', 'right'],
  ['bottom', 'top'],
];

export const NORMS = { l1: 'L1', l2: 'L2', linf: 'max' } as const;
export type Norm = keyof typeof NORMS;

/** The order between two runs, with the cells' size taken from their number. */
export async function orderBetween(
  lab: Lab,
  source: Source,
  [coarse, fine]: readonly Settings[],
  norm: Norm,
): Promise<number> {
  const [few, many] = [(await lab.solve(source, coarse)).frame, (await lab.solve(source, fine)).frame];
  const ratio = (many.sizes.length / few.sizes.length) ** (1 / few.mesh.dimension);
  return observedOrder(await lab.error(source, coarse, norm), await lab.error(source, fine, norm), ratio);
}
