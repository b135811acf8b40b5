import type { Formula } from '../compiler/formula.ts';
import type { CellValues } from '../physics/equations.ts';

export { MAX_LEVEL } from '../mesh/forest/forest.ts';

export const INDICATORS = ['entropy', 'jump', 'none'] as const;

/** A cell, with what the built-in indicators measure of it. */
export interface IndicatorCell<D extends number = number> extends CellValues<D> {
  /** How much the first variable or a tracer varies round it, as a share of its size. */
  readonly jump: number;
  /** In the last step, for an indicator that `readsEntropyProduction`. */
  readonly entropyProduction: number;
}

export interface RefinementIndicator<D extends number = number> {
  readonly readsEntropyProduction?: boolean;
  /** A cell splits where this is above `adapt.threshold`. */
  measure(cell: IndicatorCell<D>): number;
}

/** Bounds on the level of cells at whose centroid `where`, a formula in x, y and t, is not 0. */
export interface Region {
  where: Formula;
  minLevel?: number;
  maxLevel?: number;
}

export interface AdaptOptions {
  /** Splits of a root cell; 0 is none. */
  maxLevel?: number;
  /** `entropy`: entropy production, and the jump sensor beside it. `jump`: that sensor alone. `none`: regions alone. */
  indicator?: (typeof INDICATORS)[number] | RefinementIndicator;
  /** Cells split where the indicator is above this. */
  threshold?: number;
  /** Siblings merge when all are below this share of the threshold. */
  coarsen?: number;
  /** Cells split where the first variable varies by more than this share among their neighbours; 0 turns it off. */
  jump?: number;
  /** Discontinuities above this share of any variable are refined and followed; 0 turns that off, as does a `jump` of 0. */
  weakJump?: number;
  /** `buffer`: adapt every few steps, ahead of the waves. `redo`: adapt in each step and redo it where cells split. */
  mode?: 'buffer' | 'redo';
  /** Steps between adaptations in `buffer` mode. */
  every?: number;
  /** Layers of cells refined round each marked one in `buffer` mode. */
  buffer?: number;
  regions?: readonly Region[];
}

const ENTROPY_PRODUCTION: RefinementIndicator = {
  readsEntropyProduction: true,
  measure: (cell) => cell.entropyProduction,
};

/** Per area of the cell's side, as the forces of a steady flow feel it. Per volume it would favour cells that are small already. */
const ENTROPY_PER_AREA: RefinementIndicator = {
  readsEntropyProduction: true,
  measure: (cell) => cell.entropyProduction * cell.size,
};

export const JUMP_SENSOR: RefinementIndicator = { measure: (cell) => cell.jump };

/** The one that `adapt.threshold` applies to, if any. */
export function mainIndicator(
  { indicator, maxLevel }: Required<AdaptOptions>,
  isImplicit = false,
): RefinementIndicator | undefined {
  if (maxLevel === 0) return undefined;
  if (indicator === 'entropy') return isImplicit ? ENTROPY_PER_AREA : ENTROPY_PRODUCTION;
  return typeof indicator === 'object' ? indicator : undefined;
}

/** The deepest level that a run can reach. */
export function deepestLevel({ maxLevel = 0, regions = [] }: AdaptOptions): number {
  return Math.max(maxLevel, ...regions.map(({ minLevel = 0 }) => minLevel));
}

export function sensesFronts({ maxLevel, indicator, jump, weakJump }: Required<AdaptOptions>): boolean {
  return maxLevel > 0 && indicator !== 'none' && jump > 0 && weakJump > 0;
}

/** The layers of cells refined round a weak front. No indicator runs ahead of one, so from 2D on it needs a wider buffer. */
export function frontReach({ buffer }: Required<AdaptOptions>, dimension: number): number {
  return Math.max(2, [1, 3, 2][dimension - 1] * buffer);
}
