import { formula, type Formula } from '../compiler/formula.ts';
import { type Control, HamiltonJacobi } from '../physics/systems/hamilton-jacobi.ts';
import { parseOfState } from './build-sources.ts';
import type { CaseDocument } from './document.ts';
import type { Scope } from './formula/scope.ts';
import { checkNewName } from './names.ts';
import type { ParsedCase } from './schema/case.ts';
import type { EquationsSection } from './schema/physics.ts';

const MOST_CONTROLS = 3;

type Section = Extract<EquationsSection, { type: 'hamilton-jacobi' }>;

function controlsOf(document: CaseDocument, { controls = {} }: Section, defined: readonly string[]): Control[] {
  const all = Object.entries(controls);
  if (all.length > MOST_CONTROLS)
    throw document.error(['equations', 'controls'], `There are ${all.length}. Keep ${MOST_CONTROLS} at most.`, 'key');
  return all.map(([name, range]) => {
    const path = ['equations', 'controls', name];
    checkNewName(document, path, name, [...defined, 'e', 'pi']);
    if (range === 'angle') return { range: [0, 2 * Math.PI], isAngle: true };
    if (range[0] > range[1]) throw document.error(path, 'This range is empty. Give its low end first.');
    return { range, isAngle: false };
  });
}

export function buildHamiltonJacobi(
  document: CaseDocument,
  parsed: ParsedCase,
  dimension: number,
  scope: Scope,
): HamiltonJacobi {
  const section = parsed.equations as Section;
  const { velocity, dynamics: given, cost, target, obstacle, reinitialize } = section;
  const key = velocity ? 'velocity' : 'dynamics';
  if (dimension === 3) throw document.error(['equations'], 'Its interpolant is for 1D and 2D. Use such a box.', 'key');
  if (velocity && given)
    throw document.error(['equations', key], 'This is minus the dynamics. Keep one of them.', 'key');
  const inputs = velocity ?? given ?? Array<number>(dimension).fill(0);
  if (inputs.length !== dimension)
    throw document.error(
      ['equations', key],
      `This has ${inputs.length} components. Give one for each axis of the mesh.`,
    );
  const controls = controlsOf(document, section, Object.keys(parsed.define ?? {}));
  const names = { primitives: Object.keys(section.controls ?? {}), conserved: [] };
  const parts = inputs.map((input, axis) => parseOfState(document, ['equations', key, axis], input, names, scope));
  const reversed = ({ expression }: Formula, axis: number): Formula => {
    if (expression !== undefined) return formula({ operation: 'neg', args: [expression] });
    throw document.error(['equations', key, axis], 'Give a function under "dynamics", with the opposite sign.');
  };
  return new HamiltonJacobi({
    controls,
    dynamics: velocity ? parts.map(reversed) : parts,
    cost: parseOfState(document, ['equations', 'cost'], cost ?? 0, names, scope),
    target,
    obstacle,
    reinitialize,
  });
}
