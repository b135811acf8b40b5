import { pointsOf } from '../geometry/vectors.ts';
import type { Forest } from './forest.ts';

/** Cells that are alike and fill a box. Lists have an entry per dimension. */
export interface UniformGrid {
  counts: number[];
  spacing: number[];
  /** The centre of the lowest cell. */
  first: number[];
  /** The cell at each place, with x running fastest. */
  cells: Int32Array;
}

const SLACK = 1e-6;

/** Of a 1D or 2D forest's leaves, if they are one. */
export function uniformGridOf(forest: Forest): UniformGrid | undefined {
  const { dimension, leafCount, leaves, measures } = forest;
  const axes = [0, 1].slice(0, dimension);
  const widthsOf = (cell: number): number[] => {
    const corners = pointsOf(forest.cornersOf(leaves.get(cell)), forest.axes);
    return axes.map((axis) => corners.map((corner) => corner[axis])).map((all) => Math.max(...all) - Math.min(...all));
  };
  const centres = Array.from({ length: leafCount }, (_, cell) => forest.centroidOf(leaves.get(cell)));
  const [first, last] = [Math.min, Math.max].map((pick) =>
    axes.map((axis) => centres.reduce((end, centre) => pick(end, centre[axis]), centres[0][axis])),
  );
  const widths = widthsOf(0);
  const counts = axes.map((axis) => Math.round((last[axis] - first[axis]) / widths[axis]) + 1);
  const spacing = axes.map((axis) => (last[axis] - first[axis]) / (counts[axis] - 1) || widths[axis]);
  if (forest.isCurved || counts.reduce((a, b) => a * b) !== leafCount) return undefined;
  const [cells, size] = [new Int32Array(leafCount).fill(-1), spacing.reduce((a, b) => a * b)];
  const isAligned = centres.every((centre, cell) => {
    const steps = axes.map((axis) => (centre[axis] - first[axis]) / spacing[axis]);
    cells[Math.round(steps[0]) + counts[0] * Math.round(steps[1] ?? 0)] = cell;
    const misfits = [
      ...steps.map((step) => step - Math.round(step)),
      ...widthsOf(cell).map((width, axis) => width / spacing[axis] - 1),
      measures.size.get(leaves.get(cell)) / size - 1,
    ];
    return misfits.every((misfit) => Math.abs(misfit) < SLACK);
  });
  return isAligned && !cells.includes(-1) ? { counts, spacing, first, cells } : undefined;
}
