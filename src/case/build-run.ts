import type { Problem, SteadyMethod } from '../solver/problem.ts';
import { boundaryNames } from './build-boundaries.ts';
import { fieldNames } from './build-fields.ts';
import { buildReference } from './build-reference.ts';
import type { CaseDocument, Path } from './document.ts';
import { DECIMAL_COMMA } from './formula/tokens.ts';
import { LIMITS } from './limits.ts';
import type { OutputSettings, Point, StopSettings } from './loaded.ts';
import { properName } from './names.ts';
import type { ParsedCase } from './schema/case.ts';

/** A steady run that never converges must still end. */
const STEADY_MAX_STEPS = { implicit: 2000, explicit: 100_000 };

/** Refuses steps so short that the run could never end, or never move. */
function checkPace(document: CaseDocument, { end, cfl, dt, maxDt, maxSteps, steady }: ParsedCase['time']): void {
  if (cfl! < 1 / LIMITS.steps) {
    throw document.error(
      ['time', 'cfl'],
      `A wave would need over ${LIMITS.steps.toExponential()} steps to cross a cell. Give a number near 1.`,
    );
  }
  for (const [key, step] of Object.entries({ dt, maxDt })) {
    if (step === undefined) continue;
    const steps = steady || end === undefined ? 0 : Math.min(end / step, maxSteps ?? Infinity);
    const cause =
      steps > LIMITS.steps
        ? `To reach t = ${end} would take over ${LIMITS.steps.toExponential()} steps.`
        : step < LIMITS.shortestStep && `A step below ${LIMITS.shortestStep} moves nothing.`;
    if (cause) throw document.error(['time', key], `${cause} Give a longer step, or leave it out.`);
  }
}

export function buildStop(
  document: CaseDocument,
  time: ParsedCase['time'],
  usualMethod: SteadyMethod = 'implicit',
): StopSettings {
  const { end, cfl, dt, maxSteps, steady } = time;
  checkPace(document, time);
  if (cfl !== undefined && dt !== undefined) {
    throw document.error(['time', 'dt'], 'The step is already set by cfl. Keep one of cfl and dt.', 'key');
  }
  const method = steady?.method ?? usualMethod;
  if (steady) return { end: Infinity, maxSteps: maxSteps ?? STEADY_MAX_STEPS[method], steady: { ...steady, method } };
  if (end === undefined && maxSteps === undefined) {
    throw document.error(['time'], 'Nothing says when to stop. Give end, maxSteps or steady.', 'key');
  }
  return { end: end ?? Infinity, maxSteps: maxSteps ?? Infinity };
}

export function buildOutput(
  document: CaseDocument,
  section: ParsedCase['output'],
  problem: Problem,
  stop: StopSettings,
): OutputSettings {
  const { every, checkpointEvery, formats, fields, probes = {}, lines = {}, slices = {}, forces = [] } = section;
  for (const [key, interval] of Object.entries({ every, checkpointEvery })) {
    if (interval === undefined) continue;
    if (stop.steady && !Number.isInteger(interval)) {
      throw document.error(['output', key], 'In a steady run this counts steps. Give a whole number.');
    }
    if (Number.isFinite(stop.end) && stop.end / interval > LIMITS.frames) {
      throw document.error(['output', key], `This asks for more than ${LIMITS.frames} files. Give a longer interval.`);
    }
  }

  const point = ([x, y, z]: number[], path: Path): Point => {
    if ((problem.mesh.dimension === 3) !== (z !== undefined))
      throw document.error(
        path,
        z === undefined
          ? 'A point of a 3D mesh is [x, y, z]. Give all three.'
          : 'Only a 3D mesh has a z. Leave it out.',
      );
    if (z !== undefined) return [x, y, z];
    if (problem.mesh.dimension === 2 && y === undefined)
      throw document.error(path, 'A point of a 2D mesh is [x, y]. Add its y.');
    if (problem.network && !problem.network.edges[y])
      throw document.error(path, `A point of a network is [x, edge], as in [0, ${problem.network.edges[0].name}].`);
    if (problem.mesh.dimension === 1 && !problem.network && y)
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
    fields: fields && proper('fields', fields, fieldNames(problem), 'field'),
    probes: Object.entries(probes).map(([name, at]) => ({ name, at: point(at, ['output', 'probes', name]) })),
    lines: Object.entries(lines).map(([name, line]) => {
      const [from, to] = (['from', 'to'] as const).map((key) => point(line[key], ['output', 'lines', name, key]));
      if (problem.network && from[1] !== to[1])
        throw document.error(['output', 'lines', name], 'Its ends lie on two edges. Give each edge a line.', 'key');
      return { name, from, to, points: line.points };
    }),
    slices: Object.entries(slices).map(([name, plane]) => {
      const path = ['output', 'slices', name];
      if (problem.mesh.dimension < 3) throw document.error(path, 'Only a 3D mesh has slices. Leave them out.', 'key');
      if (plane.normal.every((part) => part === 0))
        throw document.error([...path, 'normal'], 'This has no direction. Give one, such as [0, 0, 1].');
      return { name, ...plane };
    }),
    forces: proper('forces', forces, boundaryNames(problem.mesh), 'boundary'),
    reference: buildReference(document, section, problem),
  };
}
