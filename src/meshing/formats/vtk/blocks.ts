import { isCurvedIn, mapIn, withMaps } from '../../../mesh/curves.ts';
import type { AnyMeshData } from '../../../mesh/mesh-data.ts';

/** Per cell, a number that rises with its count of corners, then with being curved and with its type. */
export function typeKeys(mesh: AnyMeshData): Int32Array {
  const { cellStart, types } = mesh;
  return cellStart
    .subarray(1)
    .map(
      (end, cell) => 512 * (end - cellStart[cell]) + (isCurvedIn(mesh, cell) ? 256 : 0) + (types?.ofCell[cell] ?? 0),
    );
}

/** The cells by their `typeKeys`, and otherwise in their own order. meshio starts a new block at each change. Nothing if they are grouped already. */
export function orderByType(mesh: AnyMeshData): Int32Array | undefined {
  const keys = typeKeys(mesh);
  const next = new Map<number, number>();
  let runs = 0;
  for (let from = 0, to = 1; from < keys.length; from = to++, runs++) {
    while (to < keys.length && keys[to] === keys[from]) to++;
    next.set(keys[from], (next.get(keys[from]) ?? 0) + to - from);
  }
  if (runs === next.size) return undefined;

  let place = 0;
  for (const [key, count] of [...next].sort((a, b) => a[0] - b[0])) {
    next.set(key, place);
    place += count;
  }
  const order = new Int32Array(keys.length);
  keys.forEach((key, cell) => {
    order[next.get(key)!] = cell;
    next.set(key, next.get(key)! + 1);
  });
  return order;
}

export function valuesInOrder<T extends Float64Array | Int32Array | Uint8Array>(values: T, order?: Int32Array): T {
  return order ? (values.subarray(0, order.length).map((_, k) => values[order[k]]) as T) : values;
}

export function cellsInOrder<Mesh extends AnyMeshData>(mesh: Mesh, order?: Int32Array): Mesh {
  if (!order) return mesh;
  const [cellStart, corners] = [new Int32Array(order.length + 1), new Int32Array(mesh.corners.length)];
  let slot = 0;
  order.forEach((cell, place) => {
    for (let k = mesh.cellStart[cell]; k < mesh.cellStart[cell + 1]; k++) corners[slot++] = mesh.corners[k];
    cellStart[place + 1] = slot;
  });
  const types = mesh.types && { ...mesh.types, ofCell: valuesInOrder(mesh.types.ofCell, order) };
  const sorted = { ...mesh, cellStart, corners: corners.subarray(0, slot), types };
  return mesh.curves ? withMaps(sorted, (place) => mapIn(mesh, order[place])) : sorted;
}
