import { readMesh } from '../../src/mesh/formats/read.ts';
import { readVtu } from '../../src/mesh/formats/vtu-reader.ts';
import { findEdges, unnamedSlots } from '../../src/mesh/inspect/edges.ts';
import { Sides } from '../../src/mesh/inspect/sides.ts';
import { UNNAMED, type MeshData } from '../../src/mesh/mesh-data.ts';
import { parseCsv } from '../../src/output/csv.ts';
import type { SchemeOptions } from '../../src/scheme/options.ts';
import type { CellStencils } from '../../src/solver/results.ts';
import { makeSheet, type Sheet, type Snapshot } from '../geometry/sheet.ts';
import { readBytes, readText, type FileRef } from '../sources/files.ts';
import { answer } from './remote.ts';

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
  return { ...mesh, corners, groups: [...mesh.groups, ...unnamed] };
}

function readSnapshot(bytes: Uint8Array, name: string): Snapshot {
  if (isVtu(bytes)) {
    const { mesh, cellData, fieldData } = readVtu(bytes, name);
    const scalars = Object.entries(cellData).filter(([, values]) => values.length === mesh.cellStart.length - 1);
    const snapshot = { mesh, fields: Object.fromEntries(scalars), time: fieldData.TimeValue, step: fieldData.step };
    if (scalars.length > 0) return snapshot;
  }
  return { mesh: withUnnamedBoundary(readMesh(bytes, name)), fields: {} };
}

let heldMesh: MeshData;

const tasks = {
  async sheet(file: FileRef, name: string): Promise<Sheet> {
    return makeSheet(readSnapshot(await readBytes(file, name), name));
  },

  async table(file: FileRef, name: string): Promise<Map<string, Float64Array>> {
    return parseCsv(await readText(file, name));
  },

  /** Without a mesh, the one of the call before serves. */
  async stencils(mesh: MeshData | undefined, cell: number, scheme?: SchemeOptions): Promise<CellStencils> {
    const held = (heldMesh = mesh ?? heldMesh);
    const { stencilsInMesh } = await import('../../src/scheme/inspect.ts');
    return stencilsInMesh(held, cell, scheme);
  },
};

export type ReaderTasks = typeof tasks;
answer(tasks);
