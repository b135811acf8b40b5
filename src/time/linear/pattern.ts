import type { Graph } from '../../space/cell-graph.ts';
import type { Ordering } from './ordering.ts';

/** Where the factors have blocks. Rows and columns count in the order of elimination, and each row's columns rise. */
export interface Pattern {
  starts: Int32Array;
  diagonals: Int32Array;
  columns: number[];
  /** Per cell. */
  rowOf: Int32Array;
}

/** The pattern of ILU(k): an entry is kept if the levels of the two that make it add up to under `fill` (Saad 2003). */
export function fillPattern(graph: Graph, { cells }: Ordering, fill: number): Pattern {
  const count = cells.length;
  const [starts, diagonals, rowOf] = [count + 1, count, count].map((length) => new Int32Array(length));
  cells.forEach((cell, row) => (rowOf[cell] = row));
  const [columns, levels]: number[][] = [[], []];
  const [levelOf, seenIn] = [new Int32Array(count), new Int32Array(count).fill(-1)];
  for (let row = 0; row < count; row++) {
    const include = (column: number, level: number): void => {
      if (seenIn[column] === row) return void (levelOf[column] = Math.min(levelOf[column], level));
      seenIn[column] = row;
      levelOf[column] = level;
      let place = columns.push(column) - 1;
      for (; place > starts[row] && columns[place - 1] > column; place--) columns[place] = columns[place - 1];
      columns[place] = column;
    };
    include(row, 0);
    for (let link = graph.starts[cells[row]]; link < graph.starts[cells[row] + 1]; link++)
      if (graph.neighbours[link] >= 0) include(rowOf[graph.neighbours[link]], 0);
    let entry = starts[row];
    for (; columns[entry] < row; entry++) {
      const pivot = columns[entry];
      for (let upper = diagonals[pivot] + 1; upper < starts[pivot + 1]; upper++)
        if (levelOf[pivot] + levels[upper] < fill) include(columns[upper], levelOf[pivot] + levels[upper] + 1);
    }
    diagonals[row] = entry;
    starts[row + 1] = columns.length;
    for (entry = starts[row]; entry < columns.length; entry++) levels.push(levelOf[columns[entry]]);
  }
  return { starts, diagonals, columns, rowOf };
}

/** The tiles in groups, such that the rows of a tile need only those of its own and of earlier groups. */
export function levelSchedule({ starts, diagonals, columns }: Pattern, { cells, tileStarts }: Ordering): number[][] {
  const [groups, groupOf]: [number[][], Int32Array] = [[], new Int32Array(cells.length).fill(-1)];
  for (let tile = 0; tile < tileStarts.length - 1; tile++) {
    let group = 0;
    for (let row = tileStarts[tile]; row < tileStarts[tile + 1]; row++)
      for (let entry = starts[row]; entry < diagonals[row]; entry++)
        group = Math.max(group, groupOf[columns[entry]] + 1);
    groupOf.fill(group, tileStarts[tile], tileStarts[tile + 1]);
    (groups[group] ??= []).push(tile);
  }
  return groups;
}
