import type { Value } from '../../compiler/ir.ts';
import type { Heap } from '../../runtime/heap.ts';
import { ARRAY, type Arguments, type Job, type Jobs, type Parameters } from '../../runtime/jobs.ts';
import type { Bound } from '../../runtime/kernel-records.ts';
import { arrayOf, type Column, int, real, type Records, recordsOf, reserve } from '../../runtime/records.ts';
import type { CellGraph } from '../../space/cell-graph.ts';
import type { Context } from '../../space/context.ts';
import type { BlockMatrix } from '../../space/jacobian.ts';
import { kernel, type Kernels } from '../../space/kernel.ts';
import type { Row } from '../../space/rows.ts';
import { Blocks } from './blocks.ts';
import { eliminationOrder } from './ordering.ts';
import { fillPattern, levelSchedule } from './pattern.ts';
import type { Vector } from './vectors.ts';

/** A row of the matrix, and its entries. One more record closes the last range. */
const ROW = { cell: int(), first: int(), diagonal: int() };
/** The rows of a tile. */
const TILE = { first: int(), end: int() };
/** A job takes the tiles from this one on. */
const GROUP = { firstTile: int() } as const;

/**
 * A block matrix with a row per cell, and in its place the factors of ILU(k): L below the diagonal, U above it, and the
 * inverses of U's diagonal blocks. Threads take the tiles of one group at a time, and drop nothing between them.
 */
export class IncompleteLu implements BlockMatrix {
  readonly blocks: Column<'real'>;
  readonly diagonalEntries: Column<'int'>;
  readonly linkEntries: Column<'int'>;
  readonly rows: Records<typeof ROW>;
  readonly columns: Column<'int'>;
  readonly tiles: Records<typeof TILE>;
  /** A vector in the order of the rows. */
  readonly sorted: Vector;
  private readonly jobs: Jobs;
  private groups: { firstTile: number; count: number }[] = [];
  entryCount = 0;

  private readonly factorRows = kernel(GROUP, 1, (c, { firstTile }) => {
    const [{ k, rows }, algebra, own] = [c, new Blocks(c), c.bind<IncompleteLu>(this)];
    const blockAt = (entry: Value): Value => own.blocks.address(entry);
    forEachRow(c, own, firstTile, 'forwards', (row) => {
      const [diagonal, end] = [own.rows.diagonal.get(row), own.rows.first.get(k.add(row, 1))];
      k.loop(own.rows.first.get(row), diagonal, 1, (lower) => {
        const pivot = own.columns.get(lower);
        const pivotEntry = own.rows.diagonal.get(pivot);
        algebra.copy(blockAt(lower), k.scratch);
        algebra.withProduct(blockAt(lower), k.scratch, blockAt(pivotEntry), (_, product) => product);
        k.loop(k.add(pivotEntry, 1), own.rows.first.get(k.add(pivot, 1)), 1, (upper) => {
          const column = own.columns.get(upper);
          k.loop(k.add(lower, 1), end, 1, (entry) =>
            k.when(k.apply('eq', [own.columns.get(entry), column]), () =>
              algebra.withProduct(blockAt(entry), blockAt(lower), blockAt(upper), (a, b) => rows.sub(a, b)),
            ),
          );
        });
      });
      algebra.copy(blockAt(diagonal), k.scratch);
      algebra.invert(k.scratch, blockAt(diagonal));
    });
  });

  private readonly solveLower = kernel({ ...GROUP, from: ARRAY }, 1, (c, { firstTile, from }) => {
    const [{ rows }, own] = [c, c.bind<IncompleteLu>(this)];
    forEachRow(c, own, firstTile, 'forwards', (row) => {
      const given = rows.get(rows.arrayAt(from), own.rows.cell.get(row));
      rows.set(own.sorted, row, lessEntries(c, own, given, own.rows.first.get(row), own.rows.diagonal.get(row)));
    });
  });

  private readonly solveUpper = kernel({ ...GROUP, to: ARRAY }, 1, (c, { firstTile, to }) => {
    const [{ k, rows }, own] = [c, c.bind<IncompleteLu>(this)];
    forEachRow(c, own, firstTile, 'backwards', (row) => {
      const [diagonal, end] = [own.rows.diagonal.get(row), own.rows.first.get(k.add(row, 1))];
      rows.set(own.sorted, row, lessEntries(c, own, rows.get(own.sorted, row), k.add(diagonal, 1), end));
      const solved = new Blocks(c).times(own.blocks.address(diagonal), own.sorted.address(row));
      rows.set(own.sorted, row, solved);
      rows.set(rows.arrayAt(to), own.rows.cell.get(row), solved);
    });
  });

  constructor(heap: Heap, jobs: Jobs, { variables, row }: { variables: number; row: number }) {
    this.jobs = jobs;
    this.blocks = arrayOf(heap, real(variables * row));
    [this.diagonalEntries, this.linkEntries, this.columns] = [0, 1, 2].map(() => arrayOf(heap, int()));
    this.rows = recordsOf(heap, ROW);
    this.tiles = recordsOf(heap, TILE);
    this.sorted = arrayOf(heap, real(row));
  }

  get kernels(): Kernels {
    const { factorRows, solveLower, solveUpper } = this;
    return { factorRows, solveLower, solveUpper };
  }

  /** Lays out the matrix of a mesh, with so many levels of fill. */
  prepare(graph: CellGraph, fill: number): void {
    const { rows, tiles } = this;
    const ordering = eliminationOrder(graph);
    const pattern = fillPattern(graph, ordering, fill);
    const [{ cells, tileStarts }, { starts, diagonals, columns }] = [ordering, pattern];
    this.entryCount = columns.length;
    reserve(columns.length, this.blocks, this.columns);
    reserve(cells.length + 1, rows, this.diagonalEntries, this.sorted);
    reserve(graph.neighbours.length, this.linkEntries);
    reserve(tileStarts.length, tiles);
    this.columns.values.set(columns);
    starts.forEach((first, row) => rows.first.set(row, first));
    cells.forEach((cell, row) => {
      rows.cell.set(row, cell);
      rows.diagonal.set(row, diagonals[row]);
      this.diagonalEntries.set(cell, diagonals[row]);
      for (let link = graph.starts[cell]; link < graph.starts[cell + 1]; link++) {
        const other = graph.neighbours[link];
        this.linkEntries.set(link, other < 0 ? -1 : columns.indexOf(pattern.rowOf[other], starts[row]));
      }
    });
    let next = 0;
    this.groups = levelSchedule(pattern, ordering).map((group) => {
      for (const tile of group) {
        tiles.first.set(next, tileStarts[tile]);
        tiles.end.set(next++, tileStarts[tile + 1]);
      }
      return { firstTile: next - group.length, count: group.length };
    });
  }

  factor(): void {
    this.sweep(this.factorRows, this.groups, {});
  }

  solve(from: Vector, to: Vector): void {
    this.sweep(this.solveLower, this.groups, { from });
    this.sweep(this.solveUpper, this.groups.toReversed(), { to });
  }

  private sweep<P extends Parameters>(
    job: Job<typeof GROUP & P>,
    groups: IncompleteLu['groups'],
    args: Omit<Arguments<P>, 'firstTile'>,
  ): void {
    for (const { firstTile, count } of groups) this.jobs.run(job, count, { ...args, firstTile } as never);
  }
}

function forEachRow(
  { k }: Context,
  { tiles }: Bound<IncompleteLu>,
  firstTile: Value,
  direction: 'forwards' | 'backwards',
  write: (row: Value) => void,
): void {
  k.loop(k.add(firstTile, k.begin), k.add(firstTile, k.end), 1, (tile) => {
    const [first, end] = [tiles.first.get(tile), tiles.end.get(tile)];
    k.loop(first, end, 1, (row) => write(direction === 'forwards' ? row : k.sub(k.add(first, end), k.add(row, 1))));
  });
}

/** A row less the products of some entries with `sorted`. */
function lessEntries(
  c: Context,
  { blocks, columns, sorted }: Bound<IncompleteLu>,
  row: Row,
  from: Value,
  to: Value,
): Row {
  const sum = c.rows.variable();
  c.k.loop(from, to, 1, (entry) =>
    sum.add(new Blocks(c).times(blocks.address(entry), sorted.address(columns.get(entry)))),
  );
  return c.rows.sub(row, sum.get());
}
