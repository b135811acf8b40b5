import { InputError } from '../../../errors.ts';
import { NOT_3D, type MeshBuilder } from '../builder.ts';

/** VTK's cells: cell c has the nodes `nodes[ends[c - 1] .. ends[c])` and the type `codes[c]`. */
export interface VtkCells {
  nodes: ArrayLike<number>;
  ends: ArrayLike<number>;
  codes: ArrayLike<number>;
}

export const VTK = { empty: 0, vertex: 1, vertices: 2, line: 3, lines: 4, strip: 6, polygon: 7, pixel: 8, quad: 9 };
const QUADRATIC_POLYGON = 36;

/** Types with a fixed number of corners, which come first among their nodes: linear, quadratic, Lagrange and Bézier. */
const CORNER_COUNTS = new Map(
  [[1], [3, 21, 35, 68, 75], [5, 22, 34, 69, 76], [8, 9, 23, 28, 30, 70, 77]].flatMap((codes, k) =>
    codes.map((code) => [code, k + 1]),
  ),
);
const VOLUMES = [
  10, 11, 12, 13, 14, 15, 16, 24, 25, 26, 27, 29, 31, 32, 33, 37, 41, 42, 71, 72, 73, 74, 78, 79, 80, 81,
];

/** Cell arrays in which Gmsh, meshio, deal.II, MFEM and others put the group number of a line cell. */
const GROUP_ARRAYS = ['cellentityids', 'gmsh:physical', 'su2:tag', 'medit:ref', 'materialid', 'material', 'attribute'];

export function findGroupArray(names: string[]): string | undefined {
  return GROUP_ARRAYS.map((wanted) => names.find((name) => name.toLowerCase() === wanted)).find(Boolean);
}

/** Adds cells whose points start at `firstPoint`. An element's label is the number of its VTK cell, from `firstCell`. */
export function addVtkCells(
  builder: MeshBuilder,
  name: string,
  { nodes, ends, codes }: VtkCells,
  { firstPoint, firstCell }: { firstPoint: number; firstCell: number },
): void {
  const pointCount = builder.pointCount - firstPoint;
  const own: number[] = [];
  for (let cell = 0, start = 0; cell < codes.length; start = ends[cell++]) {
    const count = ends[cell] - start;
    if (!Number.isInteger(count) || count < 0 || ends[cell] > nodes.length) {
      throw new InputError(`${name}: the offsets of cell ${cell} lie outside the connectivity. The file is damaged.`);
    }
    for (let k = 0; k < count; k++) {
      const node = nodes[start + k];
      if (!(node >= 0 && node < pointCount && Number.isInteger(node))) {
        throw new InputError(`${name}: cell ${cell} refers to point ${node}, but the file has ${pointCount} points.`);
      }
      own[k] = firstPoint + node;
    }
    const fault = addCell(builder, codes[cell], own, count, firstCell + cell);
    if (fault) throw new InputError(`${name}: cell ${cell} has VTK type ${codes[cell]}${fault}`);
  }
}

/** Returns what is wrong with the cell, if anything is. */
function addCell(builder: MeshBuilder, code: number, nodes: number[], count: number, label: number): string {
  if (code === VTK.vertices || code === VTK.lines || code === VTK.strip) {
    const size = code / 2;
    for (let k = 0; k + size <= count; k++) builder.addElement(size - 1, nodes.slice(k, k + size), size, label);
    return '';
  }
  if (code === VTK.empty) return '';
  const isPolygon = code === VTK.polygon || code === QUADRATIC_POLYGON;
  const corners = isPolygon ? Math.max(code === VTK.polygon ? count : count >> 1, 3) : CORNER_COUNTS.get(code);
  if (corners === undefined) {
    return VOLUMES.includes(code) ? `, so this is a 3D mesh. ${NOT_3D}` : ', which is not a known 1D or 2D cell.';
  }
  if (count < corners || (code <= VTK.quad && count > corners)) return `, which cannot have ${count} points.`;
  if (code === VTK.pixel) [nodes[2], nodes[3]] = [nodes[3], nodes[2]];
  builder.addElement(Math.min(corners - 1, 2), nodes, corners, label);
  return '';
}

/** The group of a line cell with this number, if it has one. */
export function groupsOf(number: number | undefined, names?: Map<number, string>): string[] {
  return number !== undefined && number > 0 ? [names?.get(number) ?? String(number)] : [];
}
