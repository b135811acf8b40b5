import type { Formula } from '../kernel/formula.ts';
import { findEdges } from '../mesh/inspect/edges.ts';
import { UNNAMED, type MeshData } from '../mesh/mesh-data.ts';
import { createBoundary } from '../physics/boundaries.ts';
import type { BoundaryRule, Problem } from '../solver/problem.ts';
import { withImpliedVelocity } from './build-physics.ts';
import type { CaseDocument, Path } from './document.ts';
import { properEntries } from './names.ts';
import type { ParsedCase } from './schema/case.ts';
import type { RuleSection } from './schema/physics.ts';

type Setting = Pick<Problem, 'equations' | 'exact' | 'mesh' | 'periodic'>;

const WITH_VELOCITY = ['state', 'farfield', 'subsonic-inflow'];

export function boundaryNames({ groups }: MeshData): string[] {
  return [...new Set([...groups.map(({ name }) => name), UNNAMED])];
}

async function buildRule(
  document: CaseDocument,
  path: Path,
  rule: RuleSection,
  { equations, exact, mesh }: Setting,
): Promise<BoundaryRule> {
  const { type, where, ...given } = typeof rule === 'string' ? { type: rule, where: undefined } : rule;
  const known = type === 'no-slip' ? ['u', 'v', 'temperature'] : type === 'exact' ? [] : equations.primitives;
  let values = properEntries<Formula>(document, path, given, ['where', ...known], 'key');
  if (WITH_VELOCITY.includes(type)) values = withImpliedVelocity(values, equations, mesh);
  if (type === 'exact') {
    if (!exact) throw document.error(path, 'The case has no exact solution. Add the section "exact", or give a state.');
    values = new Map(equations.primitives.map((name, k) => [name, exact[k]]));
  }
  const create = (): BoundaryRule['condition'] =>
    createBoundary(equations, type === 'exact' ? 'state' : type, Object.fromEntries(values));
  return { where, condition: await document.within(path, create) };
}

/** The boundaries with an edge that none of `covered` holds. Groups may overlap, or lie inside the mesh. */
function uncovered(mesh: MeshData, covered: ReadonlySet<string>): string[] {
  const { twin, slotsOfGroup } = findEdges(mesh);
  const isOpen = new Uint8Array(twin.length).map((_, slot) => Number(twin[slot] < 0));
  const close = (slots: Int32Array): void => slots.forEach((slot) => (isOpen[slot] = 0));
  slotsOfGroup.filter((_, k) => covered.has(mesh.groups[k].name)).forEach(close);
  const names = mesh.groups.filter((_, k) => slotsOfGroup[k].some((slot) => isOpen[slot])).map(({ name }) => name);
  slotsOfGroup.forEach(close);
  return [...new Set(isOpen.includes(1) && !covered.has(UNNAMED) ? [...names, UNNAMED] : names)];
}

export async function buildBoundaries(
  document: CaseDocument,
  parsed: ParsedCase,
  setting: Setting,
): Promise<Problem['boundaries']> {
  const { mesh } = setting;
  const periodic = setting.periodic.flat();
  const known = [...new Set([...boundaryNames(mesh), 'default'])];
  const boundaries = new Map<string, BoundaryRule[]>();
  for (const [name, given] of properEntries(document, ['boundaries'], parsed.boundaries ?? {}, known, 'boundary')) {
    if (periodic.includes(name)) {
      throw document.error(
        ['boundaries', name],
        `"${name}" is periodic. Remove its condition, or its pair in mesh.periodic.`,
        'key',
      );
    }
    const rules: BoundaryRule[] = [];
    for (const [k, rule] of [given].flat().entries()) {
      const path = Array.isArray(given) ? ['boundaries', name, k] : ['boundaries', name];
      if (k > 0 && !rules[k - 1].where) {
        throw document.error(
          path,
          'No face reaches this rule, as the one before it has no "where". Put that one last.',
        );
      }
      rules.push(await buildRule(document, path, rule, setting));
    }
    boundaries.set(name, rules);
  }
  if (boundaries.has('default')) return boundaries;

  const covered = new Set([...boundaries.keys(), ...periodic]);
  const open = parsed.mesh.box
    ? mesh.groups.map(({ name }) => name).filter((name) => !covered.has(name))
    : await document.within(['mesh'], () => uncovered(mesh, covered));
  if (open.length === 0) return boundaries;
  const cure = `Add one, such as "${open[0]}: wall" or "default: outflow", or pair boundaries in mesh.periodic.`;
  throw document.error(['boundaries'], `No condition is given for ${open.join(', ')}. ${cure}`, 'key');
}
