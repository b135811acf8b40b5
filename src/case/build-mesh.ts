import { boxMesh } from '../mesh/generate/box.ts';
import type { Piece } from '../mesh/generate/spec.ts';
import type { MeshData } from '../mesh/mesh-data.ts';
import type { Problem } from '../solver/problem.ts';
import { decodeText } from '../text/decode.ts';
import type { CaseDocument, Path } from './document.ts';
import type { CaseFiles } from './files.ts';
import { properName } from './names.ts';
import type { MeshSection, PieceSection } from './schema/mesh.ts';

const SOURCES = ['box', 'file', 'domain', 'data'] as const;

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

async function generate(document: CaseDocument, section: MeshSection, files: CaseFiles): Promise<MeshData> {
  const { outline, holes = [], ...options } = section.domain!;
  const names = new Set<string>();

  const readPiece = async (piece: PieceSection, path: Path): Promise<Piece> => {
    if (piece.name) names.add(piece.name);
    const { points } = piece;
    if (typeof points !== 'string') return { ...piece, points };
    const { bytes, storedAs } = await files.read(points, [...path, 'points']);
    piece.points = storedAs;
    const { parsePointList } = await import('../mesh/generate/point-list.ts');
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
  const { domainMesh } = await import('../mesh/generate/domain.ts');
  return domainMesh({ ...options, outline: loops[0], holes: loops.slice(1), periodic });
}

async function read(section: MeshSection, files: CaseFiles): Promise<MeshData> {
  const path = section.file!;
  const { bytes, storedAs } = await files.read(path, ['mesh', 'file']);
  section.file = storedAs;
  const { readMesh } = await import('../mesh/formats/read.ts');
  return readMesh(bytes, path);
}

/** Makes or reads the mesh. The paths in `section` are changed to those of the stored files. */
export async function buildMesh(
  document: CaseDocument,
  section: MeshSection,
  files: CaseFiles,
): Promise<Pick<Problem, 'mesh' | 'periodic'>> {
  const [source, second] = SOURCES.filter((key) => section[key] !== undefined);
  if (!source) throw document.error(['mesh'], 'No mesh is given. Add one of box, file and domain.', 'key');
  if (second)
    throw document.error(['mesh', second], `The mesh is already given by "${source}". Keep one of them.`, 'key');

  const mesh = await document.within(['mesh', source], () => {
    if (section.box)
      return boxMesh({ ...section.box, cells: section.box.cells[1] ? section.box.cells : section.box.cells[0] });
    return section.data ?? (section.domain ? generate(document, section, files) : read(section, files));
  });
  if (section.periodic !== 'file') {
    const names = mesh.groups.map(({ name }) => name);
    return { mesh, periodic: periodicPairs(document, section.periodic ?? [], names) };
  }
  if (mesh.periodic?.length) return { mesh, periodic: mesh.periodic };
  throw document.error(['mesh', 'periodic'], 'The mesh declares no periodic pairs. Name them, as in [[left, right]].');
}
