import { InputError } from '../errors.ts';
import { formula, type Formula } from '../compiler/formula.ts';
import { type AnyMeshData, axesOf } from '../mesh/mesh-data.ts';
import { createEquations, type SystemSpec } from '../physics/systems/catalog.ts';
import type { Equations } from '../physics/equations.ts';
import { Tracers } from '../physics/systems/tracers.ts';
import type { Problem } from '../solver/problem.ts';
import { buildHamiltonJacobi } from './build-controls.ts';
import { fieldNames } from './build-fields.ts';
import { buildSources } from './build-sources.ts';
import { spelling, type CaseDocument } from './document.ts';
import { EARLIER_RUN, type CaseFiles } from './files.ts';
import type { Scope } from './formula/scope.ts';
import { checkNewName, properEntries } from './names.ts';
import { riemannSolution, type RiemannProblem } from './riemann.ts';
import type { ParsedCase } from './schema/case.ts';
import type { EquationsSection } from './schema/physics.ts';

type Physics = Pick<
  Problem,
  'equations' | 'gravity' | 'sources' | 'axisymmetric' | 'initial' | 'initialFrom' | 'exact'
>;

const ZERO = formula(0);
const USUAL_MHD_GAMMA = 5 / 3;

/** In 1D `v` may be left out, and so may what the system says. */
export function withImplied(
  values: Map<string, Formula>,
  { primitives, impliedZero = [] }: Equations,
  mesh: AnyMeshData,
): Map<string, Formula> {
  const implied = [...(mesh.dimension === 1 && primitives.includes('v') ? ['v'] : []), ...impliedZero];
  return new Map([...implied.map((name) => [name, ZERO] as const), ...values]);
}

function checkOwnEquations(document: CaseDocument, equations: Equations): Equations {
  const { name, conserved, primitives, flux, waveSpeeds } = equations;
  const isNames = (list: unknown): boolean =>
    Array.isArray(list) && list.length > 0 && list.every((item) => typeof item === 'string');
  const demands = {
    'a name': typeof name === 'string',
    'the list "conserved"': isNames(conserved),
    'the list "primitives", as long as "conserved"': isNames(primitives) && primitives.length === conserved?.length,
    'the method flux(state, normal)': typeof flux === 'function',
    'the method waveSpeeds(state, normal)': typeof waveSpeeds === 'function',
  };
  const lacking = Object.entries(demands).find(([, isMet]) => !isMet);
  if (lacking) throw document.error(['equations'], `These equations lack ${lacking[0]}. Add it.`, 'key');
  return equations;
}

function buildEquations(document: CaseDocument, section: EquationsSection, mesh: AnyMeshData): Equations {
  if (typeof section.type === 'object') return checkOwnEquations(document, section.type as Equations);
  if (section.type === 'advection' && section.velocity.length < mesh.dimension) {
    const fault =
      mesh.dimension === 2
        ? 'A 2D mesh needs both components. Write [along x, along y].'
        : 'A 3D mesh needs three components. Write [along x, along y, along z].';
    throw document.error(['equations', 'velocity'], fault);
  }
  if (mesh.dimension < 3 && section.type === 'advection' && section.velocity.length > 2)
    throw document.error(['equations', 'velocity'], 'Only a 3D mesh has a third component. Leave it out.');
  if (mesh.dimension < 3 && section.gravity?.equilibrium?.w)
    throw document.error(['equations', 'gravity', 'equilibrium', 'w'], 'Only a 3D mesh has w. Leave it out.', 'key');
  if (mesh.dimension === 3 && section.type === 'shallow-water')
    throw document.error(['equations'], 'Shallow water is averaged over its depth. Use a 1D or 2D mesh.', 'key');
  if (mesh.dimension > 1 && section.type === 'traffic')
    throw document.error(['equations'], 'Cars keep to roads. Use a 1D mesh or a network.', 'key');
  if (section.type === 'mhd' && section.soundSpeed === undefined) section.gamma ??= USUAL_MHD_GAMMA;
  else if (section.type === 'mhd' && section.gamma !== undefined)
    throw document.error(['equations', 'soundSpeed'], 'An isothermal gas has no gamma. Keep one of the two.', 'key');
  return createEquations(section as SystemSpec, axesOf(mesh.dimension));
}

function withTracers(document: CaseDocument, flow: Equations, names: readonly string[] = []): Equations {
  if (names.length === 0) return flow;
  const path = ['equations', 'tracers'];
  if (!flow.velocity)
    throw document.error(path, `${flow.name} has no mass and velocity to carry tracers. Leave them out.`, 'key');
  const taken = [...flow.conserved, ...fieldNames({ equations: flow }), 'type', 'where', 'from', 'strength'];
  names.forEach((name, k) => checkNewName(document, [...path, k], name, [...taken, ...names.slice(0, k)]));
  return new Tracers(flow, names);
}

function isRiemann(state: { riemann?: unknown }): state is { riemann: RiemannProblem } {
  return typeof state.riemann === 'object';
}

function buildRiemann(document: CaseDocument, section: EquationsSection, problem: RiemannProblem): Formula[] {
  const path = ['exact', 'riemann'];
  if (section.type !== 'euler' || section.gravity || section.sources || section.tracers?.length) {
    throw document.error(
      path,
      'This solution is for euler without gravity, sources or tracers. Give formulas instead.',
      'key',
    );
  }
  try {
    return riemannSolution(problem, section.gamma);
  } catch (error) {
    throw error instanceof InputError ? document.error(path, error.message, 'key') : error;
  }
}

function buildState(
  document: CaseDocument,
  parsed: ParsedCase,
  key: 'initial' | 'exact',
  equations: Equations,
  mesh: AnyMeshData,
): Formula[] | undefined {
  const given = parsed[key] as ParsedCase['exact'];
  if (!given) return undefined;
  if (isRiemann(given))
    return buildRiemann(document, parsed.equations, given.riemann).toSpliced(
      3,
      0,
      ...(mesh.dimension === 3 ? [ZERO] : []),
    );
  const { primitives } = equations;
  const values = withImplied(properEntries(document, [key], given, primitives, 'primitive variable'), equations, mesh);
  const missing = primitives.filter((name) => !values.has(name));
  if (missing.length === 0) return primitives.map((name) => values.get(name)!);
  const isDefined = spelling(missing[0], Object.keys(parsed.define ?? {})) !== undefined;
  const cure = `Give a formula for each of ${primitives.join(', ')}${isDefined ? `, as in "${missing[0]}: ${missing[0]}"` : ''}.`;
  throw document.error([key], `${missing.join(', ')} ${missing.length > 1 ? 'are' : 'is'} missing. ${cure}`, 'key');
}

/** The path in the section is changed to that of the stored copy. */
async function buildEarlierRun(
  document: CaseDocument,
  section: { from: string },
  { primitives }: Equations,
  files?: CaseFiles,
): Promise<Problem['initialFrom']> {
  const { from, ...given } = section;
  const values = properEntries<Formula>(document, ['initial'], given, primitives, 'primitive variable');
  const unread = { name: from, folder: from, checkpoint: new Uint8Array() };
  const run = files ? await document.within(['initial', 'from'], () => files.earlierRun(from)) : unread;
  section.from = EARLIER_RUN;
  return { ...run, values };
}

/** Without `files`, a run that the case starts from is not read. */
export async function buildPhysics(
  document: CaseDocument,
  parsed: ParsedCase,
  mesh: AnyMeshData,
  scope: Scope,
  files?: CaseFiles,
): Promise<Physics> {
  const section: EquationsSection = parsed.equations;
  const flow =
    section.type === 'hamilton-jacobi'
      ? buildHamiltonJacobi(document, parsed, mesh.dimension, scope)
      : buildEquations(document, section, mesh);
  const equations = withTracers(document, flow, section.tracers);
  const exact = buildState(document, parsed, 'exact', equations, mesh);
  const start = typeof parsed.initial?.from === 'string' ? (parsed.initial as { from: string }) : undefined;
  const initial = start ? [] : (buildState(document, parsed, 'initial', equations, mesh) ?? exact);
  if (!initial) {
    throw document.error(
      ['initial'],
      `This is missing. Give a formula for each of ${equations.primitives.join(', ')}.`,
    );
  }
  const initialFrom = start && (await buildEarlierRun(document, start, equations, files));
  const sources = buildSources(document, parsed, equations, scope);
  return {
    equations,
    gravity: section.gravity,
    sources,
    axisymmetric: section.axisymmetric,
    initial,
    initialFrom,
    exact,
  };
}
