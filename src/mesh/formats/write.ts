import type { MeshData } from '../mesh-data.ts';
import { writeGmsh } from './gmsh/writer.ts';
import { writeSu2 } from './su2/writer.ts';
import { writeVtuMesh } from './vtu-writer.ts';

const WRITERS = { gmsh: writeGmsh, su2: writeSu2, vtu: writeVtuMesh };

export type MeshFormat = keyof typeof WRITERS;

/** Every format keeps the groups and their names. Gmsh and VTU keep periodic pairs, and VTU every cell type. */
export function writeMesh(mesh: MeshData, format: MeshFormat): Uint8Array {
  return WRITERS[format](mesh);
}
