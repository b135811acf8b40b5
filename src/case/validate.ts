import type * as z from 'zod';
import type { Table } from '../compiler/formula.ts';
import type { CaseError } from './case-error.ts';
import { dotted, isSection, spelling, valueAt, type CaseDocument, type Path } from './document.ts';
import { Scope } from './formula/scope.ts';
import { FormulaError } from './formula/tokens.ts';
import { checkNewName } from './names.ts';
import { definitions } from './schema/case.ts';
import { formulaText, inScope, type Details } from './schema/values.ts';

type Issue = z.core.$ZodIssue;

interface Fault extends Details {
  path: Path;
  message: string;
}

/** Of a union, the faults of the first form that the value's kind fits; if it fits none, all that it could be. */
function faultsOf(issue: Issue, parent: Path): Fault[] {
  const path = [...parent, ...(issue.path as Path)];
  if (issue.code !== 'invalid_union')
    return [{ path, message: issue.message, ...(issue.code === 'custom' && issue.params) }];
  const forms = issue.errors.map((issues) => issues.flatMap((inner) => faultsOf(inner, path)));
  const fitting = forms.find(([first]) => first.wanted === undefined || first.path.length > path.length);
  return fitting ?? [{ path, message: '', wanted: forms.flatMap(([first]) => first.wanted || []).join(', or ') }];
}

function described(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'string') return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}...` : value);
  return isSection(value) ? 'a section' : String(value);
}

/** Where keys belong that are often indented wrongly. */
const HOMES: Record<string, readonly string[]> = {
  equations: ['gamma', 'gravity', 'sources', 'axisymmetric', 'viscosity', 'manning', 'coriolis', 'rain', 'tracers'],
  mesh: ['box', 'file', 'domain', 'network', 'periodic'],
  'mesh.box': ['cells', 'shape'],
  scheme: ['order', 'flux', 'limiter', 'reconstruction', 'integrator'],
  adapt: ['maxLevel', 'threshold', 'regions'],
  time: ['end', 'cfl', 'dt', 'maxDt', 'maxSteps', 'steady'],
  output: ['formats', 'probes', 'lines', 'forces', 'reference', 'averages'],
  '': [
    'equations',
    'mesh',
    'tables',
    'sponge',
    'define',
    'initial',
    'exact',
    'boundaries',
    'scheme',
    'scaling',
    'adapt',
    'time',
    'output',
  ],
};

function reasonFor({ path, message, wanted, unknownKey }: Fault, data: unknown): string {
  if (wanted !== undefined) {
    const value = valueAt(data, path);
    const found = value === undefined ? 'is missing' : value === null ? 'has no value' : `is ${described(value)}`;
    return `This ${found}. Give ${wanted}.`;
  }
  const typed = String(path.at(-1));
  const home = unknownKey ? Object.keys(HOMES).find((key) => spelling(typed, HOMES[key])) : undefined;
  if (home === undefined || spelling(dotted(path.slice(0, -1)), [home]) !== undefined) return message;
  return `There is no key "${typed}" here. It belongs ${home ? `under "${home}"` : 'at the top level'}: check its indentation.`;
}

/** The fault that comes first in the file, but one in something that is there before one of something absent. */
function firstError(document: CaseDocument, issues: Issue[], parent: Path): CaseError {
  const rank = ({ path }: Fault): number =>
    (valueAt(document.data, path) === undefined ? 2 ** 32 : 0) + (document.locate(path)?.key ?? 0);
  const faults = issues
    .slice(0, 100)
    .flatMap((issue) => faultsOf(issue, parent))
    .slice(0, 100);
  const [fault] = faults.toSorted((a, b) => rank(a) - rank(b));
  return document.error(fault.path, reasonFor(fault, document.data), fault.pointAt);
}

export function check<T>(document: CaseDocument, schema: z.ZodType<T>, path: Path): T {
  const result = schema.safeParse(valueAt(document.data, path), { jitless: true });
  if (!result.success) throw firstError(document, result.error.issues, path);
  return result.data;
}

/** In a network `edge` is the number of the edge, and so is each edge's name. */
function defineEdges(document: CaseDocument, scope: Scope, defined: readonly string[]): void {
  const path = ['mesh', 'network', 'edges'];
  const [edges, taken] = [valueAt(document.data, path), ['edge', ...defined]];
  if (!Array.isArray(edges)) return;
  scope.define('edge', 'y');
  edges.forEach((edge, number) => {
    const name = formulaText(valueAt(edge, ['name']));
    if (name === undefined) return;
    checkNewName(document, [...path, number, 'name'], name, taken);
    scope.define(name, String(number));
    taken.push(name);
  });
}

/** The names that the formulas of a case can use. */
export function scopeOf(document: CaseDocument, hasZ: boolean, tables: ReadonlyMap<string, Table>): Scope {
  const defined = check(document, definitions.optional(), ['define']) ?? {};
  const parameters = ['gamma', 'g'].flatMap((name) => {
    const text = formulaText(valueAt(document.data, ['equations', name]));
    return text === undefined ? [] : [[name, text]];
  });
  const scope = new Scope(Object.keys(defined), Object.fromEntries(parameters), hasZ);
  for (const [name, table] of tables) scope.addTable(name, table);
  defineEdges(document, scope, Object.keys(defined));
  for (const [name, value] of Object.entries(defined)) {
    try {
      scope.define(name, String(value));
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error;
      throw document.error(['define', name], error.message, error.formula === name ? 'key' : error);
    }
  }
  return scope;
}

/** Checks each value by itself, works out numbers and parses formulas. */
export function validate<T>(document: CaseDocument, schema: z.ZodType<T>, scope: Scope): T {
  if (!isSection(document.data)) {
    const found = document.data === null ? 'The case is empty' : `This is ${described(document.data)}, not a case`;
    const cure = 'A case has the sections equations, mesh, initial and time; "shockmesh examples sod" prints one.';
    throw document.error([], `${found}. ${cure}`);
  }
  return inScope(scope, () => check(document, schema, []));
}
