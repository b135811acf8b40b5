import type { Slot } from '../../compiler/builder.ts';
import type { Value } from '../../compiler/ir.ts';
import type { Context, Pair, Values } from '../context.ts';
import { turnState } from '../rotation.ts';
import type { GaussPoint } from './geometry.ts';
import { convectiveFlux, type Damping, hoopCorrection, type Trace } from './point-flux.ts';

/**
 * What the left cell gets in place of the scheme's flux: the physical one, with nothing taken off to balance a source; or
 * its diffusive part alone, without the work of the stress on a boundary.
 */
export const FORCES = { whole: 1, diffusive: 2 } as const;

/** Whether to sum the entropy flux too, and one of the `FORCES` or 0. */
export interface Measures {
  measuresEntropy?: Value;
  measuresForces?: Value;
}

/** The integrals over some faces, one in each lane, of the fluxes along their normals. */
export class FaceTotals {
  private readonly c: Context;
  private readonly sides: Slot[][];
  private readonly entropy: Slot;
  private readonly volume?: Slot;
  private readonly measures: Value;
  private readonly measuresForces: Value;

  constructor(c: Context, lanes: number, { measuresEntropy = 0, measuresForces = 0 }: Measures) {
    const { k, config } = c;
    const zeros = (): Slot[] => Array.from({ length: config.variables }, () => k.variable(0, lanes));
    this.c = c;
    this.sides = config.hasSidedFluxes ? [zeros(), zeros()] : [zeros()];
    this.entropy = k.variable(0, lanes);
    if (config.isAllMach) this.volume = k.variable(0, lanes);
    this.measures = config.measuresEntropy ? measuresEntropy : 0;
    this.measuresForces = measuresForces;
  }

  add(sided: readonly Values[], weight: Value): void {
    this.sides.forEach((sums, side) =>
      sums.forEach((sum, entry) => sum.addProduct(weight, (sided[side] ?? sided[0])[entry] ?? 0)),
    );
  }

  /** Gives the flux as each cell sees it. */
  addConvection(left: Trace, right: Trace, point: GaussPoint, damping: Damping): readonly Values[] {
    const { c } = this;
    const { k } = c;
    const { weight } = point;
    const { sided, physical, validity, entropy } = convectiveFlux(c, left, right, point, damping);
    const forLeft = sided[0].map((value, entry) => k.select(this.measuresForces, physical[entry], value));
    const isLeftOut = k.apply('eq', [this.measuresForces, FORCES.diffusive]);
    this.add([forLeft.map((value) => k.select(isLeftOut, 0, value)), sided[1]], k.mul(weight, validity));
    // The last resort keeps the form that is known to keep states admissible.
    if (c.config.correctsHoopStress && !damping.isLastResort) {
      const radial = c.config.equations.vectors![0][1];
      [left, right].forEach((trace, side) =>
        this.sides[side][radial].add(k.select(this.measuresForces, 0, hoopCorrection(c, trace, physical, point))),
      );
    }
    k.when(this.measures, () => this.entropy.add(k.mul(weight, entropy())));
    for (const { state } of [left, right])
      this.volume?.addProduct(k.mul(0.5, weight), k.dot(c.equations.velocity!(state), point.normal));
    return sided;
  }

  store(faces: Values, turnBack?: Pair): void {
    const { c } = this;
    const { k, rows, work } = c;
    const [outflow, inflow] = [this.sides[0], this.sides.at(-1)!].map((sums) => sums.map((sum) => sum.get()));
    rows.scatter(
      work.fluxes,
      faces,
      outflow.map((value) => k.apply('neg', [value])),
    );
    if (this.volume) work.volumeFluxes.scatter(faces, [this.volume.get()]);
    if (c.config.fluxRows === 2)
      rows.scatter(work.fluxes, faces, turnBack ? turnState(c, inflow, turnBack) : inflow, 1);
    k.when(this.measures, () => work.entropyFluxes.scatter(faces, [k.apply('neg', [this.entropy.get()])]));
  }
}
