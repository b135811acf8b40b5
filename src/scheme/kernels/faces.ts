import type { Slot } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/ir.ts';
import { EDGE, SHIFT } from '../../mesh/forest.ts';
import { gauss, type LineRule } from '../../mesh/quadrature.ts';
import type { At, Context, KernelWriter, Pair, Values } from './context.ts';
import {
  boundaryDiffusion,
  convectiveFlux,
  type FaceGeometry,
  gaussPoint,
  innerDiffusion,
  type Trace,
} from './face-flux.ts';
import { decode, faceState } from './point.ts';
import type { Row } from './rows.ts';

/** The faces in the lanes of a vector, from `first` on. Past the end the last one is done again. */
export function facesFrom({ k }: Context, first: Value): Value[] {
  return Array.from({ length: k.width }, (_, lane) =>
    lane === 0 ? first : k.min(k.add(first, lane), k.sub(k.end, 1)),
  );
}

export function cellOn({ k, array }: Context, face: Value, side: number): Value {
  return k.loadInt(k.at(array.faceCells, face, 8), side);
}

export function geometryOf({ k, array, model }: Context, faces: Values): FaceGeometry {
  const lanes = faces.length;
  const records = faces.map((face) => k.at(array.faceNormals, face, 32));
  const parts = Array.from({ length: 4 / lanes }, (_, part) =>
    k.transpose(records.map((record) => k.load(record, part * lanes, lanes))),
  );
  const [nx, ny, length, inverseGap] = parts.flat();
  const [x, y] = [0, 1].map((axis) => k.pack(faces.map((face) => k.load(k.at(array.facePlaces, face, 16), axis))));
  return model.dimension === 1
    ? { normal: [nx, 0], length: 1, inverseGap, middle: [x, 0] }
    : { normal: [nx, ny], length, inverseGap, middle: [x, y] };
}

/** The mean states of some cells, one in each lane. */
export function statesOf(c: Context, cells: Values, base: Value = c.int.input): Values {
  return c.rows.toLanes(cells.map((cell) => c.rows.load(c.rows.at(base, cell))));
}

/** The turn that takes the right cell's vectors into the left cell's frame. */
export function turnAt(c: Context, face: Value): Pair {
  const { k, array } = c;
  return c.turnOf(k.loadInt(k.at(array.edges, k.loadInt(k.at(array.faceEdges, face, 4)), 4 * EDGE), SHIFT));
}

/**
 * The values of both cells' polynomials at the Gauss points of `lanes` faces, passed through scratch memory. The
 * polynomials are evaluated with the lanes over the variables, and the fluxes with the lanes over the faces.
 */
class Traces {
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
    this.rule = gauss(model.dimension === 1 ? 0 : model.scheme.order - 1);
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
    const [xi, eta, dxi, deta] = [0, 1, 2, 3].map((entry) =>
      k.as(k.load(k.at(c.array.facePoints, face, 64), 4 * side + entry), 'real', rows.lanes),
    );
    const { matrix } = c.frameOf(cell);
    this.rule.nodes.forEach((node, g) => {
      const point: Pair = [k.add(xi, k.mul(dxi, node)), k.add(eta, k.mul(deta, node))];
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
  forEachPoint(geometry: FaceGeometry, write: (at: At, weight: Value, read: (side: number) => Values[]) => void): void {
    const { c, lanes, depth } = this;
    const { k, rows } = c;
    k.loop(k.scratch, k.add(k.scratch, this.rule.nodes.length * this.pointBytes), this.pointBytes, (point) => {
      const { at, weight } = gaussPoint(c, geometry, k.load(point, 0), k.load(point, 1));
      const rowsAt = (first: number): Row[] =>
        Array.from({ length: lanes }, (_, lane) => rows.load(k.add(point, 32), first + lane));
      write(at, weight, (side) =>
        Array.from({ length: depth }, (_, d) => rows.toLanes(rowsAt((side * depth + d) * lanes))),
      );
    });
  }
}

function traceOf(c: Context, [values, dx, dy]: Values[], mean: Values, at: At): Trace {
  return { state: faceState(c, values, mean, at), mean, gradient: dx && [dx, dy] };
}

/** The integrals over some faces, one in each lane, of the fluxes along their normals. */
class FaceTotals {
  private readonly c: Context;
  private readonly lanes: number;
  private readonly sides: Slot[][];
  private readonly entropy: Slot;

  constructor(c: Context, lanes: number) {
    const { k, model } = c;
    const zeros = (): Slot[] => Array.from({ length: model.variables }, () => k.variable(0, lanes));
    this.c = c;
    this.lanes = lanes;
    this.sides = model.equations.sidedFluxes ? [zeros(), zeros()] : [zeros()];
    this.entropy = k.variable(0, lanes);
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
    const { k, model } = c;
    const { sided, physical, validity, entropy } = convectiveFlux(c, left, right, normal, at, shock, isLastResort);
    const forLeft =
      this.lanes > 1
        ? sided[0]
        : sided[0].map((value, entry) => k.select(c.int.measuresForces, physical[entry], value));
    this.add([forLeft, sided[1]], k.mul(weight, validity));
    if (model.measuresEntropy) k.when(c.int.measuresEntropy, () => this.entropy.add(k.mul(weight, entropy())));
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
    if (!c.model.measuresEntropy) return;
    k.when(c.int.measuresEntropy, () => {
      const entropy = this.entropy.get();
      faces.forEach((face, lane) => {
        k.store(k.at(c.array.entropyFluxes, face, 16), 0, k.apply('neg', [k.lane(entropy, lane)]));
        k.store(k.at(c.array.entropyFluxes, face, 16), 1, k.lane(entropy, lane));
      });
    });
  }
}

function shockAt({ k, array }: Context, sides: readonly Values[]): Value {
  const [left, right] = sides.map((cells) => k.pack(cells.map((cell) => k.load(k.at(array.shocks, cell, 8)))));
  return k.max(left, right);
}

/** The fluxes of the top scheme through a range of faces that need no special care. */
export const plainFaces: KernelWriter = (c) => {
  const { k, rows } = c;
  const traces = new Traces(c, k.width);
  k.loop(k.begin, k.end, k.width, (first) => {
    k.loop(0, k.width, 1, (lane) => {
      const face = k.min(k.add(first, lane), k.sub(k.end, 1));
      for (const side of [0, 1]) traces.write(face, side, cellOn(c, face, side), k.mul(lane, rows.bytes), 0);
    });
    const faces = facesFrom(c, first);
    const cells = [0, 1].map((side) => faces.map((face) => cellOn(c, face, side)));
    const means = cells.map((onSide) => statesOf(c, onSide));
    const [geometry, shock] = [geometryOf(c, faces), shockAt(c, cells)];
    const totals = new FaceTotals(c, k.width);
    traces.forEachPoint(geometry, (at, weight, read) => {
      const [left, right] = [0, 1].map((side) => traceOf(c, read(side), means[side], at));
      totals.addConvection(left, right, geometry.normal, at, weight, shock);
      if (left.gradient) totals.add([innerDiffusion(c, left, right, geometry)], weight);
    });
    totals.store(faces);
  });
};

/** The fluxes through any faces, one at a time: on the boundary, across a periodic rotation, or lowered by MOOD. */
export const anyFaces: KernelWriter = (c) => {
  const { k, rows, model } = c;
  const traces = new Traces(c, 1);
  const stateSlots = (state: Values): Slot[] => state.map((value) => k.variable(value));
  const read = (slots: Slot[]): Values => slots.map((slot) => slot.get());
  const assign = (slots: Slot[], state: Values): void => slots.forEach((slot, entry) => slot.set(state[entry]));

  k.forEachItem((face) => {
    const beyond = cellOn(c, face, 1);
    const [isInner, condition] = [k.apply('ge', [beyond, 0]), k.sub(-1, beyond)];
    const cells = [cellOn(c, face, 0)];
    cells.push(k.select(isInner, beyond, cells[0]));
    const rung = k.max(c.rungOf(cells[0]), c.rungOf(cells[1]));
    const isLastResort = model.lastRung > model.constantRung ? k.apply('gt', [rung, model.constantRung]) : 0;
    k.choose(rung, [...model.rungs.keys(), undefined], (polynomial) => {
      traces.write(face, 0, cells[0], 0, polynomial);
      k.when(isInner, () => traces.write(face, 1, cells[1], 0, polynomial));
    });
    const turn = model.isRotating ? turnAt(c, face) : undefined;
    const turned = (state: Values): Values => (turn ? c.turnState(state, turn) : state);
    const means = [statesOf(c, [cells[0]]), turned(statesOf(c, [cells[1]]))];
    const [geometry, shock] = [
      geometryOf(c, [face]),
      shockAt(
        c,
        cells.map((cell) => [cell]),
      ),
    ];
    const totals = new FaceTotals(c, 1);

    traces.forEachPoint(geometry, (at, weight, values) => {
      // A departure plus the equilibrium may be inadmissible even at first order; the mean itself never is.
      const safe = (trace: Trace): Trace =>
        model.gravity?.equilibrium
          ? { ...trace, state: trace.state.map((value, entry) => k.select(isLastResort, trace.mean[entry], value)) }
          : trace;
      const left = safe(traceOf(c, values(0), means[0], at));
      const outer = stateSlots(left.state);
      const inner = (): void => {
        const [state, ...slopes] = values(1).map(turned);
        const gradient =
          turn && slopes.length > 0 ? transposed(transposed(slopes).map((pair) => c.turnPair(pair, turn))) : slopes;
        const right = safe(traceOf(c, [state, ...gradient], means[1], at));
        assign(outer, right.state);
        if (left.gradient) totals.add([innerDiffusion(c, left, right, geometry)], weight);
      };
      k.when(isInner, inner, () => {
        const flat = decode(c, rows.loadScalars(rows.at(c.int.reconstructed, cells[0])), at);
        k.choose(condition, model.conditions, (rule) => {
          assign(outer, k.traced(rule).outside({ inside: left.state, mean: flat, normal: geometry.normal, at }));
          if (left.gradient) totals.add([boundaryDiffusion(c, rule, left, flat, geometry, at)], weight);
        });
      });
      const right = { state: read(outer), mean: means[1] };
      const add = (lastResort: boolean) => (): void =>
        totals.addConvection(left, right, geometry.normal, at, weight, shock, lastResort);
      k.when(isLastResort, add(true), add(false));
    });
    totals.store([face], turn && [turn[0], k.apply('neg', [turn[1]])]);
  });
};

function transposed(matrix: readonly Values[]): Values[] {
  return matrix[0].map((_, column) => matrix.map((row) => row[column]));
}
