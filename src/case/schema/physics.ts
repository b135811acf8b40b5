import * as z from 'zod';
import { BOUNDARY_TYPES } from '../../physics/boundaries/catalog.ts';
import type { BoundaryCondition } from '../../physics/boundaries/conditions.ts';
import type { Equations, Source } from '../../physics/equations.ts';
import { DIAGRAMS } from '../../physics/systems/traffic.ts';
import { isSection, valueAt } from '../document.ts';
import { lenient, list, named, oneOrMore, onlyIf, pair, section, tagged } from './containers.ts';
import {
  anyNumber,
  choice,
  count,
  flag,
  formula,
  formulaOfPlace,
  formulaOfState,
  instance,
  notNegative,
  number,
  part,
  positive,
  text,
} from './values.ts';

export const isEquations = (value: object): value is Equations => Array.isArray((value as Equations).primitives);

const gamma = number({ above: 1 }).describe('The ratio of specific heats.');

const source = part<Source>('rates');
const hasParts = (value: unknown): boolean => Array.isArray(value) && value.every(isSection);
const gasConstant = positive.prefault(1).describe('p = rho * gasConstant * T.');

const forcing = {
  gravity: section({
    potential: formulaOfPlace,
    equilibrium: section({
      rho: formulaOfPlace,
      u: formulaOfPlace.optional(),
      v: formulaOfPlace.optional(),
      w: formulaOfPlace.optional(),
      p: formulaOfPlace,
    })
      .optional()
      .describe('A steady state, held to round-off: at rest, or with a wind u, v, w.'),
  }).optional(),
  sources: z
    .union([
      source,
      named(formulaOfState, '{ energy: 1 }'),
      onlyIf(hasParts, list(source, 'a list of sources')),
      list(formulaOfState, 'a list of formulas'),
    ])
    .optional()
    .describe('A formula per conserved variable, which may read the primitive variables.'),
  tracers: oneOrMore(text('a name'), 'a list of names').optional().describe('Passive tracers, per unit of mass.'),
  axisymmetric: flag.optional().describe('Makes y the radius.'),
};

const builtIn = tagged([
  z.strictObject({ type: z.literal('euler'), gamma: gamma.prefault(1.4), gasConstant, ...forcing }),
  z.strictObject({
    type: z.literal('isentropic'),
    gamma: gamma.prefault(1.4),
    kappa: positive.prefault(1).describe('p = kappa * rho^gamma.'),
    ...forcing,
  }),
  z.strictObject({
    type: z.literal('advection'),
    velocity: oneOrMore(formula, 'a formula per axis', 1, 3),
    ...forcing,
  }),
  z.strictObject({ type: z.literal('burgers'), ...forcing }),
  z.strictObject({
    type: z.literal('traffic'),
    speed: positive.prefault(1).describe('Of cars on an empty road.'),
    maxDensity: positive.prefault(1).describe('Of a jam.'),
    diagram: choice(DIAGRAMS).prefault('triangular').describe('How the flow depends on the density.'),
    ...forcing,
  }),
  z.strictObject({
    type: z.literal('shallow-water'),
    g: positive.prefault(9.81),
    bed: formulaOfPlace.prefault(0),
    manning: formula.optional().describe("Manning's n."),
    coriolis: formula.optional().describe('The Coriolis parameter f.'),
    rain: formula.optional().describe('A depth per time. Where it is negative, water seeps away.'),
    ...forcing,
  }),
  z.strictObject({
    type: z.literal('navier-stokes'),
    gamma: gamma.prefault(1.4),
    viscosity: notNegative.describe('Dynamic viscosity; with sutherland, its value at that temperature.'),
    prandtl: positive.prefault(0.72),
    gasConstant,
    sutherland: section({ temperature: positive, constant: notNegative }).optional(),
    ...forcing,
  }),
  z.strictObject({
    type: z.literal('two-fluid'),
    fluids: pair(section({ gamma, pInfinity: notNegative.prefault(0) }), 'two fluids, each { gamma, pInfinity }'),
    ...forcing,
  }),
  z.strictObject({
    type: z.literal('mhd'),
    gamma: gamma.optional().describe('The ratio of specific heats. Default: 5/3.'),
    soundSpeed: positive.optional().describe('Makes the gas isothermal.'),
    ...forcing,
  }),
  z.strictObject({ type: z.literal('relativistic'), gamma: number({ above: 1, max: 2 }).prefault('5/3'), ...forcing }),
  z.strictObject({
    type: z.literal('hamilton-jacobi'),
    controls: named(z.union([pair(anyNumber, 'a range, [low, high]'), choice(['angle'])]), '{ a: [-1, 1] }').optional(),
    dynamics: oneOrMore(formulaOfState, 'a formula per axis', 1, 3).optional().describe('It may read the controls.'),
    velocity: oneOrMore(formulaOfState, 'a formula per axis', 1, 3).optional().describe('Carries a level set.'),
    cost: formulaOfState.optional().describe('Per unit of time. It may read the controls.'),
    target: formula.optional().describe('phi is kept below this.'),
    obstacle: formula.optional().describe('phi is kept above this.'),
    reinitialize: section({ every: positive.optional(), iterations: count.prefault(20) })
      .optional()
      .describe('Makes phi the distance to its zero contour: at the start, and after each interval of time.'),
    ...forcing,
  }),
]);

/** A system for any dimension, as the built-in classes are. */
type GeneralEquations = Pick<Equations, 'name' | 'conserved' | 'primitives'> & {
  readonly flux: object;
  readonly waveSpeeds: object;
  readonly dimension: number;
};

/** `dimension` tells them apart, so that the methods of an object that is written in place get their types. */
type OwnEquations = Equations<2> | (Equations<3> & { readonly dimension: 3 }) | GeneralEquations;

const ownEquations = instance<OwnEquations>('', isEquations);
const ownWithForcing = instance<z.input<z.ZodObject<typeof forcing>> & { type: OwnEquations }>('', ({ type }) =>
  isEquations(Object(type)),
).pipe(section({ type: ownEquations, ...forcing }));

export const equations = z.union([ownEquations.transform((type) => ({ type })), ownWithForcing, builtIn]);

/** A section with formulas under further keys. Spelt out, since the type that zod infers is not valid in a declaration file. */
type Open<Keys extends z.ZodObject> = z.ZodType<
  z.output<Keys> & Record<string, z.output<typeof formula>>,
  z.input<Keys> & Record<string, z.input<typeof formula> | undefined>
>;

export const state = named(formula, '{ rho: 1, u: 0, v: 0, p: 1 }');

const earlierRun = z.object({
  from: text('the folder of a run').describe('A run whose last checkpoint is the start.'),
});
const fromRun = lenient(earlierRun.catchall(formula)) as Open<typeof earlierRun>;

export const initial = z.union([onlyIf((value) => typeof valueAt(value, ['from']) === 'string', fromRun), state]);

const spongeKeys = z.object({ strength: formula.describe('The rate of relaxation, where it is above 0.') });

export const sponge = lenient(spongeKeys.catchall(formula)) as Open<typeof spongeKeys>;

const gas = section({ rho: positive, u: anyNumber, v: anyNumber.optional(), p: positive });
const riemann = section({
  riemann: section({ x: anyNumber, left: gas, right: gas }).describe('The solution for two states that meet at x.'),
});

export const exact = z.union([onlyIf((value) => valueAt(value, ['riemann']) !== undefined, riemann), state]);

const boundaryType = choice(
  [...BOUNDARY_TYPES, 'exact'],
  [
    [
      /^(periodic|cyclic)$/i,
      'Pair the boundaries in mesh.periodic, as in [[left, right]], and give them no condition.',
    ],
    [
      /^(inflow|inlet|dirichlet|fixed)$/i,
      'Give the state, as in { type: state, rho: 1, ... }, or use subsonic-inflow.',
    ],
    [/^(slip|symmetr|reflect|mirror)/i, 'Use "wall", which is a slip wall and a plane of symmetry.'],
    [/^(absorb|nscbc|characteristic)/i, 'Use "non-reflecting" with its pressure, or a sponge.'],
    [/^(outlet|open|transmissive|extrapolat|neumann|zero.?gradient)/i, 'Use "outflow".'],
  ],
);
const ruleKeys = z.object({
  type: boundaryType,
  where: formulaOfPlace.optional().describe('The faces that take this rule.'),
});
const condition = part<BoundaryCondition>('outside');
const ownRule = onlyIf(
  (value) => typeof valueAt(value, ['type']) === 'object',
  section({ type: condition, where: formulaOfPlace.optional() }),
);
const rule = z.union([
  boundaryType,
  condition.transform((type) => ({ type, where: undefined })),
  ownRule,
  lenient(ruleKeys.catchall(formula)) as Open<typeof ruleKeys>,
]);

export const boundaries = named(z.union([rule, list(rule, 'a list of these', 1)]), '{ left: wall, default: outflow }');

export type EquationsSection = z.output<typeof builtIn> | z.output<typeof ownWithForcing>;
export type RuleSection = z.output<typeof rule>;
