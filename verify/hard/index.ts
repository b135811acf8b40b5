import type { Section } from '../section.ts';
import { corpus } from './corpus.ts';
import { hardFlows } from './flows.ts';

export const HARD_SECTIONS: Section[] = [hardFlows, corpus];
