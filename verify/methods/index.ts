import type { Section } from '../section.ts';
import { galerkin } from './galerkin.ts';
import { networks } from './networks.ts';

export const METHOD_SECTIONS: Section[] = [networks, galerkin];
