import type { Equations, Sample, State } from '../physics/equations.ts';

/** The children of a split cell with their own auxiliary fields, from each one's samples of them. */
export function withOwnAuxiliary(
  equations: Equations,
  children: readonly State[],
  samples: readonly (readonly Sample[])[],
  volumes: readonly number[],
): State[] {
  const count = equations.auxiliary!.length;
  const total = volumes.reduce((sum, volume) => sum + volume);
  const shares = volumes.map((volume) => volume / total);
  const withOwn = (state: State, k: number): State => [
    ...state.slice(0, -count),
    ...equations.auxiliary!.map((_, field) => samples[k].reduce((sum, one) => sum + one.weight * one.state[field], 0)),
  ];
  return equations.refinedStates?.(children, samples, shares) ?? children.map(withOwn);
}
