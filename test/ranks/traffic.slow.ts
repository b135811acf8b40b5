import { expect, it } from 'vitest';
import { BOTH_WAYS } from '../mesh/meshes.ts';
import { ranksInThreads } from './threads.ts';

const onRanks = ranksInThreads();
const [SIDE, STEPS] = [24, 4];

/** Each rank has a square of cells with a disc in it, at whose edge MOOD has work. Gives the most that any sends per step. */
async function trafficOf(across: number) {
  const input = {
    equations: { type: 'advection', velocity: [1, 0.5] },
    mesh: { box: { x: [0, across], y: [0, across], cells: SIDE * across }, periodic: BOTH_WAYS },
    initial: { u: 'if(hypot(mod(x, 1) - 0.5, mod(y, 1) - 0.5) < 0.41, 1, 0)' },
    scheme: { reconstruction: 'linear' },
    time: { end: 1 },
  };
  const parts = await onRanks(across * across, 'solve', input, STEPS);
  const most = (kind: string, what: string) =>
    Math.max(...parts.map(({ traffic: [before, after] }) => (after[kind][what] - before[kind][what]) / STEPS));
  const halo = {
    exchanges: most('halo', 'exchanges'),
    messages: most('halo', 'messages'),
    bytes: most('halo', 'bytes'),
  };
  const hops = 2 * Math.log2(across);
  const reductions = (most('all', 'messages') - halo.messages) / hops;
  return { ...halo, reductions, bytesPerHop: (most('all', 'bytes') - halo.bytes) / hops };
}

it('what a rank sends in a step stays level from 16 to 64 ranks, but for the hops of each reduction', async () => {
  const [few, many] = [await trafficOf(4), await trafficOf(8)];
  console.table({ 16: few, 64: many });
  expect(few.exchanges).toBeGreaterThan(3);
  expect(many).toEqual(few);
});
