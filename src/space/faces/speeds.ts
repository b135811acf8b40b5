import type { Value } from '../../compiler/ir.ts';
import { inverseOf } from '../../mesh/geometry/local-frame.ts';
import { CONVECTIVE } from '../../physics/fluxes/convective.ts';
import { shockStrength, waveBounds } from '../../physics/fluxes/fluxes.ts';
import { askewness, SHOCK_VISCOSITY } from '../../physics/fluxes/standing-shock.ts';
import { BATCH, hasStandingShocks } from '../kernel-config.ts';
import { real } from '../../runtime/records.ts';
import type { Context, Values } from '../context.ts';
import { INPUT, kernel, LIGHT_GRAIN, TIME } from '../kernel.ts';
import { isAdmissible } from '../point.ts';
import { turnAt, turnState } from '../rotation.ts';
import { sourceRate } from '../sources.ts';
import {
  askewPart,
  cellOn,
  cellsOf,
  conditionOf,
  forEachPlainBatch,
  type GaussPoint,
  middleOf,
  plainCellsOn,
  shockAt,
  statesOf,
} from './geometry.ts';
import { JUMP_WEIGHT } from './point-flux.ts';

function speedWithoutSound(c: Context, states: readonly Values[], { normal, at }: GaussPoint): Value {
  const [flux, equations] = [c.k.traced(CONVECTIVE), c.config.equations as never];
  return c.k.add(
    flux.drift(equations, states, normal, at),
    flux.gain(equations, states, c.number(c.data.work.pressureSpread)),
  );
}

function storeSpeeds(
  c: Context,
  faces: Values,
  middle: GaussPoint,
  left: Values,
  right: Values,
  validity: Value = 1,
): void {
  const { k, config, equations } = c;
  const { at, normal, weight, inverseGap } = middle;
  const diffusivity = equations.diffusivity ? k.max(equations.diffusivity(left), equations.diffusivity(right)) : 0;
  const [slow, fast] = k.run(waveBounds, config.equations as never, left, right, normal, at);
  const ofWaves = config.isAllMach ? speedWithoutSound(c, [left, right], middle) : k.max(k.apply('neg', [slow]), fast);
  const speed = k.add(ofWaves, k.mul(k.mul(2 * JUMP_WEIGHT, inverseGap), diffusivity));
  const sweep = k.mul(k.mul(weight, speed), validity);
  const strength = config.flux.sensesShocks ? k.run(shockStrength, config.equations as never, left, right) : 0;
  const askew = hasStandingShocks(config) ? k.run(askewness, config.equations as never, left, right, normal) : 0;
  const shock = k.add(strength, askew);
  c.work.faceSpeeds.sweep.scatter(faces, [sweep]);
  c.work.faceSpeeds.shock.scatter(faces, [shock]);
}

export const plainSpeeds = kernel(INPUT, LIGHT_GRAIN / BATCH, (c) =>
  forEachPlainBatch(c, (faces) => {
    const [left, right] = [0, 1].map((side) => statesOf(c, plainCellsOn(c, faces, side)));
    storeSpeeds(c, faces, middleOf(c, faces), left, right);
  }),
);

/** A boundary state that is not admissible gives an infinite speed. */
export const specialSpeeds = kernel(INPUT, LIGHT_GRAIN, (c) => {
  const { k, config } = c;
  k.forEachItem((face) => {
    const [middle, beyond] = [middleOf(c, [face]), cellOn(c, face, 1)];
    const inside = statesOf(c, [cellOn(c, face, 0)]);
    const outer = inside.map((value) => k.variable(value));
    const assign = (state: Values): void => outer.forEach((slot, entry) => slot.set(state[entry]));
    const point = { inside, mean: inside, normal: middle.normal, at: middle.at };
    k.when(
      config.isRotating ? k.apply('ge', [beyond, 0]) : 0,
      () => assign(turnState(c, statesOf(c, [beyond]), turnAt(c, face))),
      () => k.choose(conditionOf(c, face), config.conditions, (rule) => assign(k.traced(rule).outside(point))),
    );
    const outside = outer.map((slot) => slot.get());
    storeSpeeds(c, [face], middle, inside, outside, k.select(isAdmissible(c, outside), 1, NaN));
  });
});

/** No stream passes through a corner cell with one inner face, so only HLL can rid it of the start's entropy. */
function isDeadEnd(c: Context, cell: Value): Value {
  const { k, config } = c;
  const innerFaces = k.variable(0);
  c.forEachSide(cell, (side) => innerFaces.add(k.select(k.apply('ge', [cellOn(c, k.half(side), 1), 0]), 1, 0)));
  return k.select(k.apply('lt', [innerFaces.get(), config.dimension]), 1, 0);
}

/** The condition number of a local frame from which HLL's share rises, to reach 1 at twice that. */
const SLIVER = 15;

/**
 * Without viscosity each thin layer along a bent wall keeps the total pressure that it got at the stagnation point. One
 * with the least too little cannot reach the trailing edge, and turns back. HLL ties it to the next.
 */
function tieOfLayers(c: Context, cell: Value): Value {
  const { k, config } = c;
  if (c.equations.diffusiveFlux || config.dimension === 1) return 0;
  const share = k.variable(0);
  k.when(c.operatorOf(cell).isInBentLayer.get(0), () => {
    const { matrix } = c.frameOf(cell);
    const [own, inverse] = [matrix, k.run(inverseOf, matrix)].map((entries) => k.dot(entries, entries));
    share.set(k.min(1, k.sub(k.div(k.apply('sqrt', [k.mul(own, inverse)]), config.axes * SLIVER), 1)));
  });
  return share.get();
}

/** A cell's 1 / dt at a CFL number of 1: sum(face length * wave speed) / (2 volume), or what its sources need. DG of degree p needs 2 p + 1 times that. */
function rateOf(c: Context, cell: Value, sweep: Value): Value {
  const factor = c.config.isGalerkin ? c.config.scheme.order - 0.5 : 0.5;
  const [ofWaves, ofSources] = [c.k.mul(c.k.mul(factor, sweep), c.inverseVolume(cell)), sourceRate(c, cell)];
  return ofSources === 0 ? ofWaves : c.k.max(ofWaves, ofSources);
}

/** Gives the largest such rate. */
export const cellSpeeds = kernel(TIME, LIGHT_GRAIN, (c) => {
  const { k } = c;
  const strongest = k.variable(0);
  k.forEachItem((cell) => {
    const [sweep, shock] = [k.variable(0), k.variable(0)];
    c.forEachSide(
      cell,
      (side) => {
        sweep.add(c.work.faceSpeeds.sweep.get(k.half(side)));
        shock.set(k.max(shock.get(), c.work.faceSpeeds.shock.get(k.half(side))));
      },
      true,
    );
    const rate = rateOf(c, cell, sweep.get());
    if (hasStandingShocks(c.config)) shock.set(k.max(shock.get(), k.max(isDeadEnd(c, cell), tieOfLayers(c, cell))));
    c.work.shocks.set(cell, shock.get());
    if (c.config.isLocal) c.work.rates.set(cell, rate);
    strongest.set(k.max(strongest.get(), shock.get()));
    k.result.set(k.max(k.result.get(), k.min(Infinity, rate)));
  });
  k.when(strongest.get(), () => k.storeInt(c.data.work.hasShocks.byteOffset, 0, 1));
});

/**
 * The step of each cell in a steady run, which a shock's viscosity shortens. A cell in which no wave moves needs one
 * only to feel a source; without one it would pass for steady.
 */
export const ownSteps = kernel({ ...TIME, longest: real() }, LIGHT_GRAIN, (c, { longest }) => {
  const { k, config } = c;
  const viscosity = hasStandingShocks(config) ? SHOCK_VISCOSITY.bulk + SHOCK_VISCOSITY.shear : 0;
  k.forEachItem((cell) => {
    const sweep = k.variable(0);
    c.forEachSide(cell, (side) => {
      const face = k.half(side);
      const [left, right] = cellsOf(c, face);
      const askew = askewPart(c, shockAt(c, [[left], [right]]));
      sweep.add(k.mul(c.work.faceSpeeds.sweep.get(face), k.add(1, k.mul(2 * viscosity, askew))));
    });
    const rate = rateOf(c, cell, sweep.get());
    const idle = config.hasSources ? k.div(c.sizeOf(cell), c.number(c.data.work.scales.speed)) : 0;
    const step = k.select(k.apply('gt', [rate, 0]), k.div(1, rate), idle);
    c.work.ownSteps.set(cell, k.min(step, longest));
  });
});
