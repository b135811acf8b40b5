import type { Slot } from '../../compiler/builder.ts';
import type { Value } from '../../compiler/ir.ts';
import { int } from '../../runtime/records.ts';
import type { At, Context, Values } from '../context.ts';
import { storeFluctuations } from '../dg/fluctuations.ts';
import { dissipationAt } from '../dissipation/adjust.ts';
import { FACE_GRAIN, INPUT, kernel } from '../kernel.ts';
import { BATCH, LOOKAHEAD } from '../kernel-config.ts';
import { decode, faceState } from '../point.ts';
import { turnAt, turnState, turnVector } from '../rotation.ts';
import {
  cellOn,
  cellsOn,
  conditionOf,
  faceRule,
  forEachPlainBatch,
  gaussPointsOf,
  plainCellsOn,
  shockAt,
  statesOf,
} from './geometry.ts';
import { boundaryDiffusion, innerDiffusion, type Trace } from './point-flux.ts';
import { FaceTotals, FORCES } from './integrals.ts';
import { Traces } from './traces.ts';
import { interiorOf, stateWithin } from './interior.ts';

/** See `Measures`. */
export const FLUX_INPUT = { ...INPUT, measuresEntropy: int(), measuresForces: int() } as const;

/** What a face knows of its cells on one side, one in each lane. */
type Side = Pick<Trace, 'mean' | 'radius'>;

function sideOf(c: Context, cells: Values): Side {
  const radius = c.config.correctsHoopStress ? c.frameOf(...cells).centre[1] : undefined;
  return { mean: statesOf(c, cells), radius };
}

function traceOf(c: Context, [values, ...gradient]: Values[], side: Side, at: At): Trace {
  const state = faceState(c, values, side.mean, at);
  return { ...side, values, state, gradient: gradient.length > 0 ? gradient : undefined };
}

/** Memory is slower than the arithmetic, and keeps up only if it is asked some batches ahead. */
function prefetchAhead(c: Context, faces: Values): void {
  const { k, work, connectivity, config } = c;
  const [[polynomials], ahead] = [work.polynomials, k.add(faces[0], LOOKAHEAD)];
  const geometry = config.isCurved
    ? []
    : [connectivity.sidePoints, config.dimension === 3 ? connectivity.surfaces.terms : connectivity.faces.normal];
  for (const column of [work.fluxes, ...geometry]) column.prefetch(ahead, k.width);
  // Left cells come in order, and most right ones are among them.
  polynomials.prefetch(k.add(cellOn(c, ahead, 0), k.width), Math.ceil((2 * k.width) / config.usualFaces));
  for (const face of faces) k.prefetch(polynomials.address(cellOn(c, k.add(face, k.width), 1)), polynomials.bytes);
}

/** The fluxes of the top scheme through batches of faces that need no special care. */
export const plainFluxes = kernel(FLUX_INPUT, FACE_GRAIN / BATCH, (c, { measuresEntropy }) => {
  const { k } = c;
  // Where a row fills a vector, it is quicker to evaluate polynomials one by one.
  const isBatched = c.rows.lanes < k.width && k.width > 2;
  const traces = isBatched ? new Traces(c.inBatches()) : new Traces(c, k.width);
  forEachPlainBatch(c, (faces) => {
    prefetchAhead(c, faces);
    const write = (some: Values, slot?: Value): void =>
      [0, 1].forEach((side) => traces.write(some, side, plainCellsOn(c, some, side), 0, slot));
    if (isBatched) write(faces);
    else k.loop(0, k.width, 1, (lane) => write([k.add(faces[0], lane)], lane));
    const cells = (): Values[] => [0, 1].map((side) => plainCellsOn(c, faces, side));
    const sides = cells().map((own) => sideOf(c, own));
    const [pointAt, strength] = [gaussPointsOf(c, faces), k.variable(0, k.width)];
    k.when(c.config.flux.sensesShocks ? c.number(c.data.work.hasShocks) : 0, () => strength.set(shockAt(c, cells())));
    const shock = c.config.flux.sensesShocks ? strength.get() : 0;
    const integrate = (isGeneral: boolean) => (): void => {
      const totals = new FaceTotals(c, k.width, isGeneral ? { measuresEntropy } : {});
      const damping = { shock: isGeneral ? shock : 0, dissipation: dissipationAt(c, cells()) };
      traces.forEachPoint(
        pointAt,
        (point, read, g) => {
          const [left, right] = [0, 1].map((side) => traceOf(c, read(side), sides[side], point.at));
          const sided = totals.addConvection(left, right, point, damping);
          if (c.config.isGalerkin) storeFluctuations(c, faces, [g, point], [left, right], sided);
          if (left.gradient) totals.add([innerDiffusion(c, left, right, point)], point.weight);
        },
        !isGeneral,
      );
      totals.store(faces);
    };
    // Most faces see no shock and most steps measure no entropy, and get unrolled code without either, to the same bits.
    k.when(
      k.apply('or', [c.config.measuresEntropy ? measuresEntropy : 0, k.any(shock)]),
      integrate(true),
      integrate(false),
    );
  });
});

/** First-order fluxes through listed faces that need no special care. Gauss points that see the same are computed once. */
export const firstOrderFluxes = kernel(FLUX_INPUT, FACE_GRAIN, (c, { measuresEntropy }) => {
  const { k } = c;
  k.forEachBatch((places) => {
    const faces = places.map((place) => k.listedAt(k.min(place, k.sub(k.end, 1))));
    const cells = cellsOn(c, faces);
    const sides = cells.map((onSide) => sideOf(c, onSide));
    const values = cells.map((onSide) => statesOf(c, onSide, c.reconstructed));
    const [pointAt, shock] = [gaussPointsOf(c, faces), shockAt(c, cells)];
    const flat = Array.from({ length: c.config.axes }, () => values[0].map(() => 0));
    const totals = new FaceTotals(c, k.width, { measuresEntropy });
    faceRule(c.config).places.forEach((place) => {
      const point = pointAt(place);
      const [left, right] = [0, 1].map((side) => traceOf(c, [values[side], ...flat], sides[side], point.at));
      totals.addConvection(left, right, point, { shock });
      if (c.equations.diffusiveFlux) totals.add([innerDiffusion(c, left, right, point)], point.weight);
    });
    totals.store(faces);
  });
});

/** The fluxes through any faces, one at a time: on the boundary, across a periodic rotation, or lowered by MOOD. */
export const anyFluxes = kernel(FLUX_INPUT, FACE_GRAIN, (c, measures) => {
  const { k, rows, config } = c;
  const traces = new Traces(c);
  const stateSlots = (state: Values): Slot[] => state.map((value) => k.variable(value));
  const read = (slots: Slot[]): Values => slots.map((slot) => slot.get());
  const assign = (slots: Slot[], state: Values): void => slots.forEach((slot, entry) => slot.set(state[entry]));

  k.forEachItem((face) => {
    const beyond = cellOn(c, face, 1);
    const [isInner, condition] = [k.apply('ge', [beyond, 0]), conditionOf(c, face)];
    const cells = [cellOn(c, face, 0)];
    cells.push(k.select(isInner, beyond, cells[0]));
    const level = k.max(c.cascadeLevelOf(cells[0]), c.cascadeLevelOf(cells[1]));
    const isLastResort = config.lastLevel > config.constantLevel ? k.apply('gt', [level, config.constantLevel]) : 0;
    k.choose(level, [...config.cascade.keys(), undefined], (polynomial) => {
      traces.write([face], 0, [cells[0]], polynomial);
      k.when(isInner, () => traces.write([face], 1, [cells[1]], polynomial));
    });
    const turn = config.isRotating ? turnAt(c, face) : undefined;
    const turnBack = turn && ([turn[0], k.apply('neg', [turn[1]])] as const);
    const turned = (state: Values): Values => (turn ? turnState(c, state, turn) : state);
    const sides = cells.map((cell) => sideOf(c, [cell]));
    sides[1].mean = turned(sides[1].mean);
    const shock = shockAt(
      c,
      cells.map((cell) => [cell]),
    );
    const interior = interiorOf(c, face, cells[0]);
    const totals = new FaceTotals(c, 1, measures);

    traces.forEachPoint(gaussPointsOf(c, [face]), (gauss, values, g) => {
      const { at, normal, weight } = gauss;
      // A departure plus the equilibrium may be inadmissible even at first order; the mean itself never is.
      const safe = (trace: Trace): Trace =>
        config.gravity?.equilibrium
          ? { ...trace, state: trace.state.map((value, entry) => k.select(isLastResort, trace.mean[entry], value)) }
          : trace;
      const left = safe(traceOf(c, values(0), sides[0], at));
      const outer = stateSlots(left.state);
      const fixed = config.conditions.some((rule) => rule.massFlux) ? stateSlots([0, 0]) : undefined;
      const inner = (): void => {
        const [state, ...slopes] = values(1).map(turned);
        const gradient =
          turn && slopes.length > 0
            ? transposed(transposed(slopes).map((slope) => turnVector(c, slope, turn)))
            : slopes;
        const right = safe(traceOf(c, [state, ...gradient], sides[1], at));
        assign(outer, right.state);
        if (left.gradient) totals.add([innerDiffusion(c, left, right, gauss)], weight);
      };
      k.when(isInner, inner, () => {
        const flat = decode(c, rows.stateOf(c.reconstructed, cells[0]), at);
        const within = stateWithin(c, interior, flat, normal, at);
        k.choose(condition, config.conditions, (rule) => {
          const meanSpeed = rule.readsMeanSpeed ? c.work.meanSpeeds.get(k.sub(face, c.plainFaces)) : 0;
          const recent = rule.readsRecent ? rows.stateOf(c.fields.recent, cells[0]) : undefined;
          const point = {
            inside: left.state,
            mean: flat,
            within,
            meanSpeed,
            recent,
            size: c.sizeOf(cells[0]),
            normal,
            at,
          };
          assign(outer, k.traced(rule).outside(point));
          if (rule.massFlux) assign(fixed!, [1, k.traced(rule).massFlux!(point)]);
          const isHeatAlone = k.apply('eq', [measures.measuresForces, FORCES.diffusive]);
          if (left.gradient) totals.add([boundaryDiffusion(c, rule, left, flat, gauss, isHeatAlone)], weight);
        });
      });
      const massFlux = fixed && { isFixed: fixed[0].get(), value: fixed[1].get() };
      const right = { ...sides[1], state: read(outer), isOutside: k.apply('not', [isInner]), massFlux };
      const add = (lastResort: boolean) => (): void => {
        const sided = totals.addConvection(left, right, gauss, { shock, isLastResort: lastResort });
        if (!config.isGalerkin || lastResort) return;
        const traced = [left, { ...right, values: turned(values(1)[0]) }];
        storeFluctuations(c, [face], [g, gauss], traced, sided, turnBack);
      };
      k.when(isLastResort, add(true), add(false));
    });
    totals.store([face], turnBack);
  });
});

function transposed(matrix: readonly Values[]): Values[] {
  return matrix[0].map((_, column) => matrix.map((row) => row[column]));
}
