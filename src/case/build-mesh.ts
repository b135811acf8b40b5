import { boxMesh } from '../meshing/generate/box.ts';
import type { CellLimit } from '../meshing/generate/limits.ts';
import { networkMesh } from '../meshing/generate/network.ts';
import { solidBoxMesh } from '../meshing/generate/solid-box.ts';
import type { BoxSpec, Piece, SolidBoxSpec } from '../meshing/generate/spec.ts';
import type { AnyMeshData, MeshData } from '../mesh/mesh-data.ts';
import type { Problem } from '../solver/problem.ts';
import { decodeText } from '../text/decode.ts';
import { networkSpec } from './build-network.ts';
import { valueAt, type CaseDocument, type Path } from './document.ts';
import type { CaseFiles } from './files.ts';
import { properName } from './names.ts';
import type { MeshSection, PieceSection } from './schema/mesh.ts';
import { formulaText } from './schema/values.ts';

const SOURCES = ['box', 'file', 'domain', 'network', 'data'] as const;

function periodicPairs(document: CaseDocument, pairs: Problem['periodic'], names: string[]): [string, string][] {
  const used = new Set<string>();
  return pairs.map((pair, k) => {
    const [first, second] = pair.map((typed, side) => {
      const path = ['mesh', 'periodic', k, side];
      const name = properName(document, path, typed, names, 'boundary');
      if (used.has(name)) throw document.error(path, `"${name}" is paired twice. Give each boundary one partner.`);
      used.add(name);
      return name;
    });
    return [first, second];
  });
}

async function generate(
  document: CaseDocument,
  section: MeshSection,
  files: CaseFiles,
  limit?: CellLimit,
): Promise<MeshData> {
  const { outline, holes = [], ...options } = section.domain!;
  const names = new Set<string>();

  const readPiece = async (piece: PieceSection, path: Path): Promise<Piece> => {
    if (piece.name) names.add(piece.name);
    const { points } = piece;
    if (typeof points !== 'string') return { ...piece, points };
    const { bytes, storedAs } = await files.read(points, [...path, 'points']);
    piece.points = storedAs;
    const { parsePointList } = await import('../meshing/generate/point-list.ts');
    return {
      ...piece,
      points: await document.within([...path, 'points'], () => parsePointList(decodeText(bytes, points), points)),
    };
  };
  const readLoop = async (loop: PieceSection | PieceSection[], path: Path): Promise<Piece | Piece[]> => {
    if (!Array.isArray(loop)) return readPiece(loop, path);
    const pieces: Piece[] = [];
    for (const [k, piece] of loop.entries()) pieces.push(await readPiece(piece, [...path, k]));
    return pieces;
  };

  const loops = [await readLoop(outline, ['mesh', 'domain', 'outline'])];
  for (const [k, hole] of holes.entries()) loops.push(await readLoop(hole, ['mesh', 'domain', 'holes', k]));
  const periodic = Array.isArray(section.periodic) ? periodicPairs(document, section.periodic, [...names]) : [];
  const { domainMesh } = await import('../meshing/generate/domain.ts');
  return domainMesh({ ...options, outline: loops[0], holes: loops.slice(1), periodic }, limit);
}

function meshBox(box: NonNullable<MeshSection['box']>, limit?: CellLimit): AnyMeshData {
  const spec = { ...box, cells: box.cells[1] ? box.cells : box.cells[0] };
  // Each of the two refuses the other's shapes.
  return box.z ? solidBoxMesh(spec as SolidBoxSpec, limit) : boxMesh(spec as BoxSpec, limit);
}

export interface MeshFile {
  mesh: AnyMeshData;
  storedAs: string;
}

/** The mesh that a case names as its only one. It is read before the case is checked, as only a 3D case knows z. */
export async function readMeshFile(document: CaseDocument, files: CaseFiles): Promise<MeshFile | undefined> {
  const given = SOURCES.map((key) => valueAt(document.data, ['mesh', key])).filter((value) => value !== undefined);
  const path = formulaText(valueAt(document.data, ['mesh', 'file']));
  if (!path || given.length > 1) return undefined;
  return document.within(['mesh', 'file'], async () => {
    const folder = files.foamFolder(path);
    if (folder) {
      const { readPolyMesh } = await import('../meshing/formats/openfoam/reader.ts');
      return { mesh: readPolyMesh(folder.path, folder.open), storedAs: folder.storedAs };
    }
    const { bytes, storedAs } = await files.read(path, ['mesh', 'file']);
    const { readAnyMesh } = await import('../meshing/formats/read.ts');
    return { mesh: readAnyMesh(bytes, path), storedAs };
  });
}

export function isSolid({ data }: CaseDocument, file?: MeshFile): boolean {
  const dimension = file?.mesh.dimension ?? valueAt(data, ['mesh', 'data', 'dimension']);
  return dimension === 3 || valueAt(data, ['mesh', 'box', 'z']) !== undefined;
}

/** Makes the mesh, within `limit`, or takes that of `file`. The paths in `section` are changed to those of the stored files. */
export async function buildMesh(
  document: CaseDocument,
  section: MeshSection,
  files: CaseFiles,
  file?: MeshFile,
  limit?: CellLimit,
): Promise<Pick<Problem, 'mesh' | 'periodic'>> {
  const [source, second] = SOURCES.filter((key) => section[key] !== undefined);
  if (!source) throw document.error(['mesh'], 'No mesh is given. Add one of box, file, domain and network.', 'key');
  if (second)
    throw document.error(['mesh', second], `The mesh is already given by "${source}". Keep one of them.`, 'key');

  const mesh = await document.within<AnyMeshData>(['mesh', source], () => {
    if (section.box) return meshBox(section.box, limit);
    if (section.network) return networkMesh(networkSpec(document, section.network), limit);
    return section.data ?? file?.mesh ?? generate(document, section, files, limit);
  });
  if (section.network && section.periodic)
    throw document.error(
      ['mesh', 'periodic'],
      'A network is joined at its nodes. Let an edge end where it starts.',
      'key',
    );
  if (file) section.file = file.storedAs;
  const periodic = pairsOf(document, section, mesh);
  section.curved ??= 'auto';
  if (section.curved === 'auto' && !mesh.curves) return { mesh, periodic };
  const { curvedAsAsked } = await import('./curved-mesh.ts');
  return {
    mesh: await document.within(['mesh', source], () => curvedAsAsked(document, section, { mesh, periodic })),
    periodic,
  };
}

function pairsOf(document: CaseDocument, { periodic = [] }: MeshSection, mesh: AnyMeshData): Problem['periodic'] {
  const names = mesh.groups.map(({ name }) => name);
  if (periodic !== 'file') return periodicPairs(document, periodic, names);
  if (mesh.periodic?.length) return mesh.periodic;
  throw document.error(['mesh', 'periodic'], 'The mesh declares no periodic pairs. Name them, as in [[left, right]].');
}
