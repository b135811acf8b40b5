import type { Norms, Statistics, Totals } from '../solver/results.ts';

/** The first three are successes. */
export type Status = 'finished' | 'converged' | 'max-steps' | 'interrupted' | 'failed';

export const SUMMARY_VERSION = 1;

/** What `summary.json` holds. */
export interface Summary extends Omit<Statistics, 'seconds'> {
  version: number;
  status: Status;
  /** Why a failed run stopped: the time, the place and the cause. */
  error?: string;
  backend: string;
  threads: number;
  /** The names of the conserved variables, in the order of `totals`. */
  conserved: string[];
  /** The least and the greatest value of each primitive variable, at the end. */
  range: Record<string, [number, number]>;
  totals: Totals;
  /** By primitive variable, if the case has an exact solution. */
  errors?: Record<string, Norms>;
  /** The force of the fluid on each boundary in `output.forces`, at the end. */
  forces?: Record<string, [number, number]>;
  /** Wall time; together the whole run. */
  seconds: Statistics['seconds'] & { output: number };
}
