import { readInput } from '../case/disk.node.ts';
import { readMesh as parseMesh } from '../mesh/formats/read.ts';
import type { MeshData } from '../mesh/mesh-data.ts';

/** Reads a Gmsh, SU2, Fluent, VTU or legacy VTK mesh, from a path or from its content. `name` is for messages. */
export function readMesh(file: string | Uint8Array, name = typeof file === 'string' ? file : 'mesh'): MeshData {
  return parseMesh(
    typeof file === 'string' ? readInput(file, 'Paths are relative to the working folder.') : file,
    name,
  );
}
