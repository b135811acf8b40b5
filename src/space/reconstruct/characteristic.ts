import { derivative } from '../../compiler/derivative.ts';
import type { Value } from '../../compiler/ir.ts';
import { type Equations, isSingleGas, placeAt, type State } from '../../physics/equations.ts';
import { TwoFluid } from '../../physics/systems/two-fluid.ts';
import type { Context, Values } from '../context.ts';
import { decode, stateFrom } from '../point.ts';
import { gradientOf } from '../polynomial.ts';
import type { Row } from '../rows.ts';
import { perTracerRange } from '../tracers.ts';
import type { Site } from './stencil.ts';

/** The variables in which candidates are weighed, and 1 / scale^2 of each. */
export interface WaveBasis {
  into(row: Row): Row;
  back(row: Row): Row;
  inverseSquares: Row;
}

const stateOf = ({ rows, config, input }: Context, { cells, mean }: Site): Values =>
  config.isEncoded || cells.length === 1 ? rows.gather(input, cells) : mean;

/**
 * 1 / scale^2 of a gas's mass, momentum and energy, from its own state at rest. By the domain's scales, a ripple that
 * halves the pressure of a hypersonic stream would count as smooth.
 */
function thermalScales(equations: Equations, state: State): State {
  const last = state.length - 1;
  const atRest = equations.toConserved!(
    equations.toPrimitive!(state).map((value, k) => (k === 0 || k === last ? value : 0)),
  );
  const [perMass, perEnergy] = [1 / atRest[0], 1 / atRest[last]];
  return state.map((_, k) => (k === 0 ? perMass : perEnergy) * (k === last ? perEnergy : perMass));
}

/** The unit vector along which the scaled variables change most, from their gradients. */
function steepest(gradients: readonly (readonly number[])[], inverseSquares: readonly number[]): number[] {
  const moment = (a: number, b: number): number =>
    gradients.reduce((sum, g, k) => sum + g[a] * g[b] * inverseSquares[k], 0);
  if (gradients[0].length === 3) {
    // The power method, from the column of the largest entry.
    const [xx, yy, zz] = [0, 1, 2].map((a) => moment(a, a));
    let direction = xx >= yy && xx >= zz ? [1, 0, 0] : yy >= zz ? [0, 1, 0] : [0, 0, 1];
    for (let round = 0; round < 3; round++) {
      const next = [0, 1, 2].map((a) => direction.reduce((sum, part, b) => sum + moment(a, b) * part, 0));
      const size = Math.hypot(...next);
      direction = size > 1e-100 ? next.map((part) => part / size) : direction;
    }
    return direction;
  }
  const [half, mixed] = [0.5 * (moment(0, 0) - moment(1, 1)), moment(0, 1)];
  const radius = Math.hypot(half, mixed);
  const [x, y] = half >= 0 ? [half + radius, mixed] : [mixed, radius - half];
  const length = Math.hypot(x, y);
  return length > 1e-100 ? [x / length, y / length] : [1, 0];
}

/**
 * Each of two fluids' masses is weighed less the cell's density of that fluid times its share. That is 0 across an
 * interface, which so leaves the fluids' own densities uniform whatever weights the share gets.
 */
function interfaceBasis(c: Context, flow: TwoFluid, state: Values): Pick<WaveBasis, 'into' | 'back'> {
  const { k, rows } = c;
  const [rho1, rho2] = k.traced(flow).toPrimitive(state);
  const shifted = (row: Row, sign: number): Row => {
    const values = rows.scalars(row);
    const share = k.mul(sign, values[flow.alpha]);
    const masses = [k.add(values[0], k.mul(rho1, share)), k.sub(values[1], k.mul(rho2, share))];
    return rows.fromScalars([...masses, ...values.slice(2)]);
  };
  return { into: (row) => shifted(row, -1), back: (row) => shifted(row, 1) };
}

/**
 * The conserved variables, or the waves of the cell's mean state along the direction of steepest change. One direction
 * per cell, not one per face, leaves the cell a single polynomial, which sources, transfer and probes need.
 */
function flowBasis(c: Context, site: Site, central: readonly Row[]): WaveBasis {
  const [{ k, rows, config, equations }, { cells, mean, choose }] = [c, site];
  const { scales } = c.data.work;
  const isLocal = config.scheme.variables === 'shared' && config.scaling === 'auto' && isSingleGas(config.flow);
  const flowPart = (state: Values): Values => config.tracers?.flowPart(state) ?? state;
  const inverseSquares = isLocal
    ? rows.fromScalars(k.run(thermalScales, config.flow as never, flowPart(stateOf(c, site))))
    : rows.common(scales.inverseSquares.byteOffset);
  if (config.scheme.variables !== 'characteristic' || !equations.eigenvectors) {
    if (config.flow instanceof TwoFluid) {
      return { ...interfaceBasis(c, config.flow, flowPart(stateOf(c, site))), inverseSquares };
    }
    return { into: (row) => row, back: (row) => row, inverseSquares };
  }
  const { centre, matrix } = c.frameOf(...cells);
  const slopes = central.slice(0, config.dimension).map((row) => rows.scalars(row));
  const gradients = slopes[0].map((_, variable) =>
    gradientOf(
      c,
      [0, ...slopes.map((slope) => slope[variable])],
      centre.map(() => 0),
      matrix,
    ),
  );
  const direction = (): Row =>
    rows.fromScalars(
      k.run(steepest, config.tracers?.flowPart(gradients) ?? gradients, flowPart(rows.scalars(inverseSquares))),
    );
  const normal = config.dimension === 1 ? ([1, 0] as const) : rows.scalars(choose(direction)).slice(0, config.axes);
  const { left, right } = equations.eigenvectors(decode(c, rows.scalars(mean), placeAt(centre, 0)), normal);
  const leftColumns = left.map((_, column) => rows.fromScalars(left.map((row) => row[column])));
  const rightColumns = right.map((vector) => rows.fromScalars(vector));
  return {
    into: (row) => rows.combine(leftColumns, rows.scalars(row)),
    back: (row) => rows.combine(rightColumns, rows.scalars(row)),
    inverseSquares: rows.zero.map(() => c.number(scales.inverseSquares)),
  };
}

/**
 * A tracer is weighed as its amount less the cell's concentration times the mass. That is 0 where the concentration is
 * uniform, which so stays uniform whatever weights the mass gets.
 */
export function waveBasis(c: Context, site: Site, central: readonly Row[]): WaveBasis {
  const { k, rows, config } = c;
  const [{ tracers }, basis] = [config, flowBasis(c, site, central)];
  if (!tracers) return basis;
  const traced = k.traced(tracers);
  const mean = rows.scalars(site.mean).map((value) => k.variable(value, site.cells.length).get());
  const massSlopes = mean.map((value) => derivative(k, traced.mass(stateFrom(c, mean)), value));
  const concentrations = traced.concentrations(stateOf(c, site));
  const shifted = (row: Row, sign: number): Row => {
    const values = rows.scalars(row);
    const mass = k.mul(sign, k.dot(massSlopes, values));
    const own = tracers.tracerPart(values).map((value, n) => k.add(value, k.mul(mass, concentrations[n])));
    return rows.fromScalars(tracers.joined(tracers.flowPart(values), own));
  };
  const perSize = (n: number): Value => (config.scaling === 'auto' ? k.div(perTracerRange(c, n), c.scale(0)) : 1);
  const ownSquares = tracers.names.map((_, n) => k.mul(perSize(n), perSize(n)));
  return {
    into: (row) => basis.into(shifted(row, -1)),
    back: (row) => shifted(basis.back(row), 1),
    inverseSquares: rows.fromScalars(tracers.joined(tracers.flowPart(rows.scalars(basis.inverseSquares)), ownSquares)),
  };
}
