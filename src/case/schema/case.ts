import * as z from 'zod';
import type { DerivedField } from '../../physics/equations.ts';
import type { OnStep } from '../../solver/on-step.ts';
import { LIMITS } from '../limits.ts';
import { OUTPUT_FORMATS } from '../loaded.ts';
import { lenient, list, named, oneOrMore, section } from './containers.ts';
import { boundaryName, mesh } from './mesh.ts';
import { adapt, scheme, time } from './numerics.ts';
import { boundaries, equations, exact, initial, sponge } from './physics.ts';
import { tables } from './tables.ts';
import {
  anyNumber,
  choice,
  flag,
  formulaOfState,
  formulaText,
  leaf,
  notNegative,
  number,
  part,
  positive,
  refuse,
  refuseKind,
  text,
} from './values.ts';

export const CASE_VERSION = 1;

const version = leaf<1, 1>({ const: CASE_VERSION }, (value, context) => {
  if (Number(formulaText(value)) === CASE_VERSION) return CASE_VERSION;
  return refuse(context, `This shockmesh reads cases of version ${CASE_VERSION}. For a later one, update shockmesh.`);
});

/** Parsed by the scope, in order, before all else. */
export const definitions = named(
  leaf<number | string, number | string>({ type: ['number', 'string'] }, (value, context) => {
    const written = formulaText(value) ?? refuseKind(context, 'a number, or a formula as text');
    return typeof value === 'number' ? value : written;
  }),
  '{ r: sqrt(x^2 + y^2) }',
);

const prose = leaf<string, string | undefined>({ type: 'string' }, (value, context) =>
  value === null ? undefined : (formulaText(value) ?? refuseKind(context, 'text')) || undefined,
);

const position = oneOrMore(anyNumber, 'a point, [x, y] or [x, y, z]', 1, 3);

const vector = list(anyNumber, 'three numbers, [x, y, z]', 3, 3);

const output = section({
  every: positive.optional().describe('Simulated time between frames; steps in a steady run.'),
  formats: oneOrMore(choice(OUTPUT_FORMATS), 'a list of formats')
    .optional()
    .describe('Default: vtu and png; with slices, png alone, as vtu stands for whole frames.'),
  derived: named(z.union([formulaOfState, part<DerivedField>('value')]), '{ speed: hypot(u, v) }')
    .optional()
    .describe('Further fields of each frame: formulas, which may read the primitive variables.'),
  averages: section({ from: notNegative.prefault(0) })
    .optional()
    .describe('Keeps the mean and the variance of each primitive variable, from this time on.'),
  floodMaps: z
    .union([flag, section({ depth: positive.optional().describe('The depth at which the water has arrived.') })])
    .optional()
    .describe('For shallow water: the fields maxDepth and arrivalTime. Default: true.'),
  checkpointEvery: positive.optional().describe('As every. Default: every few minutes of wall time.'),
  fields: oneOrMore(text('the name of a field'), 'a list of fields').optional().describe('The pictures to draw.'),
  probes: named(position, '{ gauge: [0.5, 0.5] }').optional().describe('Named points, sampled as the run goes.'),
  lines: named(
    section({
      from: position,
      to: position,
      points: number({ min: 2, max: LIMITS.linePoints, whole: true }).prefault(200),
    }),
    '{ axis: { from: [0, 0], to: [1, 0] } }',
  )
    .optional()
    .describe('Named lines, sampled along their length.'),
  slices: named(section({ point: vector, normal: vector }), '{ middle: { point: [0, 0, 0.5], normal: [0, 0, 1] } }')
    .optional()
    .describe('In 3D: named planes, which are drawn and written with each frame, in place of the whole.'),
  forces: oneOrMore(boundaryName, 'a list of boundaries')
    .optional()
    .describe('Boundaries on which to report the force.'),
  reference: section({
    rho: positive,
    u: anyNumber.optional(),
    v: anyNumber.optional(),
    w: anyNumber.optional(),
    p: anyNumber,
    length: positive.prefault(1),
    area: positive.optional().describe('Default: length, and in 3D or about an axis its square.'),
    center: position.optional().describe('The point about which moments are taken. Default: the origin.'),
    up: position.optional().describe('The side of the stream towards which lift counts.'),
  })
    .optional()
    .describe('The free stream and the sizes that coefficients refer to, for the boundaries in forces.'),
}).transform(({ every, formats, ...others }) => {
  const hasSlices = Object.keys(others.slices ?? {}).length > 0;
  return { every, formats: formats ?? (hasSlices ? (['png'] as const) : (['vtu', 'png'] as const)), ...others };
});

const onStep = leaf<OnStep, OnStep>({ not: {} }, (value, context) =>
  typeof value === 'function' ? (value as OnStep) : refuseKind(context, 'a function, in a TypeScript case'),
);

export const caseObject = z.strictObject({
  $schema: text('the path of the JSON Schema').optional(),
  version: version.optional(),
  title: prose.optional(),
  description: prose.optional(),
  tables: tables.optional().describe('Series and rasters from files, which formulas call as NAME(t) or NAME(x, y).'),
  define: definitions.optional().describe('Named numbers and formulas, each usable in those after it.'),
  equations: equations.nonoptional(),
  mesh,
  initial: initial
    .optional()
    .describe('A formula per primitive variable, or a run to start from. Default: exact, at t = 0.'),
  exact: exact.optional().describe('A formula per primitive variable, in x, y and t. Errors are reported against it.'),
  boundaries: boundaries.optional().describe('A condition, or a list of them, per boundary name or "default".'),
  sponge: sponge.optional().describe('Relaxes the flow to a state, at the rate "strength".'),
  scheme: scheme.prefault({}),
  scaling: choice(['auto', 'none']).prefault('auto').describe('Whether epsilons and thresholds act on scaled data.'),
  adapt: adapt.prefault({}),
  time,
  output: output.prefault({}),
  onStep: onStep.optional(),
});

export const caseSchema = lenient(caseObject);

/** For work that needs the mesh alone. */
export const meshOnlySchema = lenient(z.looseObject({ mesh }));

/** A case whose values are checked one by one, with numbers worked out and formulas parsed. */
export type ParsedCase = z.output<typeof caseSchema>;

/** The JSON Schema that gives editors completion. */
export function jsonSchema(): Record<string, unknown> {
  return {
    title: 'shockmesh case',
    ...z.toJSONSchema(caseObject, { io: 'input', target: 'draft-7', unrepresentable: 'any' }),
  };
}
