import { InputError } from '../errors.ts';
import type { SplitRule } from './cells/cell-type.ts';

/** Where a child's side comes from. `index` counts the parent's sides, or the sides of the new inner edges. */
export interface SideSource {
  kind: 'whole' | 'firstHalf' | 'secondHalf' | 'inner';
  index: number;
}

/** A split rule with its topology worked out. `points` and `sources` list the corners of all children in turn. */
export interface SplitPlan {
  rule: SplitRule;
  points: number[];
  sources: SideSource[];
  innerEdges: number;
}

/** A thread's scratch memory holds the states of so many. */
const MAX_CHILDREN = 256;

const plans = new WeakMap<SplitRule, SplitPlan[]>();

export function planOf(rule: SplitRule, corners: number, dimension: 1 | 2): SplitPlan {
  if (!plans.has(rule)) plans.set(rule, []);
  return (plans.get(rule)![corners] ??= makePlan(rule, corners, dimension));
}

function makePlan(rule: SplitRule, n: number, dimension: 1 | 2): SplitPlan {
  if (rule.children.length > MAX_CHILDREN)
    throw new InputError(`A split rule has ${rule.children.length} children. Give it ${MAX_CHILDREN} at most.`);
  const inner = new Map<string, number>();
  const sourceOf = (from: number, to: number): SideSource => {
    if (from < n && to === (dimension === 1 ? from : (from + 1) % n)) return { kind: 'whole', index: from };
    if (from < n && to === n + from) return { kind: 'firstHalf', index: from };
    if (from >= n && from < 2 * n && to === (from + 1) % n) return { kind: 'secondHalf', index: from - n };
    const twin = inner.get(`${to} ${from}`);
    if (twin !== undefined) return { kind: 'inner', index: 2 * twin + 1 };
    inner.set(`${from} ${to}`, inner.size);
    return { kind: 'inner', index: 2 * (inner.size - 1) };
  };
  const sources = rule.children.flatMap(({ corners }) =>
    corners.map((from, k) => sourceOf(from, dimension === 1 ? from : corners[(k + 1) % corners.length])),
  );
  return { rule, points: rule.children.flatMap(({ corners }) => corners), sources, innerEdges: inner.size };
}

/** The coordinates of the points that a rule numbers: the corners, the middles of the sides, the interior points. */
export function splitPoints(rule: SplitRule, xy: ArrayLike<number>): number[] {
  const length = xy.length;
  const points: number[] = [];
  for (let k = 0; k < length; k++) points.push(xy[k]);
  for (let k = 0; k < length; k++) points.push((xy[k] + xy[(k + 2) % length]) / 2);
  for (const weights of rule.interior ?? []) {
    let x = 0,
      y = 0;
    for (let k = 0; k < weights.length; k++) {
      x += weights[k] * xy[2 * k];
      y += weights[k] * xy[2 * k + 1];
    }
    points.push(x, y);
  }
  return points;
}

export function ruleFor(
  { split }: { split: SplitRule | ((xy: ArrayLike<number>) => SplitRule) },
  xy: ArrayLike<number>,
): SplitRule {
  return typeof split === 'function' ? split(xy) : split;
}
