import { type CaseInput, createSimulation, type Frame, type Summary } from '../../src/index.ts';

export async function solve(input: CaseInput): Promise<{ frame: Frame; summary: Summary }> {
  const simulation = await createSimulation(input, { threads: 1, backend: 'wasm' });
  try {
    simulation.advance();
    return { frame: simulation.frame(), summary: simulation.summary() };
  } finally {
    await simulation.close();
  }
}

export const largestDeparture = (values: Float64Array, from: number): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value - from)), 0);
