import type { Slot } from '../../compiler/builder.ts';
import type { Value } from '../../compiler/ir.ts';
import { type KernelRecords, recordsAt } from '../../runtime/kernel-records.ts';
import { type Member, real } from '../../runtime/records.ts';
import type { Context, Pair, Values } from '../context.ts';
import { evaluate, gradientOf, rowsOfPolynomial } from '../polynomial.ts';
import { turnState } from '../rotation.ts';
import { faceRule, type GaussPoint, type GaussPoints, pointsInFrame } from './geometry.ts';
import { convectiveFlux, hoopCorrection, type Trace } from './point-flux.ts';
import type { Row } from '../rows.ts';

const MOST_UNROLLED = 4;

/**
 * The values of both cells' polynomials at the Gauss points of `lanes` faces, passed through scratch memory. The
 * polynomials are evaluated with the lanes over the variables, and the fluxes with the lanes over the faces.
 */
export class Traces {
  private readonly c: Context;
  private readonly lanes: number;
  private readonly places: number[][];
  /** Rows per side and face: the value, and where the system diffuses its derivative along each axis. */
  private readonly depth: number;
  /** Per Gauss point: its place, then the rows by side, depth and face. */
  private readonly points: KernelRecords<Record<'place' | 'values', Member>>;

  constructor(c: Context, lanes: number) {
    const { k, config } = c;
    this.c = c;
    this.lanes = lanes;
    this.places = faceRule(config).places;
    this.depth = config.equations.diffusiveFlux ? 1 + config.axes : 1;
    // Eight numbers, so that the rows stay aligned.
    this.points = recordsAt(k, { place: real(8), values: real(2 * this.depth * lanes * config.row) }, k.scratch);
    this.places.forEach((place, g) => this.points.place.write(g, place));
  }

  /** Many points are never unrolled, as the code would take too long to compile. */
  private forEachPlace(unrolled: boolean, visit: (g: Value, place: Values) => void): void {
    const { places } = this;
    if (unrolled && places.length <= MOST_UNROLLED) return places.forEach((place, g) => visit(g, place));
    const placeOf = (g: Value): Values => (this.c.config.isCurved ? [g] : this.points.place.read(g, places[0].length));
    this.c.k.loop(0, places.length, 1, (g) => visit(g, placeOf(g)));
  }

  /** The cascade `level` picks the polynomial; without one the cell is constant. */
  write(face: Value, side: number, cell: Value, lane: Value, level?: number): void {
    const { c, depth, lanes } = this;
    const { rows } = c;
    const terms = rowsOfPolynomial(c, cell, level);
    const { matrix } = c.frameOf(cell);
    const pointAt = pointsInFrame(c, face, side);
    this.forEachPlace(true, (g, place) => {
      const point = pointAt(place);
      const byPart = rows.zero.map((_, part) => {
        const coefficients = terms.map((row) => row[part]);
        return [evaluate(c, coefficients, point), ...(depth > 1 ? gradientOf(c, coefficients, point, matrix) : [])];
      });
      const target = rows.arrayAt(rows.arrayAt(this.points.values.address(g)).address(lane));
      for (let d = 0; d < depth; d++)
        rows.set(
          target,
          (side * depth + d) * lanes,
          byPart.map((values) => values[d]),
        );
    });
  }

  /** `read` gives one side's reconstructed variables and their derivatives. */
  forEachPoint(
    pointAt: GaussPoints,
    write: (point: GaussPoint, read: (side: number) => Values[]) => void,
    unrolled = false,
  ): void {
    const { c, lanes, depth, points } = this;
    const { rows } = c;
    this.forEachPlace(unrolled, (g, place) => {
      const rowsAt = (first: number): Row[] =>
        Array.from({ length: lanes }, (_, lane) => rows.get(points.values, g, first + lane));
      write(pointAt(place), (side) =>
        Array.from({ length: depth }, (_, d) => rows.toLanes(rowsAt((side * depth + d) * lanes))),
      );
    });
  }
}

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
  private readonly lanes: number;
  private readonly sides: Slot[][];
  private readonly entropy: Slot;
  private readonly measures: Value;
  private readonly measuresForces: Value;

  constructor(c: Context, lanes: number, { measuresEntropy = 0, measuresForces = 0 }: Measures) {
    const { k, config } = c;
    const zeros = (): Slot[] => Array.from({ length: config.variables }, () => k.variable(0, lanes));
    this.c = c;
    this.lanes = lanes;
    this.sides = config.hasSidedFluxes ? [zeros(), zeros()] : [zeros()];
    this.entropy = k.variable(0, lanes);
    this.measures = config.measuresEntropy ? measuresEntropy : 0;
    this.measuresForces = measuresForces;
  }

  add(sided: readonly Values[], weight: Value): void {
    this.sides.forEach((sums, side) =>
      sums.forEach((sum, entry) => sum.add(this.c.k.mul(weight, (sided[side] ?? sided[0])[entry] ?? 0))),
    );
  }

  addConvection(left: Trace, right: Trace, point: GaussPoint, shock: Value, isLastResort = false): void {
    const { c } = this;
    const { k } = c;
    const { weight } = point;
    const { sided, physical, validity, entropy } = convectiveFlux(c, left, right, point, shock, isLastResort);
    const forLeft = sided[0].map((value, entry) => k.select(this.measuresForces, physical[entry], value));
    const isLeftOut = k.apply('eq', [this.measuresForces, FORCES.diffusive]);
    this.add([forLeft.map((value) => k.select(isLeftOut, 0, value)), sided[1]], k.mul(weight, validity));
    // The last resort keeps the form that is known to keep states admissible.
    if (c.config.correctsHoopStress && !isLastResort) {
      const radial = c.config.equations.vectors![0][1];
      [left, right].forEach((trace, side) =>
        this.sides[side][radial].add(k.select(this.measuresForces, 0, hoopCorrection(c, trace, physical, point))),
      );
    }
    k.when(this.measures, () => this.entropy.add(k.mul(weight, entropy())));
  }

  store(faces: Values, turnBack?: Pair, isWanted: (lane: number) => Value = () => 1): void {
    const { c } = this;
    const { k, rows } = c;
    const outflows = rows.fromLanes(
      this.sides[0].map((sum) => sum.get()),
      this.lanes,
    );
    const forRight = this.sides.at(-1)!.map((sum) => sum.get());
    const inflows =
      this.sides.length === 1 && !turnBack
        ? outflows
        : rows.fromLanes(turnBack ? turnState(c, forRight, turnBack) : forRight, this.lanes);
    const { fluxes, entropyFluxes } = c.work;
    faces.forEach((face, lane) =>
      k.when(isWanted(lane), () => {
        rows.set(
          fluxes,
          k.mul(face, 2),
          outflows[lane].map((value) => k.apply('neg', [value])),
        );
        rows.set(fluxes, k.mul(face, 2), inflows[lane], 1);
      }),
    );
    k.when(this.measures, () => {
      const entropy = this.entropy.get();
      faces.forEach((face, lane) =>
        entropyFluxes.write(k.mul(face, 2), [k.apply('neg', [k.lane(entropy, lane)]), k.lane(entropy, lane)]),
      );
    });
  }
}
