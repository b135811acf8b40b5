import { type Curved, straightened } from './cell-map.ts';
import { type CubeMap, cubeMapsOf, imagesOn } from './cube-map.ts';
import { applied, inverseOf } from './local-frame.ts';
import { minus, norm, plus, type Point, pointsOf } from './vectors.ts';

const NEWTON_STEPS = 24;
/** Where corners of the cube coincide, the map has no inverse. */
const MARGIN = 1e-11;

/** The least and the greatest coordinates of a box that holds a curved cell, and the straight one too. */
export function boxOf({ shape, corners, map }: Curved): number[][] {
  const axes = corners.length / shape.corners;
  // Between the nodes a polynomial may reach further than at them.
  const reach = 2 * Math.max(...map.offsets.map(Math.abs));
  const points = pointsOf(corners, axes);
  return [-1, 1].map((side) =>
    points[0].map((_, axis) => side * (Math.max(...points.map((point) => side * point[axis])) + reach)),
  );
}

/** Newton's method, kept within the cube. */
function nearestPlace(map: CubeMap, point: Point): { place: Point; distance: number } {
  const goal = minus(point, map.base);
  let place = goal.map(() => 0.5);
  let nearest = { place, distance: Infinity };
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const { points, tangents } = imagesOn(
      map,
      place.map((own) => [own]),
    );
    const miss = minus(goal, [...points]);
    if (norm(miss) < nearest.distance) nearest = { place, distance: norm(miss) };
    const change = applied(inverseOf(goal.flatMap((_, axis) => tangents.map((tangent) => tangent[axis]))), miss);
    const next = place.map((own, axis) => Math.min(1 - MARGIN, Math.max(MARGIN, own + change[axis])));
    if (!(norm(minus(next, place)) > MARGIN / 100)) break;
    place = next;
  }
  return nearest;
}

/** 0 inside, to round-off. Outside it is the distance from some point of the cell that is near. */
export const distanceFromCurved = (cell: Curved, point: Point): number =>
  Math.min(...cubeMapsOf(cell).map((map) => nearestPlace(map, point).distance));

/** Where the straight cell has a point of the curved one. */
export function inStraightCell(cell: Curved, point: Point): Point {
  const found = cubeMapsOf(cell).map((map, part) => ({ part, ...nearestPlace(map, point) }));
  const { part, place } = found.reduce((best, other) => (other.distance < best.distance ? other : best));
  const map = cubeMapsOf(straightened(cell))[part];
  return plus(map.base, [
    ...imagesOn(
      map,
      place.map((own) => [own]),
    ).points,
  ]);
}
