import { demand, InputError } from '../errors.ts';
import type { Forest } from '../mesh/forest/forest.ts';
import type { ForestGeometry } from '../mesh/forest/geometry.ts';
import { describePlace } from '../mesh/geometry/vectors.ts';

export function checkAxis(forest: Forest): void {
  const { origin, extent } = forest.numbers;
  let lowest = Infinity;
  for (let root = 0; root < forest.rootCount; root++)
    lowest = forest.cornersOf(root).reduce((low, value, k) => (k & 1 ? Math.min(low, value + origin[1]) : low), lowest);
  if (lowest >= -1e-12 * extent[0]) return;
  throw new InputError(
    `equations.axisymmetric: y is the radius, but the mesh reaches down to y = ${lowest}. Keep it above the x axis.`,
  );
}

/** See `isBowed`. */
export function checkUnbowed(geometry: ForestGeometry): void {
  const { forest } = geometry;
  for (let root = 0; forest.isCurved && root < forest.rootCount; root++) {
    const cause = `dg has no modes for the thin, bent cell at ${describePlace(forest.dimension, forest.centroidOf(root))}`;
    demand(!geometry.isBowed(root), 'scheme.reconstruction', cause, 'Use cweno, or shorter cells along that wall');
  }
}
