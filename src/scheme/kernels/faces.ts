import type { Slot } from '../../kernel/builder.ts';
import type { Value } from '../../kernel/ir.ts';
import type { At, Context, KernelWriter, Values } from './context.ts';
import { boundaryDiffusion, innerDiffusion, type Trace, gaussPoint } from './face-flux.ts';
import { decode, faceState } from './point.ts';
import { cellOn, cellsOn, faceRule, facesFrom, geometryOf, statesOf, turnAt } from './face-data.ts';
import { FaceTotals, Traces } from './face-sums.ts';

function traceOf(c: Context, [values, dx, dy]: Values[], mean: Values, at: At): Trace {
  return { state: faceState(c, values, mean, at), mean, gradient: dx && [dx, dy] };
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
      // Left cells come in order, which the processor foresees; right cells do not.
      k.prefetch(
        c.polynomialOf(cellOn(c, k.min(k.add(face, 2 * k.width), k.sub(k.end, 1)), 1), 0),
        c.model.terms[0] * rows.bytes,
      );
      for (const side of [0, 1]) traces.write(face, side, cellOn(c, face, side), k.mul(lane, rows.bytes), 0);
    });
    const faces = facesFrom(c, first);
    const means = cellsOn(c, faces).map((onSide) => statesOf(c, onSide));
    const [geometry, strength] = [geometryOf(c, faces), k.variable(0, k.width)];
    k.when(c.model.scheme.flux === 'hllc-hll' ? c.int.hasShocks : 0, () => strength.set(shockAt(c, cellsOn(c, faces))));
    const shock = strength.get();
    const integrate = (isGeneral: boolean) => (): void => {
      const totals = new FaceTotals(c, k.width, isGeneral);
      traces.forEachPoint(
        geometry,
        (at, weight, read) => {
          const [left, right] = [0, 1].map((side) => traceOf(c, read(side), means[side], at));
          totals.addConvection(left, right, geometry.normal, at, weight, isGeneral ? shock : 0);
          if (left.gradient) totals.add([innerDiffusion(c, left, right, geometry)], weight);
        },
        !isGeneral,
      );
      totals.store(faces);
    };
    // Most faces see no shock and most steps measure no entropy, and get unrolled code without either.
    const hasShock = c.model.scheme.flux === 'hllc-hll' ? k.sum(faces.map((_, lane) => k.lane(shock, lane))) : 0;
    const isRare = k.apply('or', [hasShock, c.model.measuresEntropy ? c.int.measuresEntropy : 0]);
    k.when(isRare, integrate(true), integrate(false));
  });
};

/** First-order fluxes through listed faces that need no special care. Gauss points that see the same are computed once. */
export const flatFaces: KernelWriter = (c) => {
  const { k } = c;
  k.loop(k.begin, k.end, k.width, (first) => {
    const faces = facesFrom(c, first).map((place) => k.loadInt(k.at(k.list, place, 4)));
    const cells = cellsOn(c, faces);
    const [means, values] = [c.int.input, c.int.reconstructed].map((base) =>
      cells.map((onSide) => statesOf(c, onSide, base)),
    );
    const [geometry, shock] = [geometryOf(c, faces), shockAt(c, cells)];
    const flat = means[0].map(() => 0);
    const totals = new FaceTotals(c, k.width);
    const { nodes, weights } = faceRule(c.model);
    nodes.forEach((node, g) => {
      const { at, weight } = gaussPoint(c, geometry, node, weights[g]);
      const [left, right] = [0, 1].map((side) => traceOf(c, [values[side], flat, flat], means[side], at));
      totals.addConvection(left, right, geometry.normal, at, weight, shock);
      if (c.equations.diffusiveFlux) totals.add([innerDiffusion(c, left, right, geometry)], weight);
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
