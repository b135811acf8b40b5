import type { Problem } from '../solver/problem.ts';
import { boundaryNames } from './build-boundaries.ts';
import type { CaseDocument, Path } from './document.ts';
import { DECIMAL_COMMA } from './formula/tokens.ts';
import { LIMITS } from './limits.ts';
import type { OutputSettings, Point, StopSettings } from './loaded.ts';
import { properName } from './names.ts';
import type { ParsedCase } from './schema/case.ts';

/** A steady run that never converges must still end. */
const STEADY_MAX_STEPS = 100_000;

const ALWAYS_THERE = ['schlieren', 'level', 'degree', 'gradient'];

export function buildStop(
  document: CaseDocument,
  { end, cfl, dt, maxSteps, steady }: ParsedCase['time'],
): StopSettings {
  if (cfl !== undefined && dt !== undefined) {
    throw document.error(['time', 'dt'], 'The step is already set by cfl. Keep one of cfl and dt.', 'key');
  }
  if (steady) return { end: Infinity, maxSteps: maxSteps ?? STEADY_MAX_STEPS, steady };
  if (end === undefined && maxSteps === undefined) {
    throw document.error(['time'], 'Nothing says when to stop. Give end, maxSteps or steady.', 'key');
  }
  return { end: end ?? Infinity, maxSteps: maxSteps ?? Infinity };
}

function pictureFields({ equations, exact }: Problem): string[] {
  const { primitives, velocity, soundSpeed, entropy } = equations;
  return [
    ...primitives,
    ...(equations.density && !primitives.includes('rho') ? ['rho'] : []),
    ...ALWAYS_THERE,
    ...(equations.auxiliary ?? []).map(({ name }) => name),
    ...(velocity && soundSpeed ? ['mach'] : []),
    ...(velocity ? ['vorticity'] : []),
    ...(entropy ? ['entropyProduction'] : []),
    ...(exact ? primitives.map((name) => `exact_${name}`) : []),
  ];
}

export function buildOutput(
  document: CaseDocument,
  section: ParsedCase['output'],
  problem: Problem,
  stop: StopSettings,
): OutputSettings {
  const { every, checkpointEvery, formats, fields, probes = {}, lines = {}, forces = [] } = section;
  for (const [key, interval] of Object.entries({ every, checkpointEvery })) {
    if (interval === undefined) continue;
    if (stop.steady && !Number.isInteger(interval)) {
      throw document.error(['output', key], 'In a steady run this counts steps. Give a whole number.');
    }
    if (Number.isFinite(stop.end) && stop.end / interval > LIMITS.frames) {
      throw document.error(['output', key], `This asks for more than ${LIMITS.frames} files. Give a longer interval.`);
    }
  }

  const point = ([x, y]: number[], path: Path): Point => {
    if (problem.mesh.dimension === 2 && y === undefined)
      throw document.error(path, 'A point of a 2D mesh is [x, y]. Add its y.');
    if (problem.mesh.dimension === 1 && y)
      throw document.error(path, `A point of a 1D mesh has an x alone. ${DECIMAL_COMMA}`);
    return [x, y ?? 0];
  };
  const proper = (key: string, typed: string[], known: string[], what: string): string[] => [
    ...new Set(typed.map((name, k) => properName(document, ['output', key, k], name, known, what))),
  ];
  return {
    every,
    checkpointEvery,
    formats: [...new Set(formats)],
    fields: fields && proper('fields', fields, pictureFields(problem), 'field'),
    probes: Object.entries(probes).map(([name, at]) => ({ name, at: point(at, ['output', 'probes', name]) })),
    lines: Object.entries(lines).map(([name, { from, to, points }]) => ({
      name,
      from: point(from, ['output', 'lines', name, 'from']),
      to: point(to, ['output', 'lines', name, 'to']),
      points,
    })),
    forces: proper('forces', forces, boundaryNames(problem.mesh), 'boundary'),
  };
}
