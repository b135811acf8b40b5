import { CURVED_SECTIONS } from './curved/index.ts';
import { HARD_SECTIONS } from './hard/index.ts';
import { METHOD_SECTIONS } from './methods/index.ts';
import { PHYSICS_SECTIONS } from './physics/index.ts';
import { type Section, splitBySpeed } from './section.ts';
import { adaptive } from './sections/adaptive.ts';
import { boundaries } from './sections/boundaries.ts';
import { carried } from './sections/carried.ts';
import { invariants } from './sections/invariants.ts';
import { mood } from './sections/mood.ts';
import { orders } from './sections/orders.ts';
import { radialSod } from './sections/radial-sod.ts';
import { reconstruction } from './sections/reconstruction.ts';
import { shocks } from './sections/shocks.ts';
import { standingShock } from './sections/standing-shock.ts';
import { transport1d } from './sections/transport-1d.ts';
import { vortexMeshes } from './sections/vortex-meshes.ts';
import { vortexSquares } from './sections/vortex-squares.ts';
import { SOLID_SECTIONS } from './solid/index.ts';
import { STEADY_SECTIONS } from './steady/index.ts';

export const SECTIONS: Section[] = [
  reconstruction,
  transport1d,
  boundaries,
  invariants,
  mood,
  vortexSquares,
  vortexMeshes,
  orders,
  shocks,
  adaptive,
  radialSod,
  standingShock,
  carried,
  ...HARD_SECTIONS,
  ...PHYSICS_SECTIONS,
  ...METHOD_SECTIONS,
  ...STEADY_SECTIONS,
  ...SOLID_SECTIONS,
  ...CURVED_SECTIONS,
].flatMap(splitBySpeed);
