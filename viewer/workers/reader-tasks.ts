import { InputError } from '../../src/errors.ts';
import { withCorners } from '../../src/mesh/curves.ts';
import { readAnyMesh } from '../../src/meshing/formats/read.ts';
import { Scanner } from '../../src/meshing/formats/scanner.ts';
import { weld } from '../../src/meshing/formats/vtk/weld.ts';
import { childrenOf, parseXml } from '../../src/meshing/formats/vtk/xml.ts';
import { readAnyVtu } from '../../src/meshing/formats/vtu-reader.ts';
import { joined, joinMeshes, withoutUnusedPoints } from '../../src/meshing/join.ts';
import { findEdges, unnamedSlots } from '../../src/mesh/forest/connect.ts';
import { Sides } from '../../src/mesh/forest/sides.ts';
import { UNNAMED, type AnyMeshData, type MeshData } from '../../src/mesh/mesh-data.ts';
import { parseCsv } from '../../src/output/csv.ts';
import type { SeriesEntry } from '../../src/output/pvd.ts';
import type { SchemeOptions } from '../../src/space/options.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import { makeGrid, type Grid } from '../geometry/grid.ts';
import { flatten, type SlicePlace } from '../geometry/slice.ts';
import type { Snapshot } from '../geometry/snapshot.ts';
import { readBytes, readText, type FileRef } from '../sources/files.ts';

function isVtu(bytes: Uint8Array): boolean {
  return new TextDecoder().decode(bytes.subarray(0, 1024)).includes('<VTKFile');
}

/** Adds the boundary edges that are in no group, under the name by which a case refers to them. */
function withUnnamedBoundary(mesh: MeshData): MeshData {
  const connected = findEdges(mesh);
  const { corners } = connected;
  const { from, to } = new Sides({ ...mesh, corners });
  const edges = unnamedSlots(connected).flatMap((slot) => [from[slot], to[slot]]);
  const unnamed = edges.length > 0 ? [{ name: UNNAMED, edges: Int32Array.from(edges) }] : [];
  return { ...withCorners(mesh, corners), groups: [...mesh.groups, ...unnamed] };
}

/** Data may lie on a mesh that no solver would take, and is shown all the same. */
function withAnyUnnamedBoundary(mesh: MeshData): MeshData {
  try {
    return withUnnamedBoundary(mesh);
  } catch (error) {
    if (error instanceof InputError) return mesh;
    throw error;
  }
}

function readSnapshot(bytes: Uint8Array, name: string): Snapshot<AnyMeshData> {
  if (isVtu(bytes)) {
    let plane: SlicePlace | undefined;
    const { mesh, cellData, fieldData } = readAnyVtu(bytes, name, (xyz) => (plane = flatten(xyz)));
    const scalars = Object.entries(cellData).filter(([, values]) => values.length === mesh.cellStart.length - 1);
    // Only its name tells a slice from a 2D frame that lies across an axis.
    const slice = plane?.labels.some(({ length }) => length > 1) || /(^|\/)slice-/.test(name) ? plane : undefined;
    const data = { fields: Object.fromEntries(scalars), time: fieldData.TimeValue, step: fieldData.step, slice };
    const hasNamedEdges = mesh.dimension !== 3 && mesh.groups.length > 0;
    if (scalars.length > 0) return { mesh: hasNamedEdges ? withAnyUnnamedBoundary(mesh) : mesh, ...data };
  }
  const mesh = readAnyMesh(bytes, name);
  return { mesh: mesh.dimension === 3 ? mesh : withUnnamedBoundary(mesh), fields: {} };
}

function parseSeries(bytes: Uint8Array, name: string): SeriesEntry[] {
  const [collection] = isVtu(bytes) ? childrenOf(parseXml(new Scanner(bytes, name)), 'Collection') : [];
  if (!collection) throw new InputError(`${name} is not a ParaView list of frames.`);
  return childrenOf(collection, 'DataSet').map(({ attributes }, k) => ({
    at: Number(attributes.get('timestep') ?? k),
    file: attributes.get('file') ?? '',
  }));
}

function parsePieces(bytes: Uint8Array, name: string): string[] {
  const [grid] = isVtu(bytes) ? childrenOf(parseXml(new Scanner(bytes, name)), 'PUnstructuredGrid') : [];
  const sources = childrenOf(grid, 'Piece').map(({ attributes }) => attributes.get('Source') ?? '');
  if (sources.length === 0) throw new InputError(`${name} is not a ParaView list of the pieces of a frame.`);
  return sources;
}

/** Only the fields that all have. */
function joinSnapshots(pieces: readonly Snapshot<AnyMeshData>[]): Snapshot<AnyMeshData> {
  const names = Object.keys(pieces[0].fields).filter((name) => pieces.every(({ fields }) => name in fields));
  return {
    ...pieces[0],
    mesh: withoutUnusedPoints(weld(joinMeshes(pieces.map(({ mesh }) => mesh)))),
    fields: Object.fromEntries(names.map((name) => [name, joined(pieces.map(({ fields }) => fields[name]))])),
  };
}

export type ReaderTasks = {
  /** The paths that a PVTU file names, and the frame of those files. */
  pieces(file: FileRef, name: string): Promise<string[]>;
  joinedGrid(pieces: [file: FileRef, name: string][]): Promise<Grid>;
  grid(file: FileRef, name: string): Promise<Grid>;
  series(file: FileRef, name: string): Promise<SeriesEntry[]>;
  table(file: FileRef, name: string): Promise<Map<string, Float64Array>>;
  /** Without a mesh, the one of the call before serves. */
  stencils(mesh: MeshData | undefined, cell: number, scheme?: SchemeOptions): Promise<CellStencils>;
};

/** The work of a worker that reads files. */
export function readerTasks(): ReaderTasks {
  let heldMesh: MeshData;
  return {
    grid: async (file, name) => makeGrid(readSnapshot(await readBytes(file, name), name)),
    pieces: async (file, name) => parsePieces(await readBytes(file, name), name),
    async joinedGrid(pieces) {
      const snapshots: Snapshot<AnyMeshData>[] = [];
      for (const [file, name] of pieces) snapshots.push(readSnapshot(await readBytes(file, name), name));
      return makeGrid(joinSnapshots(snapshots));
    },
    series: async (file, name) => parseSeries(await readBytes(file, name), name),
    table: async (file, name) => parseCsv(await readText(file, name)),
    async stencils(mesh, cell, scheme) {
      const held = (heldMesh = mesh ?? heldMesh);
      const { stencilsInMesh } = await import('../../src/space/stencils/inspect.ts');
      return stencilsInMesh(held, cell, scheme);
    },
  };
}
