import { across, norm, unit } from '../mesh/geometry/vectors.ts';
import type { Problem } from '../solver/problem.ts';
import type { CaseDocument } from './document.ts';
import type { Reference } from './loaded.ts';
import type { ParsedCase } from './schema/case.ts';

/** `output.reference`, with its defaults. */
export function buildReference(
  document: CaseDocument,
  { reference, forces = [] }: ParsedCase['output'],
  { mesh, axisymmetric = false }: Problem,
): Reference | undefined {
  if (!reference) return undefined;
  const refusal = (keys: string[], reason: string): Error =>
    document.error(['output', 'reference', ...keys], reason, 'key');
  const { rho, u = 0, v = 0, w, p, length } = reference;
  const axes = mesh.dimension === 3 ? 3 : 2;
  if (forces.length === 0)
    throw refusal([], 'Coefficients are given for the boundaries in output.forces. Name some there.');
  if (axes === 2 && w) throw refusal(['w'], 'Only a 3D mesh has a w. Leave it out.');
  if (axisymmetric && v) throw refusal(['v'], 'An axisymmetric stream runs along the x axis. Leave it out.');
  const velocity = [u, v, w ?? 0].slice(0, axes);
  if (norm(velocity) === 0)
    throw refusal([], 'Coefficients refer to the speed of a stream, and this one is at rest. Give u.');
  const usualUp = axes === 2 ? [-v, u] : Math.abs(v) > Math.abs(w ?? 0) ? [0, 1, 0] : [0, 0, 1];
  const {
    center = velocity.map(() => 0),
    up = usualUp,
    area = axes === 3 || axisymmetric ? length ** 2 : length,
  } = reference;
  for (const [key, vector] of Object.entries({ center, up }))
    if (vector.length !== axes)
      throw refusal([key], `On this mesh it has ${axes} numbers. Give ${axes === 3 ? '[x, y, z]' : '[x, y]'}.`);
  if (!(norm(across(up, unit(velocity))) > 1e-9 * norm(up)))
    throw refusal(
      reference.up ? ['up'] : [],
      'The stream runs along the direction of lift. Give another as "up", such as [1, 0, 0].',
    );
  return { rho, velocity, p, length, area, center, up, isAxisymmetric: axisymmetric };
}
