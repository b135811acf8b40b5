import { MAX_CELLS } from '../mesh/mesh-data.ts';
import type { CellLimit } from '../meshing/generate/limits.ts';
import { cureFor, describeRoom, mostCells, type Room } from '../solver/limits.ts';
import { DEFAULT_SCHEME, type SchemeOptions } from '../space/options.ts';

/** Past these a case is refused at once. The limits on cells and levels are the mesh's and the adaptation's. */
export const LIMITS = {
  caseCharacters: 1_000_000,
  /** Lists and sections inside one another. */
  nesting: 50,
  /** Characters once YAML aliases are written out. */
  expandedCharacters: 3_000_000,
  keysInSection: 2000,
  aliases: 1000,
  formulaCharacters: 100_000,
  /** Brackets, calls and signs inside one another. */
  formulaNesting: 200,
  /** The longest chain of operations, through `define` too. */
  formulaDepth: 1000,
  order: 6,
  linePoints: 1_000_000,
  frames: 100_000,
  /** Fixed or bounded steps to the end. Even the smallest case takes days over so many. */
  steps: 1e10,
  /** No unit of time makes a step shorter, and its powers would underflow. */
  shortestStep: 1e-100,
} as const;

/** Of the leaves, or of the roots, which every rank holds. */
export function cellLimit(
  { reconstruction, order = DEFAULT_SCHEME.order }: SchemeOptions,
  dimension: number,
  variables: number,
  room: Room,
  of: 'leaves' | 'roots',
): CellLimit {
  const reached = Math.min(order, reconstruction === 'muscl' ? 2 : reconstruction === 'weno3' ? 3 : order);
  const [cells, most] = [
    mostCells(reached, dimension, variables, room),
    MAX_CELLS * (of === 'leaves' ? room.ranks : 1),
  ];
  if (cells > most) return { cells: most, reason: of === 'leaves' ? 'that a run may have' : 'that a mesh may have' };
  return { cells, reason: `that fit in ${describeRoom(room)}`, cure: cureFor(room) };
}
