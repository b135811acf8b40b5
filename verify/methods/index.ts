import type { Section } from '../section.ts';
import { networks } from './networks.ts';

export const METHOD_SECTIONS: Section[] = [networks];
