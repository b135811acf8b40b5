import { Matrix, solve as solveDense } from 'ml-matrix';
import { expect, it } from 'vitest';
import { type CellGraph, greedyColours } from '../../src/space/cell-graph.ts';
import { Hessenberg } from '../../src/time/linear/gmres.ts';
import { eliminationOrder } from '../../src/time/linear/ordering.ts';
import { fillPattern, levelSchedule } from '../../src/time/linear/pattern.ts';
import { fastestGrowth } from '../../src/time/steady/stability.ts';
import { seeded } from '../solver/helpers.ts';

/** A grid of squares with random holes in its links, and links along y that are so many times as strong. */
function grid(columns: number, rows: number, seed: number, strength = 1): CellGraph {
  const random = seeded(seed);
  const links = Array.from({ length: columns * rows }, () => [[-1, 1]]);
  links.forEach((own, cell) => {
    for (const [other, weight] of [
      [cell % columns < columns - 1 ? cell + 1 : Infinity, 1],
      [cell + columns, strength],
    ]) {
      if (other >= links.length || (weight === 1 && random() < 0.1)) continue;
      own.push([other, weight]);
      links[other].push([cell, weight]);
    }
  });
  let end = 0;
  return {
    starts: Int32Array.from([0, ...links.map(({ length }) => (end += length))]),
    neighbours: Int32Array.from(links.flat(), ([other]) => other),
    weights: Float64Array.from(links.flat(), ([, weight]) => weight),
  };
}

const neighboursOf = ({ starts, neighbours }: CellGraph, cell: number) =>
  [...neighbours.subarray(starts[cell], starts[cell + 1])].filter((other) => other >= 0);

it.each([1, 2, 3])('colours neighbours apart and orders every cell once (seed %i)', (seed) => {
  const graph = grid(50, 40, seed);
  const colours = greedyColours(graph);
  colours.forEach((colour, cell) =>
    expect(neighboursOf(graph, cell).map((other) => colours[other])).not.toContain(colour),
  );
  expect([...eliminationOrder(graph).cells].sort((a, b) => a - b)).toEqual([...colours.keys()]);
});

it('keeps each line of thin cells in one tile', () => {
  const { cells, tileStarts } = eliminationOrder(grid(60, 40, 1, 100));
  const tileOf = new Map([...cells].map((cell, row) => [cell, tileStarts.findLastIndex((start) => start <= row)]));
  expect(tileStarts.length).toBeGreaterThan(3);
  for (const cell of cells) expect(tileOf.get(cell)).toBe(tileOf.get(cell % 60));
});

it.each([0, 1, 2, 50])('has the pattern that dense elimination gives with %i levels of fill', (fill) => {
  const graph = grid(7, 6, 4);
  const ordering = eliminationOrder(graph);
  const { starts, columns, rowOf } = fillPattern(graph, ordering, fill);
  const levels = Array.from(ordering.cells, (cell, row) => {
    const linked = neighboursOf(graph, cell).map((other) => rowOf[other]);
    return Array.from(rowOf, (_, column) => (column === row || linked.includes(column) ? 0 : Infinity));
  });
  levels.forEach((own, row) => {
    for (let pivot = 0; pivot < row; pivot++)
      for (let column = pivot + 1; column < own.length; column++)
        if (Math.max(own[pivot], levels[pivot][column]) <= fill)
          own[column] = Math.min(own[column], own[pivot] + levels[pivot][column] + 1);
    expect(columns.slice(starts[row], starts[row + 1])).toEqual(
      [...own.keys()].filter((column) => own[column] <= fill),
    );
  });
});

it('lets no tile read a row of another tile in its own group', () => {
  const graph = grid(90, 70, 5);
  const ordering = eliminationOrder(graph);
  const pattern = fillPattern(graph, ordering, 2);
  const groups = levelSchedule(pattern, ordering);
  const tileOf = (row: number) => ordering.tileStarts.findLastIndex((start) => start <= row);
  const groupOf = (row: number) => groups.findIndex((tiles) => tiles.includes(tileOf(row)));
  const breaches = [...ordering.cells.keys()].filter((row) =>
    pattern.columns
      .slice(pattern.starts[row], pattern.starts[row + 1])
      .some(
        (column) =>
          tileOf(column) !== tileOf(row) && Math.sign(groupOf(column) - groupOf(row)) !== Math.sign(column - row),
      ),
  );
  expect(breaches).toEqual([]);
});

it('solves the least-squares problem of GMRES as a dense solver does', () => {
  const random = seeded(6);
  const columns = Array.from({ length: 6 }, (_, j) => Array.from({ length: j + 2 }, () => random() - 0.5));
  const problem = new Hessenberg(2);
  for (const column of columns) problem.add(column);
  const matrix = new Matrix(Array.from({ length: 7 }, (_, i) => columns.map((column) => column[i] ?? 0)));
  const target = Matrix.columnVector([2, 0, 0, 0, 0, 0, 0]);
  const dense = solveDense(matrix, target);
  problem.solve().forEach((value, j) => expect(value).toBeCloseTo(dense.get(j, 0), 10));
  expect(problem.residual).toBeCloseTo(matrix.mmul(dense).sub(target).norm(), 12);
  expect(problem.add(Array(8).fill(NaN))).toBe(false);
});

it.each([0.2, -0.2])('reads the mode %f + 0.7 i from a backward Euler step, if it grows', (rate) => {
  const [s, size] = [2, (1 - rate / 2) ** 2 + 0.35 ** 2];
  const [re, im] = [(1 - rate / s) / size, 0.35 / size];
  const mode = fastestGrowth(
    [
      [re, im],
      [-im, re, 1e-9],
    ],
    s,
  );
  expect(mode).toEqual(
    rate > 0 ? { rate: expect.closeTo(0.2, 12), frequency: expect.closeTo(0.7, 12), isSure: true } : undefined,
  );
});
