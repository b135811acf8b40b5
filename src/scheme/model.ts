import type { Formula } from '../kernel/formula.ts';
import type { QuadratureFamily } from '../mesh/quadrature.ts';
import type { BoundaryCondition } from '../physics/boundaries.ts';
import { type Equations, stateWidth } from '../physics/equations.ts';
import type { Gravity } from '../physics/gravity.ts';
import { termCount } from './fit/basis.ts';
import type { FitPlan, RungFit } from './fit/operator.ts';
import type { ResolvedScheme, Rung } from './options.ts';
import { rowLength } from './workspace.ts';

export interface ModelInput {
  dimension: 1 | 2;
  equations: Equations;
  scheme: ResolvedScheme;
  conditions: readonly BoundaryCondition[];
  gravity?: Gravity;
  sources?: readonly Formula[];
  axisymmetric?: boolean;
  /** The mesh is periodic by a rotation. */
  isRotating: boolean;
  isSteady: boolean;
  /** The most common count of corners among the roots. Loops over such cells get unrolled code. */
  usualCorners: number;
  measuresEntropy: boolean;
}

/** All that is fixed when the kernels are written. */
export interface Model extends ModelInput {
  /** The entries of a state, and the doubles of a row. */
  variables: number;
  row: number;
  /** The schemes that have a polynomial, from the top down. A first-order scheme has just its constant. */
  rungs: readonly Rung[];
  /** The monomials of each. */
  terms: readonly number[];
  /** The place in the cascade of first order, and of the last resort, first order with the Rusanov flux. */
  constantRung: number;
  lastRung: number;
  /** How many variables, from the first, have their neighbours' range recorded. */
  boundedVariables: number;
  /** The usual counts of cells that touch a cell and that touch one of its corners, where the mesh suggests any. */
  usualNear?: number;
  usualFan?: number;
  /** What is reconstructed is not the state itself. */
  isEncoded: boolean;
  hasSources: boolean;
}

export function makeModel(input: ModelInput): Model {
  const { equations, scheme, dimension, gravity } = input;
  const { limiter } = scheme;
  const top: Rung = { reconstruction: scheme.order === 1 ? 'linear' : scheme.reconstruction, order: scheme.order };
  const rungs = [top, ...(limiter === 'none' ? [] : limiter.cascade.filter(({ order }) => order > 1))];
  const constantRung = top.order === 1 ? 0 : rungs.length;
  const needsLastResort = scheme.flux !== 'rusanov' || scheme.lowMach !== 'none' || gravity?.equilibrium;
  const variables = stateWidth(equations);
  return {
    ...input,
    variables,
    row: rowLength(variables),
    rungs,
    terms: rungs.map(({ order }) => termCount(dimension, order - 1)),
    constantRung,
    lastRung: limiter === 'none' ? 0 : constantRung + (needsLastResort ? 1 : 0),
    boundedVariables: limiter !== 'none' && limiter.detector === 'relaxed' ? variables : 1,
    ...(input.usualCorners === 4 && { usualNear: 8, usualFan: 3 }),
    ...(input.usualCorners === 3 && { usualFan: 5 }),
    isEncoded: Boolean(equations.toReconstructed || gravity?.equilibrium),
    hasSources: Boolean(
      equations.source || gravity || input.sources || (input.axisymmetric && equations.vectors?.length),
    ),
  };
}

const SECTORS: Record<Rung['reconstruction'], RungFit['sectors']> = {
  cweno: 'planes',
  cwenoz: 'planes',
  weno3: 'planes',
  weno: 'directional',
  linear: 'none',
  muscl: 'none',
};

export const rungFit = ({ reconstruction, order }: Rung): RungFit => ({
  degree: order - 1,
  sectors: SECTORS[reconstruction],
});

export function fitPlanOf(model: Model, families: readonly QuadratureFamily[]): FitPlan {
  const { dimension, rungs, scheme } = model;
  return {
    dimension,
    weighting: scheme.weighting,
    rungs: rungs.map(rungFit),
    fanSize: model.usualFan,
    needsOutline: rungs.some(({ reconstruction }) => reconstruction === 'muscl'),
    ruleDegree: model.hasSources || model.measuresEntropy ? Math.max(2, scheme.order - 1) : 0,
    axisymmetric: model.axisymmetric ?? false,
    families,
  };
}
