import { MAX_CORNERS } from '../mesh/shapes/shape.ts';
import type { Task } from '../runtime/jobs.ts';
import { CELL_GRAIN } from '../space/kernel.ts';
import { termCount } from '../space/stencils/basis.ts';
import { CurvedMoments } from '../space/stencils/curved-moments.ts';
import { momentsOf } from '../space/stencils/moments.ts';
import type { AdaptData } from './edit-tasks.ts';
import { interpolate, PLACES } from './transfer.ts';

/** A task on the old cells. It numbers and lists the new leaves, and fills in each split cell's children. */
export const placeLeaves: Task<AdaptData, typeof PLACES> = {
  parameters: PLACES,
  grain: CELL_GRAIN,
  calls: [interpolate],
  start({ heap, forest, editor, stencils, lists, layout: { plan } }, call) {
    const { nodes, leaves, leafOf } = forest;
    const terms = termCount(plan.dimension, plan.cascade[0].degree);
    const moments = momentsOf(plan.dimension, plan.cascade[0].degree, plan.axisymmetric);
    const curved = new CurvedMoments(editor.geometry, plan);
    const xy = new Float64Array(forest.axes * MAX_CORNERS);

    /** The means of the monomials of a node's local frame over each of its children, in turn. */
    const writeMeans = (node: number, means: Float64Array): void => {
      const { geometry } = editor;
      moments.weighByRadius?.(geometry.frameOf(node), forest.numbers.origin[1]);
      for (let k = 0, at = 0; k < nodes.children.get(node); k++, at += terms) {
        const child = nodes.firstChild.get(node) + k;
        const points =
          geometry.isCurved(child) && !geometry.isBowed(child) ? Float64Array.from(curved.ruleOf(child).points) : xy;
        const count = (points === xy ? forest.writeCorners(child, 0, xy, 0) : points.length) / forest.axes;
        geometry.frameOf(node).take(points, count);
        means[at] = 1;
        if (points === xy) moments.means(xy, 0, count, means, at + 1);
        else means.set(curved.means(child, points, plan.cascade[0].degree, moments.weight), at + 1);
      }
    };

    return (begin, end, scratch) => {
      for (let cell = begin; cell < end; cell++) {
        const node = leaves.get(cell),
          place = lists.places.get(cell),
          count = lists.places.get(cell + 1) - place;
        const firstChild = nodes.firstChild.get(node);
        const first = firstChild >= 0 ? firstChild : leafOf.get(node) >= 0 ? node : nodes.parent.get(node);
        for (let k = 0; k < count; k++) {
          lists.leaves.set(place + k, first + k);
          leafOf.set(first + k, place + k);
          if (first !== node) stencils.outdate(first + k);
        }
        if (firstChild < 0) continue;
        writeMeans(node, new Float64Array(heap.buffer, scratch, terms * nodes.children.get(node)));
        call(interpolate, cell, cell + 1);
      }
      return 0;
    };
  },
};
