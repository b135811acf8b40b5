import { blaming, InputError, type KeyPath, RunError } from '../errors.ts';
import type { BoundaryCondition } from '../physics/boundaries.ts';
import type { Equations, State } from '../physics/equations.ts';
import { describePlace, type Engine } from '../scheme/engine.ts';
import type { Problem } from './problem.ts';

export function isSound(equations: Equations, state: State): boolean {
  return state.every(Number.isFinite) && (equations.admissible?.(state) ?? true);
}

/** What to say of a state that formulas gave at a place, and that is not sound. */
export function describeUnsound(equations: Equations, state: State, place: string): string {
  const primitives = equations.toPrimitive?.(state) ?? state;
  const values = equations.primitives.map((name, k) => `${name} = ${Number(primitives[k].toPrecision(5))}`);
  // A characteristic boundary turns one bad value into NaN throughout, which tells nothing.
  const shown = values.length > 1 && primitives.every(Number.isNaN) ? '' : ` (${values.join(', ')})`;
  return `state at ${place} is not admissible${shown}. Check the formulas there.`;
}

function keyOf({ boundaries }: Problem, wanted: BoundaryCondition): KeyPath {
  for (const [name, rules] of boundaries) {
    const index = rules.findIndex(({ condition }) => condition === wanted);
    if (index >= 0) return rules.length > 1 ? ['boundaries', name, index] : ['boundaries', name];
  }
  return ['boundaries'];
}

/**
 * The first boundary state that is not sound at time `t`, judged at the faces' midpoints. At the start of a run
 * that is bad input, and later a failure.
 */
export function boundaryFault(problem: Problem, engine: Engine, t: number): Error | undefined {
  const { equations, conditions, dimension } = engine.model;
  const { ints, views } = engine.workspace;
  const { specialFaces, faceCells, facePlaces, faceNormals } = views;
  for (const face of specialFaces.subarray(0, ints.get('faceCount') - ints.get('plainFaces'))) {
    const beyond = faceCells[2 * face + 1];
    if (beyond >= 0) continue;
    const condition = conditions[-1 - beyond];
    const inside = engine.rowOf('state', faceCells[2 * face]);
    const [x, y] = facePlaces.subarray(2 * face, 2 * face + 2);
    const normal = [faceNormals[4 * face], faceNormals[4 * face + 1]] as const;
    const point = { inside, mean: inside, normal, at: { x, y, t } };
    const states = [condition.outside(point), equations.diffusiveFlux && condition.surface?.(point)];
    const unsound = states.find((state) => state && !isSound(equations, state));
    if (!unsound || !isSound(equations, inside)) continue;
    const fault = `boundary ${describeUnsound(equations, unsound, describePlace(dimension, [x, y]))}`;
    const error =
      t === 0 ? new InputError(`The ${fault}`) : new RunError(`At t = ${Number(t.toPrecision(7))} the ${fault}`);
    return blaming(keyOf(problem, condition), error);
  }
  return undefined;
}
