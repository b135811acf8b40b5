import { cellTypes } from '../cells/registry.ts';
import { plainTypeName } from '../inspect/types.ts';
import type { MeshData } from '../mesh-data.ts';
import { concatenate } from './lists.ts';
import { encodeBase64 } from './vtk/base64.ts';
import { VTK } from './vtk/cells.ts';
import { isReserved, VTU_ARRAYS, VTU_VERSION } from './vtk/conventions.ts';
import { escapeXml } from './vtk/xml.ts';

type Values = Float64Array | Int32Array | Uint8Array;
type Named = [name: string, values: Values];

/** The cells of a VTK grid: cell c has the points `nodes[ends[c - 1] .. ends[c])` and the type `codes[c]`. */
interface Grid {
  nodes: Int32Array;
  ends: Int32Array;
  codes: Uint8Array;
  cellArrays: Named[];
  fieldArrays: Named[];
}

/** Writes the cells with a value each per array. Groups are left out, so that cell c of the file is cell c of the mesh. */
export function writeVtu(
  mesh: MeshData,
  cellData: Record<string, Values> = {},
  fieldData: Record<string, number> = {},
): Uint8Array {
  const grid = gridOf(mesh);
  for (const [name, values] of Object.entries(cellData)) {
    if (values.length === grid.codes.length) continue;
    throw new RangeError(`The array "${name}" has ${values.length} values for ${grid.codes.length} cells.`);
  }
  grid.cellArrays.unshift(...Object.entries(cellData));
  for (const [name, value] of Object.entries(fieldData)) grid.fieldArrays.push([name, Float64Array.of(value)]);
  return serialize(mesh, grid);
}

/** Writes the cells and, after them, each group's edges as line cells (vertices in 1D) with the group's number. */
export function writeVtuMesh(mesh: MeshData): Uint8Array {
  const cells = gridOf(mesh);
  const { dimension, groups, periodic = [] } = mesh;
  const extra = groups.reduce((sum, { edges }) => sum + edges.length / 2, 0);
  if (extra === 0) return serialize(mesh, cells);
  const groupOfCell = new Int32Array(cells.codes.length + extra);
  const grid: Grid = {
    nodes: extend(cells.nodes, dimension * extra),
    ends: extend(cells.ends, extra),
    codes: extend(cells.codes, extra).fill(dimension === 2 ? VTK.line : VTK.vertex, cells.codes.length),
    cellArrays: cells.cellArrays.map(([name, values]) => [name, extend(values, extra)]),
    fieldArrays: cells.fieldArrays,
  };
  let [cell, slot] = [cells.codes.length, cells.nodes.length];
  groups.forEach(({ name, edges }, group) => {
    grid.fieldArrays.push([VTU_ARRAYS.groupName + name, Int32Array.of(group + 1)]);
    for (let k = 0; k < edges.length; k += 2, cell++) {
      for (let end = 0; end < dimension; end++) grid.nodes[slot++] = edges[k + end];
      grid.ends[cell] = slot;
      groupOfCell[cell] = group + 1;
    }
  });
  grid.cellArrays.push([VTU_ARRAYS.groups, groupOfCell]);
  const partners = periodic.flat().map((partner) => groups.findIndex(({ name }) => name === partner) + 1);
  if (partners.length > 0) grid.fieldArrays.push([VTU_ARRAYS.periodic, Int32Array.from(partners)]);
  return serialize(mesh, grid);
}

function extend<T extends Values>(values: T, extra: number): T {
  const longer = new (values.constructor as new (length: number) => T)(values.length + extra);
  longer.set(values);
  return longer;
}

/** Cell types are stored by name only where the corner count does not tell them. */
function gridOf({ cellStart, corners, types }: MeshData): Grid {
  const codeOf = new Map(cellTypes().map(({ name, vtk }) => [name, vtk]));
  const codes = new Uint8Array(cellStart.length - 1);
  let [name, code, isPlain] = ['', 0, true];
  for (let cell = 0; cell < codes.length; cell++) {
    const count = cellStart[cell + 1] - cellStart[cell];
    const plain = plainTypeName(count);
    const own = types ? types.names[types.ofCell[cell]] : plain;
    if (own !== name) [name, code] = [own, codeOf.get(own) ?? (count === 2 ? VTK.line : VTK.polygon)];
    isPlain &&= own === plain;
    codes[cell] = code;
  }
  const grid: Grid = { nodes: corners, ends: cellStart.subarray(1), codes, cellArrays: [], fieldArrays: [] };
  if (types && !isPlain) {
    grid.cellArrays.push([VTU_ARRAYS.types, types.ofCell.subarray(0, codes.length)]);
    types.names.forEach((type, number) => grid.fieldArrays.push([VTU_ARRAYS.typeName + type, Int32Array.of(number)]));
  }
  return grid;
}

/** Inline base64 keeps the file well-formed XML, which raw appended data would not. */
function serialize({ points, origin = [0, 0] }: MeshData, grid: Grid): Uint8Array {
  const xyz = new Float64Array(1.5 * points.length);
  for (let k = 0, at = 0; k < points.length; k += 2, at += 3) {
    xyz[at] = points[k] + origin[0];
    xyz[at + 1] = points[k + 1] + origin[1];
  }
  const fields = [...grid.fieldArrays];
  if (fields.some(([name]) => isReserved(name))) fields.push([VTU_ARRAYS.version, Int32Array.of(VTU_VERSION)]);
  const parts = [
    '<?xml version="1.0" encoding="UTF-8"?>\n',
    '<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt32">\n',
    '<UnstructuredGrid>\n<FieldData>\n',
    ...fields.flatMap((field) => dataArray(field, ` NumberOfTuples="${field[1].length}"`)),
    `</FieldData>\n<Piece NumberOfPoints="${points.length / 2}" NumberOfCells="${grid.codes.length}">\n<Points>\n`,
    ...dataArray(['Points', xyz], ' NumberOfComponents="3"'),
    '</Points>\n<Cells>\n',
    ...dataArray(['connectivity', grid.nodes]),
    ...dataArray(['offsets', grid.ends]),
    ...dataArray(['types', grid.codes]),
    `</Cells>\n<CellData${grid.cellArrays.length > 0 ? ` Scalars="${escapeXml(grid.cellArrays[0][0])}"` : ''}>\n`,
    ...grid.cellArrays.flatMap((array) => dataArray(array)),
    '</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n',
  ];
  const encoder = new TextEncoder();
  return concatenate(parts.map((part) => (typeof part === 'string' ? encoder.encode(part) : part)));
}

function dataArray([name, values]: Named, attributes = ''): (string | Uint8Array)[] {
  const type = { 8: 'Float64', 4: 'Int32', 1: 'UInt8' }[values.BYTES_PER_ELEMENT];
  const stored = concatenate([
    new Uint8Array(Uint32Array.of(values.byteLength).buffer),
    new Uint8Array(values.buffer, values.byteOffset, values.byteLength),
  ]);
  const tag = `<DataArray type="${type}" Name="${escapeXml(name)}"${attributes} format="binary">\n`;
  return [tag, encodeBase64(stored), '\n</DataArray>\n'];
}
