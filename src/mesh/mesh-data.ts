/** A named set of edges, as pairs of point indices. In 1D an "edge" is one point, given twice. */
export interface EdgeGroup {
  name: string;
  edges: Int32Array;
}

/** A mesh as files and generators give it: conforming, not yet connected or checked. */
export interface MeshData {
  dimension: 1 | 2;
  /** x, y per point, relative to `origin`. In 1D y is 0. Points that no cell uses are allowed. */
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
}

export const UNNAMED = 'unnamed';

/** The most root cells, and the most leaves, that a mesh may have. */
export const MAX_CELLS = 20_000_000;
