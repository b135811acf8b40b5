import { type Formula, fold } from '../compiler/formula.ts';
import type { Discretization } from '../space/discretization.ts';
import type { ResolvedProblem } from './defaults.ts';

/** A function is judged by the parameters that it declares. */
function usesTime({ expression, byName, length }: Formula): boolean {
  if (expression === undefined) return byName !== undefined || length > 2;
  return fold<boolean>(expression, [false, false, true, false], (_, args) => args.includes(true)) === true;
}

/** A line for each `where` that holds nowhere on the mesh, as one that is narrower than the cells would go unnoticed. */
export function idleRules({ boundaries, adapt }: ResolvedProblem, space: Discretization): string[] {
  const { connectivity, cellCount, comm } = space;
  const taken = new Set(
    connectivity.boundaryFaces.map((face) => space.config.conditions[connectivity.conditionOf(face)]),
  );
  const holdsSomewhere = (where: Formula): boolean => {
    for (let cell = 0; cell < cellCount; cell++) {
      const [x, y, z] = space.centroidOf(cell);
      if (where(x, y, 0, z)) return true;
    }
    return false;
  };
  const cure = 'If it is narrower than the cells there, use more roots, or refine a wider region round it.';
  return [
    ...[...boundaries].flatMap(([name, rules]) =>
      rules.flatMap(({ where, condition }, k) =>
        where && !comm.any(taken.has(condition))
          ? `boundaries.${name}[${k}]: no face takes this rule at the start. ${cure}`
          : [],
      ),
    ),
    ...adapt.regions.flatMap(({ where, minLevel }, k) =>
      minLevel && !usesTime(where) && !comm.any(holdsSomewhere(where))
        ? `adapt.regions[${k}]: no cell's centroid lies in this region at the start. ${cure}`
        : [],
    ),
  ];
}
