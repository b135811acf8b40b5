import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import type { Piece } from './cell-means.ts';

/** Splits below the finest level, by which a jump's place in a cell is known to 1/8 of it in 2D; in 1D they are cheap. */
const EXTRA_DEPTH = [16, 3, 2];
const MAX_DEPTH = [30, 10, 3];
/** The most pieces into which the roots are cut in search of a spot that their own quadrature points miss. */
const SURVEY_PIECES = 2 ** 14;

/** The deepest level of the run, and the one to which all roots can be surveyed. */
export interface Depths {
  deepest: number;
  affordable: number;
}

export function depthsOf({ forest }: ForestGeometry, deepest: number): Depths {
  return { deepest, affordable: Math.floor(Math.log2(SURVEY_PIECES / forest.rootCount) / forest.dimension) };
}

/** A node, with how far it may be split for a mean. `spacing` is that of the finest raster in the data. */
export function pieceOf(
  geometry: ForestGeometry,
  node: number,
  { deepest, affordable }: Depths,
  spacing = Infinity,
): Piece {
  const { dimension, nodes, measures } = geometry.forest;
  const [{ type, corners, map }, level] = [geometry.cellOf(node), nodes.level.get(node)];
  const toFinest = deepest - level;
  const depth = Math.min(MAX_DEPTH[dimension - 1], toFinest + EXTRA_DEPTH[dimension - 1]);
  // A raster is sampled as finely as the finest cells are, so that none of them finds a hollow that its parent missed.
  const toRaster = Math.ceil(Math.log2(measures.size.get(node) ** (1 / dimension) / spacing)) - 1;
  const forced = Math.min(depth, toRaster, Math.max(toFinest, affordable + 1 - level));
  return { type, corners, map, depth, survey: Math.min(affordable, deepest) - level, forced, toFinest };
}
