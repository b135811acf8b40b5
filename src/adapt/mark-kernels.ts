import type { Value } from '../compiler/ir.ts';
import type { Traced } from '../compiler/trace.ts';
import { InputError } from '../errors.ts';
import { ARRAY, recordsLike } from '../runtime/jobs.ts';
import type { KernelRecords } from '../runtime/kernel-records.ts';
import { int, real } from '../runtime/records.ts';
import { cellValues, oneValue, rangesAround } from '../space/cell-values.ts';
import type { Context, Values } from '../space/context.ts';
import { type Kernel, kernel, LIGHT_GRAIN, TIME } from '../space/kernel.ts';
import { perTracerRange } from '../space/tracers.ts';
import { type AdaptOptions, type IndicatorCell, JUMP_SENSOR, mainIndicator, type Region } from './options.ts';

/** The level that a cell asks for, and how many cells far that reaches. */
export const MARK = { level: int(), reach: int() };
const MARKS = { marks: recordsLike(MARK), maxLevel: int(), reach: int() };

const levelOf = (c: Context, cell: Value): Value => c.forest.nodes.level.get(c.nodeOf(cell));

/** The least and the greatest of each reconstructed variable in a cell and those that touch it. */
function reconstructedRanges(c: Context, cell: Value): [Value[], Value[]] {
  const { rows } = c;
  const [least, greatest] = [0, 1].map(() => rows.variable(rows.get(c.reconstructed, cell)));
  c.forEachNear(cell, (member) => {
    const values = rows.get(c.reconstructed, member);
    least.set(rows.min(least.get(), values));
    greatest.set(rows.max(greatest.get(), values));
  });
  return [rows.scalars(least.get()), rows.scalars(greatest.get())];
}

/** How much the first variable varies round a cell, as a share of its size there. A signed one goes by its scale. */
function relativeJump(c: Context, cell: Value): Value {
  if (c.equations.relativeJump) return c.equations.relativeJump(...reconstructedRanges(c, cell));
  const { k } = c;
  const [least, greatest] = c.boundsOf(cell);
  const size = c.equations.admissible
    ? k.add(k.apply('abs', [c.input.get(cell)]), k.mul(0.05, c.scale(0)))
    : c.scale(0);
  return k.div(k.sub(greatest, least), size);
}

/** The same of each tracer, as a share of its range. Cells without mass do not count. */
function tracerJumps(c: Context, cell: Value): Values {
  const { k, rows, config } = c;
  if (!config.tracers) return [];
  const tracers = k.traced(config.tracers);
  const hasMass = (state: Values): Value => k.apply('gt', [tracers.mass(state), k.mul(1e-6, c.scale(0))]);
  const ranges = rangesAround(c, cell, (state) =>
    tracers.concentrations(state).map((value) => k.select(hasMass(state), value, NaN)),
  );
  const counts = hasMass(rows.stateOf(c.input, cell));
  return ranges.map(([least, greatest], n) => k.select(counts, k.mul(k.sub(greatest, least), perTracerRange(c, n)), 0));
}

function indicatorCell(c: Context, cell: Value): Traced<IndicatorCell> {
  let jump: Value | undefined;
  const entropyProduction = (): Value => {
    if (c.config.measuresEntropy) return c.fields.entropyProduction.get(cell);
    throw new InputError('adapt.indicator: it reads entropyProduction. Give it "readsEntropyProduction: true".');
  };
  return Object.defineProperties(cellValues(c, cell), {
    jump: { get: () => (jump ??= tracerJumps(c, cell).reduce((a, b) => c.k.max(a, b), relativeJump(c, cell))) },
    entropyProduction: { get: entropyProduction },
  }) as Traced<IndicatorCell>;
}

interface Marks {
  marks: KernelRecords<typeof MARK>;
  maxLevel: Value;
  reach: Value;
}

/** A cell that splits asks for one more level, `reach` cells far; one that need not even stay asks for nothing. */
function storeMark(c: Context, { marks, maxLevel, reach }: Marks, cell: Value, splits: Value, stays: Value): void {
  const { k } = c;
  const level = levelOf(c, cell);
  marks.level.set(cell, k.min(k.select(splits, k.add(level, 1), k.select(stays, level, 0)), maxLevel));
  marks.reach.set(cell, k.mul(k.as(splits, 'int', 1), reach));
}

const THRESHOLDS = { ...MARKS, ...TIME, threshold: real() };

/** A cell over a threshold splits, and stays until it is well below both. Gives the greatest jump, over `jump`. */
export const markCells = (options: Required<AdaptOptions>): Kernel<typeof THRESHOLDS> =>
  kernel(THRESHOLDS, LIGHT_GRAIN, (c, args) => {
    const [{ k }, { indicator, jump, coarsen }, main] = [c, options, mainIndicator(options, c.config.isImplicit)];
    k.forEachItem((cell) => {
      const view = indicatorCell(c, cell);
      const measure = main
        ? k.div(oneValue(c, ['adapt', 'indicator'], k.traced(main).measure(view)), args.threshold)
        : 0;
      const steepness = indicator === 'none' || jump === 0 ? 0 : k.div(k.traced(JUMP_SENSOR).measure(view), jump);
      const splits = k.apply('gt', [k.max(measure, steepness), 1]);
      // A parent's jump is twice its children's.
      const stays = k.apply('or', [k.apply('gt', [measure, coarsen]), k.apply('gt', [steepness, 0.45])]);
      storeMark(c, args, cell, splits, stays);
      k.result.set(k.max(k.result.get(), steepness));
    });
  });

export const markListed = kernel(MARKS, LIGHT_GRAIN, (c, args) =>
  c.k.forEachItem((cell) => storeMark(c, args, cell, 1, 1)),
);

/** Hands each mark on to the cells that touch it. Its reach is counted in cells of the level that it asks for. */
export const widenMarks = kernel(
  { marks: recordsLike(MARK), wider: recordsLike(MARK) },
  LIGHT_GRAIN,
  (c, { marks, wider }) => {
    const { k } = c;
    const rank = (level: Value, reach: Value): Value => k.add(k.mul(level, 1024), reach);
    k.forEachItem((cell) => {
      const level = levelOf(c, cell);
      const [bestLevel, bestReach] = [marks.level, marks.reach].map((own) => k.variable(own.get(cell), 1, 'int'));
      c.forEachNear(cell, (member) => {
        const reach = marks.reach.get(member);
        k.when(reach, () => {
          const wanted = marks.level.get(member);
          const left = k.max(k.sub(reach, k.max(k.mul(k.sub(wanted, level), 2), 1)), 0);
          k.when(k.apply('gt', [rank(wanted, left), rank(bestLevel.get(), bestReach.get())]), () => {
            bestLevel.set(wanted);
            bestReach.set(left);
          });
        });
      });
      wider.level.set(cell, bestLevel.get());
      wider.reach.set(cell, bestReach.get());
    });
  },
);

const DECISION = { ...TIME, marks: recordsLike(MARK), edits: ARRAY };

/** Applies the regions, and lists an edit for each cell that is not at its level. */
export const listEdits = (regions: readonly Region[]): Kernel<typeof DECISION> =>
  kernel(DECISION, LIGHT_GRAIN, (c, { marks, edits }) => {
    const { k } = c;
    k.listing(edits, (cell, list) => {
      const [x, y, z] = c.frameOf(cell).centre;
      const wanted = regions.reduce<Value>(
        (mark, { where, minLevel = 0, maxLevel }) =>
          k.select(
            k.run(where, x, y, c.time, z),
            k.max(maxLevel === undefined ? mark : k.min(mark, maxLevel), minLevel),
            mark,
          ),
        marks.level.get(cell),
      );
      const level = levelOf(c, cell);
      k.when(k.apply('ne', [wanted, level]), () => list(k.at(k.as(k.apply('gt', [wanted, level]), 'int', 1), cell, 2)));
    });
  });
