import { MAX_LEVEL } from '../adapt/options.ts';
import { cellLimit } from '../case/limits.ts';
import { loadCase } from '../case/load.node.ts';
import type { LoadedCase } from '../case/loaded.ts';
import { CODE } from '../case/resolve.ts';
import { InputError } from '../errors.ts';
import { formula } from '../compiler/formula.ts';
import { stateWidth } from '../physics/equations.ts';
import { integrator } from '../time/tableaux.ts';
import { withDefaults, type ResolvedProblem } from '../solver/defaults.ts';
import type { Room } from '../solver/limits.ts';
import type { TimeOptions } from '../solver/problem.ts';
import type { CaseSource } from './options.ts';

/** Overrides that divide every `size` within a domain. */
function smallerSizes(part: unknown, path: string, factor: number): string[] {
  if (typeof part !== 'object' || part === null) return [];
  return Object.entries(part).flatMap(([key, value]) =>
    key === 'size' ? [`${path}.size=(${value}) / ${factor}`] : smallerSizes(value, `${path}.${key}`, factor),
  );
}

/** Overrides that generate a finer mesh, if the case generates its mesh and can say so in text. */
function finerMesh({ resolved }: LoadedCase, factor: number): string[] | undefined {
  const { box, domain } = resolved.mesh as { box?: { cells: number | number[] }; domain?: unknown };
  if (!box)
    return domain && !JSON.stringify(domain).includes(CODE) ? smallerSizes(domain, 'mesh.domain', factor) : undefined;
  const cells = Array.isArray(box.cells) ? box.cells.map((count) => count * factor) : box.cells * factor;
  return [`mesh.box.cells=${JSON.stringify(cells)}`];
}

/** Splits every root cell `splits` times for good, and moves the case's own levels up by as much. */
function splitRoots({ adapt }: ResolvedProblem, splits: number): ResolvedProblem['adapt'] {
  if (splits === 0) return adapt;
  const raise = (level?: number): number | undefined => (level === undefined ? undefined : level + splits);
  const regions = adapt.regions.map(({ where, minLevel, maxLevel }) => ({
    where,
    minLevel: raise(minLevel),
    maxLevel: raise(maxLevel),
  }));
  return {
    ...adapt,
    maxLevel: adapt.maxLevel + splits,
    indicator: adapt.maxLevel > 0 ? adapt.indicator : 'none',
    regions: [{ where: formula(1), minLevel: splits }, ...regions],
  };
}

/** With an integrator of order q under a scheme of order p > q, dt must fall as h^(p/q). */
function shorterSteps({ time, scheme }: ResolvedProblem, factor: number): TimeOptions {
  if (time.steady) return time;
  const extra = factor ** Math.max(scheme.order / integrator(scheme.integrator).order - 1, 0);
  const [dt, maxDt] = [time.dt, time.maxDt].map((step) => step && step / factor / extra);
  return { ...time, cfl: time.cfl && time.cfl / extra, dt, maxDt };
}

/** Refuses a study that would give no errors, or could never finish. */
export function checkStudy({ problem, stop }: LoadedCase, refinements: number, room: Room): void {
  const { adapt, exact, mesh, scheme } = withDefaults(problem);
  if (!stop.steady && stop.end === Infinity) {
    throw new InputError('time.end: all meshes must be compared at one time. Give an end time.');
  }
  if (!exact && adapt.maxLevel > 0) {
    throw new InputError('Adaptive meshes cannot be compared with each other. Give "exact", or set adapt.maxLevel=0.');
  }
  if (!exact && refinements < 2) {
    throw new InputError(
      'Without "exact", each mesh is compared with the next, so an order needs 2 refinements or more.',
    );
  }
  const cells = (mesh.cellStart.length - 1) * 2 ** (mesh.dimension * refinements);
  const most = cellLimit(scheme, mesh.dimension, stateWidth(problem.equations), room, 'leaves').cells;
  if (cells > most || adapt.maxLevel + refinements > MAX_LEVEL) {
    throw new InputError(
      `${refinements} refinements pass the limit of ${most} cells or of ${MAX_LEVEL} levels. Ask for fewer.`,
    );
  }
}

/** The case with cells 2^level times smaller. Without an exact solution the meshes must nest, so all are made by splitting. */
export async function refinedCase(
  source: CaseSource,
  overrides: readonly string[],
  base: LoadedCase,
  level: number,
): Promise<LoadedCase> {
  const factor = 2 ** level;
  const finer = level > 0 && base.problem.exact ? finerMesh(base, factor) : undefined;
  const loaded = finer
    ? await loadCase(source, { overrides: [...overrides, ...finer], room: base.origin?.room })
    : base;
  const problem = withDefaults(loaded.problem);
  return {
    ...loaded,
    problem: { ...problem, adapt: splitRoots(problem, finer ? 0 : level), time: shorterSteps(problem, factor) },
    stop: loaded.stop.steady ? loaded.stop : { ...loaded.stop, maxSteps: Infinity },
    warnings: level === 0 ? loaded.warnings : [],
    origin: { ...base.origin, overrides, level },
  };
}
