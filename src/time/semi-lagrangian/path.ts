// What a path meets between its ends.
import type { Slot } from '../../compiler/builder.ts';
import type { Value } from '../../compiler/ir.ts';
import type { BoundaryCondition } from '../../physics/boundaries/conditions.ts';
import { placeAt } from '../../physics/equations.ts';
import type { ControlProblem } from '../../physics/systems/hamilton-jacobi.ts';
import type { Context, Values } from '../../space/context.ts';
import { conditionOf } from '../../space/faces/geometry.ts';

/** It runs back from a node at the end of a step to its foot at the start. In between it counts as straight and even. */
export interface Path {
  node: Values;
  foot: Values;
  dt: Value;
  cost: Value;
}

/** At a share of the way from the node. */
function along({ k, time }: Context, { node, foot, dt }: Path, share: Value): { point: Values; t: Value } {
  return {
    point: node.map((start, axis) => k.fma(share, k.sub(foot[axis], start), start)),
    t: k.fma(k.sub(1, share), dt, time),
  };
}

export const givesValues = ({ copiesInterior, isImpermeable }: BoundaryCondition): boolean =>
  !copiesInterior && !isImpermeable;

/**
 * A path ends where it first crosses a boundary that gives values, after a `share` of its length. A foot short of it
 * takes a `value` between the boundary's and the outermost node's, from which it lies so many cells `beyond`.
 */
export function meetBoundary(
  c: Context,
  face: Value,
  path: Path,
  beyond: Values,
  end: Record<'value' | 'share', Slot>,
): void {
  const { k, config, connectivity } = c;
  const [normal, middle] = [connectivity.faces.normal.read(face), connectivity.middles.read(face)];
  const depthOf = (point: Values): Value =>
    k.dot(
      point.map((value, axis) => k.sub(middle[axis], value)),
      normal,
    );
  const [condition, past] = [conditionOf(c, face), k.dot(beyond, normal.slice(0, beyond.length))];
  const share = k.min(1, k.div(depthOf(path.node), k.sub(depthOf(path.node), depthOf(path.foot))));
  const isFirst = k.apply('and', [k.apply('gt', [past, 0]), k.apply('le', [share, end.share.get()])]);
  k.when(k.apply('and', [isFirst, k.apply('ge', [condition, 0])]), () =>
    k.choose(condition, config.conditions, (rule) => {
      if (!givesValues(rule)) return;
      const [{ point, t }, inside] = [along(c, path, share), [end.value.get()]];
      const at = placeAt(
        point.map((value, axis) => k.fma(depthOf(point), normal[axis], value)),
        t,
      );
      const [given] = k.traced(rule).outside({ inside, mean: inside, normal, at });
      end.value.set(k.fma(k.min(1, k.mul(2, past)), k.sub(given, inside[0]), inside[0]));
      end.share.set(share);
    }),
  );
}

/** A value kept below the target and above the obstacle, at a place that is reached at some `cost`. */
export function constrained(
  { k }: Context,
  { target, obstacle }: ControlProblem,
  value: Value,
  { point: [x, y], t }: ReturnType<typeof along>,
  cost: Value = 0,
): Value {
  const [above, below] = [target, obstacle].map((bound) => bound && k.add(k.run(bound, x, y, t), cost));
  // Neither min nor max may drop a NaN of the data.
  const both = k.add(above ?? 0, below ?? 0);
  return k.select(k.apply('eq', [both, both]), k.max(k.min(value, above ?? Infinity), below ?? -Infinity), NaN);
}

/** The same between the `pieces` of a path, from its foot on, so that a long step leaps over neither. */
export function constrainedAlong(c: Context, problem: ControlProblem, value: Value, path: Path, pieces: Value): Value {
  if (!problem.target && !problem.obstacle) return value;
  const [{ k }, kept] = [c, c.k.variable(value)];
  k.loop(1, pieces, 1, (piece) => {
    const share = k.sub(1, k.div(piece, pieces));
    const next = constrained(c, problem, kept.get(), along(c, path, share), k.mul(share, path.cost));
    // The path may have left the domain of the formulas.
    kept.set(k.select(k.apply('eq', [next, next]), next, kept.get()));
  });
  return kept.get();
}
