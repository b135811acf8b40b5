import type { Value } from '../compiler/ir.ts';
import type { List } from '../runtime/jobs.ts';
import { int, real, type Records, recordsOf, reserve } from '../runtime/records.ts';
import type { Context } from '../space/context.ts';
import type { Discretization } from '../space/discretization.ts';
import { KEPT, PACE } from '../space/fields.ts';
import { CELL_GRAIN, kernel, type Kernels, LIGHT_GRAIN, STATES } from '../space/kernel.ts';
import { decode } from '../space/point.ts';
import { cellMean, coefficientsOf, evaluate } from '../space/polynomial.ts';
import type { States } from '../space/residual.ts';
import type { StageObserver } from '../time/explicit.ts';

/**
 * The numerical entropy production of Puppo and Semplice (2011): how far a cell is from the entropy's conservation law,
 *   S = | (eta(n + 1) - eta(n)) / dt - sum_i b_i Psi_i / V |,
 * where eta is its mean entropy, and the `inflow` sum_i b_i Psi_i is what the stages' entropy fluxes bring in.
 * It is truncation error in smooth flow, and grows as 1 / h at a shock.
 */
export function entropyProduction(before: number, after: number, inflow: number, volume: number, dt: number): number {
  return Math.abs((after - before) / dt - inflow / volume);
}

/** By quadrature of the top polynomial; where that is not admissible at some point, the entropy of the mean. */
function meanEntropy(c: Context, cell: Value): Value {
  const { k, rows, equations } = c;
  const [mean] = cellMean(c, cell, 0, 1, (point, at) => {
    const values = coefficientsOf(c, cell).map((coefficients) => evaluate(c, coefficients, point));
    return [equations.entropy!(decode(c, values, at))];
  });
  const entropy = k.variable(mean);
  k.when(k.apply('ne', [mean, mean]), () => entropy.set(equations.entropy!(rows.stateOf(c.input, cell))));
  return entropy.get();
}

const TERMS = { before: real(), inflow: real() };

/** Gathers those terms over a step, and fills the field `entropyProduction`. */
export class EntropyMeter implements StageObserver {
  private readonly space: Discretization;
  private readonly terms: Records<typeof TERMS>;
  private isByClasses = false;

  private readonly openEntropy = kernel(STATES, CELL_GRAIN, (c) => {
    const { before, inflow } = c.bind(this.terms);
    c.k.forEachItem((cell) => {
      before.set(cell, meanEntropy(c, cell));
      inflow.set(cell, 0);
    });
  });

  private readonly addEntropyFluxes = kernel({ weight: real() }, LIGHT_GRAIN, (c, { weight }) => {
    const [{ k }, { inflow }] = [c, c.bind(this.terms)];
    k.forEachItem((cell) => {
      const sum = k.variable(0);
      c.forEachSide(cell, (side) => sum.addProduct(c.work.entropyFluxes.get(k.half(side)), c.signOf(side)));
      inflow.set(cell, k.add(inflow.get(cell), k.mul(weight, sum.get())));
    });
  });

  /** After a step by classes, it is of each cell's last substep. */
  private readonly closeEntropy = kernel({ dt: real(), isByClasses: int() }, CELL_GRAIN, (c, { dt, isByClasses }) => {
    const [{ k }, { before, inflow }] = [c, c.bind(this.terms)];
    k.forEachItem((cell) => {
      const substeps = c.config.isLocal ? k.select(isByClasses, c.fields.pace.get(cell, PACE.substeps), 1) : 1;
      k.when(k.apply('gt', [substeps, KEPT]), () => {
        const [volume, step] = [
          c.forest.measures.volume.get(c.nodeOf(cell)),
          k.div(k.mul(dt, c.ownStep(cell)), substeps),
        ];
        const production = k.run(
          entropyProduction,
          before.get(cell),
          meanEntropy(c, cell),
          inflow.get(cell),
          volume,
          step,
        );
        c.fields.entropyProduction.set(cell, production);
      });
    });
  });

  constructor(space: Discretization) {
    this.space = space;
    this.terms = recordsOf(space.shared.heap, TERMS);
  }

  get kernels(): Kernels {
    const { openEntropy, addEntropyFluxes, closeEntropy } = this;
    return { openEntropy, addEntropyFluxes, closeEntropy };
  }

  start(part?: { cells: List; states: States }): void {
    const { space } = this;
    this.isByClasses = part !== undefined;
    reserve(space.cellCount, this.terms);
    if (!part) space.reconstruct();
    space.jobs.run(
      this.openEntropy,
      part?.cells ?? space.cellCount,
      { states: part?.states ?? space.state },
      CELL_GRAIN,
    );
  }

  afterStage(weight: number, cells?: List): void {
    this.space.jobs.run(this.addEntropyFluxes, cells ?? this.space.cellCount, { weight }, LIGHT_GRAIN);
  }

  /** Once the step's result is the state. */
  finish(dt: number): void {
    this.space.reconstruct();
    this.space.jobs.run(this.closeEntropy, this.space.cellCount, { dt, isByClasses: this.isByClasses });
  }
}
