import type { Formula } from '../compiler/formula.ts';
import type { Problem } from '../solver/problem.ts';
import { isSection, type Path, type Section } from './document.ts';
import { printExpression } from './formula/print.ts';
import type { StopSettings } from './loaded.ts';
import { CASE_VERSION, type ParsedCase } from './schema/case.ts';
import { isEquations } from './schema/physics.ts';
import { givenAsCode, writtenAs } from './schema/values.ts';

/** Stands in a resolved case for a function or an object that only its TypeScript source can give. */
export const CODE = '<code>';

export interface Resolved {
  data: Section;
  /** What each `CODE` stands for. */
  code: { path: Path; value: unknown }[];
}

/** The case as plain data, with the defaults that `problem` and `stop` were given. */
export function resolveCase(parsed: ParsedCase, problem: Problem, stop: StopSettings): Resolved {
  const code: Resolved['code'] = [];
  const plain = (value: unknown, path: Path): unknown => {
    if (typeof value === 'function' && writtenAs.has(value)) return writtenAs.get(value);
    const { expression } = typeof value === 'function' ? (value as Formula) : {};
    // The formulas among the defaults have no text of their own.
    if (expression !== undefined && path[0] === 'scheme') return printExpression(expression, ['h']);
    if (
      typeof value === 'function' ||
      (isSection(value) && (isEquations(value) || givenAsCode.has(value) || Object.is(value, parsed.mesh.data)))
    ) {
      code.push({ path, value: (value as Formula).byName ?? value });
      return CODE;
    }
    if (Array.isArray(value)) return value.map((item, k) => plain(item, [...path, k]));
    if (!isSection(value)) return value;
    const entries = Object.entries(value).filter(([, item]) => item !== undefined);
    return Object.fromEntries(entries.map(([key, item]) => [key, plain(item, [...path, key])]));
  };

  const { title, description, tables, define, equations, mesh, initial, exact, boundaries, sponge, onStep } = parsed;
  const { floodMaps = problem.floodMaps && true, ...others } = parsed.output;
  const output = { ...others, floodMaps };
  const { scheme, scaling, adapt } = problem;
  const finite = (limit: number): number | undefined => (Number.isFinite(limit) ? limit : undefined);
  const { end, cfl, dt, maxDt, stepping } = problem.time;
  const time = { end, cfl, dt, maxDt, stepping, maxSteps: finite(stop.maxSteps), steady: stop.steady };
  const heading = { version: CASE_VERSION, title, description, tables, define };
  const whole = {
    ...heading,
    equations,
    mesh,
    initial,
    exact,
    boundaries,
    sponge,
    scheme,
    scaling,
    adapt,
    time,
    output,
    onStep,
  };
  return { data: plain(whole, []) as Section, code };
}
