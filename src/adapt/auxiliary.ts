import type { Equations, Sample, State } from '../physics/equations.ts';

/** The children of a split cell with their own auxiliary fields, of which `sampled` has samples as `GivenData` gives them. */
export function withOwnAuxiliary(
  equations: Equations,
  children: readonly State[],
  sampled: readonly State[],
  volumes: readonly number[],
): State[] {
  const count = equations.auxiliary!.length;
  const total = volumes.reduce((sum, volume) => sum + volume);
  const shares = volumes.map((volume) => volume / total);
  const samples = sampled.map((values) =>
    Array.from({ length: values.length / (count + 1) }, (_, k): Sample => {
      const [weight, ...state] = values.slice(k * (count + 1), (k + 1) * (count + 1));
      return { weight, state };
    }),
  );
  const withOwn = (state: State, k: number): State => [
    ...state.slice(0, -count),
    ...equations.auxiliary!.map((_, field) => samples[k].reduce((sum, one) => sum + one.weight * one.state[field], 0)),
  ];
  return equations.refinedStates?.(children, samples, shares) ?? children.map(withOwn);
}
