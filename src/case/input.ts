import type * as z from 'zod';
import type { caseSchema } from './schema/case.ts';

/** A case as users write it. A formula may be a number, text or a function of x, y and t. */
export type CaseInput = z.input<typeof caseSchema>;

/** Gives a TypeScript case its types: `export default defineCase({ ... })`. */
export function defineCase(input: CaseInput): CaseInput {
  return input;
}
