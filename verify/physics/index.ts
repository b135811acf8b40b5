import type { Section } from '../section.ts';
import { axisymmetric, relativistic } from './blasts.ts';
import { floods } from './floods.ts';
import { gravity } from './gravity.ts';
import { mhd } from './mhd.ts';
import { sound } from './sound.ts';
import { tracers } from './tracers.ts';
import { twoFluid } from './two-fluid.ts';
import { lowMach, viscous } from './viscous.ts';
import { water } from './water.ts';

export const PHYSICS_SECTIONS: Section[] = [
  gravity,
  water,
  floods,
  tracers,
  mhd,
  sound,
  viscous,
  lowMach,
  twoFluid,
  relativistic,
  axisymmetric,
];
