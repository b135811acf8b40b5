import type { Value } from '../../compiler/ir.ts';
import type { Context, Values } from '../context.ts';
import { cellOn, middleInFrame } from '../faces/geometry.ts';
import { CELL_GRAIN, kernel } from '../kernel.ts';
import { evaluateAt, rowsOfPolynomial } from '../polynomial.ts';
import type { Row } from '../rows.ts';
import { adjusted, DISSIPATION, roughness } from './sensor.ts';

/** The greater share of the cells on two sides of some faces. */
export function dissipationAt({ k, config, fields }: Context, sides: readonly Values[]): Value {
  if (config.scheme.dissipation === 'full') return 1;
  const [left, right] = sides.map((cells) => fields.spared.gather(cells)[0]);
  return k.sub(1, k.min(left, right));
}

function valuesAtMiddle(c: Context, face: Value, side: number): Row {
  const all = rowsOfPolynomial(c, cellOn(c, face, side), 0);
  return evaluateAt(c, { terms: all.length, rowOf: (term) => all[term] }, [middleInFrame(c, face, side)])[0];
}

/** After a step, from the top polynomials of its result. A cell that MOOD has lowered gets all the dissipation back. */
export const adjustDissipation = kernel({}, CELL_GRAIN, (c) => {
  const { k, rows, fields } = c;
  const { inverseSquares } = c.data.work.scales;
  k.forEachItem((cell) => {
    const sums = [rows.variable(), rows.variable()];
    c.forEachSide(cell, (side) => {
      const face = k.half(side);
      k.when(k.apply('lt', [face, c.plainFaces]), () => {
        const traces = [0, 1].map((which) => valuesAtMiddle(c, face, which));
        const means = [0, 1].map((which) => rows.get(c.reconstructed, cellOn(c, face, which)));
        [traces, means].forEach(([left, right], n) => sums[n].add(rows.map((a, b) => (a - b) ** 2, left, right)));
      });
    });
    const [gaps, rises] = sums.map((sum) =>
      k.sum(rows.scalars(sum.get()).map((square, entry) => k.mul(square, c.number(inverseSquares, entry)))),
    );
    const rough = k.run(roughness, gaps, rises);
    const share = k.run(adjusted, k.sub(1, fields.spared.get(cell)), rough, DISSIPATION);
    fields.spared.set(cell, k.select(c.cascadeLevelOf(cell), 0, k.sub(1, share)));
  });
});
