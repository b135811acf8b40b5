import { withMaps } from '../curves.ts';
import { fromTrueCorners } from '../geometry/cell-map.ts';
import { curvedOf } from '../geometry/cell.ts';
import { pointAt } from '../geometry/vectors.ts';
import { type AnyMeshData, type EdgeGroup, type FaceGroup, startsOf } from '../mesh-data.ts';
import type { ForestGeometry } from './geometry.ts';

/** Moves the corners of curved leaves to their true places, and gives the mesh their maps. */
function bent(geometry: ForestGeometry, mesh: AnyMeshData): AnyMeshData {
  const { forest } = geometry;
  return withMaps(mesh, (cell) => {
    const node = forest.leaves.get(cell);
    if (!geometry.isCurved(node)) return undefined;
    const { shape, corners, map } = fromTrueCorners(curvedOf(geometry.cellOf(node))!);
    for (let k = 0; k < shape.corners; k++) {
      const point = mesh.corners[mesh.cellStart[cell] + k];
      mesh.points.set(forest.absolute(pointAt(corners, forest.axes, k)), forest.axes * point);
    }
    return map;
  });
}

/** The leaves of a forest as a mesh in absolute coordinates, with groups given as lists of the forest's faces. */
export function leafMesh(geometry: ForestGeometry, facesByName: ReadonlyMap<string, readonly number[]>): AnyMeshData {
  const { forest, types } = geometry;
  const { nodes, leaves, leafCount, corners: own, faces } = forest;
  const { capacity } = forest.points.storage;
  const coordinates: number[] = [];
  // A vertex gives a point for each shift that it is met with.
  const [unshifted, shifted] = [new Int32Array(capacity).fill(-1), new Map<number, number>()];
  const pointOf = (vertex: number, shift: number): number => {
    const known = shift === 0 ? unshifted[vertex] : (shifted.get(shift * capacity + vertex) ?? -1);
    if (known >= 0) return known;
    const point = coordinates.push(...forest.absolute(forest.pointOf(vertex, shift))) / forest.axes - 1;
    if (shift === 0) unshifted[vertex] = point;
    else shifted.set(shift * capacity + vertex, point);
    return point;
  };

  const [cellStart, ofCell] = [new Int32Array(leafCount + 1), new Uint8Array(leafCount)];
  for (let cell = 0; cell < leafCount; cell++) {
    cellStart[cell + 1] = cellStart[cell] + nodes.corners.get(leaves.get(cell));
    ofCell[cell] = nodes.type.get(leaves.get(cell));
  }
  const corners = new Int32Array(cellStart[leafCount]);
  for (let cell = 0; cell < leafCount; cell++) {
    for (let k = cellStart[cell], at = nodes.firstCorner.get(leaves.get(cell)); k < cellStart[cell + 1]; k++, at++)
      corners[k] = pointOf(own.vertex.get(at), own.shift.get(at));
  }
  const endsOf = (face: number): number[] =>
    [0, faces.vertices.length - 1].map((k) => pointOf(faces.vertices.at(face, k), faces.shifts.at(face, k)));
  const groupOf = (name: string, list: readonly number[]): EdgeGroup | FaceGroup => {
    if (forest.dimension < 3) return { name, edges: Int32Array.from(list.flatMap(endsOf)) };
    const lists = list.map((face) => forest.cornersOfFace(face).map((corner) => pointOf(...corner)));
    const faceStart = startsOf(lists);
    return { name, faceStart, corners: Int32Array.from(lists.flat()) };
  };
  const mesh = {
    dimension: forest.dimension,
    cellStart,
    corners,
    types: { names: types.map(({ name }) => name), ofCell },
    groups: [...facesByName].map(([name, list]) => groupOf(name, list)),
    points: Float64Array.from(coordinates),
  } as AnyMeshData;
  return forest.isCurved ? bent(geometry, mesh) : mesh;
}
