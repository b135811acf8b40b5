import type { Formula } from '../compiler/formula.ts';
import { findEdges } from '../mesh/forest/connect.ts';
import { UNNAMED, type AnyMeshData } from '../mesh/mesh-data.ts';
import { Sides } from '../mesh/forest/sides.ts';
import { boundarySlots, describeEdges } from '../meshing/inspect/edges.ts';
import { createBoundary, INLETS } from '../physics/boundaries/catalog.ts';
import { VELOCITIES } from '../physics/equations.ts';
import { AT_JUNCTION } from '../physics/nodes/rule.ts';
import { MAGNETIC_FIELD, Mhd } from '../physics/systems/mhd.ts';
import { flowOf } from '../physics/systems/tracers.ts';
import type { BoundaryRule, Problem } from '../solver/problem.ts';
import { withImplied } from './build-physics.ts';
import type { CaseDocument, Path } from './document.ts';
import { properEntries } from './names.ts';
import type { ParsedCase } from './schema/case.ts';
import type { RuleSection } from './schema/physics.ts';

type Setting = Pick<Problem, 'equations' | 'initial' | 'exact' | 'mesh' | 'periodic' | 'network'>;

const MOST_PLACED = 4;

export function boundaryNames({ groups }: AnyMeshData): string[] {
  return [...new Set([...groups.map(({ name }) => name), UNNAMED])];
}

/** A conducting wall keeps the field that it starts with. */
function fieldAtWall(document: CaseDocument, path: Path, values: Map<string, Formula>, setting: Setting): void {
  const { equations, initial } = setting;
  for (const name of MAGNETIC_FIELD) {
    const formula = values.get(name) ?? initial[equations.primitives.indexOf(name)];
    if (!formula)
      throw document.error(
        path,
        `A wall keeps its normal field, which no formula gives here. Add ${MAGNETIC_FIELD.join(', ')}.`,
      );
    values.set(name, formula);
  }
}

async function buildRule(
  document: CaseDocument,
  path: Path,
  rule: RuleSection,
  setting: Setting,
  { steady, stepping }: ParsedCase['time'],
): Promise<BoundaryRule> {
  const { equations, exact, mesh } = setting;
  const { type, where, ...given } = typeof rule === 'string' ? { type: rule, where: undefined } : rule;
  if (typeof type === 'object') return { where, condition: type };
  const known =
    type === 'no-slip'
      ? [...VELOCITIES.slice(0, equations.dimension ?? 2), 'temperature']
      : type === 'exact'
        ? []
        : equations.primitives;
  let values = properEntries<Formula>(document, path, given, ['where', ...known], 'key');
  if (INLETS.includes(type)) values = withImplied(values, equations, mesh);
  if (type === 'wall' && flowOf(equations) instanceof Mhd) fieldAtWall(document, path, values, setting);
  if (type === 'exact') {
    if (!exact) throw document.error(path, 'The case has no exact solution. Add the section "exact", or give a state.');
    values = new Map(equations.primitives.map((name, k) => [name, exact[k]]));
  }
  // In a steady run there is no sound to let out, and only the pressure is left to hold. Riemann's invariants take any error
  // of the density for sound, which at a low Mach number is far too loud.
  const isAllMach = stepping === 'all-mach';
  if (isAllMach && type === 'subsonic-inflow' && values.has('p'))
    throw document.error(path, 'All-Mach steps hold no total pressure. Leave out p, or use the type state.');
  const isState = type === 'exact' || (isAllMach && type === 'farfield');
  const own = isState ? 'state' : type === 'non-reflecting' && steady ? 'subsonic-outflow' : type;
  const create = (): BoundaryRule['condition'] => createBoundary(equations, own, Object.fromEntries(values));
  return { where, condition: await document.within(path, create) };
}

/** The boundaries with edges that none of `covered` holds, and where those are. Groups may overlap, or lie inside. */
function uncovered(mesh: AnyMeshData, covered: ReadonlySet<string>): Map<string, string> {
  const edges = findEdges(mesh);
  const boundaries = boundarySlots(mesh, edges);
  const closed = new Set([...covered].flatMap((name) => boundaries.get(name) ?? []));
  const places = new Map<string, string>();
  let sides: Sides | undefined;
  for (const [name, slots] of boundaries) {
    const open = slots.filter((slot) => !closed.has(slot));
    if (open.length === 0) continue;
    sides ??= new Sides({ ...mesh, corners: edges.corners });
    places.set(name, describeEdges(mesh, sides, open));
  }
  return places;
}

export async function buildBoundaries(
  document: CaseDocument,
  parsed: ParsedCase,
  setting: Setting,
): Promise<Problem['boundaries']> {
  const { mesh } = setting;
  const periodic = setting.periodic.flat();
  const known = [...new Set([...boundaryNames(mesh), 'default'])];
  const junctions = setting.network?.nodes.filter((_, node) => setting.network!.rules[node]) ?? [];
  const boundaries = new Map<string, BoundaryRule[]>(junctions.map(({ name }) => [name, [{ condition: AT_JUNCTION }]]));
  for (const [name, given] of properEntries(document, ['boundaries'], parsed.boundaries ?? {}, known, 'boundary')) {
    if (periodic.includes(name)) {
      throw document.error(
        ['boundaries', name],
        `"${name}" is periodic. Remove its condition, or its pair in mesh.periodic.`,
        'key',
      );
    }
    if (boundaries.has(name))
      throw document.error(
        ['boundaries', name],
        `The node "${name}" has a rule that joins its edges. Remove this.`,
        'key',
      );
    const rules: BoundaryRule[] = [];
    for (const [k, rule] of [given].flat().entries()) {
      const path = Array.isArray(given) ? ['boundaries', name, k] : ['boundaries', name];
      if (k > 0 && !rules[k - 1].where) {
        throw document.error(
          path,
          'No face reaches this rule, as the one before it has no "where". Put that one last.',
        );
      }
      rules.push(await buildRule(document, path, rule, setting, parsed.time));
    }
    boundaries.set(name, rules);
  }
  if (boundaries.has('default')) return boundaries;

  const covered = new Set([...boundaries.keys(), ...periodic]);
  // The names of a box's sides and of nodes say where they are.
  const open =
    (parsed.mesh.box ?? parsed.mesh.network)
      ? undefined
      : await document.within(['mesh'], () => uncovered(mesh, covered));
  const names = open ? [...open.keys()] : mesh.groups.map(({ name }) => name).filter((name) => !covered.has(name));
  if (names.length === 0) return boundaries;
  const places = [...(open ?? [])].slice(-MOST_PLACED).map(([name, place]) => `In ${name}: ${place}.`);
  const cure = `Add one, such as "${names[0]}: wall" or "default: outflow", or pair boundaries in mesh.periodic.`;
  const reason = [`No condition is given for ${names.join(', ')}.`, ...places, cure].join(' ');
  throw document.error(['boundaries'], reason, 'key');
}
