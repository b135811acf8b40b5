import { deepestLevel } from '../adapt/options.ts';
import type { MeshData } from '../mesh/mesh-data.ts';
import { withDefaults } from '../solver/defaults.ts';
import type { Problem } from '../solver/problem.ts';
import { buildBoundaries } from './build-boundaries.ts';
import { buildMesh } from './build-mesh.ts';
import { buildPhysics } from './build-physics.ts';
import { buildOutput, buildStop } from './build-run.ts';
import { dotted, valueAt, type CaseDocument } from './document.ts';
import { baseName, CaseFiles } from './files.ts';
import type { LoadedCase, Overrides, ReadFile } from './loaded.ts';
import { applyOverrides } from './overrides.ts';
import { resolveCase } from './resolve.ts';
import { caseSchema, meshOnlySchema, type ParsedCase } from './schema/case.ts';
import { validate } from './validate.ts';

/** The TypeScript that a case came from. */
export interface Source {
  /** What it exports. */
  data: unknown;
  /** The module and the local ones that it imports, by their path in a run folder. The module comes first. */
  files: ReadonlyMap<string, Uint8Array>;
  /** Why those files are not enough to run it elsewhere. */
  notStorable?: string;
}

export interface BuildOptions {
  overrides?: Overrides;
  readFile?: ReadFile;
  source?: Source;
}

function checkRegions(document: CaseDocument, { adapt }: ParsedCase): void {
  for (const [k, { minLevel, maxLevel }] of (adapt.regions ?? []).entries()) {
    const path = ['adapt', 'regions', k];
    if (minLevel === undefined && maxLevel === undefined)
      throw document.error(path, 'This region sets no level. Add minLevel or maxLevel.');
    if (minLevel! > maxLevel!)
      throw document.error([...path, 'minLevel'], `This is above the region's maxLevel, ${maxLevel}. Lower it.`);
  }
}

function doubts({ time, scheme, adapt }: ParsedCase, problem: Problem): string[] {
  // rk4 is stable 1.39 times as far along the negative axis as forward Euler, and ssp-rk43 takes half steps.
  const stableCfl = { rk4: 1.39, 'ssp-rk43': 2 }[problem.scheme.integrator as string] ?? 1;
  const checks: [unknown, string][] = [
    [time.steady && time.end !== undefined, 'time.end has no effect in a steady run. Limit it with time.maxSteps.'],
    [time.cfl! > stableCfl, `time.cfl is ${time.cfl}. Above ${stableCfl} a run may be unstable.`],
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

/** The value in a source that a `CODE` at this path stands for. Sources may use the short forms. */
export function codeAt(data: unknown, path: readonly (string | number)[]): unknown {
  return path.reduce(
    (parent, step) => valueAt(parent, [step]) ?? (step === 0 || step === 'type' ? parent : undefined),
    data,
  );
}

export async function buildCase(
  document: CaseDocument,
  { overrides, readFile, source }: BuildOptions,
): Promise<LoadedCase> {
  const warnings = applyOverrides(document, overrides);
  const parsed = validate(document, caseSchema);
  const stop = buildStop(document, parsed.time);
  checkRegions(document, parsed);

  const files = new CaseFiles(document, readFile);
  const { mesh, periodic } = await buildMesh(document, parsed.mesh, files);
  const setting = { mesh, periodic, ...buildPhysics(document, parsed, mesh) };
  const boundaries = await buildBoundaries(document, parsed, setting);
  const { title, description, scheme, scaling, adapt } = parsed;
  const time = { cfl: parsed.time.cfl, dt: parsed.time.dt, steady: stop.steady !== undefined };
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
    problem: { ...problem, placed: (error) => document.placed(error) },
    stop,
    output,
    resolved: needsSource ? { version: data.version, source: [...source.files.keys()][0], ...data } : data,
    files: new Map([...files.stored, ...(source?.files ?? [])]),
    notStorable,
    warnings: [...warnings, ...doubts(parsed, problem)],
  };
}

/** The mesh of a case that need have no other section. Its `periodic` holds the pairs that the case asks for. */
export async function buildCaseMesh(document: CaseDocument, { overrides, readFile }: BuildOptions): Promise<MeshData> {
  applyOverrides(document, overrides);
  const section = validate(document, meshOnlySchema).mesh;
  const { mesh, periodic } = await buildMesh(document, section, new CaseFiles(document, readFile));
  return periodic.length > 0 ? { ...mesh, periodic: periodic.map(([a, b]) => [a, b]) } : mesh;
}
