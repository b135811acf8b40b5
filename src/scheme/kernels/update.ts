import type { Value } from '../../kernel/ir.ts';
import type { Context, KernelWriter } from './context.ts';
import { detectOscillation } from './detect.ts';
import { encode, isAdmissible, source } from './point.ts';
import type { Row } from './rows.ts';

/** The mean source in a cell, from the polynomial of its own rung. */
function meanSource(c: Context, cell: Value): Row {
  const { k, rows, model } = c;
  const terms = model.terms[0];
  k.choose(c.rungOf(cell), [...model.rungs.keys(), undefined], (rung) => {
    const address = rung === undefined ? rows.at(c.int.reconstructed, cell) : c.polynomialOf(cell, rung);
    for (let term = 0; term < terms; term++) {
      rows.store(
        k.scratch,
        term,
        term < (rung === undefined ? 1 : model.terms[rung]) ? rows.load(address, term) : rows.zero,
      );
    }
  });
  const { matrix } = c.frameOf(cell);
  const mean = rows.loadScalars(rows.at(c.int.input, cell));
  const sources = c.cellMean(cell, model.variables, (point, at) => {
    const coefficients = c.coefficientsAt(k.scratch, terms);
    const [dx, dy] = [0, 1].map((axis) =>
      coefficients.map((ofVariable) => c.gradient(ofVariable, point, matrix)[axis]),
    );
    return source(
      c,
      coefficients.map((ofVariable) => c.evaluate(ofVariable, point)),
      [dx, dy],
      mean,
      at,
    );
  });
  return rows.fromScalars(sources);
}

/** A gather over the cell's faces in a fixed order, so that the bits do not depend on the threads. */
function rateOfChange(c: Context, cell: Value): Row {
  const { k, rows } = c;
  const inflow = rows.variable();
  c.forEachSide(cell, (side) => inflow.add(rows.load(rows.at(c.array.fluxes, side))), true);
  const rate = rows.mul(inflow.get(), c.inverseVolume(cell));
  if (!c.model.hasSources) return rate;
  const sources = meanSource(c, cell);
  rows.store(rows.at(c.array.sourceRates, cell), 0, rows.mul(sources, k.div(1, c.inverseVolume(cell))));
  return rows.add(rate, sources);
}

/** Writes the next stage and tests each cell's forward Euler step. Lists the cells that fail. */
export function update(storesSlopes: boolean): KernelWriter {
  return (c) => {
    const { k, rows, model, real, int } = c;
    const { limiter } = model.scheme;
    k.listing(c.array.failures, (cell, list) => {
      const localStep = model.isSteady ? k.load(k.at(c.array.steps, cell, 8)) : 1;
      const rate = rows.mul(rateOfChange(c, cell), localStep);
      const [start, input] = [c.array.state, int.input].map((base) => rows.load(rows.at(base, cell)));
      const candidate = rows.add(input, rows.mul(rate, real.reach));
      // As a convex blend, so that round-off cannot take a depth of 0 below it.
      const next = rows.variable(rows.add(candidate, rows.mul(rows.sub(start, candidate), k.sub(1, real.keep))));
      const tested = rows.scalars(candidate);
      const isFit = k.variable(isAdmissible(c, tested), 1, 'int');
      k.when(storesSlopes ? k.apply('ge', [int.slopeSlot, 0]) : 0, () => {
        const slopeOf = (stage: Value): Value => rows.at(k.add(c.array.slopes, k.mul(stage, int.slopeBytes)), cell);
        const change = rows.variable(rows.mul(rate, real.own));
        rows.store(slopeOf(int.slopeSlot), 0, rate);
        k.loop(0, int.slopeSlot, 1, (stage) => {
          change.add(
            rows.mul(rows.load(slopeOf(stage)), k.load(k.at(c.workspace.reals.address('slopeWeights'), stage, 8))),
          );
        });
        next.set(rows.add(start, change.get()));
        isFit.set(k.apply('and', [isFit.get(), isAdmissible(c, rows.scalars(next.get()))]));
      });
      rows.store(rows.at(int.output, cell), 0, next.get());

      const fails = k.variable(k.apply('not', [isFit.get()]), 1, 'int');
      if (limiter !== 'none' && limiter.detector !== 'positivity') {
        k.when(isFit.get(), () => detectOscillation(c, limiter, cell, encode(c, tested, cell), fails));
      }
      k.when(fails.get(), () => list(cell));
    });
  };
}

export const encodeCells: KernelWriter = (c) => {
  const { k, rows } = c;
  k.forEachItem((cell) => {
    const values = encode(c, rows.loadScalars(rows.at(c.int.input, cell)), cell);
    rows.store(rows.at(c.array.encoded, cell), 0, rows.fromScalars(values));
  });
};
