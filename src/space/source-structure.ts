import { Builder } from '../compiler/builder.ts';
import { derivative } from '../compiler/derivative.ts';
import { Node } from '../compiler/ir.ts';
import { placeAt, stateWidth } from '../physics/equations.ts';
import type { Sources } from '../physics/sources/source.ts';

/** What some sources do to one entry of a state: whether they act on it at all, and what that depends on. */
export interface SourceStructure {
  acts: boolean;
  readsState: boolean;
  readsPlace: boolean;
}

export function sourceStructure(sources: Sources): SourceStructure[] {
  const k = new Builder();
  const unknowns = (length: number): Node[] => Array.from({ length }, () => k.variable(0).get());
  const [state, [t, ...place]] = [stateWidth(sources.equations), 1 + (sources.equations.dimension ?? 2)].map(unknowns);
  return k
    .traced(sources)
    .rates(state, placeAt(place, t))
    .map((rate) => {
      const parts = new Set(rate instanceof Node ? [rate] : []);
      for (const part of parts) for (const arg of part.args) parts.add(arg);
      return {
        acts: rate !== 0,
        readsState: state.some((entry) => derivative(k, rate, entry) !== 0),
        readsPlace: place.some((coordinate) => parts.has(coordinate)),
      };
    });
}
