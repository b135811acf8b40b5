import { RunError } from '../../errors.ts';
import { describePlace } from '../../mesh/geometry/vectors.ts';
import { FACING } from '../../runtime/comm/halo.ts';
import type { Discretization } from '../discretization.ts';
import type { Input } from '../kernel.ts';
import type { Zone } from '../zone.ts';
import { cellSpeeds, ownSteps, plainSpeeds, specialSpeeds } from './speeds.ts';

interface FastestFace {
  place: string;
  speed: number;
  isOuter: boolean;
}

/** Where the last `stableStep` met the fastest wave, or one whose speed is not finite. */
export function fastestFace({ config, work, connectivity, comm }: Discretization): FastestFace {
  const speedAt = (face: number): number => work.faceSpeeds.sweep.get(face) / connectivity.faces.size.get(face);
  let fastest = 0;
  for (let face = 0; face < connectivity.faceCount && speedAt(fastest) < Infinity; face++)
    if (!(speedAt(face) <= speedAt(fastest))) fastest = face;
  const speed = connectivity.faceCount > 0 ? speedAt(fastest) : -1;
  const weight = speed < Infinity ? speed : Infinity;
  if (comm.max(weight) > weight) return comm.first<FastestFace>(undefined)!;
  const place = describePlace(config.dimension, connectivity.middles.read(fastest));
  return comm.first({ place, speed, isOuter: connectivity.conditionOf(fastest) >= 0 })!;
}

/** Marks the shocks of some states, whose ghosts must be current, and gives 1 / their step at a CFL number of 1. */
export function findShocks(space: Discretization, input: Input, zone?: Zone): number {
  const { jobs, connectivity, cellCount, work, comm, halo, config } = space;
  if (!zone) work.hasShocks[0] = 0;
  jobs.run(plainSpeeds, zone?.batches ?? connectivity.plainBatches, input);
  jobs.run(specialSpeeds, zone?.special ?? connectivity.special, input);
  const ownRate = jobs
    .run(cellSpeeds, zone?.cells ?? cellCount, input, cellSpeeds.grain)
    .reduce((a, b) => Math.max(a, b), 0);
  const [rate, hasShocks] = comm.maxima([ownRate, work.hasShocks[0]]);
  work.hasShocks[0] = hasShocks;
  if (config.flux.sensesShocks) halo.share([work.shocks], FACING);
  return rate;
}

/**
 * The state's step at a CFL number of 1, with the boundaries as they are at `time`. It also finds the shocks, and in a
 * steady run each cell's own step, up to the `longest`.
 */
export function stableStep(space: Discretization, time: number, longest: number): number {
  // The first stage needs the polynomials anyway, and making them hides the exchange.
  if (space.config.isImplicit) space.halo.share([space.state]);
  else if (space.comm.link) space.reconstruct();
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
