import type { Value } from '../../kernel/ir.ts';
import { Fluxes } from '../../physics/fluxes.ts';
import type { Context, KernelWriter, Values } from './context.ts';
import { type FaceGeometry, gaussPoint, JUMP_WEIGHT } from './face-flux.ts';
import { cellOn, cellsOn, facesFrom, geometryOf, statesOf, turnAt } from './face-data.ts';
import { isAdmissible } from './point.ts';

function storeSpeeds(
  c: Context,
  faces: Values,
  geometry: FaceGeometry,
  left: Values,
  right: Values,
  validity: Value = 1,
): void {
  const { k, model, equations } = c;
  const fluxes = k.traced(new Fluxes(model.equations));
  const { at, weight } = gaussPoint(c, geometry, 0, 1);
  const diffusivity = equations.diffusivity ? k.max(equations.diffusivity(left), equations.diffusivity(right)) : 0;
  const speed = k.add(
    fluxes.fastestWave(left, right, geometry.normal, at),
    k.mul(k.mul(2 * JUMP_WEIGHT, geometry.inverseGap), diffusivity),
  );
  const sweep = k.mul(k.mul(weight, speed), validity);
  const shock = model.scheme.flux === 'hllc-hll' ? fluxes.shockStrength(left, right) : 0;
  faces.forEach((face, lane) => {
    k.store(k.at(c.array.faceSpeeds, face, 16), 0, k.lane(sweep, lane));
    k.store(k.at(c.array.faceSpeeds, face, 16), 1, k.lane(shock, lane));
  });
}

export const plainSpeeds: KernelWriter = (c) => {
  const { k } = c;
  k.loop(k.begin, k.end, k.width, (first) => {
    const faces = facesFrom(c, first);
    const [left, right] = cellsOn(c, faces).map((cells) => statesOf(c, cells));
    storeSpeeds(c, faces, geometryOf(c, faces), left, right);
  });
};

/** A boundary state that is not admissible gives an infinite speed. */
export const specialSpeeds: KernelWriter = (c) => {
  const { k, model } = c;
  k.forEachItem((face) => {
    const [geometry, beyond] = [geometryOf(c, [face]), cellOn(c, face, 1)];
    const inside = statesOf(c, [cellOn(c, face, 0)]);
    const outer = inside.map((value) => k.variable(value));
    const assign = (state: Values): void => outer.forEach((slot, entry) => slot.set(state[entry]));
    const point = { inside, mean: inside, normal: geometry.normal, at: gaussPoint(c, geometry, 0, 1).at };
    k.when(
      model.isRotating ? k.apply('ge', [beyond, 0]) : 0,
      () => assign(c.turnState(statesOf(c, [beyond]), turnAt(c, face))),
      () => k.choose(k.sub(-1, beyond), model.conditions, (rule) => assign(k.traced(rule).outside(point))),
    );
    const outside = outer.map((slot) => slot.get());
    storeSpeeds(c, [face], geometry, inside, outside, k.select(isAdmissible(c, outside), 1, NaN));
  });
};

/** Gives the largest sum(face length * wave speed) / (2 volume), which is 1 / dt at a CFL number of 1. */
export const cellSpeeds: KernelWriter = (c) => {
  const { k } = c;
  const strongest = k.variable(0);
  k.forEachItem((cell) => {
    const [sweep, shock] = [k.variable(0), k.variable(0)];
    c.forEachSide(
      cell,
      (side) => {
        const speeds = k.at(c.array.faceSpeeds, k.half(side), 16);
        sweep.add(k.load(speeds));
        shock.set(k.max(shock.get(), k.load(speeds, 1)));
      },
      true,
    );
    const rate = k.mul(k.mul(0.5, sweep.get()), c.inverseVolume(cell));
    k.store(k.at(c.array.shocks, cell, 8), 0, shock.get());
    strongest.set(k.max(strongest.get(), shock.get()));
    if (c.model.isSteady)
      k.store(k.at(c.array.steps, cell, 8), 0, k.select(k.apply('gt', [rate, 0]), k.div(1, rate), 0));
    k.result.set(k.max(k.result.get(), k.min(Infinity, rate)));
  });
  k.when(strongest.get(), () => k.storeInt(c.workspace.ints.address('hasShocks'), 0, 1));
};
