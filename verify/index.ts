import { PHYSICS_SECTIONS } from './physics/index.ts';
import type { Section } from './section.ts';

export const SECTIONS: Section[] = [...PHYSICS_SECTIONS];
