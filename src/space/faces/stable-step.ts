import { RunError } from '../../errors.ts';
import { describePlace } from '../../mesh/geometry/vectors.ts';
import type { Discretization } from '../discretization.ts';
import type { Input } from '../kernel.ts';
import { cellSpeeds, ownSteps, plainSpeeds, specialSpeeds } from './speeds.ts';

/** Where the last `stableStep` met the fastest wave, or one whose speed is not finite. */
export function fastestFace({ config, work, connectivity }: Discretization): {
  place: string;
  speed: number;
  isOuter: boolean;
} {
  const speedAt = (face: number): number => work.faceSpeeds.sweep.get(face) / connectivity.faces.size.get(face);
  let fastest = 0;
  for (let face = 0; face < connectivity.faceCount && speedAt(fastest) < Infinity; face++)
    if (!(speedAt(face) <= speedAt(fastest))) fastest = face;
  const place = describePlace(config.dimension, connectivity.middles.read(fastest));
  return { place, speed: speedAt(fastest), isOuter: connectivity.conditionOf(fastest) >= 0 };
}

/** Marks the shocks of some states, and gives 1 / their step at a CFL number of 1. */
export function findShocks({ jobs, connectivity, cellCount, work }: Discretization, input: Input): number {
  work.hasShocks[0] = 0;
  jobs.run(plainSpeeds, connectivity.plainCount, input);
  jobs.run(specialSpeeds, connectivity.special, input);
  return jobs.run(cellSpeeds, cellCount, input).reduce((a, b) => Math.max(a, b));
}

/**
 * The state's step at a CFL number of 1, with the boundaries as they are at `time`. It also finds the shocks, and in a
 * steady run each cell's own step, up to the `longest`.
 */
export function stableStep(space: Discretization, time: number, longest: number): number {
  const rate = findShocks(space, { states: space.state, time });
  if (space.config.isSteady) space.jobs.run(ownSteps, space.cellCount, { time, longest });
  if (rate < Infinity) return 1 / rate;
  const { place, isOuter } = fastestFace(space);
  throw new RunError(
    isOuter
      ? `At t = ${time} the boundary state at ${place} is not admissible. Check the formulas of that boundary.`
      : `At t = ${time} the wave speed at ${place} is not finite. Check the equations' formulas there.`,
  );
}
