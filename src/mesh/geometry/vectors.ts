export type Point = readonly number[];

export const plus = (a: Point, b: Point): number[] => a.map((value, axis) => value + b[axis]);
export const minus = (a: Point, b: Point): number[] => a.map((value, axis) => value - b[axis]);
export const times = (a: Point, factor: number): number[] => a.map((value) => value * factor);
export const dot = (a: Point, b: Point): number => a.reduce((sum, value, axis) => sum + value * b[axis], 0);
export const norm = (a: Point): number => Math.sqrt(dot(a, a));
export const unit = (a: Point): number[] => times(a, 1 / norm(a));
/** The part of a vector that is at right angles to a unit one. */
export const across = (a: Point, direction: Point): number[] => minus(a, times(direction, dot(a, direction)));

/** A vector of the plane counts as one with z = 0. */
export function cross([ax, ay, az = 0]: Point, [bx, by, bz = 0]: Point): number[] {
  return [ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx];
}

export function meanOf(points: readonly Point[]): number[] {
  return points.reduce(plus).map((sum) => sum / points.length);
}

/** One point of a flat list of coordinates. */
export function pointAt(coordinates: ArrayLike<number>, axes: number, index: number): number[] {
  const point: number[] = [];
  for (let axis = 0; axis < axes; axis++) point.push(coordinates[axes * index + axis]);
  return point;
}

export function pointsOf(coordinates: ArrayLike<number>, axes: number): number[][] {
  const points: number[][] = [];
  for (let index = 0; axes * index < coordinates.length; index++) points.push(pointAt(coordinates, axes, index));
  return points;
}

/** A place as messages name it. */
export function describePlace(dimension: number, point: ArrayLike<number>, digits = 7): string {
  const shown = pointAt(point, dimension, 0).map((value) => Number(value.toPrecision(digits)));
  return dimension === 1 ? `x = ${shown[0]}${point[1] ? ` on edge ${point[1]}` : ''}` : `(${shown.join(', ')})`;
}
