import type { ForestEditor } from './forest-editor.ts';
import { CORNERS, FIRST_CORNER, NODE, TYPE } from './forest.ts';
import type { MeshData } from './mesh-data.ts';

/** Numbers the distinct points. The cells round a point have the very same bits for it. */
class PointSet {
  readonly xy: Float64Array;
  count = 0;
  private readonly slots: Int32Array;
  private readonly key = new Float64Array(2);
  private readonly bits = new Int32Array(this.key.buffer);

  constructor(most: number) {
    this.xy = new Float64Array(2 * most);
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(most + 2))).fill(-1);
  }

  indexOf(x: number, y: number): number {
    const { slots, xy, key, bits } = this;
    // Adding 0 turns -0 into 0.
    key[0] = x + 0;
    key[1] = y + 0;
    let hash = 0;
    for (let k = 0; k < 4; k++) hash = Math.imul(hash ^ bits[k] ^ (hash >>> 15) ^ (bits[k] >>> 16), 0x9e3779b1);
    for (let slot = (hash ^ (hash >>> 15)) & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      const point = slots[slot];
      if (point >= 0 && xy[2 * point] === x && xy[2 * point + 1] === y) return point;
      if (point >= 0) continue;
      xy.set(key, 2 * this.count);
      return (slots[slot] = this.count++);
    }
  }
}

/** The leaves as a mesh in absolute coordinates, with groups given as lists of the forest's edges. */
export function leafMesh(
  { forest, types }: ForestEditor,
  edgesByName: ReadonlyMap<string, readonly number[]>,
): MeshData {
  const { nodes, leaves, cornerPoints, edgePoints } = forest.views;
  const { leafCount, dimension } = forest;
  const cellStart = new Int32Array(leafCount + 1);
  const ofCell = new Uint8Array(leafCount);
  for (let cell = 0; cell < leafCount; cell++) {
    cellStart[cell + 1] = cellStart[cell] + nodes[NODE * leaves[cell] + CORNERS];
    ofCell[cell] = nodes[NODE * leaves[cell] + TYPE];
  }
  const corners = new Int32Array(cellStart[leafCount]);
  const points = new PointSet(corners.length);
  for (let cell = 0; cell < leafCount; cell++) {
    let at = 2 * nodes[NODE * leaves[cell] + FIRST_CORNER];
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++, at += 2)
      corners[k] = points.indexOf(cornerPoints[at], cornerPoints[at + 1]);
  }
  const endsOf = (edge: number): number[] =>
    [4 * edge, 4 * edge + 2].map((at) => points.indexOf(edgePoints[at], dimension === 1 ? 0 : edgePoints[at + 1]));
  const groups = [...edgesByName].map(([name, edges]) => ({ name, edges: Int32Array.from(edges.flatMap(endsOf)) }));
  const { origin } = forest.numbers.values;
  return {
    dimension,
    points: points.xy.slice(0, 2 * points.count).map((value, k) => value + origin[k & 1]),
    cellStart,
    corners,
    types: { names: types.map(({ name }) => name), ofCell },
    groups,
  };
}
