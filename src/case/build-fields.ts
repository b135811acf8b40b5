import type { DerivedField } from '../physics/equations.ts';
import { FormulaSource } from '../physics/sources/source.ts';
import { ShallowWater } from '../physics/systems/shallow-water.ts';
import { flowOf } from '../physics/systems/tracers.ts';
import { historyFields } from '../solver/cell-history.ts';
import { fieldsOfSystem } from '../solver/derived.ts';
import { NETWORK_FIELDS } from '../solver/network-frame.ts';
import type { Problem } from '../solver/problem.ts';
import { parseOfState } from './build-sources.ts';
import type { CaseDocument } from './document.ts';
import type { Scope } from './formula/scope.ts';
import { checkNewName } from './names.ts';
import type { ParsedCase } from './schema/case.ts';

type Fields = Pick<Problem, 'derived' | 'averages' | 'floodMaps'>;
type Setting = Pick<Problem, 'equations' | 'exact' | 'network'> & Partial<Pick<Problem, 'scheme'>> & Fields;

const ALWAYS_THERE = ['schlieren', 'level', 'degree', 'gradient'];

/** The fields that a case's frames may have, and its pictures show. */
export function fieldNames(setting: Setting): string[] {
  const { equations, exact, derived = {} } = setting;
  const { primitives, velocity, entropy } = equations;
  return [
    ...primitives,
    ...(equations.density && !primitives.includes('rho') ? ['rho'] : []),
    ...ALWAYS_THERE,
    ...(equations.auxiliary ?? []).map(({ name }) => name),
    ...Object.keys(fieldsOfSystem(equations)),
    ...(velocity ? ['vorticity'] : []),
    ...(entropy ? ['entropyProduction'] : []),
    ...(exact ? primitives.map((name) => `exact_${name}`) : []),
    ...(setting.network ? NETWORK_FIELDS : []),
    ...(setting.scheme?.dissipation === 'adaptive' ? ['dissipation'] : []),
    ...historyFields(setting),
    ...Object.keys(derived),
  ];
}

function formulaField(source: FormulaSource): DerivedField & { source: FormulaSource } {
  return {
    source,
    value(cell) {
      return this.source.rates(cell)[0];
    },
  };
}

export function buildFields(
  document: CaseDocument,
  { output, time }: ParsedCase,
  setting: Setting,
  scope: Scope,
): Fields {
  const { equations } = setting;
  const { averages } = output;
  const isWater = flowOf(equations) instanceof ShallowWater;
  const refuse = (key: string, fault: string): never => {
    throw document.error(['output', key], fault, 'key');
  };
  for (const key of time.steady ? (['averages', 'floodMaps'] as const) : [])
    if (output[key]) refuse(key, 'A steady run keeps no time. Leave it out.');
  if (output.floodMaps && !isWater) refuse('floodMaps', 'These are for shallow water. Leave them out.');
  const wanted = output.floodMaps ?? (isWater && !time.steady);
  const kept = { averages, floodMaps: wanted === true ? {} : wanted || undefined };
  const derived = Object.entries(output.derived ?? {}).map(([name, given]) => {
    const path = ['output', 'derived', name];
    checkNewName(document, path, name, fieldNames({ ...setting, ...kept }));
    if (typeof given === 'object') return [name, given] as const;
    const formula = parseOfState(document, path, given, equations, scope);
    return [name, formulaField(new FormulaSource([formula], equations.primitives))] as const;
  });
  return { ...kept, derived: Object.fromEntries(derived) };
}
