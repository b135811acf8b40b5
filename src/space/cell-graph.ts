import type { Connectivity } from './connectivity/connectivity.ts';

/** Node n has the neighbours from `starts[n]` to `starts[n + 1]`. One may be listed twice, and -1 stands for none. */
export interface Graph {
  starts: Int32Array;
  neighbours: Int32Array;
}

/** A link for each side of each cell, in the order of `cellSides`. None leads to a ghost. `weights` are the faces' sizes over their gaps. */
export interface CellGraph extends Graph {
  weights: Float64Array;
}

export function cellGraph(connectivity: Connectivity, cellCount: number): CellGraph {
  const { cells, cellSides, faces } = connectivity;
  const starts = new Int32Array(cellCount + 1).map((_, cell) => cells.firstSide.get(cell));
  const sides = cellSides.values.slice(0, starts[cellCount]);
  return {
    starts,
    neighbours: sides
      .map((side) => connectivity.cellOn(side ^ 1))
      .map((cell) => (cell >= 0 && cell < cellCount ? cell : -1)),
    weights: new Float64Array(sides).map((side) => faces.size.get(side >> 1) * faces.inverseGap.get(side >> 1)),
  };
}

/** The least colour for each node in turn that none of its neighbours has. */
export function greedyColours({ starts, neighbours }: Graph): Int32Array {
  const colours = new Int32Array(starts.length - 1).fill(-1);
  const takenFor: number[] = [];
  for (let node = 0; node < colours.length; node++) {
    for (let link = starts[node]; link < starts[node + 1]; link++)
      if (colours[neighbours[link]] >= 0) takenFor[colours[neighbours[link]]] = node;
    do colours[node]++;
    while (takenFor[colours[node]] === node);
  }
  return colours;
}
