import { type Formula, fold } from '../kernel/formula.ts';
import type { Engine } from '../scheme/engine.ts';
import type { ResolvedProblem } from './defaults.ts';

/** A function is judged by the parameters that it declares. */
function usesTime({ expression, length }: Formula): boolean {
  if (expression === undefined) return length > 2;
  return fold<boolean>(expression, [false, false, true], (_, args) => args.includes(true)) === true;
}

/** A line for each `where` that holds nowhere on the mesh, as one that is narrower than the cells would go unnoticed. */
export function idleRules({ boundaries, adapt }: ResolvedProblem, engine: Engine): string[] {
  const { ints, views, cellCount } = engine.workspace;
  const special = views.specialFaces.subarray(0, ints.get('faceCount') - ints.get('plainFaces'));
  const taken = new Set(Array.from(special, (face) => engine.model.conditions[-1 - views.faceCells[2 * face + 1]]));
  const holdsSomewhere = (where: Formula): boolean => {
    for (let cell = 0; cell < cellCount; cell++) {
      const [x, y] = engine.centroidOf(cell);
      if (where(x, y, 0)) return true;
    }
    return false;
  };
  const cure = 'If it is narrower than the cells there, use more roots, or refine a wider region round it.';
  return [
    ...[...boundaries].flatMap(([name, rules]) =>
      rules.flatMap(({ where, condition }, k) =>
        where && !taken.has(condition) ? `boundaries.${name}[${k}]: no face takes this rule at the start. ${cure}` : [],
      ),
    ),
    ...adapt.regions.flatMap(({ where, minLevel }, k) =>
      minLevel && !usesTime(where) && !holdsSomewhere(where)
        ? `adapt.regions[${k}]: no cell's centroid lies in this region at the start. ${cure}`
        : [],
    ),
  ];
}
