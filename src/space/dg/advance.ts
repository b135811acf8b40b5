// M da/dt = mean(mode (S - div F)) + sum(mode fluctuation) / volume, for the coefficients a of a cell's modes.
import { directional } from '../../compiler/derivative.ts';
import type { Value } from '../../compiler/ir.ts';
import { placeAt } from '../../physics/equations.ts';
import { int } from '../../runtime/records.ts';
import type { At, Context, Values } from '../context.ts';
import { cellsOf, faceRule, pointsInFrame } from '../faces/geometry.ts';
import { CELL_GRAIN, kernel } from '../kernel.ts';
import { decode, isHyperbolic } from '../point.ts';
import { coefficientsOf, evaluate, gradientOf } from '../polynomial.ts';
import type { Row } from '../rows.ts';
import { independent, sourcesAt, stiffnessOf } from '../sources.ts';
import { implicitShare } from '../stiffness.ts';
import { drawsOnRates, STAGE, stageSum } from '../update.ts';
import { fluctuationRow, ownFlux } from './fluctuations.ts';
import { basisOf, modesIn, momentsOf, rowsOfModes, solveMass } from './modes.ts';

/** By the chain rule. With the state at the point for the cell's mean, it holds the non-conservative products too. */
function divergence(c: Context, values: Values, gradient: readonly Values[], at: At): Values {
  const { k, config } = c;
  const mean = decode(c, values, at);
  const [own, place] = [values, [at.x, at.y, at.z!].slice(0, config.axes)].map((all) => independent(c, all));
  const moved = placeAt<Value>(place, at.t);
  const fluxAlong = (axis: number): Values =>
    ownFlux(
      c,
      { state: decode(c, own, moved), mean },
      place.map((_, other) => Number(other === axis)),
      moved,
    );
  const parts = gradient.slice(0, config.dimension).map((slopes, axis) => {
    const seeds = new Map([...own.map((node, entry) => [node, slopes[entry]] as const), [place[axis], 1]]);
    return fluxAlong(axis).map(directional(k, seeds));
  });
  if (config.axisymmetric) parts.push(fluxAlong(1).map((flux) => k.div(flux, at.y)));
  return values.map((_, entry) => k.sum(parts.map((part) => part[entry])));
}

/** With a NaN if the state is unfit at some point. */
function volumeMoments(c: Context, cell: Value): Row[] {
  const { k, config } = c;
  const { matrix } = c.frameOf(cell);
  return momentsOf(c, cell, c.time, (point, at) => {
    const variables = coefficientsOf(c, cell);
    const values = variables.map((coefficients) => evaluate(c, coefficients, point));
    const slopes = variables.map((coefficients) => gradientOf(c, coefficients, point, matrix));
    const gradient = point.map((_, axis) => slopes.map((own) => own[axis]));
    const state = decode(c, values, at);
    const sources = config.hasSources ? sourcesAt(c, values, gradient, state, at) : undefined;
    const nothing = k.select(isHyperbolic(c, state), 0, NaN);
    return divergence(c, values, gradient, at).map((outflow, entry) =>
      k.sub(k.sum([entry === 0 ? nothing : 0, sources?.rates[entry] ?? 0, sources?.stiff[entry] ?? 0]), outflow),
    );
  }).slice(1);
}

function faceMoments(c: Context, cell: Value): Row[] {
  const { k, rows, config } = c;
  const [sums, basisAt] = [Array.from({ length: config.terms[0] - 1 }, () => rows.variable()), basisOf(c, cell)];
  c.forEachSide(cell, (side) => {
    const face = k.half(side);
    const own = k.sub(side, k.mul(face, 2));
    const pointAt = pointsInFrame(c, [face], own);
    faceRule(config).places.forEach((place, g) => {
      const inflow = rows.get(c.work.fluctuations, face, fluctuationRow(c, g, own));
      basisAt(pointAt(place)).forEach((mode, number) => sums[number].addProduct(inflow, mode));
    });
  });
  return sums.map((sum) => rows.mul(sum.get(), c.inverseVolume(cell)));
}

/** Whether MOOD has lowered the scheme on any of its faces, or its sources are stiff. */
function fallsBack(c: Context, cell: Value, reach: Value): Value {
  const { k } = c;
  const lowest = k.variable(0, 1, 'int');
  c.forEachSide(cell, (side) => {
    for (const own of cellsOf(c, k.half(side))) lowest.set(k.max(lowest.get(), c.cascadeLevelOf(own)));
  });
  return k.apply('or', [lowest.get(), k.run(implicitShare, k.mul(stiffnessOf(c, cell), reach))]);
}

/**
 * A stage for the modes, once that for the means has settled. Its `start`, `output` and `rates` hold modes, and the first
 * stage fills its `start`. A cell that falls back gets NaN, which lasts to the end of the step if later stages draw on it.
 */
export const advanceModes = kernel({ ...STAGE, isFirst: int() }, CELL_GRAIN / 4, (c, stage) => {
  const { k, rows, config } = c;
  const [terms] = config.terms;
  const [starts, outputs, kept] = [
    modesIn(c, stage.start),
    modesIn(c, stage.output),
    rows.arrayAt(stage.rates, terms * config.keptRates),
  ];
  k.forEachItem((cell) => {
    const rates = Array.from({ length: terms }, () => rows.variable(rows.zero.map(() => NaN)));
    k.unless(fallsBack(c, cell, stage.reach), () => {
      const [inside, onFaces] = [volumeMoments(c, cell), faceMoments(c, cell)];
      const moments = inside.map((row, mode) => rows.add(row, onFaces[mode]));
      const solved = solveMass(c, cell, moments);
      const [first] = rows.scalars(solved[0]);
      k.when(k.apply('eq', [first, first]), () => [rows.zero, ...solved].forEach((row, term) => rates[term].set(row)));
    });
    rowsOfModes(c, c.work.modes, cell).forEach((input, term) => {
      const rate = rates[term].get();
      const placeOf = (slot: Value): Value => k.add(k.mul(slot, terms), term);
      k.when(stage.isFirst, () => rows.set(starts, cell, term === 0 ? rows.add(input, rate) : input, term));
      const earlier = (slot: Value): Row => rows.get(kept, cell, placeOf(slot));
      const { next } = stageSum(c, stage, { start: rows.get(starts, cell, term), input, rate, earlier });
      k.when(drawsOnRates(c, stage), () => rows.set(kept, cell, rate, placeOf(stage.slot)));
      rows.set(outputs, cell, next, term);
    });
  });
});
