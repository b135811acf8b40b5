import type { ButcherTableau, INTEGRATORS } from '../space/options.ts';
import { orderOf } from './order-conditions.ts';

export type IntegratorName = (typeof INTEGRATORS)[number];

const TABLEAUX: Record<IntegratorName, ButcherTableau> = {
  euler: { a: [], b: [1] },
  'ssp-rk2': { a: [[1]], b: [1 / 2, 1 / 2] },
  // Shu and Osher (1988).
  'ssp-rk3': { a: [[1], [1 / 4, 1 / 4]], b: [1 / 6, 1 / 6, 2 / 3] },
  // Kraaijevanger (1991): four stages that allow twice the step.
  'ssp-rk43': { a: [[1 / 2], [1 / 2, 1 / 2], [1 / 6, 1 / 6, 1 / 6]], b: [1 / 6, 1 / 6, 1 / 6, 1 / 2] },
  // Kutta (1901).
  rk3: { a: [[1 / 2], [-1, 2]], b: [1 / 6, 2 / 3, 1 / 6] },
  rk4: { a: [[1 / 2], [0, 1 / 2], [0, 0, 1]], b: [1 / 6, 1 / 3, 1 / 3, 1 / 6] },
  // As in Butcher (2008).
  rk5: {
    a: [[1 / 2], [3 / 16, 1 / 16], [0, 0, 1 / 2], [0, -3 / 16, 6 / 16, 9 / 16], [1 / 7, 4 / 7, 6 / 7, -12 / 7, 8 / 7]],
    b: [7 / 90, 0, 16 / 45, 2 / 15, 16 / 45, 7 / 90],
  },
};

/** Papers print coefficients to eight digits or more. */
const PRINTED = 1e-6;

/** Without the first row and the zeros from the diagonal on, if it is square. */
const lowerTriangle = ({ a, b }: ButcherTableau): ButcherTableau =>
  a.length === b.length ? { a: a.slice(1).map((row, i) => row.slice(0, i + 1)), b } : { a, b };

/** Why a tableau cannot be used, if it cannot. */
export function tableauFault(given: ButcherTableau): string | undefined {
  const { a, b } = lowerTriangle(given);
  if (given.a.length === b.length && given.a.some((row, i) => row.slice(i).some((entry) => entry !== 0)))
    return 'This method is implicit, as a has entries on or above its diagonal. Give an explicit one.';
  if (a.length !== b.length - 1 || a.some((row, i) => row.length !== i + 1))
    return `With ${b.length} weights in b, a needs rows of ${
      b
        .slice(1)
        .map((_, i) => i + 1)
        .join(', ') || 'no'
    } numbers, or to be square.`;
  const sum = b.reduce((total, weight) => total + weight);
  return Math.abs(sum - 1) > PRINTED ? `The weights in b add up to ${sum}. Make that 1.` : undefined;
}

/** One stage, in units of the time step. `keep` and `reach` are its Shu-Osher form (see `Stage`), and `row` its Butcher form. */
export interface StagePlan {
  time: number;
  /** When it reads boundaries and sources. A lone stage does so in the middle, and delivers them to second order. */
  dataTime: number;
  weight: number;
  keep: number;
  reach: number;
  row: readonly number[];
}

export interface Integrator {
  order: number;
  stages: readonly StagePlan[];
  /** Every stage is a convex blend of the start and a forward Euler step, so it keeps what that step keeps. */
  isSsp: boolean;
}

export function integrator(method: IntegratorName | ButcherTableau): Integrator {
  const tableau = typeof method === 'string' ? TABLEAUX[method] : lowerTriangle(method);
  const [order, rows] = [orderOf(tableau, PRINTED), [...tableau.a, tableau.b]];
  const keeps = rows.map((row, i) => (i === 0 ? 1 : row[0] / rows[i - 1][0]));
  const isSsp = rows.every(
    (row, i) =>
      keeps[i] > 0 &&
      keeps[i] <= 1 &&
      row[i] > 0 &&
      (rows[i - 1] ?? []).every((a, j) => Math.abs(keeps[i] * a - row[j]) < 1e-15),
  );
  const times = rows.map((_, i) => (rows[i - 1] ?? []).reduce((sum, a) => sum + a, 0));
  const stages = rows.map((row, i) => ({
    time: times[i],
    dataTime: rows.length === 1 ? 0.5 : times[i],
    weight: rows.at(-1)![i],
    keep: isSsp ? keeps[i] : 0,
    reach: isSsp ? row[i] / keeps[i] : 0.5,
    row,
  }));
  return { order, stages, isSsp };
}

/** How many of its stages' rates it keeps. */
export const keptRates = ({ isSsp, stages }: Integrator): number => (isSsp ? 0 : stages.length);
