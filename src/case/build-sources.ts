import { formula, type Formula, fromNamed } from '../compiler/formula.ts';
import type { Equations, Source } from '../physics/equations.ts';
import { FormulaSource } from '../physics/sources/source.ts';
import { Sponge } from '../physics/sources/sponge.ts';
import type { CaseDocument, Path } from './document.ts';
import { PLACE_AND_TIME, type Scope } from './formula/scope.ts';
import { FormulaError } from './formula/tokens.ts';
import { properEntries } from './names.ts';
import type { ParsedCase } from './schema/case.ts';
import type { EquationsSection } from './schema/physics.ts';
import { type FormulaInput, givenAsCode } from './schema/values.ts';

/** Parses a formula that may read the primitive variables. */
export function parseOfState(
  document: CaseDocument,
  path: Path,
  given: FormulaInput,
  { primitives, conserved }: Pick<Equations, 'primitives' | 'conserved'>,
  scope: Scope,
): Formula {
  if (typeof given === 'function') return scope.hasZ ? fromNamed(given as never) : (given as Formula);
  try {
    return formula(scope.parse(String(given), PLACE_AND_TIME, primitives));
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error;
    const name = conserved.find((own) => error.message.startsWith(`The name "${own}" is not known`));
    const reason = name && `"${name}" is a conserved variable. Write it in terms of ${primitives.join(', ')}.`;
    throw document.error(path, reason ?? error.message, error);
  }
}

function givenSources(document: CaseDocument, section: EquationsSection, equations: Equations, scope: Scope): Source[] {
  const [path, given, { conserved, primitives }] = [['equations', 'sources'], section.sources ?? {}, equations];
  const items: unknown[] = [given].flat();
  if (items.length > 0 && items.every((item) => givenAsCode.has(item as object))) return items as Source[];
  if (Array.isArray(given) && given.length !== conserved.length)
    throw document.error(path, `This list has ${given.length} formulas. Give one for each of ${conserved.join(', ')}.`);
  const inputs = Array.isArray(given)
    ? new Map(given.map((input, k) => [conserved[k], input]))
    : properEntries(document, path, given as Record<string, FormulaInput>, conserved, 'conserved variable');
  const formulas = conserved.map((name, k) =>
    parseOfState(
      document,
      [...path, Array.isArray(given) ? k : name],
      (inputs.get(name) as FormulaInput) ?? 0,
      equations,
      scope,
    ),
  );
  return inputs.size > 0 ? [new FormulaSource(formulas, primitives)] : [];
}

function spongeOf(
  document: CaseDocument,
  { strength, ...given }: NonNullable<ParsedCase['sponge']>,
  equations: Equations,
): Source {
  const { primitives } = equations;
  const values = properEntries<Formula>(document, ['sponge'], given, primitives, 'primitive variable');
  if (values.size > 0) return new Sponge(equations, strength, Object.fromEntries(values));
  throw document.error(['sponge'], `It has no state to relax to. Give some or all of ${primitives.join(', ')}.`, 'key');
}

export function buildSources(
  document: CaseDocument,
  parsed: ParsedCase,
  equations: Equations,
  scope: Scope,
): Source[] | undefined {
  const sources = givenSources(document, parsed.equations, equations, scope);
  if (parsed.sponge) sources.push(spongeOf(document, parsed.sponge, equations));
  return sources.length > 0 ? sources : undefined;
}
