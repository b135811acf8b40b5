import type { Value } from '../compiler/ir.ts';
import { ARRAY, type KernelArguments, listOf } from '../runtime/jobs.ts';
import { int, real } from '../runtime/records.ts';
import type { Context } from './context.ts';
import { PACE } from './fields.ts';
import { CELL_GRAIN, INPUT, kernel, LIGHT_GRAIN, STATES } from './kernel.ts';
import { detect } from './mood/detect.ts';
import { MAX_STAGES } from './options.ts';
import { encode, isAdmissible } from './point.ts';
import type { Row } from './rows.ts';
import { implicitState, meanSources } from './sources.ts';
import { implicitShare } from './stiffness.ts';
import { isAnyTracerAstray } from './tracers.ts';

/** See `Stage`. `slot` is the count of earlier rates, or -1 if the stage draws on none and keeps none. `substeps` is 0 unless just a class takes it. */
export const STAGE = {
  ...INPUT,
  start: ARRAY,
  substeps: real(),
  output: ARRAY,
  reach: real(),
  keep: real(),
  rates: ARRAY,
  slot: int(),
  weights: listOf(MAX_STAGES),
} as const;

/** What the faces bring, by a gather in a fixed order, so that the bits do not depend on the threads. */
export function transport(c: Context, cell: Value): Row {
  const { rows } = c;
  const inflow = rows.variable();
  c.forEachSide(cell, (side) => inflow.addProduct(...c.inflowOn(side)), true);
  return rows.mul(inflow.get(), c.inverseVolume(cell));
}

/** The sum of what the faces and the sources bring. The latter is kept for the budget. */
function withSources(c: Context, cell: Value, transported: Row, sources: Row): Row {
  c.rows.set(c.work.sources, cell, c.rows.mul(sources, c.k.div(1, c.inverseVolume(cell))));
  return c.rows.add(transported, sources);
}

/** R(u). */
export function rateOfChange(c: Context, cell: Value): Row {
  const transported = transport(c, cell);
  if (!c.config.hasSources) return transported;
  const { rates, stiff } = meanSources(c, cell);
  return withSources(c, cell, transported, c.rows.add(c.rows.fromScalars(rates), c.rows.fromScalars(stiff)));
}

export const gatherRates = kernel({ ...INPUT, output: ARRAY }, CELL_GRAIN, (c, { output }) =>
  c.k.forEachItem((cell) => c.rows.set(c.rows.arrayAt(output), cell, rateOfChange(c, cell))),
);

type StageArguments = KernelArguments<typeof STAGE>;

/** A cell's share of a stage: the rate, the state that MOOD tests for oscillations, and the stage's output. */
interface Advance {
  rate: Row;
  candidate: Row;
  next: Row;
  /** The output stands in for the candidate in the test of admissibility. */
  isImplicit: Value;
}

export const drawsOnRates = (c: Context, { slot }: StageArguments): Value =>
  c.config.keptRates > 0 ? c.k.apply('ge', [slot, 0]) : 0;

/** The forward Euler step from a stage's input, and the stage's output. */
export function stageSum(
  c: Context,
  stage: StageArguments,
  { start, input, rate, earlier }: Record<'start' | 'input' | 'rate', Row> & { earlier(slot: Value): Row },
): Pick<Advance, 'candidate' | 'next'> {
  const { k, rows } = c;
  const { reach, keep, slot, weights } = stage;
  const candidate = rows.add(input, rows.mul(rate, reach));
  // As a convex blend, so that round-off cannot take a depth of 0 below it.
  const next = rows.variable(rows.add(candidate, rows.mul(rows.sub(start, candidate), k.sub(1, keep))));
  k.when(drawsOnRates(c, stage), () => {
    const sum = rows.variable(rows.mul(rate, weights.get(slot)));
    k.loop(0, slot, 1, (other) => sum.add(rows.mul(earlier(other), weights.get(other))));
    next.set(rows.add(start, sum.get()));
  });
  return { candidate, next: next.get() };
}

function explicitAdvance(c: Context, cell: Value, stage: StageArguments, change: Row): Advance {
  const { rows, config } = c;
  const rate = rows.mul(change, c.ownStep(cell));
  const [start, input] = [rows.arrayAt(stage.start), c.input].map((states) => rows.get(states, cell));
  const earlier = (slot: Value): Row => rows.get(rows.arrayAt(stage.rates, config.keptRates), cell, slot);
  return { rate, ...stageSum(c, stage, { start, input, rate, earlier }), isImplicit: 0 };
}

/**
 * A share of the stiff sources is taken at the stage's output, so a steady state stays as it is. All of them are as
 * MOOD's last resort. The candidate is then the step without that share.
 */
function pointImplicitAdvance(c: Context, cell: Value, stage: StageArguments): Advance {
  const { k, rows, config } = c;
  const [transported, { rates, stiff, stiffness }] = [transport(c, cell), meanSources(c, cell)];
  const weight = k.variable(k.mul(stage.keep, stage.reach));
  k.when(drawsOnRates(c, stage), () => weight.set(stage.weights.get(stage.slot)));
  const span = k.mul(weight.get(), c.ownStep(cell));
  const needed = k.run(implicitShare, k.mul(stiffness, k.mul(stage.reach, c.ownStep(cell))));
  const isLastResort = k.apply('gt', [c.cascadeLevelOf(cell), config.constantLevel]);
  const share = k.select(k.apply('gt', [span, 0]), k.select(isLastResort, 1, needed), 0);
  const explicit = rows.add(rows.fromScalars(rates), rows.mul(rows.fromScalars(stiff), k.sub(1, share)));
  const { candidate, next: base } = explicitAdvance(c, cell, stage, rows.add(transported, explicit));
  const [next, sources] = [rows.variable(base), rows.variable(explicit)];
  k.when(share, () => {
    const guess = rows.stateOf(c.input, cell);
    next.set(rows.fromScalars(implicitState(c, cell, rows.scalars(base), guess, k.mul(share, span))));
    sources.add(rows.mul(rows.sub(next.get(), base), k.div(1, span)));
  });
  const rate = rows.mul(withSources(c, cell, transported, sources.get()), c.ownStep(cell));
  return { rate, candidate, next: next.get(), isImplicit: share };
}

/** Admissible, and with every tracer within its bounds. */
export function isSound(c: Context, row: Row): Value {
  const [{ k }, state] = [c, c.rows.scalars(row)];
  return k.apply('and', [isAdmissible(c, state), k.apply('not', [isAnyTracerAstray(c, state)])]);
}

/** MOOD may list a cell beside the zone of a class. */
function takesPart({ k, config, fields }: Context, cell: Value, substeps: Value): Value {
  if (!config.isLocal) return 1;
  const [fewest, most] = [PACE.fewest, PACE.substeps].map((entry) => fields.pace.get(cell, entry));
  return k.run((own, low, high) => own === 0 || (low <= own && own <= high), substeps, fewest, most);
}

/** `gatherRates` fused with a stage's sum and with the tests of each cell's forward Euler step. Lists the cells that fail. */
export const update = kernel(STAGE, CELL_GRAIN, (c, stage) => {
  const { k, rows, config } = c;
  const advance = (cell: Value, list: (cell: Value) => void): void => {
    const { rate, candidate, next, isImplicit } =
      config.stiffEntries.length > 0
        ? pointImplicitAdvance(c, cell, stage)
        : explicitAdvance(c, cell, stage, rateOfChange(c, cell));
    const [tested, output] = [candidate, next].map((row) => rows.scalars(row));
    const judged = tested.map((value, entry) => k.select(isImplicit, output[entry], value));
    const isFit = k.variable(isAdmissible(c, judged), 1, 'int');
    k.when(drawsOnRates(c, stage), () => {
      rows.set(rows.arrayAt(stage.rates, config.keptRates), cell, rate, stage.slot);
      isFit.set(k.apply('and', [isFit.get(), isSound(c, next)]));
    });
    rows.set(rows.arrayAt(stage.output), cell, next);

    const fails = k.variable(k.apply('not', [isFit.get()]), 1, 'int');
    k.when(config.scheme.limiter === 'none' ? 0 : isFit.get(), () => detect(c, cell, tested, fails));
    k.when(fails.get(), () => list(cell));
  };
  k.listing(c.bind(c.data.shared.mood.affected).address(0), (cell, list) =>
    k.when(takesPart(c, cell, stage.substeps), () => advance(cell, list)),
  );
});

export const encodeCells = kernel(STATES, LIGHT_GRAIN, (c) => {
  const { k, rows } = c;
  k.forEachItem((cell) =>
    rows.set(c.work.encoded, cell, rows.fromScalars(encode(c, rows.stateOf(c.input, cell), cell))),
  );
});
