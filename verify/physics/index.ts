import type { Section } from '../section.ts';

export const PHYSICS_SECTIONS: Section[] = [];
