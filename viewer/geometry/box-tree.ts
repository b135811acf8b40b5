/** Least x, least y, greatest x, greatest y. */
export type Box = readonly [number, number, number, number];
export type Point = readonly [number, number];

/** Cells with straight sides in the plane, laid out as in `MeshData`. */
export interface Polygons {
  points: Float64Array;
  cellStart: Int32Array;
  corners: Int32Array;
}

/**
 * Boxes round runs of consecutive cells, then round runs of those boxes, up to a single one. Frames list their cells
 * along a space-filling curve, so the boxes are tight without any sorting, and the arrays pass between threads whole.
 */
export type BoxTree = Float64Array[];

const RUN = 8;

function emptyBoxes(count: number): Float64Array {
  return new Float64Array(4 * count).map((_, k) => (k % 4 < 2 ? Infinity : -Infinity));
}

function include(boxes: Float64Array, box: number, x: number, y: number): void {
  const at = 4 * box;
  if (x < boxes[at]) boxes[at] = x;
  if (y < boxes[at + 1]) boxes[at + 1] = y;
  if (x > boxes[at + 2]) boxes[at + 2] = x;
  if (y > boxes[at + 3]) boxes[at + 3] = y;
}

export function buildBoxTree({ points, cellStart, corners }: Polygons): BoxTree {
  const cells = cellStart.length - 1;
  let boxes = emptyBoxes(Math.ceil(cells / RUN));
  for (let cell = 0; cell < cells; cell++) {
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) {
      include(boxes, Math.floor(cell / RUN), points[2 * corners[k]], points[2 * corners[k] + 1]);
    }
  }
  const tree = [boxes];
  while (boxes.length > 4) {
    const parents = emptyBoxes(Math.ceil(boxes.length / 4 / RUN));
    for (let k = 0; k < boxes.length; k += 2) include(parents, Math.floor(k / 4 / RUN), boxes[k], boxes[k + 1]);
    tree.push((boxes = parents));
  }
  return tree;
}

export function boundsOf(tree: BoxTree): Box {
  const [x0, y0, x1, y1] = tree.at(-1)!;
  return [x0, y0, x1, y1];
}

export function extentOf([x0, y0, x1, y1]: Box): number {
  return Math.max(x1 - x0, y1 - y0);
}

/** Visits the cells under every box that `meets` accepts. */
export function searchBoxTree(
  tree: BoxTree,
  cellCount: number,
  meets: (x0: number, y0: number, x1: number, y1: number) => boolean,
  visit: (cell: number) => void,
): void {
  const descend = (depth: number, box: number): void => {
    const boxes = tree[depth];
    if (!meets(boxes[4 * box], boxes[4 * box + 1], boxes[4 * box + 2], boxes[4 * box + 3])) return;
    const end = Math.min(RUN * (box + 1), depth === 0 ? cellCount : tree[depth - 1].length / 4);
    for (let child = RUN * box; child < end; child++) {
      if (depth === 0) visit(child);
      else descend(depth - 1, child);
    }
  };
  descend(tree.length - 1, 0);
}
