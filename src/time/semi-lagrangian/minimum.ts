import type { Builder } from '../../compiler/builder.ts';
import type { Value } from '../../compiler/ir.ts';
import type { Control } from '../../physics/systems/hamilton-jacobi.ts';
import { arrayAt } from '../../runtime/kernel-records.ts';
import { real } from '../../runtime/records.ts';
import type { Values } from '../../space/context.ts';

/** The most entries of a table, which lies in scratch memory. */
export const MOST_SAMPLES = 3400;
/** Of a control's range. The error in a smooth minimum is its square. */
const FINEST_STEP = 1e-6;
const MOST_SWEEPS = 80;

/**
 * The least value of a function of the controls in each of so many stages. A table of `count` values per control, the same
 * in all stages, gives the two lowest hollows, since they tie at a kink. A compass search goes on from each.
 */
export function minimum(
  k: Builder,
  controls: readonly Control[],
  stages: number,
  count: Value,
  objective: (byStage: readonly Values[]) => Value,
): Value {
  const unknowns = stages * controls.length;
  if (unknowns === 0) return objective(Array.from({ length: stages }, () => []));
  // The controls as shares of their ranges.
  const shares = arrayAt(k, real(), k.scratch);
  const table = arrayAt(k, real(), shares.address(unknowns));
  const [spacing, strides] = [k.div(1, k.sub(count, 1)), [1 as Value]];
  for (const _ of controls) strides.push(k.mul(strides.at(-1)!, count));
  const digitsOf = (sample: Value): Values =>
    controls.map((_, n) =>
      k.run(
        (a: number, stride: number, base: number) => Math.floor(a / stride) % base,
        k.as(sample, 'real', 1),
        k.as(strides[n], 'real', 1),
        k.as(count, 'real', 1),
      ),
    );
  const startAt = (sample: Value): void =>
    digitsOf(sample).forEach((digit, n) => {
      for (let stage = 0; stage < stages; stage++) shares.set(stage * controls.length + n, k.mul(digit, spacing));
    });
  const evaluate = (): Value =>
    objective(
      Array.from({ length: stages }, (_, stage) =>
        controls.map(({ range: [low, high], isAngle }, n) => {
          const entry = stage * controls.length + n;
          const share = isAngle ? shares.get(entry) : k.min(1, k.max(0, shares.get(entry)));
          shares.set(entry, share);
          return k.add(low, k.mul(high - low, share));
        }),
      ),
    );

  const isHollow = (sample: Value): Value =>
    digitsOf(sample)
      .flatMap((digit, n) => {
        const [hasBefore, hasAfter] = [k.apply('gt', [digit, 0]), k.apply('lt', [digit, k.sub(count, 1)])];
        const before = k.apply('lt', [
          table.get(sample),
          table.get(k.select(hasBefore, k.sub(sample, strides[n]), sample)),
        ]);
        const after = k.apply('le', [
          table.get(sample),
          table.get(k.select(hasAfter, k.add(sample, strides[n]), sample)),
        ]);
        return [k.apply('or', [before, k.apply('not', [hasBefore])]), after];
      })
      .reduce((a, b) => k.apply('and', [a, b]));

  const search = (start: Value): Value => {
    const [least, step] = [k.variable(start), k.variable(k.mul(0.5, spacing))];
    k.loop(0, MOST_SWEEPS, 1, () =>
      k.when(k.apply('gt', [step.get(), FINEST_STEP]), () => {
        const before = least.get();
        k.loop(0, 2 * unknowns, 1, (move) => {
          const entry = k.half(move);
          const kept = shares.get(entry);
          shares.set(
            entry,
            k.add(kept, k.select(k.apply('eq', [move, k.mul(entry, 2)]), step.get(), k.sub(0, step.get()))),
          );
          const value = evaluate();
          k.when(
            k.apply('lt', [value, least.get()]),
            () => least.set(value),
            () => shares.set(entry, kept),
          );
        });
        k.unless(k.apply('lt', [least.get(), before]), () => step.set(k.mul(0.5, step.get())));
      }),
    );
    return least.get();
  };

  const [best, total] = [k.variable(Infinity), k.variable(0)];
  k.loop(0, strides.at(-1)!, 1, (sample) => {
    startAt(sample);
    const value = evaluate();
    table.set(sample, value);
    total.add(value);
  });
  const taken = k.variable(-1, 1, 'int');
  k.loop(0, 2, 1, () => {
    const [lowest, place] = [k.variable(Infinity), k.variable(-1, 1, 'int')];
    k.loop(0, strides.at(-1)!, 1, (sample) =>
      k.when(
        k.apply('and', [k.apply('lt', [table.get(sample), lowest.get()]), k.apply('ne', [sample, taken.get()])]),
        () =>
          k.when(isHollow(sample), () => {
            lowest.set(table.get(sample));
            place.set(sample);
          }),
      ),
    );
    taken.set(place.get());
    k.when(k.apply('ge', [place.get(), 0]), () => {
      startAt(place.get());
      best.set(k.min(best.get(), search(lowest.get())));
    });
  });
  // A NaN anywhere in the table must not pass unseen.
  return k.select(k.apply('eq', [total.get(), total.get()]), best.get(), NaN);
}
