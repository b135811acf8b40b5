import type { MeshData } from '../mesh-data.ts';

/** The built-in type of a cell with so many corners. */
export function plainTypeName(corners: number): string {
  return corners === 3 ? 'triangle' : corners === 4 ? 'quad' : corners === 2 ? 'interval' : 'polygon';
}

/** The name of a cell's type, which need not be registered. */
export function typeNameOf({ types, cellStart }: MeshData, cell: number): string {
  return types ? types.names[types.ofCell[cell]] : plainTypeName(cellStart[cell + 1] - cellStart[cell]);
}
