import type { Reference } from '../case/loaded.ts';
import type { Force, Norms, Statistics, Totals } from '../solver/results.ts';
import type { Status, Stepper } from '../solver/schedule.ts';
import { type LoadReadings, type Loads, readLoads } from './loads.ts';

export const SUMMARY_VERSION = 1;

/** What `summary.json` holds. */
export interface Summary extends Omit<Statistics, 'seconds'> {
  version: number;
  status: Status;
  /** Why a failed run stopped: the time, the place and the cause. */
  error?: string;
  /** What a reader must know of a steady run: that it did not settle, or that its limiting was frozen. */
  note?: string;
  backend: string;
  threads: number;
  /** The names of the conserved variables, in the order of `totals`. */
  conserved: string[];
  /** The least and the greatest value of each primitive variable, at the end. */
  range: Record<string, [number, number]>;
  totals: Totals;
  /** By primitive variable, if the case has an exact solution. */
  errors?: Record<string, Norms>;
  /** In MHD: of h |div B| over the root mean square of B, at the end. */
  divB?: Norms;
  /** The force of the fluid on each boundary in `output.forces`, at the end. */
  forces?: Record<string, Force>;
  /** On the same boundaries, if the case has `output.reference`. */
  loads?: Record<string, Loads>;
  /** Wall time; together the whole run. */
  seconds: Statistics['seconds'] & { output: number };
}

/** The part of a `Solver` that a summary reads. Naming the class would draw all its insides into the public types. */
interface Readings extends Stepper, LoadReadings {
  readonly backend: string;
  readonly threads: number;
  range(): Summary['range'];
  divergence?(): Norms | undefined;
  forces(boundary: string): Force;
}

/** What a summary needs to know besides the solver's state. */
export interface SummaryContext {
  conserved: readonly string[];
  /** Boundary names. */
  forces: readonly string[];
  reference?: Reference;
  /** Wall time spent outside the solver. */
  seconds?: Partial<Summary['seconds']>;
  error?: string;
}

function noteOn(status: Status, { residual, frozen }: Pick<Statistics, 'residual' | 'frozen'>): string | undefined {
  if (status === 'max-steps' && residual !== undefined)
    return 'This is no steady state. If the residual in history.csv has stopped falling, the flow may have none: give time.end in place of time.steady.';
  if (status !== 'converged' || !frozen) return undefined;
  return `The limiting was frozen in step ${frozen.step}. With its choices made anew, the residual is ${frozen.unfrozenResidual.toExponential(1)}.`;
}

export function summarize(solver: Readings, status: Status, context: SummaryContext): Summary {
  const { seconds, nsPerCellStage, ...counts } = solver.statistics();
  const [errors, divB] = [solver.errors(), solver.divergence?.()];
  const forces = context.forces.map((name) => [name, solver.forces(name)]);
  const [{ reference }, note] = [context, noteOn(status, counts)];
  const loads = reference && context.forces.map((name) => [name, readLoads(solver, name, reference)]);
  return {
    version: SUMMARY_VERSION,
    status,
    ...(context.error !== undefined && { error: context.error }),
    ...(note && { note }),
    ...counts,
    backend: solver.backend,
    threads: solver.threads,
    range: solver.range(),
    conserved: [...context.conserved],
    totals: solver.totals(),
    ...(errors && { errors }),
    ...(divB && { divB }),
    ...(forces.length > 0 && { forces: Object.fromEntries(forces) }),
    ...(loads && { loads: Object.fromEntries(loads) }),
    seconds: { ...seconds, output: 0, ...context.seconds },
    nsPerCellStage,
  };
}

/** Whether a variable is a velocity `v` that is 0 throughout, as in most 1D runs. Tables for people leave it out. */
export function isIdle(name: string, { range, errors }: Partial<Summary>): boolean {
  return name === 'v' && range?.v?.[0] === 0 && range.v[1] === 0 && !errors?.v?.linf;
}
