import type { Value } from '../../kernel/ir.ts';
import type { Context, KernelWriter } from './context.ts';
import { decode } from './point.ts';

/** By quadrature of the top polynomial; where that is not admissible at some point, the entropy of the mean. */
function meanEntropy(c: Context, cell: Value): Value {
  const { k, rows, model, equations } = c;
  const polynomial = c.polynomialOf(cell, 0);
  const [mean] = c.cellMean(cell, 1, (point, at) => {
    const values = c.coefficientsAt(polynomial, model.terms[0]).map((coefficients) => c.evaluate(coefficients, point));
    return [equations.entropy!(decode(c, values, at))];
  });
  const entropy = k.variable(mean);
  k.when(k.apply('ne', [mean, mean]), () =>
    entropy.set(equations.entropy!(rows.loadScalars(rows.at(c.int.input, cell)))),
  );
  return entropy.get();
}

function entropyKernel(next: (c: Context, cell: Value, soFar: Value) => Value): KernelWriter {
  return (c) =>
    c.k.forEachItem((cell) => {
      const production = c.k.at(c.array.production, cell, 8);
      c.k.store(production, 0, next(c, cell, c.k.load(production)));
    });
}

const localStep = ({ k, array, model }: Context, cell: Value): Value =>
  model.isSteady ? k.load(k.at(array.steps, cell, 8)) : 1;

/**
 * Numerical entropy production (Puppo and Semplice 2011): the size of the change in a cell's mean entropy, less what
 * flowed in, over the time step. It is summed in `production`: at the start, after each stage, and at the end.
 */
export const openEntropy = entropyKernel(meanEntropy);

export const addEntropyFluxes = entropyKernel((c, cell, soFar) => {
  const { k } = c;
  const inflow = k.variable(0);
  c.forEachSide(cell, (side) => inflow.add(k.load(k.at(c.array.entropyFluxes, side, 8))));
  return k.add(soFar, k.mul(k.mul(inflow.get(), c.inverseVolume(cell)), k.mul(c.real.share, localStep(c, cell))));
});

export const closeEntropy = entropyKernel((c, cell, soFar) =>
  c.k.div(c.k.apply('abs', [c.k.sub(meanEntropy(c, cell), soFar)]), c.k.mul(c.real.share, localStep(c, cell))),
);
