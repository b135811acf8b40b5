/** A named set of edges, as pairs of point indices. In 1D an "edge" is one point, given twice. */
export interface EdgeGroup {
  name: string;
  edges: Int32Array;
}

/**
 * What bends a mesh's cells. Cell c has `offsets[offsetStart[c] .. offsetStart[c + 1])`: none if it is straight, or else
 * for each node of its lattice, axis by axis, how far it lies from where the corners alone put it (docs/meshes.md).
 */
export interface Curves {
  degree: number;
  offsetStart: Int32Array;
  offsets: Float64Array;
}

/** A mesh as files and generators give it: conforming, not yet connected or checked. */
export interface MeshData {
  dimension: 1 | 2;
  /** x, y per point, relative to `origin`. In 1D y is 0, or in a network the number of an edge. Points that no cell uses are allowed. */
  points: Float64Array;
  /** Added to every point. Generators use it so that a mesh far from (0, 0) keeps its digits. */
  origin?: readonly [number, number];
  /** Cell c has the points `corners[cellStart[c] .. cellStart[c + 1])`, in order round it, in either sense. */
  cellStart: Int32Array;
  corners: Int32Array;
  /** Names of registered cell types, and each cell's place in that list. If absent, the corner count decides. */
  types?: { names: readonly string[]; ofCell: Uint8Array };
  /** Groups may overlap, lie inside the mesh or miss boundary edges; those go by `UNNAMED`. */
  groups: EdgeGroup[];
  /** Pairs of groups that the file declares periodic. The motion between them is found from their geometry. */
  periodic?: [string, string][];
  curves?: Curves;
  /** What its file held that could not be used. */
  warnings?: string[];
}

export const UNNAMED = 'unnamed';

/** The most root cells, and the most leaves, that a mesh may have. */
export const MAX_CELLS = 20_000_000;

/** A named set of faces of a 3D mesh. Face f has the points `corners[faceStart[f] .. faceStart[f + 1])`. */
export interface FaceGroup {
  name: string;
  faceStart: Int32Array;
  corners: Int32Array;
}

/** As `MeshData`, with x, y and z per point. A cell lists its corners as its shape does, or as its mirror image. */
export interface SolidMeshData extends Omit<MeshData, 'dimension' | 'origin' | 'groups'> {
  dimension: 3;
  origin?: readonly [number, number, number];
  groups: FaceGroup[];
}

export type AnyMeshData = MeshData | SolidMeshData;
export type Dimension = AnyMeshData['dimension'];

/** The coordinates of a point. A 1D mesh lies on the x axis of a plane. */
export const axesOf = (dimension: number): number => Math.max(2, dimension);

/** The points of each face of a group. */
export function facesOfGroup(group: EdgeGroup | FaceGroup): number[][] {
  if ('edges' in group)
    return Array.from({ length: group.edges.length >> 1 }, (_, k) => [group.edges[2 * k], group.edges[2 * k + 1]]);
  return Array.from(group.faceStart.subarray(1), (end, face) => [
    ...group.corners.subarray(group.faceStart[face], end),
  ]);
}

/** Where each of some lists starts when they are laid end to end, and where the last one ends. */
export function startsOf(lists: readonly { length: number }[]): Int32Array {
  const starts = new Int32Array(lists.length + 1);
  lists.forEach(({ length }, k) => (starts[k + 1] = starts[k] + length));
  return starts;
}
