import { InputError } from '../../errors.ts';
import type { MeshData } from '../mesh-data.ts';
import { applyShift } from '../motion.ts';
import { PeriodicMatcher, type Side } from '../periodic.ts';
import type { Edges } from './edges.ts';
import type { Sides } from './sides.ts';

/** How the second group of a periodic pair is a copy of the first. */
export interface Partners {
  /** For each point of the copy, its source. */
  sources: Map<number, number>;
  /** The motion from source to copy takes (x, y) to `offset` + x `xAxis` + y `yAxis`, with the mesh's origin added. */
  motion: Record<'offset' | 'xAxis' | 'yAxis', number[]>;
}

/** Matches a pair as the solver would. Returns the solver's complaint if the sides do not match. */
export function findPartners(
  mesh: MeshData,
  { slotsOfGroup }: Edges,
  { from, to }: Sides,
  [source, copy]: readonly [string, string],
): Partners | string {
  const sidesOf = (name: string): Side[] =>
    Array.from(slotsOfGroup[mesh.groups.findIndex((group) => group.name === name)] ?? [], (slot) => ({
      slot,
      from: from[slot],
      to: to[slot],
    }));
  const [x, y] = mesh.origin ?? [0, 0];
  const matcher = new PeriodicMatcher(mesh.points.slice(), [x, y]);
  try {
    const joins = matcher.join([{ names: [copy, source], sides: [sidesOf(copy), sidesOf(source)] }]);
    const sources = new Map<number, number>();
    for (const { first, second } of joins) sources.set(first.from, second.to).set(first.to, second.from);
    const images = Float64Array.of(0, 0, 1, 0, 0, 1, -x, -y);
    applyShift(matcher.periods, joins[0].shift, images, 0, 4);
    const axis = (k: number): number[] => [images[k] - images[0], images[k + 1] - images[1]];
    return { sources, motion: { offset: [images[6] + x, images[7] + y], xAxis: axis(2), yAxis: axis(4) } };
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}
