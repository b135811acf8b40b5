import { CORNERS, FIRST_CHILD, FIRST_CORNER, NODE, PARENT } from '../mesh/forest.ts';
import { FRAME, intoFrame } from '../mesh/frame.ts';
import type { KernelFunction } from '../kernel/ir.ts';
import type { Jobs } from '../parallel/pool.ts';
import { Moments, termCount } from '../scheme/fit/basis.ts';
import type { FitPlan } from '../scheme/fit/operator.ts';
import type { Workspace } from '../scheme/workspace.ts';

/** A job on the old cells. It numbers the new leaves, lists them in `failures`, and fills in each split cell's children. */
export function placeLeaves(workspace: Workspace, plan: FitPlan, kernels: Jobs): KernelFunction {
  const { forest, heap } = workspace;
  const terms = termCount(plan.dimension, plan.rungs[0].degree);
  const moments = new Moments(plan.dimension, plan.rungs[0].degree, plan.axisymmetric);
  let xy = new Float64Array(16);

  /** The means of the monomials of a node's frame over one of its children. */
  const writeMeans = (node: number, child: number, out: Float64Array, at: number): void => {
    const { nodes, frames, cornerPoints } = forest.views;
    const first = nodes[NODE * child + FIRST_CORNER],
      corners = nodes[NODE * child + CORNERS];
    if (xy.length < 2 * corners) xy = new Float64Array(2 * corners);
    for (let k = 0; k < 2 * corners; k++) xy[k] = cornerPoints[2 * first + k];
    intoFrame(frames, FRAME * node, xy, 0, corners);
    moments.weighByRadius(frames, FRAME * node, forest.numbers.values.origin[1]);
    out[at] = 1;
    moments.means(xy, 0, corners, out, at + 1);
  };

  return (begin, end, _, scratch) => {
    const { places, records, failures: list } = workspace.views;
    const { nodes, leaves, leafOf } = forest.views;
    const reals = new Float64Array(heap.buffer);
    for (let cell = begin; cell < end; cell++) {
      const node = leaves[cell],
        place = places[cell],
        count = places[cell + 1] - place;
      const firstChild = nodes[NODE * node + FIRST_CHILD];
      const first = firstChild >= 0 ? firstChild : leafOf[node] >= 0 ? node : nodes[NODE * node + PARENT];
      for (let k = 0; k < count; k++) {
        list[place + k] = first + k;
        leafOf[first + k] = place + k;
        if (first !== node) records[first + k] = 0;
        if (firstChild >= 0) writeMeans(node, first + k, reals, scratch / 8 + k * terms);
      }
      if (firstChild >= 0) kernels.interpolate(cell, cell + 1, 0, scratch);
    }
    return 0;
  };
}
