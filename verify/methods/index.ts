import type { Section } from '../section.ts';
import { allMach } from './all-mach.ts';
import { dissipation } from './dissipation.ts';
import { galerkin } from './galerkin.ts';
import { hamiltonJacobi } from './hamilton-jacobi.ts';
import { networks } from './networks.ts';
import { staggered } from './staggered.ts';

export const METHOD_SECTIONS: Section[] = [networks, galerkin, allMach, dissipation, hamiltonJacobi, staggered];
