// Bends a mesh to its walls. A cell that is thinner than its wall bulges would fold, so the cells above bend with it.
import { pointsOfCell, shapeIn, straight, withMaps } from '../../mesh/curves.ts';
import { type Edges, findEdges } from '../../mesh/forest/connect.ts';
import { foldedCells } from '../../mesh/forest/curved-roots.ts';
import { blendInside, supportOf } from '../../mesh/geometry/blending.ts';
import { type CellMap, offsetAt } from '../../mesh/geometry/cell-map.ts';
import { across, minus, norm, type Point, pointsOf, times, unit } from '../../mesh/geometry/vectors.ts';
import { type AnyMeshData, axesOf } from '../../mesh/mesh-data.ts';
import { latticeOf } from '../../mesh/shapes/lattice.ts';
import { append } from '../formats/lists.ts';
import {
  type CurvedWall,
  type Face,
  FaceIndex,
  normalOf,
  outerSlots,
  pointIn,
  shapeOfFace,
  wallsAmong,
} from './walls.ts';

/** The bending fades over this many times the wall's bulge, which squeezes the cells by about its inverse. */
const REACH = 8;

/** A point near a wall: the wall's point at the end of its shortest path along edges, and the length of that path. */
interface Foot {
  point: number;
  distance: number;
  reach: number;
}

function neighboursOf(mesh: AnyMeshData): (point: number) => number[] {
  const cellsAt = new Map<number, number[]>();
  for (let cell = 0; cell + 1 < mesh.cellStart.length; cell++)
    for (let k = mesh.cellStart[cell]; k < mesh.cellStart[cell + 1]; k++) append(cellsAt, mesh.corners[k], cell);
  return (point) =>
    cellsAt.get(point)!.flatMap((cell) => {
      const points = pointsOfCell(mesh, cell);
      const edges = shapeIn(mesh, cell).edges.map((ends) => ends.map((corner) => points[corner]));
      return edges.flatMap(([a, b]) => (a === point ? b : b === point ? a : []));
    });
}

function findFeet(mesh: AnyMeshData, walls: FaceIndex<CurvedWall>): Map<number, Foot> {
  const bulgeOf = ({ map }: CurvedWall): number => Math.max(...pointsOf(map.offsets, mesh.dimension).map(norm));
  const feet = new Map(
    walls.points.map((point) => [
      point,
      { point, distance: 0, reach: REACH * Math.max(...walls.holding([point]).map(bulgeOf)) },
    ]),
  );
  const [neighbours, pending] = [neighboursOf(mesh), new Set(feet.keys())];
  for (const point of pending) {
    pending.delete(point);
    const foot = feet.get(point)!;
    for (const other of neighbours(point)) {
      const distance = foot.distance + norm(minus(pointIn(mesh, other), pointIn(mesh, point)));
      if (distance >= Math.min(foot.reach, feet.get(other)?.distance ?? Infinity)) continue;
      feet.set(other, { ...foot, distance });
      pending.add(other);
    }
  }
  return feet;
}

/** What is left of a vector without its parts along some normals. */
function tangential(vector: Point, normals: readonly Point[]): Point {
  const axes: Point[] = [];
  for (const normal of normals) {
    const rest = axes.reduce(across, normal);
    if (norm(rest) > 1e-6) axes.push(unit(rest));
  }
  return axes.reduce(across, vector);
}

/** The mesh with these walls, and its other boundaries flat. Its own curves are dropped. */
export function withCurvedWalls<Mesh extends AnyMeshData>(
  mesh: Mesh,
  curvedWalls: readonly CurvedWall[],
  edges?: Edges,
): Mesh {
  if (curvedWalls.length === 0) return straight(mesh);
  const degree = curvedWalls.reduce((most, { map }) => Math.max(most, map.degree), 0);
  const [walls, connected] = [new FaceIndex(curvedWalls), edges ?? findEdges(mesh)];
  const boundary = new FaceIndex(outerSlots(connected).map((slot) => ({ face: connected.sides.pointsOf(slot) })));
  const feet = findFeet(mesh, walls);

  /** A place between some points takes the offset of the like place between their feet. */
  const offsetBetween = (points: Face, weights: readonly number[]): Point | undefined => {
    if (!points.every((point) => feet.has(point))) return undefined;
    const own = points.map((point) => feet.get(point)!);
    const [wall] = walls.holding(own.map(({ point }) => point));
    if (!wall) return undefined;
    const onWall = wall.face.map((foot) =>
      own.reduce((sum, { point }, k) => sum + (point === foot ? weights[k] : 0), 0),
    );
    if (supportOf(onWall).length === 1) return undefined;
    const share = Math.min(...own.map(({ distance, reach }) => 1 - distance / reach));
    const offset = times(offsetAt({ shape: shapeOfFace(wall.face), map: wall.map }, onWall), share);
    const normals = share < 1 ? boundary.holding(points).map(({ face }) => normalOf(mesh, face)) : [];
    return tangential(offset, normals);
  };

  return withMaps(straight(mesh), (cell): CellMap | undefined => {
    const points = pointsOfCell(mesh, cell);
    if (points.filter((point) => feet.has(point)).length < 2) return undefined;
    const [lattice, axes] = [latticeOf(shapeIn(mesh, cell), degree), axesOf(mesh.dimension)];
    const copied = new Float64Array(axes * lattice.count);
    lattice.weights.forEach((weights, node) => {
      const support = supportOf(weights);
      const [between, shares] = [points, weights].map((values) => support.map((corner) => values[corner]));
      copied.set(offsetBetween(between, shares) ?? [], axes * node);
    });
    const offsets = copied.slice();
    blendInside(lattice, offsets, undefined, copied);
    return { degree, offsets };
  });
}

/** If a mesher has bent the walls alone and so folded thin cells, the inside is bent anew. The domain stays as it is. */
export function unfolded<Mesh extends AnyMeshData>(mesh: Mesh): Mesh {
  const folded = foldedCells(mesh).length;
  if (folded === 0) return mesh;
  const edges = findEdges(mesh);
  const spread = withCurvedWalls(mesh, wallsAmong(mesh, edges, outerSlots(edges)), edges);
  return foldedCells(spread).length < folded ? spread : mesh;
}
