// The Jacobian of the first-order residual, by differences of the scheme's own fluxes and sources. So it is there for
// every system, flux and boundary, a user's too. A face's flux depends on its two cells alone, and each side keeps its
// own, so all cells of one colour can be changed at once (Curtis, Powell and Reid 1974).
import type { Value } from '../compiler/ir.ts';
import type { Arguments, KernelArguments } from '../runtime/jobs.ts';
import { arrayAt } from '../runtime/kernel-records.ts';
import { arrayOf, type Column, int, real, reserve } from '../runtime/records.ts';
import { type CellGraph, greedyColours } from './cell-graph.ts';
import type { Context } from './context.ts';
import type { Discretization } from './discretization.ts';
import { kernel, type Kernels, LIGHT_GRAIN } from './kernel.ts';
import type { Row } from './rows.ts';

/** A sparse matrix with a block row per cell. A block has a row of the heap for each of its columns. */
export interface BlockMatrix {
  readonly blocks: Column<'real'>;
  readonly entryCount: number;
  /** The block of each cell with itself, and with the cell beyond each link of the `CellGraph`. */
  readonly diagonalEntries: Column<'int'>;
  readonly linkEntries: Column<'int'>;
}

/** The change of a variable, as a share of its scale. */
const NUDGE = 1e-7;

/** Each cell's own step times its rates, over the scales of the variables. */
export const scaledRates = (c: Context, cell: Value, rates: Row): Row =>
  c.rows.mul(c.rows.mul(rates, c.rows.load(c.data.work.stateScales.inverses.byteOffset)), c.ownStep(cell));

/** What a pseudo-time step adds to the diagonal: `shift` for a CFL number of 1 / shift, `rate` for a step of 1 / rate. */
export const INERTIA = { shift: real(), rate: real() } as const;
export type Inertia = Record<keyof Arguments<typeof INERTIA>, number>;

export const inertiaOf = (c: Context, cell: Value, { shift, rate }: KernelArguments<typeof INERTIA>): Value =>
  c.k.add(shift, c.k.mul(rate, c.ownStep(cell)));

const COLUMN = { colour: int(), variable: int() } as const;

export class FirstOrderJacobian {
  readonly colours: Column<'int'>;
  readonly nudged: Column<'real'>;
  readonly rates: Column<'real'>;
  readonly baseRates: Column<'real'>;
  readonly baseFluxes: Column<'real'>;
  private readonly space: Discretization;
  private readonly matrix: BlockMatrix;
  private colourCount = 0;

  private readonly nudgeCells = kernel(COLUMN, LIGHT_GRAIN, (c, { colour, variable }) => {
    const [{ k, rows, fields }, own] = [c, c.bind<FirstOrderJacobian>(this)];
    const change = k.mul(NUDGE, arrayAt(k, real(), c.data.work.stateScales.sizes.byteOffset).get(variable));
    k.forEachItem((cell) => {
      rows.set(own.nudged, cell, rows.get(fields.state, cell));
      k.when(k.apply('eq', [own.colours.get(cell), colour]), () =>
        own.nudged.set(cell, k.add(fields.state.get(cell, variable), change), variable),
      );
    });
  });

  private readonly addColumns = kernel(COLUMN, LIGHT_GRAIN, (c, { colour, variable }) => {
    const [{ k, rows, connectivity }, own, matrix] = [c, c.bind<FirstOrderJacobian>(this), c.bind(this.matrix)];
    const isNudged = (cell: Value): Value => k.apply('eq', [own.colours.get(cell), colour]);
    k.forEachItem((cell) => {
      const subtract = (entry: Value, change: Row): void => {
        // A state on the edge of the admissible ones may be nudged over it.
        const slopes = rows.map(
          (x) => (Math.abs(x) < Infinity ? x : 0),
          rows.mul(scaledRates(c, cell, change), 1 / NUDGE),
        );
        rows.set(matrix.blocks, entry, rows.sub(rows.get(matrix.blocks, entry, variable), slopes), variable);
      };
      const ofItself = (): void =>
        subtract(matrix.diagonalEntries.get(cell), rows.sub(rows.get(own.rates, cell), rows.get(own.baseRates, cell)));
      const [first, end] = [cell, k.add(cell, 1)].map((each) => connectivity.cells.firstSide.get(each));
      k.when(isNudged(cell), ofItself, () =>
        k.loop(first, end, 1, (link) => {
          const side = connectivity.cellSides.get(link);
          const other = k.sub(k.sum(connectivity.faceCells.read(k.half(side))), cell);
          k.when(k.apply('and', [k.apply('ge', [other, 0]), isNudged(k.max(other, 0))]), () => {
            const [[after, sign], [before]] = [c.inflowOn(side), c.inflowOn(side, own.baseFluxes)];
            subtract(
              matrix.linkEntries.get(link),
              rows.mul(rows.sub(after, before), k.mul(sign, c.inverseVolume(cell))),
            );
          });
        }),
      );
    });
  });

  private readonly setDiagonal = kernel(INERTIA, LIGHT_GRAIN, (c, inertia) => {
    const [{ k, config }, { blocks, diagonalEntries }] = [c, c.bind(this.matrix)];
    k.forEachItem((cell) => {
      for (let variable = 0; variable < config.variables; variable++)
        blocks.set(diagonalEntries.get(cell), inertiaOf(c, cell, inertia), variable * (config.row + 1));
    });
  });

  constructor(space: Discretization, matrix: BlockMatrix) {
    const { heap } = space.shared;
    this.space = space;
    this.matrix = matrix;
    this.colours = arrayOf(heap, int());
    [this.nudged, this.rates, this.baseRates] = [0, 1, 2].map(() => arrayOf(heap, real(space.config.row)));
    this.baseFluxes = arrayOf(heap, real(space.work.fluxes.length));
  }

  get kernels(): Kernels {
    const { nudgeCells, addColumns, setDiagonal } = this;
    return { nudgeCells, addColumns, setDiagonal };
  }

  prepare(graph: CellGraph): void {
    const { countWithGhosts, work, comm } = this.space;
    const colours = greedyColours(graph);
    reserve(countWithGhosts, this.colours, this.nudged, this.rates, this.baseRates);
    reserve(work.fluxes.storage.capacity, this.baseFluxes);
    // No ghost is changed, so each rank gets the block of its own cells.
    this.colours.values.fill(-1).set(colours);
    this.colourCount = 1 + comm.max(colours.reduce((a, b) => Math.max(a, b), 0));
  }

  /** Fills the matrix with the inertia, less the derivative of `scaledRates` by the scaled state. */
  fill(inertia: Inertia, evaluate: (states: Column<'real'>, rates: Column<'real'>) => void): void {
    const { space, matrix } = this;
    const { jobs, cellCount, config } = space;
    space.fill(matrix.blocks, matrix.entryCount);
    jobs.run(this.setDiagonal, cellCount, inertia);
    evaluate(space.state, this.baseRates);
    space.work.fluxes.storage.swap(this.baseFluxes.storage);
    for (let colour = 0; colour < this.colourCount; colour++) {
      config.equations.conserved.forEach((_, variable) => {
        jobs.run(this.nudgeCells, space.countWithGhosts, { colour, variable });
        evaluate(this.nudged, this.rates);
        jobs.run(this.addColumns, cellCount, { colour, variable });
      });
    }
  }
}
