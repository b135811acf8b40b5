// The states of a cell within its substep, which finer classes read in their stages.
import type { Value } from '../../compiler/ir.ts';
import { ARRAY } from '../../runtime/jobs.ts';
import { int, real } from '../../runtime/records.ts';
import type { Context } from '../../space/context.ts';
import { PACE } from '../../space/fields.ts';
import { kernel, LIGHT_GRAIN } from '../../space/kernel.ts';
import type { Row } from '../../space/rows.ts';
import { isSound } from '../../space/update.ts';

/** Where the middle of a substep is off the line by more than this share of the scale, a front has passed. */
const SMOOTH_BEND = 0.01;

/** Of a step of SSP-RK3, from its start, its first stage and its end (Ketcheson et al. 2017). */
export const middleOfStep = (start: number, first: number, end: number): number => 0.5 * start + 0.25 * (first + end);

/**
 * What a stage of SSP-RK3 would read, in a step of length d from theta on, of the parabola u through the states at 0, 1/2
 * and 1: u, then u + d u', then u + d u' / 2 + d^2 u'' / 4 (McCorquodale and Colella 2011). `lead` is that factor of u',
 * and `bow` the one of u''.
 */
export function stageValue(
  start: number,
  middle: number,
  end: number,
  theta: number,
  lead: number,
  bow: number,
): number {
  const half = 2 * (start - middle + (end - middle));
  const slope = end - start - half;
  return start + theta * (slope + theta * half) + lead * (slope + 2 * theta * half) + 2 * bow * half;
}

/** Theta, the lead and the bow of a stage. The step of length d begins after so many `elapsed` coarser ones. */
function placeOfStage(elapsed: number, d: number, stage: number): number[] {
  return [elapsed - Math.floor(elapsed), stage === 0 ? 0 : stage === 1 ? d : d / 2, stage === 2 ? (d * d) / 4 : 0];
}

/** Each cell's latest substep. */
export const SUBSTEP = { starts: ARRAY, middles: ARRAY, ends: ARRAY } as const;

export const substepsOf = (c: Context, cell: Value): Value => c.fields.pace.get(cell, PACE.substeps);

/**
 * Writes what a class of so many `substeps` reads in a `stage` of the one that begins at the `share` of the step. Cells
 * that are not coarser give their latest state. The line, which keeps states admissible, stands in for a doubtful parabola.
 */
export const fillStage = kernel(
  { ...SUBSTEP, output: ARRAY, substeps: real(), share: real(), stage: int() },
  LIGHT_GRAIN,
  (c, { substeps, share, stage, output, ...substep }) => {
    const { k, rows } = c;
    const read = (cell: Value, states: Value): Row => rows.get(rows.arrayAt(states), cell);
    k.forEachItem((cell) => {
      const state = rows.variable(read(cell, substep.ends));
      k.when(k.apply('lt', [substepsOf(c, cell), substeps]), () => {
        const [start, middle, end] = [substep.starts, substep.middles, substep.ends].map((states) =>
          read(cell, states),
        );
        const own = k.max(substepsOf(c, cell), 1);
        const [theta, lead, bow] = k.run(placeOfStage, k.mul(share, own), k.div(own, substeps), stage);
        state.set(rows.map(stageValue, start, middle, end, theta, lead, bow));
        const [bend] = rows.scalars(rows.map((a, m, b) => Math.abs(m - 0.5 * (a + b)), start, middle, end));
        const isSmooth = k.apply('le', [bend, k.mul(SMOOTH_BEND, c.scale(0))]);
        k.unless(k.apply('and', [isSmooth, isSound(c, state.get())]), () =>
          state.set(rows.map((a, b, x) => (1 - x) * a + x * b, start, end, k.add(theta, lead))),
        );
      });
      rows.set(rows.arrayAt(output), cell, state.get());
    });
  },
);

/** The cells of a class take over the result of their stages, and keep the cascade level of the last one. */
export const keepSubstep = kernel(
  { ...SUBSTEP, first: ARRAY, result: ARRAY, substeps: real() },
  LIGHT_GRAIN,
  (c, { substeps, ...arrays }) => {
    const { k, rows } = c;
    const [starts, middles, ends, first, result] = [
      arrays.starts,
      arrays.middles,
      arrays.ends,
      arrays.first,
      arrays.result,
    ].map((states) => rows.arrayAt(states));
    k.forEachItem((cell) =>
      k.when(k.apply('eq', [substepsOf(c, cell), substeps]), () => {
        const [start, end] = [rows.get(ends, cell), rows.get(result, cell)];
        rows.set(starts, cell, start);
        rows.set(middles, cell, rows.map(middleOfStep, start, rows.get(first, cell), end));
        rows.set(ends, cell, end);
        c.fields.pace.set(cell, c.cascadeLevelOf(cell), PACE.cascadeLevel);
      }),
    );
  },
);

export const copyStates = kernel({ from: ARRAY, to: ARRAY }, LIGHT_GRAIN, ({ k, rows }, { from, to }) =>
  k.forEachItem((cell) => rows.set(rows.arrayAt(to), cell, rows.get(rows.arrayAt(from), cell))),
);
