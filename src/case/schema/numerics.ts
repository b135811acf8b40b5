import * as z from 'zod';
import { INDICATORS, MAX_LEVEL, type RefinementIndicator } from '../../adapt/options.ts';
import type { NumericalFlux } from '../../physics/fluxes/fluxes.ts';
import {
  DETECTORS,
  DISSIPATIONS,
  FLUXES,
  INTEGRATORS,
  MAX_STAGES,
  type MoodDetector,
  RECONSTRUCTIONS,
  WEIGHT_VARIANTS,
  WEIGHTED_VARIABLES,
  type CascadeScheme,
} from '../../space/options.ts';
import { STEADY_METHODS, STEPPINGS } from '../../solver/problem.ts';
import { tableauFault } from '../../time/tableaux.ts';
import { LIMITS } from '../limits.ts';
import { list, oneOrMore, section } from './containers.ts';
import {
  anyNumber,
  part,
  choice,
  chosen,
  count,
  flag,
  formula,
  formulaIn,
  leaf,
  notNegative,
  number,
  positive,
  refuse,
} from './values.ts';

const order = number({ min: 1, max: LIMITS.order, whole: true });
const level = number({ min: 0, max: MAX_LEVEL, whole: true });
const formulaOfSize = formulaIn(['h']);

/** As in the papers, `p2` counts the degree and `cweno3` the order. `weno` has no such words: `weno3` is another scheme. */
const CASCADE_WORDS = new Map<string, CascadeScheme>([
  ['muscl', { reconstruction: 'muscl', order: 2 }],
  ['weno3', { reconstruction: 'weno3', order: 3 }],
]);
for (const reconstruction of ['linear', 'cweno', 'cwenoz'] as const) {
  for (let order = reconstruction === 'linear' ? 1 : 2; order <= LIMITS.order; order++) {
    CASCADE_WORDS.set(reconstruction === 'linear' ? `p${order - 1}` : reconstruction + order, {
      reconstruction,
      order,
    });
  }
}

const cascadeScheme = z.union([
  leaf<string, CascadeScheme>({ enum: [...CASCADE_WORDS.keys()] }, (value, context) => {
    const [, wenoOrder] = (typeof value === 'string' && /^weno([2456])$/i.exec(value)) || [];
    if (wenoOrder)
      return refuse(context, `There is no "${value}". Write { reconstruction: weno, order: ${wenoOrder} }.`);
    return CASCADE_WORDS.get(chosen(value, [...CASCADE_WORDS.keys()], context))!;
  }),
  section({ reconstruction: choice(RECONSTRUCTIONS), order }),
]);

const limiter = z.union([
  choice(['mood', 'none']).transform((word) => (word === 'mood' ? { type: word } : word)),
  section({
    type: choice(['mood', 'none']).prefault('mood'),
    cascade: oneOrMore(cascadeScheme, 'a list such as [cweno3, muscl, p0]')
      .optional()
      .describe('What a failed cell falls to, in turn.'),
    detector: z.union([choice(DETECTORS), part<MoodDetector>('rejects')]).optional(),
    margin: notNegative.optional().describe("How far a scaled value may leave its neighbours' range unnoticed."),
  }).transform(({ type, ...options }) => (type === 'mood' ? { type, ...options } : type)),
]);

const coefficients = (least: number): z.ZodType<number[], readonly (number | string)[]> =>
  list(anyNumber, `a list of up to ${MAX_STAGES} numbers`, least, MAX_STAGES);

const tableau = section({ a: list(coefficients(0), 'a list of rows'), b: coefficients(1) }).transform(
  (given, context) => {
    const fault = tableauFault(given);
    return fault ? refuse(context, fault) : given;
  },
);

export const scheme = section({
  reconstruction: choice(RECONSTRUCTIONS).optional(),
  order: order.optional().describe('The order of accuracy.'),
  flux: z.union([choice(FLUXES), part<NumericalFlux>('flux')]).optional(),
  limiter: limiter.optional(),
  weighting: notNegative.optional().describe('Rows of the fit are scaled by distance^-weighting.'),
  epsilon: formulaOfSize.optional().describe('The epsilon of the nonlinear weights: a formula in the cell size h.'),
  variables: choice(WEIGHTED_VARIABLES).optional().describe('The variables in which the weights are found.'),
  integrator: z.union([choice(INTEGRATORS), tableau]).optional(),
  weights: choice(WEIGHT_VARIANTS).optional().describe('The form of the nonlinear weights.'),
  power: positive.optional().describe('The exponent in the nonlinear weights.'),
  centralWeight: number({ above: 0, below: 1 }).optional().describe('The linear weight of the central polynomial.'),
  boundaryWeight: formulaOfSize
    .optional()
    .describe('The linear weight of the constant in boundary cells: a formula in h.'),
  lowMach: choice(['none', 'all', 'normal']).optional().describe('Shrinks the velocity jump at faces in slow flow.'),
  dissipation: choice(DISSIPATIONS).optional().describe('With adaptive, resolved flow gets less upwind dissipation.'),
});

const region = section({ where: formula, minLevel: level.optional(), maxLevel: level.optional() });

export const adapt = section({
  maxLevel: level.optional().describe('Splits of a root cell; 0 is none.'),
  indicator: z.union([choice(INDICATORS), part<RefinementIndicator>('measure')]).optional(),
  threshold: positive.optional().describe('Cells split where the indicator is above this.'),
  coarsen: number({ min: 0, max: 1 }).optional().describe('Siblings merge below this share of the thresholds.'),
  jump: notNegative.optional().describe('Cells split where the first variable varies by more than this share.'),
  weakJump: notNegative
    .optional()
    .describe('Discontinuities above this share of any variable are refined and followed.'),
  mode: choice(['buffer', 'redo']).optional(),
  every: count.optional().describe('Steps between adaptations.'),
  buffer: number({ min: 0, max: 100, whole: true })
    .optional()
    .describe('Layers of cells refined round each marked one.'),
  regions: oneOrMore(region, 'a list of regions').optional().describe('Bounds on the level where a formula holds.'),
});

export const STEADY_TOLERANCE = 1e-6;

export const time = section({
  end: notNegative.optional(),
  cfl: positive.optional().describe('1 stands for 2 area / sum(face length * wave speed).'),
  dt: positive.optional().describe('A fixed step, in place of cfl.'),
  maxDt: positive.optional().describe("An upper bound on the step: on dt too, and in a steady run on each cell's own."),
  stepping: choice(STEPPINGS)
    .optional()
    .describe('local: substeps where needed. all-mach: implicit sound. staggered: a central scheme. Default: global.'),
  maxSteps: number({ min: 0, whole: true }).optional(),
  steady: z
    .union([
      section({
        tolerance: notNegative.prefault(STEADY_TOLERANCE),
        method: choice(STEADY_METHODS).optional().describe("Newton's method, which is the default, or explicit steps."),
        checkStability: flag
          .optional()
          .describe('Whether an implicit run of a viscous flow fails if its steady state is unstable. Default: true.'),
      }),
      flag.transform((on) => (on ? { tolerance: STEADY_TOLERANCE, method: undefined } : undefined)),
    ])
    .optional()
    .describe('Finds a steady state.'),
});
