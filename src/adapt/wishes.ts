import type { Value } from '../kernel/ir.ts';
import { LEVEL } from '../mesh/forest.ts';
import { NEAR } from '../scheme/fit/operator.ts';
import type { Context, KernelWriter } from '../scheme/kernels/context.ts';
import { CELL_NODE } from '../scheme/workspace.ts';
import type { AdaptOptions } from './options.ts';

type Options = Required<AdaptOptions>;

function levelOf(c: Context, cell: Value): Value {
  return c.nodeInt(c.cellInt(cell, CELL_NODE), LEVEL);
}

/** The least and the greatest of each reconstructed variable in a cell and those that touch it. */
function rangesAround(c: Context, cell: Value): [Value[], Value[]] {
  const { k, rows } = c;
  const valuesOf = (member: Value): readonly Value[] => rows.load(rows.at(c.int.reconstructed, member));
  const [least, greatest] = [rows.variable(valuesOf(cell)), rows.variable(valuesOf(cell))];
  c.forEachInt(c.membersOf(cell), k.loadInt(c.operatorOf(cell), NEAR), (member) => {
    least.set(rows.min(least.get(), valuesOf(member)));
    greatest.set(rows.max(greatest.get(), valuesOf(member)));
  });
  return [rows.scalars(least.get()), rows.scalars(greatest.get())];
}

/** How much the first variable varies round a cell, as a share of its size there. A signed one goes by its scale. */
function relativeJump(c: Context, cell: Value): Value {
  if (c.equations.relativeJump) return c.equations.relativeJump(...rangesAround(c, cell));
  const { k, rows, model } = c;
  const bounds = c.boundsOf(cell);
  const size = model.equations.admissible
    ? k.add(k.apply('abs', [k.load(rows.at(c.int.input, cell))]), k.mul(0.05, c.scale(0)))
    : c.scale(0);
  return k.div(k.sub(k.load(bounds, 1), k.load(bounds, 0)), size);
}

/** A cell that splits asks for one more level, `buffer` cells far; one that need not even stay asks for nothing. */
function storeWish(c: Context, { buffer, maxLevel }: Options, cell: Value, splits: Value, stays: Value): void {
  const { k } = c;
  const level = levelOf(c, cell);
  const wish = k.at(c.array.wishes, cell, 8);
  k.storeInt(wish, 0, k.min(k.select(splits, k.add(level, 1), k.select(stays, level, 0)), maxLevel));
  k.storeInt(wish, 1, k.mul(k.as(splits, 'int', 1), buffer));
}

/** A cell over a threshold splits, and stays until it is well below both. */
const mark =
  (options: Options): KernelWriter =>
  (c) => {
    const { k } = c;
    const { indicator, jump, coarsen } = options;
    k.forEachItem((cell) => {
      const production = c.model.measuresEntropy
        ? k.div(k.load(k.at(c.array.production, cell, 8)), c.real.threshold)
        : 0;
      const steepness = indicator === 'none' || jump === 0 ? 0 : k.div(relativeJump(c, cell), jump);
      const splits = k.apply('gt', [k.max(production, steepness), 1]);
      // A parent's jump is twice its children's.
      const stays = k.apply('or', [k.apply('gt', [production, coarsen]), k.apply('gt', [steepness, 0.45])]);
      storeWish(c, options, cell, splits, stays);
    });
  };

/** Hands each wish on to the cells that touch it. Its reach is counted in cells of the level that it asks for. */
const widen: KernelWriter = (c) => {
  const { k } = c;
  const rank = (level: Value, reach: Value): Value => k.add(k.mul(level, 1024), reach);
  k.forEachItem((cell) => {
    const level = levelOf(c, cell);
    const best = [0, 1].map((field) => k.variable(k.loadInt(k.at(c.array.wishes, cell, 8), field), 1, 'int'));
    c.forEachInt(c.membersOf(cell), k.loadInt(c.operatorOf(cell), NEAR), (member) => {
      const reach = k.loadInt(k.at(c.array.wishes, member, 8), 1);
      k.when(reach, () => {
        const wanted = k.loadInt(k.at(c.array.wishes, member, 8));
        const left = k.max(k.sub(reach, k.max(k.mul(k.sub(wanted, level), 2), 1)), 0);
        k.when(k.apply('gt', [rank(wanted, left), rank(best[0].get(), best[1].get())]), () => {
          best[0].set(wanted);
          best[1].set(left);
        });
      });
    });
    best.forEach((slot, field) => k.storeInt(k.at(c.array.widerWishes, cell, 8), field, slot.get()));
  });
};

/** Applies the regions, and lists twice each cell that is not at its level, plus 1 if it is to split. */
const decide =
  ({ regions }: Options): KernelWriter =>
  (c) => {
    const { k } = c;
    k.listing(c.array.failures, (cell, list) => {
      const [x, y] = c.frameOf(cell).centre;
      const wanted = regions.reduce<Value>(
        (wish, { where, minLevel = 0, maxLevel }) =>
          k.select(
            k.run(where, x, y, c.real.time),
            k.max(maxLevel === undefined ? wish : k.min(wish, maxLevel), minLevel),
            wish,
          ),
        k.loadInt(k.at(c.array.wishes, cell, 8)),
      );
      const level = levelOf(c, cell);
      k.when(k.apply('ne', [wanted, level]), () => list(k.at(k.as(k.apply('gt', [wanted, level]), 'int', 1), cell, 2)));
    });
  };

export function wishKernels(options: Options): Record<string, KernelWriter> {
  const markListed: KernelWriter = (c) => c.k.forEachItem((cell) => storeWish(c, options, cell, 1, 1));
  return { mark: mark(options), markListed, widen, decide: decide(options) };
}
