import { type AnyMeshData, type EdgeGroup, type FaceGroup, startsOf } from '../mesh/mesh-data.ts';

/** The points of some faces, face by face, under a name. In 1D and 2D a face is its two ends, or its one point. */
export type NamedFaces = readonly [name: string, faces: readonly (readonly number[])[]];

export const pointsOfGroup = (group: EdgeGroup | FaceGroup): Int32Array =>
  'edges' in group ? group.edges : group.corners;

/** What the faces of a mesh are called. */
export const faceNoun = ({ dimension }: { dimension: number }): string => (dimension === 3 ? 'face' : 'edge');

export function groupOf(dimension: number, [name, faces]: NamedFaces): EdgeGroup | FaceGroup {
  if (dimension < 3) return { name, edges: Int32Array.from(faces.flatMap((face) => [face[0], face.at(-1)!])) };
  const faceStart = startsOf(faces);
  return { name, faceStart, corners: Int32Array.from(faces.flat()) };
}

/** The mesh with these groups after its own. */
export function withMoreGroups<Mesh extends AnyMeshData>(mesh: Mesh, more: readonly NamedFaces[]): Mesh {
  return { ...mesh, groups: [...mesh.groups, ...more.map((faces) => groupOf(mesh.dimension, faces))] };
}

/** The mesh with other numbers for the points in its cells and groups. */
export function renumbered<Mesh extends AnyMeshData>(mesh: Mesh, numbers: Int32Array): Mesh {
  const renumber = (list: Int32Array): Int32Array => list.map((point) => numbers[point]);
  const groups = mesh.groups.map((group) =>
    'edges' in group ? { ...group, edges: renumber(group.edges) } : { ...group, corners: renumber(group.corners) },
  );
  return { ...mesh, corners: renumber(mesh.corners), groups };
}
