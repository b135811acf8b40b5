// The order in which an incomplete factorisation eliminates the cells. It follows from the mesh alone.
import { startsOf } from '../../mesh/mesh-data.ts';
import type { CellGraph, Graph } from '../../space/cell-graph.ts';

/** Cells per tile: a few tens of microseconds of work. */
const TILE = 512;
/** A link this many times its cell's weakest is part of a line across thin cells. */
const STRONG = 8;

/** The nodes that can be reached from one, breadth first. They are marked as `seen`. */
function flood({ starts, neighbours }: Graph, first: number, seen: Uint8Array): number[] {
  const found = [first];
  seen[first] = 1;
  for (const node of found) {
    for (let link = starts[node]; link < starts[node + 1]; link++) {
      const other = neighbours[link];
      if (other < 0 || seen[other]) continue;
      seen[other] = 1;
      found.push(other);
    }
  }
  return found;
}

/** Breadth first from a far end of each connected part, and then reversed (Cuthill and McKee 1969). */
export function reverseCuthillMcKee(graph: Graph): Int32Array {
  const count = graph.starts.length - 1;
  const [order, probed, placed] = [new Int32Array(count), new Uint8Array(count), new Uint8Array(count)];
  for (let node = 0, left = count; node < count; node++) {
    if (placed[node]) continue;
    for (const next of flood(graph, flood(graph, node, probed).at(-1)!, placed)) order[--left] = next;
  }
  return order;
}

/** Runs of consecutive cells, which lie close together. A line of thin cells is not cut: it goes with its first cell. */
function tilesOf({ starts, neighbours, weights }: CellGraph): Int32Array {
  const count = starts.length - 1;
  const isStrong = (cell: number, link: number): boolean =>
    weights[link] > STRONG * Math.min(...weights.subarray(starts[cell], starts[cell + 1]));
  const lines = { starts, neighbours: neighbours.slice() };
  for (let cell = 0; cell < count; cell++)
    for (let link = starts[cell]; link < starts[cell + 1]; link++)
      if (!isStrong(cell, link)) lines.neighbours[link] = -1;
  const [tiles, seen] = [new Int32Array(count), new Uint8Array(count)];
  for (let cell = 0, tile = 0, size = 0; cell < count; cell++) {
    if (seen[cell]) continue;
    if (size >= TILE) [tile, size] = [tile + 1, 0];
    for (const member of flood(lines, cell, seen)) [tiles[member], size] = [tile, size + 1];
  }
  return tiles;
}

/** `cells` in the order of elimination; tile t has those from `tileStarts[t]` to `tileStarts[t + 1]`. */
export interface Ordering {
  cells: Int32Array;
  tileStarts: Int32Array;
}

/** Reverse Cuthill-McKee within each tile, and the tiles by their cells' mean place in that order. */
export function eliminationOrder(graph: CellGraph): Ordering {
  const tileOf = tilesOf(graph);
  const tiles: { cells: number[]; sum: number }[] = [];
  reverseCuthillMcKee(graph).forEach((cell, place) => {
    const tile = (tiles[tileOf[cell]] ??= { cells: [], sum: 0 });
    tile.cells.push(cell);
    tile.sum += place;
  });
  tiles.sort((a, b) => a.sum / a.cells.length - b.sum / b.cells.length);
  return {
    cells: Int32Array.from(tiles.flatMap(({ cells }) => cells)),
    tileStarts: startsOf(tiles.map(({ cells }) => cells)),
  };
}
