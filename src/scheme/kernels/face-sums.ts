import type { Slot } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/ir.ts';
import type { LineRule } from '../../mesh/quadrature.ts';
import type { At, Context, Pair, Values } from './context.ts';
import { faceRule, pointsInFrame } from './face-data.ts';
import { convectiveFlux, type FaceGeometry, gaussPoint, type Trace } from './face-flux.ts';
import type { Row } from './rows.ts';

/**
 * The values of both cells' polynomials at the Gauss points of `lanes` faces, passed through scratch memory. The
 * polynomials are evaluated with the lanes over the variables, and the fluxes with the lanes over the faces.
 */
export class Traces {
  private readonly c: Context;
  private readonly lanes: number;
  private readonly rule: LineRule;
  /** Rows per side and face: the value, and where the system diffuses its two derivatives. */
  private readonly depth: number;
  /** A Gauss point's part of the scratch memory: its place and weight, then the rows by side, depth and face. */
  private readonly pointBytes: number;

  constructor(c: Context, lanes: number) {
    const { k, model, rows } = c;
    this.c = c;
    this.lanes = lanes;
    this.rule = faceRule(model);
    this.depth = model.equations.diffusiveFlux ? 3 : 1;
    this.pointBytes = 32 + 2 * this.depth * lanes * rows.bytes;
    this.rule.nodes.forEach((node, g) => {
      k.store(k.scratch, (g * this.pointBytes) / 8, node);
      k.store(k.scratch, (g * this.pointBytes) / 8 + 1, this.rule.weights[g]);
    });
  }

  /** `rung` picks the polynomial; without one the cell is constant. `lane` is an offset in bytes. */
  write(face: Value, side: number, cell: Value, lane: Value, rung?: number): void {
    const { c } = this;
    const { k, rows, model } = c;
    const address = rung === undefined ? rows.at(c.int.reconstructed, cell) : c.polynomialOf(cell, rung);
    const terms: Row[] = Array.from({ length: rung === undefined ? 1 : model.terms[rung] }, (_, term) =>
      rows.load(address, term),
    );
    const { matrix } = c.frameOf(cell);
    pointsInFrame(c, face, side, this.rule.nodes).forEach((point, g) => {
      const byPart = rows.zero.map((_, part) => {
        const coefficients = terms.map((row) => row[part]);
        return [c.evaluate(coefficients, point), ...(this.depth > 1 ? c.gradient(coefficients, point, matrix) : [])];
      });
      const target = k.add(k.add(k.scratch, lane), g * this.pointBytes + 32);
      for (let d = 0; d < this.depth; d++)
        rows.store(
          target,
          (side * this.depth + d) * this.lanes,
          byPart.map((values) => values[d]),
        );
    });
  }

  /** `read` gives one side's reconstructed variables and their derivatives. */
  forEachPoint(
    geometry: FaceGeometry,
    write: (at: At, weight: Value, read: (side: number) => Values[]) => void,
    unrolled = false,
  ): void {
    const { c, lanes, depth } = this;
    const { k, rows } = c;
    const { nodes, weights } = this.rule;
    const visit = (point: Value, node: Value, share: Value): void => {
      const { at, weight } = gaussPoint(c, geometry, node, share);
      const rowsAt = (first: number): Row[] =>
        Array.from({ length: lanes }, (_, lane) => rows.load(k.add(point, 32), first + lane));
      write(at, weight, (side) =>
        Array.from({ length: depth }, (_, d) => rows.toLanes(rowsAt((side * depth + d) * lanes))),
      );
    };
    if (unrolled) return nodes.forEach((node, g) => visit(k.add(k.scratch, g * this.pointBytes), node, weights[g]));
    k.loop(k.scratch, k.add(k.scratch, nodes.length * this.pointBytes), this.pointBytes, (point) =>
      visit(point, k.load(point, 0), k.load(point, 1)),
    );
  }
}

/** The integrals over some faces, one in each lane, of the fluxes along their normals. */
export class FaceTotals {
  private readonly c: Context;
  private readonly lanes: number;
  private readonly sides: Slot[][];
  private readonly entropy: Slot;
  private readonly measures: Value;

  constructor(c: Context, lanes: number, mayMeasure = true) {
    const { k, model } = c;
    const zeros = (): Slot[] => Array.from({ length: model.variables }, () => k.variable(0, lanes));
    this.c = c;
    this.lanes = lanes;
    this.sides = model.equations.sidedFluxes ? [zeros(), zeros()] : [zeros()];
    this.entropy = k.variable(0, lanes);
    this.measures = mayMeasure && model.measuresEntropy ? c.int.measuresEntropy : 0;
  }

  add(sided: readonly Values[], weight: Value): void {
    this.sides.forEach((sums, side) =>
      sums.forEach((sum, entry) => sum.add(this.c.k.mul(weight, (sided[side] ?? sided[0])[entry] ?? 0))),
    );
  }

  addConvection(
    left: Trace,
    right: Trace,
    normal: Pair,
    at: At,
    weight: Value,
    shock: Value,
    isLastResort = false,
  ): void {
    const { c } = this;
    const { k } = c;
    const { sided, physical, validity, entropy } = convectiveFlux(c, left, right, normal, at, shock, isLastResort);
    const forLeft =
      this.lanes > 1
        ? sided[0]
        : sided[0].map((value, entry) => k.select(c.int.measuresForces, physical[entry], value));
    this.add([forLeft, sided[1]], k.mul(weight, validity));
    k.when(this.measures, () => this.entropy.add(k.mul(weight, entropy())));
  }

  store(faces: Values, turnBack?: Pair): void {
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
        : rows.fromLanes(turnBack ? c.turnState(forRight, turnBack) : forRight, this.lanes);
    faces.forEach((face, lane) => {
      rows.store(
        rows.at(c.array.fluxes, face, 2),
        0,
        outflows[lane].map((value) => k.apply('neg', [value])),
      );
      rows.store(rows.at(c.array.fluxes, face, 2), 1, inflows[lane]);
    });
    k.when(this.measures, () => {
      const entropy = this.entropy.get();
      faces.forEach((face, lane) => {
        k.store(k.at(c.array.entropyFluxes, face, 16), 0, k.apply('neg', [k.lane(entropy, lane)]));
        k.store(k.at(c.array.entropyFluxes, face, 16), 1, k.lane(entropy, lane));
      });
    });
  }
}
