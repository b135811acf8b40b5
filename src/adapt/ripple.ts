import type { Discretization } from '../space/discretization.ts';

/**
 * Goes out from some own cells across faces, on all ranks together, a layer at a time and for so many layers at most.
 * Gives the own cells that it has reached, and the ghosts from which it has gone on.
 */
export function ripple(
  { connectivity, cellCount, comm, halo }: Discretization,
  start: Iterable<number>,
  layers: number,
  passes: (from: number, to: number) => boolean = () => true,
): { own: Set<number>; ghosts: number[] } {
  const [own, ghosts] = [new Set(start), [] as number[]];
  for (let layer = [...own], left = layers; left > 0 && comm.any(layer.length > 0); left--) {
    const [beyond, next] = [halo.ghostsAmong(layer), [] as number[]];
    for (const cell of [...layer, ...beyond]) {
      for (const side of connectivity.sidesOf(cell)) {
        const other = side < 0 ? -1 : connectivity.cellOn(side ^ 1);
        if (other < 0 || other >= cellCount || own.has(other) || !passes(cell, other)) continue;
        own.add(other);
        next.push(other);
      }
    }
    for (const ghost of beyond) ghosts.push(ghost);
    layer = next;
  }
  return { own, ghosts };
}
