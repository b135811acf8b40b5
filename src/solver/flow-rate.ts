import { norm } from '../mesh/geometry/vectors.ts';
import type { Assembly } from './assemble.ts';

/** The wake of a slender body is about this share of its length wide. */
const SLENDER = 1 / 20;
/** A fluid at rest may begin to move at this share of the speed of its waves. */
const SLOWEST = 0.02;

/** 1 / the time in which the fastest flow passes the narrowest wall, which is about the rate at which a wake sheds. */
export function flowRate({ space, scales, boundaryNames }: Assembly): number {
  const { config, connectivity, comm } = space;
  let speed = SLOWEST * scales.speed;
  for (let cell = 0; cell < space.cellCount; cell++)
    speed = Math.max(speed, norm(config.equations.velocity?.(space.stateOf(cell)) ?? [scales.speed]));
  const walls = connectivity.boundaryFaces.filter(
    (face) => config.conditions[connectivity.conditionOf(face)].isImpermeable,
  );
  const widths = boundaryNames.map((_, boundary) => {
    const middles = walls
      .filter((face) => space.boundaryOf(face) === boundary)
      .map((face) => connectivity.middles.read(face));
    const [lows, highs] = [-1, 1].map((sign) =>
      comm.maxima(
        Array.from({ length: config.axes }, (__, axis) =>
          middles.reduce((most, middle) => Math.max(most, sign * middle[axis]), -Infinity),
        ),
      ),
    );
    const extents = highs.map((high, axis) => Math.max(0, high + lows[axis]));
    return Math.max(Math.min(...extents), SLENDER * Math.max(...extents)) || Infinity;
  });
  return comm.max(speed) / Math.min(scales.length, ...widths);
}
