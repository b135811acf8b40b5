import { InputError } from '../../errors.ts';
import type { MeshData } from '../mesh-data.ts';
import { readFluent } from './fluent/reader.ts';
import { readGmsh } from './gmsh/reader.ts';
import { Scanner } from './scanner.ts';
import { readSu2 } from './su2/reader.ts';
import { unwrap } from './unwrap.ts';
import { readLegacyVtk } from './vtk/legacy-reader.ts';
import { readVtuMesh } from './vtu-reader.ts';

/** Each format with what its files start with. The first match counts. */
const READERS: [RegExp, (scanner: Scanner) => MeshData][] = [
  [/^# *vtk +DataFile/i, readLegacyVtk],
  [/^<[?!A-Za-z]/, readVtuMesh],
  [/^\( *\d/, readFluent],
  [/^\$(MeshFormat|Comments|NOD)\b/im, readGmsh],
  [/^%(?!PDF)|^[ \t]*(NDIME|NZONE|NELEM|NPOIN) *=/im, readSu2],
];

/** Files that users take for meshes we can read, and what to do about them. */
const NEAR_MISSES: [RegExp, string][] = [
  [/^$/, 'the file is empty.'],
  [/^.HDF/, 'this is an HDF5 file (CGNS, MED or Fluent CFF). Export it as Gmsh, SU2, VTU or legacy Fluent.'],
  [/^PK[^ -~]{2}/, 'this is a zip archive. Unpack it first.'],
  [/^version https:\/\/git-lfs/, 'this is a Git LFS pointer. Fetch the mesh itself with "git lfs pull".'],
  [/^\s*(Point *\(|SetFactory *\()/m, 'this is a Gmsh script, not a mesh. Mesh it with "gmsh -2".'],
];

/** Reads a mesh in any known format, gzipped or not, which is told from the content. `findEdges` checks the result. */
export function readMesh(bytes: Uint8Array, name: string): MeshData {
  const scanner = new Scanner(unwrap(bytes, name), name);
  scanner.peek();
  const head = scanner.text(scanner.position, scanner.bytes.length).replaceAll('\u00a0', ' ');
  const read = READERS.find(([start]) => start.test(head))?.[1];
  if (read) return read(scanner);
  const advice = NEAR_MISSES.find(([start]) => start.test(head))?.[1];
  throw new InputError(`${name}: ${advice ?? 'this is not a Gmsh, SU2, Fluent, VTU or legacy VTK mesh.'}`);
}
