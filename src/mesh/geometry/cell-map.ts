import { type Lattice, latticeOf } from '../shapes/lattice.ts';
import type { Shape } from '../shapes/shape.ts';
import { weighted } from '../shapes/split-plan.ts';
import { plus, type Point, pointAt } from './vectors.ts';

type Numbers = readonly number[];

/**
 * What bends a straight cell or face: the offset of each node of its `Lattice`, axis by axis, from where the corners
 * alone put it. Offsets keep their digits in a thin cell, and are the same on both sides of a periodic translation.
 */
export interface CellMap {
  readonly degree: number;
  readonly offsets: Float64Array;
}

/** A cell, a face or an edge that is curved. `corners` are those of the straight one. */
export interface Curved {
  readonly shape: Shape;
  readonly corners: Numbers;
  readonly map: CellMap;
}

export const latticeOfCurved = ({ shape, map }: Pick<Curved, 'shape' | 'map'>): Lattice => latticeOf(shape, map.degree);

/** Sums of points, each with a factor per point. */
export function combined(rows: readonly Numbers[], points: ArrayLike<number>): Float64Array {
  const axes = points.length / rows[0].length;
  const sums = new Float64Array(axes * rows.length);
  for (let row = 0; row < rows.length; row++) {
    const factors = rows[row];
    for (let k = 0; k < factors.length; k++) {
      if (factors[k] === 0) continue;
      for (let axis = 0; axis < axes; axis++) sums[axes * row + axis] += factors[k] * points[axes * k + axis];
    }
  }
  return sums;
}

export function offsetAt(curved: Pick<Curved, 'shape' | 'map'>, weights: Numbers): number[] {
  return [...combined([latticeOfCurved(curved).basisAt(weights)], curved.map.offsets)];
}

/** The true place that some weights of the corners stand for. */
export const placeIn = (curved: Curved, weights: Numbers): number[] =>
  plus(weighted(weights, curved.corners), offsetAt(curved, weights));

/** The map of an edge or a face with these corners, or of the whole with its corners in another order. */
export function mapOfPart(whole: Pick<Curved, 'shape' | 'map'>, corners: Numbers, dimension?: number): CellMap {
  const [lattice, { degree, offsets }] = [latticeOfCurved(whole), whole.map];
  const [nodes, axes] = [lattice.nodesOf(corners, dimension), offsets.length / lattice.count];
  const own = new Float64Array(axes * nodes.length);
  for (let k = 0; k < own.length; k++) own[k] = offsets[axes * nodes[Math.floor(k / axes)] + (k % axes)];
  return { degree, offsets: own };
}

/** The same shape through the nodes of another degree. A lower one only comes near it. */
export function withDegree(curved: Pick<Curved, 'shape' | 'map'>, degree: number): CellMap {
  if (degree === curved.map.degree) return curved.map;
  const rows = latticeOf(curved.shape, degree).weights.map((weights) => latticeOfCurved(curved).basisAt(weights));
  return { degree, offsets: combined(rows, curved.map.offsets) };
}

/** Where the corners truly are, in turn. */
export function trueCorners({ shape, corners, map }: Curved): number[] {
  const [lattice, axes] = [latticeOf(shape, map.degree), corners.length / shape.corners];
  return corners.map((value, k) => value + map.offsets[axes * lattice.nodesOf([Math.floor(k / axes)])[0] + (k % axes)]);
}

/** The same shape, from its true corners. */
export function fromTrueCorners(curved: Curved): Curved {
  const { shape, corners, map } = curved;
  const lattice = latticeOfCurved(curved);
  const axes = corners.length / shape.corners;
  const offsetOf = (_: unknown, corner: number): Point => pointAt(map.offsets, axes, lattice.nodesOf([corner])[0]);
  const carried = combined(lattice.weights, lattice.weights[0].flatMap(offsetOf));
  const offsets = map.offsets.map((offset, k) => offset - carried[k]);
  return { shape, corners: trueCorners(curved), map: { degree: map.degree, offsets } };
}

/** The same cell or face without its bend. */
export const straightened = (curved: Curved): Curved => ({
  ...curved,
  map: { ...curved.map, offsets: new Float64Array(curved.map.offsets.length) },
});
