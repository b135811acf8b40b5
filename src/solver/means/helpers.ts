// Means of formulas over many cells, of which other threads take some from the far end. The leader never waits for them.
import { evaluatorFrom } from '../../compiler/targets/js.ts';
import type { Dimension } from '../../mesh/mesh-data.ts';
import type { State } from '../../physics/equations.ts';
import { Heap, type Memory } from '../../runtime/heap.ts';
import { newForest } from '../worker.ts';
import { CellMeans, type MeanOptions, plainValues } from './cell-means.ts';
import { type Depths, pieceOf } from './pieces.ts';

/** The cells that a helper takes at a time. */
const CHUNK = 64;
/** Places in `progress`: the chunks that helpers have taken, the leader's cell, and then 1 for each cell that is done. */
const [TAKEN, LEADER, DONE] = [0, 1, 2];

/** All that another thread needs to take the same means. */
export interface MeansRecipe {
  memory: Memory;
  dimension: Dimension;
  width: number;
  source: string;
  options: MeanOptions;
  depths: Depths;
  /** The leader notes how the data vary within a cell that has to be split for its mean, so it takes those itself. */
  leavesSplitCells: boolean;
}

export interface MeansOrder extends MeansRecipe {
  time: number;
  nodes: Int32Array;
  states: Float64Array;
  progress: Int32Array;
}

export function helpWithMeans({
  memory,
  dimension,
  width,
  source,
  options,
  depths,
  leavesSplitCells,
  time,
  nodes,
  states,
  progress,
}: MeansOrder): void {
  const { geometry } = newForest(new Heap(memory), dimension, options.axisymmetric);
  const values = plainValues(
    { name: 'given', dimension: Math.max(2, dimension) },
    Array(width).fill(() => 0),
  );
  const means = new CellMeans(values, [], options, evaluatorFrom(source));
  for (let end; (end = nodes.length - CHUNK * Atomics.add(progress, TAKEN, 1)) > Atomics.load(progress, LEADER);) {
    for (let k = Math.max(0, end - CHUNK); k < end; k++) {
      let isWhole = true;
      states.set(
        means.over(pieceOf(geometry, nodes[k], depths), time, () => (isWhole = false)),
        k * width,
      );
      if (isWhole || !leavesSplitCells) Atomics.store(progress, DONE + k, 1);
    }
  }
}

/** Gives the states of the nodes in turn. `meanOver` gets what a helper has found for a node, if any has. */
export function meansWithHelp(
  nodes: Int32Array,
  time: number,
  width: number,
  meanOver: (node: number, found?: State) => State,
  help?: { recipe: MeansRecipe; start: (order: MeansOrder) => void },
): Float64Array {
  const states = new Float64Array(width * nodes.length);
  const room = (bytes: number): ArrayBufferLike => (help ? new SharedArrayBuffer(bytes) : new ArrayBuffer(0));
  const [found, progress] = [
    new Float64Array(room(states.byteLength)),
    new Int32Array(room(4 * (DONE + nodes.length))),
  ];
  help?.start({ ...help.recipe, time, nodes, states: found, progress });
  try {
    for (let k = 0; k < nodes.length; k++) {
      if (help && k % CHUNK === 0) Atomics.store(progress, LEADER, k);
      const isDone = help && Atomics.load(progress, DONE + k);
      states.set(meanOver(nodes[k], isDone ? [...found.subarray(k * width, (k + 1) * width)] : undefined), k * width);
    }
  } finally {
    if (help) Atomics.store(progress, LEADER, nodes.length);
  }
  return states;
}
