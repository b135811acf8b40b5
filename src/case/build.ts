import { deepestLevel } from '../adapt/options.ts';
import type { AnyMeshData, MeshData } from '../mesh/mesh-data.ts';
import { drawnMesh } from '../mesh/network.ts';
import type { CellLimit } from '../meshing/generate/limits.ts';
import { drawnNetwork } from '../meshing/generate/network.ts';
import { HamiltonJacobi } from '../physics/systems/hamilton-jacobi.ts';
import { NARROW_ROOM, type Room } from '../solver/limits.ts';
import { withDefaults } from '../solver/defaults.ts';
import type { Problem, SteadyMethod } from '../solver/problem.ts';
import { buildBoundaries } from './build-boundaries.ts';
import { buildFields } from './build-fields.ts';
import { buildMesh, isSolid, readMeshFile } from './build-mesh.ts';
import { buildNetwork, networkSpec } from './build-network.ts';
import { buildPhysics } from './build-physics.ts';
import { buildOutput, buildStop } from './build-run.ts';
import { checkRegions } from './check-regions.ts';
import { dotted, valueAt, type CaseDocument } from './document.ts';
import { baseName, CaseFiles, type FileAccess } from './files.ts';
import { cellLimit } from './limits.ts';
import type { LoadedCase, Overrides } from './loaded.ts';
import { applyOverrides } from './overrides.ts';
import { placeInCode } from './place-in-code.ts';
import { resolveCase } from './resolve.ts';
import { caseSchema, meshOnlySchema, type ParsedCase } from './schema/case.ts';
import { checkCoverage } from './tables/coverage.ts';
import { readTables } from './tables/read.ts';
import { scopeOf, validate } from './validate.ts';

/** The TypeScript that a case came from. */
export interface Source {
  /** What it exports. */
  data: unknown;
  /** The module and the local ones that it imports, by their path in a run folder. The module comes first. */
  files: ReadonlyMap<string, Uint8Array>;
  /** Why those files are not enough to run it elsewhere. */
  notStorable?: string;
}

export interface BuildOptions extends FileAccess {
  overrides?: Overrides;
  source?: Source;
  needsStart?: boolean;
  /** For a steady case that names none. */
  steadyMethod?: SteadyMethod;
  /** A mesh that cannot fit in it is refused before it is made. */
  room?: Room;
}

/** Of a system that is not built yet. */
const leastVariables = (type: unknown): number =>
  typeof type !== 'string' || ['advection', 'burgers', 'traffic', 'hamilton-jacobi'].includes(type) ? 1 : 3;

/** The CFL number above which a case is doubted. It is never below the one that the case would get by default. */
function stableCfl(problem: Problem): number {
  if (problem.equations instanceof HamiltonJacobi) return Infinity;
  // rk4 is stable 1.39 times as far along the negative axis as forward Euler, and ssp-rk43 takes half steps.
  const ofIntegrator = { rk4: 1.39, 'ssp-rk43': 2 }[problem.scheme.integrator as string] ?? 1;
  const ofStepping = { staggered: 0.96, 'all-mach': 0.7 }[problem.time.stepping as string];
  if (ofStepping) return ofStepping;
  return Math.max(ofIntegrator, withDefaults({ ...problem, time: { ...problem.time, cfl: undefined } }).time.cfl ?? 0);
}

function doubts({ time, scheme, adapt, output }: ParsedCase, problem: Problem): string[] {
  const stable = stableCfl(problem);
  const checks: [unknown, string][] = [
    [time.steady && time.end !== undefined, 'time.end has no effect in a steady run. Limit it with time.maxSteps.'],
    [
      output.averages && output.averages.from >= time.end!,
      'output.averages.from is not before time.end, so nothing is averaged.',
    ],
    [
      typeof scheme.integrator !== 'object' && problem.time.method !== 'implicit' && time.cfl! > stable,
      `time.cfl is ${time.cfl}. Above ${stable} a run may be unstable.`,
    ],
    [
      scheme.order! > problem.scheme.order!,
      `scheme.order is ${scheme.order}, but ${scheme.reconstruction} is of order ${problem.scheme.order}.`,
    ],
    [
      adapt.maxLevel === undefined && deepestLevel(adapt) === 0 && Object.keys(adapt).length > 0,
      'adapt has no maxLevel, so nothing is refined.',
    ],
  ];
  return checks.filter(([holds]) => holds).map(([, warning]) => warning);
}

/** A box has none, and need not load the code that looks for them. */
async function facetedWalls(problem: Problem, section: ParsedCase['mesh']): Promise<string[]> {
  if (section.box || deepestLevel(problem.adapt) === 0) return [];
  return (await import('./curved-mesh.ts')).describeFacetedWalls(problem, section);
}

/** The value in a source that a `CODE` at this path stands for. Sources may use the short forms. */
export function codeAt(data: unknown, path: readonly (string | number)[]): unknown {
  return path.reduce(
    (parent, step) => valueAt(parent, [step]) ?? (step === 0 || step === 'type' ? parent : undefined),
    data,
  );
}

export async function buildCase(
  document: CaseDocument,
  { overrides, source, needsStart = true, steadyMethod, room = NARROW_ROOM, ...access }: BuildOptions,
): Promise<LoadedCase> {
  const warnings = applyOverrides(document, overrides);
  const files = new CaseFiles(document, access);
  const file = await readMeshFile(document, files);
  const hasZ = isSolid(document, file);
  const { tables, stored } = await readTables(document, files);
  const scope = scopeOf(document, hasZ, tables);
  const parsed = { ...validate(document, caseSchema, scope), tables: stored };
  const stop = buildStop(document, parsed.time, parsed.mesh.network ? 'explicit' : steadyMethod);

  const limit = (of: 'leaves' | 'roots'): CellLimit =>
    cellLimit(parsed.scheme, hasZ ? 3 : 2, leastVariables(parsed.equations.type), room, of);
  const { mesh, periodic } = await buildMesh(document, parsed.mesh, files, file, limit('roots'));
  await checkRegions(document, parsed.adapt.regions ?? [], mesh, limit('leaves'));
  const physics = await buildPhysics(document, parsed, mesh, scope, needsStart ? files : undefined);
  const network = parsed.mesh.network && buildNetwork(document, parsed.mesh.network, physics.equations);
  const fields = buildFields(document, parsed, { ...physics, network, scheme: parsed.scheme }, scope);
  const setting = { mesh, network, periodic, ...physics, ...fields };
  const boundaries = await buildBoundaries(document, parsed, setting);
  const { title, description, scheme, scaling, adapt } = parsed;
  const { end, cfl, dt, maxDt, stepping } = parsed.time;
  const time = {
    end: stop.steady ? undefined : end,
    cfl,
    dt,
    maxDt,
    stepping,
    steady: stop.steady !== undefined,
    ...stop.steady,
  };
  const problem = await document.within([], () =>
    withDefaults({ ...setting, boundaries, scheme, scaling, adapt, time }),
  );
  const output = buildOutput(document, parsed.output, problem, stop);

  const { data, code } = resolveCase(parsed, problem, stop);
  // A mesh that names its cell types may need the source to register them.
  const needsSource = source !== undefined && (code.length > 0 || mesh.types !== undefined);
  const lost = code.find(({ path, value }) => !source || codeAt(source.data, path) !== value);
  const notStorable = lost
    ? `${dotted(lost.path)} was given as code, which a run folder cannot hold. Export the case from a .ts file and run that file.`
    : needsSource
      ? source.notStorable
      : undefined;
  return {
    name: baseName(document.file).replace(/(?<=.)\.\w+$/, ''),
    title,
    description,
    problem: {
      ...problem,
      isPlainData: code.length === 0,
      placed: (error) => placeInCode(document, code, error) ?? document.placed(error),
    },
    stop,
    output,
    onStep: parsed.onStep,
    resolved: needsSource ? { version: data.version, source: [...source.files.keys()][0], ...data } : data,
    files: new Map([...files.stored, ...(source?.files ?? [])]),
    notStorable,
    warnings: [
      ...warnings,
      ...scope.warnings,
      ...checkCoverage(document, tables, scope.calls, mesh, time.end),
      ...doubts(parsed, problem),
      ...(parsed.mesh.curved === 'auto' ? (mesh.warnings ?? []) : []),
      ...(await facetedWalls(problem, parsed.mesh)),
    ],
  };
}

/** The mesh of a case that need have no other section. Its `periodic` holds the pairs that the case asks for. A network comes as it is drawn. */
export async function buildCaseMesh(
  document: CaseDocument,
  { overrides, ...access }: BuildOptions,
): Promise<AnyMeshData> {
  applyOverrides(document, overrides);
  const files = new CaseFiles(document, access);
  const file = await readMeshFile(document, files);
  const scope = scopeOf(document, isSolid(document, file), (await readTables(document, files)).tables);
  const section = validate(document, meshOnlySchema, scope).mesh;
  const { mesh, periodic } = await buildMesh(document, section, files, file);
  if (section.network) return drawnMesh(drawnNetwork(networkSpec(document, section.network)), mesh as MeshData);
  return periodic.length > 0 ? { ...mesh, periodic: periodic.map(([a, b]) => [a, b]) } : mesh;
}
