import { Sides } from '../mesh/forest/sides.ts';
import { across, plus, type Point, unit } from '../mesh/geometry/vectors.ts';
import { facesOfGroup, type MeshData, type SolidMeshData } from '../mesh/mesh-data.ts';
import { placeOf, rangesOf } from '../meshing/places.ts';
import { AXES } from '../physics/equations.ts';
import { formatNumber } from './picture/scale.ts';
import { type Crossing, placesIn, SIDE_PARTS } from './curved-section.ts';
import { distancesFrom, type Plane } from './section.ts';

/** A plane through a 3D mesh, with coordinates of its own: (a, b) lies at `origin + a * axes[0] + b * axes[1]`. */
export interface SlicePlane extends Plane {
  origin: Point;
  axes: readonly Point[];
  /** Where the mesh's named boundaries meet it, in those coordinates. */
  outline: Pick<MeshData, 'points' | 'groups'>;
}

const UNIT_VECTORS: readonly Point[] = AXES.map((_, k) => AXES.map((__, axis) => Number(axis === k)));

/** The axis of space that a direction is parallel to, or -1. */
function axisAlong(direction: Point): number {
  return direction.filter(Boolean).length === 1 ? direction.findIndex(Boolean) : -1;
}

/** The two axes of space that lie nearest to the plane, turned into it. One that lies in it stays as it is. */
function axesIn(normal: Point): Point[] {
  const sizes = normal.map(Math.abs);
  const [first, second] = UNIT_VECTORS.toSpliced(sizes.indexOf(Math.max(...sizes)), 1);
  const upward = unit(across(second, unit(normal)));
  return [unit(across(across(first, unit(normal)), upward)), upward];
}

export function coordinatesIn(
  { origin, axes }: Pick<SlicePlane, 'origin' | 'axes'>,
  xyz: ArrayLike<number>,
): Float64Array {
  const flat = new Float64Array(2 * (xyz.length / 3));
  for (let k = 0; k < flat.length; k++)
    for (let axis = 0; axis < 3; axis++) flat[k] += axes[k & 1][axis] * (xyz[3 * (k >> 1) + axis] - origin[axis]);
  return flat;
}

/** The reverse of `coordinatesIn`. */
export function placesInSpace({ origin, axes: [a, b] }: SlicePlane, flat: Float64Array): Float64Array {
  return new Float64Array(3 * (flat.length / 2)).map((_, k) => {
    const [at, axis] = [2 * Math.floor(k / 3), k % 3];
    return origin[axis] + flat[at] * a[axis] + flat[at + 1] * b[axis];
  });
}

/** Edges for each face of a group that the plane crosses or has a side of. Their ends are shared with their neighbours. */
function traceGroups(mesh: SolidMeshData, plane: Plane): { xyz: number[]; groups: MeshData['groups'] } {
  const distances = distancesFrom(mesh, plane);
  const sides = mesh.curves && new Sides(mesh);
  const xyz: number[] = [];
  const numbers = new Map<string, number>();
  const keyOf = (crossing: Crossing): string => String(crossing.slice(0, 2).sort((a, b) => a - b));
  const trace = (face: number[], ends: Crossing[]): number[] => {
    const slot = sides?.between(...face) ?? -1;
    const placeAt = slot < 0 ? undefined : placesIn(mesh, sides!.cellOf(slot));
    const onEdge = ([a, b, share]: Crossing): Point =>
      placeOf(mesh, a).map((start, axis) => start + share * (placeOf(mesh, b)[axis] - start));
    const add = (s: number): number =>
      xyz.push(...(placeAt ? plus(placeAt(ends, [1 - s, s]), mesh.origin ?? [0, 0, 0]) : onEdge(ends[s]))) / 3 - 1;
    const [first, last] = ends.map(
      (end, s) => numbers.get(keyOf(end)) ?? numbers.set(keyOf(end), add(s)).get(keyOf(end))!,
    );
    const inner = Array.from({ length: placeAt ? SIDE_PARTS - 1 : 0 }, (_, k) => add((k + 1) / SIDE_PARTS));
    return [first, ...inner.flatMap((point) => [point, point]), last];
  };
  const groups = mesh.groups.map((group) => {
    const edges = new Map<string, number[]>();
    for (const face of facesOfGroup(group)) {
      const ends = face.flatMap((b, k): Crossing[] => {
        const a = face.at(k - 1)!;
        if (distances[b] === 0) return [[b, b, 0]];
        return Math.sign(distances[b]) === -Math.sign(distances[a])
          ? [[a, b, distances[a] / (distances[a] - distances[b])]]
          : [];
      });
      const key = String(ends.map(keyOf).sort());
      if (ends.length === 2 && !edges.has(key)) edges.set(key, trace(face, ends));
    }
    return { name: group.name, edges: Int32Array.from([...edges.values()].flat()) };
  });
  return { xyz, groups: groups.filter(({ edges }) => edges.length > 0) };
}

/** Along an axis of space, the plane's coordinate is that of space. Along any other it is 0 at the given point. */
export function planeAxes({ point, normal }: Plane): Pick<SlicePlane, 'origin' | 'axes'> {
  const axes = axesIn(normal);
  return { axes, origin: point.map((value, axis) => (axes.map(axisAlong).includes(axis) ? 0 : value)) };
}

export function slicePlane(roots: SolidMeshData, { point, normal }: Plane): SlicePlane {
  const { origin, axes } = planeAxes({ point, normal });
  const { xyz, groups } = traceGroups(roots, { point, normal });
  return { point, normal, origin, axes, outline: { points: coordinatesIn({ origin, axes }, xyz), groups } };
}

/** The three planes that halve the box round a mesh, each named after its normal. */
export function middlePlanes(mesh: SolidMeshData): (Plane & { name: string })[] {
  const point = rangesOf(mesh, mesh.corners).map(([low, high]) => (low + high) / 2);
  return UNIT_VECTORS.map((normal, axis) => ({ name: AXES[axis], point, normal }));
}

/** Numbers by name, which tell the data of this plane from those of another. */
export function marksOf(plane?: Plane): Record<string, number> {
  return Object.fromEntries(plane ? [...plane.point, ...plane.normal].map((value, k) => [`plane${k}`, value]) : []);
}

const shown = (vector: Point, digits: number): string =>
  `(${vector.map((part) => formatNumber(part, digits)).join(', ')})`;

export function axisLabels({ axes }: Pick<SlicePlane, 'axes'>): string[] {
  const label = (direction: Point): string =>
    `along ${shown(
      direction.map((part) => Number(part.toFixed(3))),
      3,
    )}`;
  return axes.map((direction) => AXES[axisAlong(direction)] ?? label(direction));
}

export function describePlane({ point, normal }: Plane): string {
  const axis = axisAlong(normal);
  return axis < 0 ? `through ${shown(point, 6)}` : `${AXES[axis]} = ${formatNumber(point[axis], 6)}`;
}
