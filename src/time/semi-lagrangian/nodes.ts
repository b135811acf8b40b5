import type { Formula } from '../../compiler/formula.ts';
import type { Value } from '../../compiler/ir.ts';
import { demand } from '../../errors.ts';
import type { UniformGrid } from '../../mesh/forest/uniform-grid.ts';
import {
  arrayOf,
  type Column,
  type Fixed,
  fixedRecord,
  int,
  type Member,
  real,
  reserve,
} from '../../runtime/records.ts';
import type { Context } from '../../space/context.ts';
import type { Discretization } from '../../space/discretization.ts';
import { CELL_GRAIN, kernel } from '../../space/kernel.ts';
import { indicatorMatrix, interpolant, valueAt } from './interpolant.ts';
import { givesValues, meetBoundary, type Path } from './path.ts';
import type { Lattice } from './reinitialize.ts';

/** Ghost nodes along an axis: one before, and two after. */
const PADDING = 3;

/** The nearest place along an axis that the nodes cover, in steps from the first. */
function covered(place: number, count: number, isPeriodic: number): number {
  return isPeriodic ? place - count * Math.floor(place / count) : Math.min(Math.max(place, 0), count - 1);
}

/** The cells' centres as the nodes of a grid, and the interpolant between them. */
export class Nodes {
  private readonly space: Discretization;
  private readonly grid: UniformGrid;
  private readonly numbers: Fixed<Record<'counts' | 'spacing' | 'first' | 'isPeriodic' | 'matrix', Member<'real'>>>;
  private readonly cells: Column<'int'>;
  private readonly padded: Column<'real'>;
  /** Per node, for the square of which it is the lowest corner. */
  private readonly coefficients: Column<'real'>;

  readonly interpolateNodes = kernel({}, CELL_GRAIN, (c) => {
    const { k, config } = c;
    const [padded, coefficients] = c.bind([this.padded, this.coefficients]);
    const terms = [...Array<number>(coefficients.length).keys()];
    const matrix = terms.map((row) =>
      terms.map((column) => c.number(this.numbers.matrix, row * terms.length + column)),
    );
    const [width, epsilon] = [c.number(this.numbers.counts), k.run(config.scheme.epsilon, c.scaledSize(0), 0, 0)];
    k.forEachItem((node) => {
      const lowest = k.add(node, k.mul(k.toInt(k.div(k.add(node, 0.5), width) as never), PADDING));
      const lines = [0, 1, 2, 3]
        .slice(0, config.dimension === 1 ? 1 : 4)
        .map((line) => padded.read(k.add(lowest, k.mul(k.add(k.toInt(width), PADDING), line)), 4));
      coefficients.write(node, interpolant(c, lines, matrix, epsilon));
    });
  });

  constructor(space: Discretization, grid: UniformGrid) {
    const { heap } = space.shared;
    const terms = 4 ** grid.counts.length;
    this.space = space;
    this.grid = grid;
    const pair = real(2);
    this.numbers = fixedRecord(heap, {
      counts: pair,
      spacing: pair,
      first: pair,
      isPeriodic: pair,
      matrix: real(terms ** 2),
    });
    [this.cells, this.padded, this.coefficients] = [
      arrayOf(heap, int()),
      arrayOf(heap, real()),
      arrayOf(heap, real(terms)),
    ];
    demand(Math.min(...grid.counts) >= 4, 'mesh', 'the interpolant needs four nodes along each axis', 'Use more cells');
  }

  get lattice(): Lattice {
    const { grid, space } = this;
    const { boundaryFaces, faces } = space.connectivity;
    const isPeriodic = grid.counts.map((count, axis) => {
      const ends = boundaryFaces.filter((face) => Math.abs(faces.normal.at(face, axis)) > 0.5).length;
      const isWhole = ends === 0 || ends === (2 * space.cellCount) / count;
      demand(isWhole, 'mesh.periodic', 'only a part of a side of the grid is joined', 'Join whole sides');
      return ends === 0;
    });
    return { ...grid, isPeriodic };
  }

  read(states: Column): Float64Array {
    return Float64Array.from(this.grid.cells, (cell) => states.get(cell));
  }

  write(states: Column, values: Float64Array): void {
    this.grid.cells.forEach((cell, node) => states.set(cell, values[node]));
  }

  /** Into how many pieces a span of time must be cut for a formula to change in one by no more than from node to node. */
  piecesFor(formula: Formula, time: number, dt: number): number {
    const { counts, spacing, first, cells } = this.grid;
    const valuesAt = (t: number): Float64Array =>
      Float64Array.from(cells, (_, node) => {
        const [x, y = 0] = first.map(
          (start, axis) => start + spacing[axis] * (axis === 0 ? node % counts[0] : Math.floor(node / counts[0])),
        );
        return formula(x, y, t);
      });
    const start = valuesAt(time);
    const largest = (change: (node: number) => number): number =>
      start.reduce((most, own, node) => Math.max(most, Math.abs(change(node) - own)), 0);
    const steepest = Math.max(
      largest((node) => start[node % counts[0] > 0 ? node - 1 : node]),
      largest((node) => start[node >= counts[0] ? node - counts[0] : node]),
    );
    for (let pieces = 1; ; pieces *= 2) {
      const later = valuesAt(time + dt / pieces);
      if (pieces >= Math.max(...counts) || largest((node) => later[node]) <= steepest) return pieces;
    }
  }

  /** Of the state. Beyond an end, values follow the parabola through the last three. */
  interpolate(): void {
    const { space, grid, numbers, cells, padded, coefficients, lattice } = this;
    const [[columns, rows = 1], { perLength, inverseSquares }] = [grid.counts, space.work.scales];
    const [width, top] = [columns + PADDING, Number(grid.counts.length > 1)];
    reserve(space.cellCount, cells, coefficients);
    reserve(width * (rows + PADDING), padded);
    cells.values.set(grid.cells);
    for (const name of ['counts', 'spacing', 'first', 'isPeriodic'] as const)
      numbers[name].set({ ...grid, ...lattice }[name].map(Number));
    numbers.matrix.set(
      indicatorMatrix(grid.spacing.map((h) => h * perLength[0]))
        .flat()
        .map((entry) => entry * inverseSquares[0]),
    );
    const { values } = padded;
    const extend = (axis: number, first: number, stride: number): void => {
      const count = grid.counts[axis];
      const at = (k: number): number => values[first + k * stride];
      for (const k of [-1, count, count + 1]) {
        const back = -Math.sign(k);
        const beyond = 3 * (at(k + back) - at(k + 2 * back)) + at(k + 3 * back);
        values[first + k * stride] = lattice.isPeriodic[axis] ? at(k + back * count) : beyond;
      }
    };
    const own = this.read(space.state);
    for (let row = 0; row < rows; row++) {
      values.set(own.subarray(row * columns, (row + 1) * columns), (row + top) * width + 1);
      extend(0, (row + top) * width + 1, 1);
    }
    for (let column = 0; column < width * top; column++) extend(1, width + column, width);
    space.jobs.run(this.interpolateNodes, space.cellCount, {});
  }

  /** The cost of a path, and the value at its foot. Beyond the outermost nodes that is the nearest one, or a boundary's. */
  valueBy(c: Context, path: Path): Value {
    const [{ k, config }, point] = [c, path.foot.slice(0, c.config.dimension)];
    const [counts, spacing, first, isPeriodic] = (['counts', 'spacing', 'first', 'isPeriodic'] as const).map((name) =>
      point.map((_, axis) => c.number(this.numbers[name], axis)),
    );
    const places = point.map((value, axis) => k.div(k.sub(value, first[axis]), spacing[axis]));
    const within = places.map((place, axis) => k.run(covered, place, counts[axis], isPeriodic[axis]));
    // This also keeps a NaN from being an address.
    const lowest = within.map((place, axis) => k.min(k.sub(counts[axis], 1), k.max(0, k.apply('floor', [place]))));
    const node = k.toInt(k.dot(lowest, [1, counts[0]].slice(0, point.length)) as never);
    const local = within.map((place, axis) => k.sub(place, lowest[axis]));
    const value = k.variable(k.run(valueAt, c.bind(this.coefficients).read(node), local));
    const beyond = places.map((place, axis) => k.select(isPeriodic[axis], 0, k.sub(place, within[axis])));
    const share = k.variable(1);
    k.when(config.conditions.some(givesValues) ? k.dot(beyond, beyond) : 0, () =>
      c.forEachSide(c.bind(this.cells).get(node), (side) =>
        meetBoundary(c, k.half(side), path, beyond, { value, share }),
      ),
    );
    return k.fma(share.get(), path.cost, value.get());
  }
}
