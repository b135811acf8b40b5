import type { Section } from '../section.ts';
import { steady, steadyOnSu2Meshes } from './flows.ts';
import { steadyViscous } from './viscous.ts';

export const STEADY_SECTIONS: Section[] = [steady, steadyViscous, steadyOnSu2Meshes(process.env.SHOCKMESH_MESH_CORPUS)];
