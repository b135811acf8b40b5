import { InputError } from '../../errors.ts';
import type { MeshData } from '../mesh-data.ts';
import type { CellType } from './cell-type.ts';
import { interval } from './interval.ts';
import { polygon } from './polygon.ts';
import { quad } from './quad.ts';
import { triangle } from './triangle.ts';

const BUILT_IN: readonly CellType[] = [interval, triangle, quad, polygon];
const registered = new Map<string, CellType>(BUILT_IN.map((type) => [type.name, type]));

/** Adds a type without checking it. Users go through `registerCellType`, which does. */
export function addCellType(type: CellType): void {
  if (BUILT_IN.some(({ name }) => name === type.name)) {
    throw new InputError(`The cell type "${type.name}" is built in and cannot be replaced. Choose another name.`);
  }
  registered.set(type.name, type);
}

export function cellTypes(): CellType[] {
  return [...registered.values()];
}

export function cellType(name: string): CellType {
  const type = registered.get(name);
  if (type) return type;
  const known = [...registered.keys()].join(', ');
  throw new InputError(`There is no cell type "${name}". Call registerCellType first, or use one of: ${known}.`);
}

export function typeOfCell(mesh: MeshData, cell: number): CellType {
  if (mesh.types) return cellType(mesh.types.names[mesh.types.ofCell[cell]]);
  const count = mesh.cellStart[cell + 1] - mesh.cellStart[cell];
  return BUILT_IN.find((type) => type.corners === count) ?? polygon;
}
