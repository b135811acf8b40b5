import { ARRAY } from '../runtime/jobs.ts';
import { arrayOf, byte, real, type Column } from '../runtime/records.ts';
import { type CellGraph, cellGraph } from './cell-graph.ts';
import type { Discretization } from './discretization.ts';
import { findShocks, stableStep } from './faces/stable-step.ts';
import { HeldLevels } from './held-levels.ts';
import { type BlockMatrix, FirstOrderJacobian, INERTIA, type Inertia, inertiaOf, scaledRates } from './jacobian.ts';
import { CELL_GRAIN, INPUT, kernel, type Kernels, LIGHT_GRAIN } from './kernel.ts';
import { moodLoop, type MoodOutcome } from './mood/loop.ts';
import { isAdmissible } from './point.ts';
import { reconstructAt } from './reconstruct/reconstruct.ts';
import type { States } from './residual.ts';
import { gatherRates, rateOfChange } from './update.ts';

/** MOOD tests a forward Euler step of this CFL number. */
const TESTED_CFL = 0.5;
/** A cell takes at most 1 / REACH of the way to the edge of the admissible states. */
const REACH = 2;
const MOST_HALVINGS = 30;

const gatherScaledRates = kernel({ ...INPUT, output: ARRAY }, CELL_GRAIN, (c, { output }) =>
  c.k.forEachItem((cell) => c.rows.set(c.rows.arrayAt(output), cell, scaledRates(c, cell, rateOfChange(c, cell)))),
);

const MOVE = { change: ARRAY, factor: real(), output: ARRAY } as const;

const moveCells = kernel(MOVE, LIGHT_GRAIN, ({ k, rows, fields, data }, { change, factor, output }) => {
  const sizes = rows.mul(rows.load(data.work.stateScales.sizes.byteOffset), factor);
  k.forEachItem((cell) => {
    const moved = rows.add(rows.get(fields.state, cell), rows.mul(rows.get(rows.arrayAt(change), cell), sizes));
    rows.set(rows.arrayAt(output), cell, moved);
  });
});

const resistChanges = kernel({ ...INERTIA, change: ARRAY, output: ARRAY }, LIGHT_GRAIN, (c, args) => {
  const { k, rows } = c;
  k.forEachItem((cell) =>
    rows.set(
      rows.arrayAt(args.output),
      cell,
      rows.mul(rows.get(rows.arrayAt(args.change), cell), inertiaOf(c, cell, args)),
    ),
  );
});

const shortenChanges = kernel(MOVE, LIGHT_GRAIN, (c, { change, factor, output }) => {
  const { k, rows, fields } = c;
  const sizes = rows.mul(rows.load(c.data.work.stateScales.sizes.byteOffset), REACH);
  k.forEachItem((cell) => {
    const [share, left] = [k.variable(factor), k.variable(1, 1, 'int')];
    const [state, own] = [rows.get(fields.state, cell), rows.get(rows.arrayAt(change), cell)];
    k.loop(0, MOST_HALVINGS, 1, () =>
      k.when(left.get(), () => {
        const beyond = rows.add(state, rows.mul(rows.mul(own, sizes), share.get()));
        k.when(
          isAdmissible(c, rows.scalars(beyond)),
          () => left.set(0),
          () => share.set(k.mul(share.get(), 0.5)),
        );
      }),
    );
    rows.set(rows.arrayAt(output), cell, rows.mul(own, k.select(left.get(), 0, share.get())));
  });
});

/** Where the cascade levels start before MOOD lowers them: at the top, as they are, or at first order. */
export type Levels = 'top' | 'held' | 'first-order';

/**
 * The residual as Newton's method needs it: r = dt R(u) / s, with each cell's own step dt and the scales s of the
 * variables. Changes of the state are in those scales too.
 */
export class SteadyResidual {
  /** How often it has been evaluated. */
  evaluations = 0;
  private readonly space: Discretization;
  private readonly jacobian: FirstOrderJacobian;
  private readonly held: HeldLevels;
  private readonly flat: HeldLevels;
  private readonly spare: States;
  private readonly flatLevels: Column<'byte'>;

  constructor(space: Discretization, matrix: BlockMatrix) {
    const { heap } = space.shared;
    this.space = space;
    this.jacobian = new FirstOrderJacobian(space, matrix);
    [this.held, this.flat] = [new HeldLevels(space), new HeldLevels(space)];
    this.spare = arrayOf(heap, real(space.config.row));
    this.flatLevels = arrayOf(heap, byte());
  }

  get kernels(): Kernels {
    return { gatherScaledRates, moveCells, resistChanges, shortenChanges, ...this.jacobian.kernels };
  }

  /** Follows a change of the mesh. */
  prepare(): CellGraph {
    const { connectivity, cellCount } = this.space;
    const graph = cellGraph(connectivity, cellCount);
    this.jacobian.prepare(graph);
    this.spare.storage.reserve(cellCount);
    return graph;
  }

  /** From the state. */
  renewSteps(): void {
    stableStep(this.space, 0, Infinity);
  }

  /** Makes the reconstruction's choices and finds the shocks for some states, and holds both. */
  chooseFrom(states: States): void {
    const { space } = this;
    const input = { states, time: 0 };
    space.releaseChoices();
    space.reconstruct(states);
    findShocks(space, input);
    for (let level = 1; level < space.config.cascade.length; level++)
      space.jobs.run(reconstructAt[level], space.connectivity.fittedCount, input);
    space.work.holdsChoices[0] = 1;
  }

  /** Gives the cells their cascade levels for the state. */
  lowerCells(levels: Levels): MoodOutcome {
    const { space, held } = this;
    const { config, fields, countWithGhosts } = space;
    const input = { states: space.state, time: 0 };
    if (levels !== 'held')
      fields.cascadeLevel.values.fill(levels === 'top' ? 0 : config.constantLevel, 0, countWithGhosts);
    held.hold();
    held.writeFluxes(input);
    const test = { output: this.spare, rates: this.spare, reach: TESTED_CFL, keep: 1, slot: -1, weights: [] };
    const outcome = moodLoop(space, {
      ...input,
      ...test,
      start: space.state,
      substeps: 0,
      measuresEntropy: false,
      measuresForces: false,
    });
    held.hold();
    return outcome;
  }

  /** With the levels that were last chosen. */
  evaluate(states: States, output: States): void {
    const { space } = this;
    const input = { states, time: 0 };
    this.evaluations++;
    this.held.writeFluxes(input);
    space.jobs.run(gatherScaledRates, space.cellCount, { ...input, output });
  }

  /** Writes the state plus so many times a change. */
  move(change: States, factor: number, output: States): void {
    this.space.jobs.run(moveCells, this.space.cellCount, { change, factor, output });
  }

  /** Writes so many times a change, less in the cells that it would take near the edge of the admissible states. */
  shorten(change: States, factor: number, output: States): void {
    this.space.jobs.run(shortenChanges, this.space.cellCount, { change, factor, output });
  }

  /** Writes the inertia times a change. */
  resist(inertia: Inertia, change: States, output: States): void {
    this.space.jobs.run(resistChanges, this.space.cellCount, { ...inertia, change, output });
  }

  /** Fills the matrix with the inertia, less the Jacobian that r would have at first order. */
  linearise(inertia: Inertia): void {
    const { space, flat, flatLevels } = this;
    const [{ cascadeLevel }, { constantLevel }] = [space.fields, space.config];
    flatLevels.storage.reserve(cascadeLevel.storage.capacity);
    for (let cell = 0; cell < space.countWithGhosts; cell++)
      flatLevels.set(cell, Math.max(cascadeLevel.get(cell), constantLevel));
    cascadeLevel.storage.swap(flatLevels.storage);
    flat.hold();
    this.jacobian.fill(inertia, (states, output) => {
      flat.writeFluxes({ states, time: 0 }, true);
      space.jobs.run(gatherRates, space.cellCount, { states, time: 0, output });
    });
    cascadeLevel.storage.swap(flatLevels.storage);
  }
}
