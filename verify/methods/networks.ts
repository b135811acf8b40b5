import type { Frame } from 'shockmesh';
import type { Lab, Settings } from '../lab.ts';
import { atLeast, atMost, observedOrder, type Row, type Section, within } from '../section.ts';

const ROADS = 'verify/methods/cases/ring-roads.yaml';
const FINEST = 7;
/** See the remarks. */
const ODD_ONE = 8.52e-4;

/** The paper's set 1 has h, and its set 2 has h², for ε and for the weight of the constant. */
const paperScheme = (set: number): Settings => ({
  scaling: 'none',
  scheme: { limiter: 'none', weighting: 0, variables: 'conserved', epsilon: `h^${set}`, boundaryWeight: `h^${set}` },
});

const roadError = (lab: Lab, n: number, scheme: Settings): Promise<number> =>
  lab.error(ROADS, { 'define.cells': 10 * 2 ** n, ...scheme }, 'linf');

async function channelFrame(lab: Lab, n: number, scheme: Settings): Promise<Frame> {
  const step = { 'define.density': 100 * 2 ** n, 'time.dt': 0.005 / 2 ** n, output: null };
  return (await lab.solve('channels', { ...step, ...scheme, 'scheme.flux': 'rusanov' })).frame;
}

/** Of the discharge, against the means of the finest run. */
async function channelError(lab: Lab, n: number, scheme: Settings): Promise<number> {
  const sums = new Map<string, number>();
  for (const [level, weight] of [
    [n, 1],
    [FINEST, -(2 ** (n - FINEST))],
  ]) {
    const { h, u, edge, distance } = (await channelFrame(lab, level, scheme)).fields;
    h.forEach((depth, cell) => {
      const key = `${edge[cell]} ${Math.floor(distance[cell] * 100 * 2 ** n)}`;
      sums.set(key, (sums.get(key) ?? 0) + weight * depth * u[cell]);
    });
  }
  return Math.max(...Array.from(sums.values(), Math.abs));
}

type Measure = typeof roadError;

function table(what: string, measure: Measure, bySet: readonly number[][]): Row[] {
  return bySet.flatMap((references, set) =>
    references.map((reference, k) => ({
      what: `${what}, set ${set + 1}, n = ${k + 1}`,
      reference,
      criterion: reference === ODD_ONE ? undefined : within(20),
      quick: k === 2 && measure === roadError,
      ours: (lab: Lab) => measure(lab, k + 1, paperScheme(set + 1)),
    })),
  );
}

const defaultOrder = (what: string, measure: Measure): Row => ({
  what: `${what}, default scheme: order from n = 4 to 5`,
  reference: 3,
  criterion: atLeast(2.8),
  ours: async (lab) => observedOrder(await measure(lab, 4, {}), await measure(lab, 5, {})),
});

const conservation = (what: string, example: string, settings: Settings): Row => ({
  what: `${what}: relative change of the total`,
  reference: 0,
  criterion: atMost(1e-12),
  ours: async (lab) => {
    const { initial, final } = (await lab.solve(example, settings)).summary.totals;
    return Math.abs(final[0] / initial[0] - 1);
  },
});

export const networks: Section = {
  name: 'networks',
  title: 'Roads and channels',
  method: `Naumann, Kolb and Semplice (2018), with h = 0.02/2^n on the roads and 0.01/2^n in the channels, and steps of h/2.
The norm is the largest error of a cell's mean. Their Table 6 is said to cover all variables, but has the figures of the discharge.
Its reference is a run with n = 9, and ours one with n = 7.`,
  rows: [
    ...table('Table 4: roads', roadError, [
      [9.37e-4, 1.39e-4, 1.9e-5, 2.47e-6, 3.14e-7],
      [4.42e-3, 8.18e-4, 1.17e-4, 1.51e-5, 1.88e-6],
    ]),
    ...table('Table 6: channels', channelError, [
      [2.78e-4, 6.03e-5, 1.15e-5, 1.67e-6, 2.2e-7],
      [8.52e-4, 6.59e-5, 1.11e-5, 1.53e-6, 2.01e-7],
    ]),
    defaultOrder('Roads', roadError),
    defaultOrder('Channels', channelError),
    conservation('Cars in a jam, with refinement, at t = 5', 'traffic-jam', { 'time.end': 5, 'adapt.maxLevel': 2 }),
    conservation('Water, with refinement, at t = 5', 'channels', { 'time.end': 5, 'adapt.maxLevel': 2 }),
  ],
  remarks: `One printed figure, set 2 of Table 6 at n = 1, is three times ours and out of line with its neighbours, which agree with
ours. It has no criterion.`,
};
