import { InputError } from '../../errors.ts';
import type { MeshData } from '../mesh-data.ts';
import { readGmsh } from './gmsh/reader.ts';
import { Scanner } from './scanner.ts';
import { unwrap } from './unwrap.ts';
import { readVtuMesh } from './vtu-reader.ts';

export function readMesh(bytes: Uint8Array, name: string): MeshData {
  const scanner = new Scanner(unwrap(bytes, name), name);
  if (scanner.peek() === 0x24) return readGmsh(scanner);
  if (scanner.peek() === 0x3c) return readVtuMesh(scanner);
  throw new InputError(`${name}: this is not a mesh in a known format.`);
}
