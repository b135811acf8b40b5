import type { Context, Values } from '../context.ts';
import type { Row } from '../rows.ts';
import { CHOICES_PER_CELL } from '../work-arrays.ts';

/** Gives what the limiting of a cell chooses at one point, such as an indicator. */
export type Chooser = (make: () => Row) => Row;

/** For Newton's method a cell's choices are kept in turn, and while they are held the reconstruction is linear. */
export function chooserOf(c: Context, cells: Values, level: number): Chooser {
  const { k, rows } = c;
  if (!c.config.isImplicit) return (make) => make();
  const kept = c.work.choices[level];
  const firsts = cells.map((cell) => k.at(c.connectivity.cells.firstSide.get(cell), cell, CHOICES_PER_CELL));
  const next = k.variable(0, 1, 'int');
  return (make) => {
    const [choice, place] = [rows.variable(), next.get()];
    k.when(
      c.number(c.data.work.holdsChoices),
      () => choice.set(rows.ofEach(kept, firsts, place)),
      () => {
        choice.set(make());
        rows.setEach(kept, firsts, choice.get(), place);
      },
    );
    next.add(1);
    return choice.get();
  };
}
