import { norm } from '../mesh/geometry/vectors.ts';
import type { Assembly } from './assemble.ts';

/** The wake of a slender body is about this share of its length wide. */
const SLENDER = 1 / 20;
/** A fluid at rest may begin to move at this share of the speed of its waves. */
const SLOWEST = 0.02;

/** 1 / the time in which the fastest flow passes the narrowest wall, which is about the rate at which a wake sheds. */
export function flowRate({ space, scales }: Assembly): number {
  const { config, connectivity } = space;
  let speed = SLOWEST * scales.speed;
  for (let cell = 0; cell < space.cellCount; cell++)
    speed = Math.max(speed, norm(config.equations.velocity?.(space.stateOf(cell)) ?? [scales.speed]));
  const boxes = new Map<number, number[][]>();
  for (const face of connectivity.boundaryFaces) {
    if (!config.conditions[connectivity.conditionOf(face)].isImpermeable) continue;
    const [middle, boundary] = [connectivity.middles.read(face), space.boundaryOf(face)];
    const box = boxes.get(boundary) ?? middle.map((value) => [value, value]);
    boxes.set(
      boundary,
      box.map(([low, high], axis) => [Math.min(low, middle[axis]), Math.max(high, middle[axis])]),
    );
  }
  const widths = [...boxes.values()].map((box) => {
    const extents = box.map(([low, high]) => high - low);
    return Math.max(Math.min(...extents), SLENDER * Math.max(...extents)) || Infinity;
  });
  return speed / Math.min(scales.length, ...widths);
}
