import type { Section } from '../section.ts';
import { axisymmetric, relativistic } from './blasts.ts';
import { gravity } from './gravity.ts';
import { steady, steadyOnSu2Meshes } from './steady.ts';
import { twoFluid } from './two-fluid.ts';
import { lowMach, viscous } from './viscous.ts';
import { water } from './water.ts';

export const PHYSICS_SECTIONS: Section[] = [
  gravity,
  water,
  viscous,
  lowMach,
  twoFluid,
  relativistic,
  axisymmetric,
  steady,
  steadyOnSu2Meshes(process.env.SHOCKMESH_MESH_CORPUS),
];
