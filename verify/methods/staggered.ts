import type { Frame } from 'shockmesh';
import { gauss } from '../../src/mesh/geometry/reference-rules.ts';
import type { Lab, Settings } from '../lab.ts';
import { atMost, atMostTimes, type Row, type Section, within } from '../section.ts';

/** u = 1 + sin(pi (x - u t)) / 2, before the shock forms. */
function steepened(x: number, t: number): number {
  let u = 1;
  for (let k = 0; k < 80; k++) u = 1 + Math.sin(Math.PI * (x - u * t)) / 2;
  return u;
}

function burgersError({ sizes, centroids, fields, time }: Frame): number {
  const { nodes, weights } = gauss(7);
  const meanOf = (cell: number): number =>
    nodes.reduce((sum, node, g) => sum + weights[g] * steepened(centroids[2 * cell] + node * sizes[cell], time), 0);
  return sizes.reduce((sum, size, cell) => sum + size * Math.abs(fields.u[cell] - meanOf(cell)), 0);
}

function table(what: string, references: number[], error: (lab: Lab, cells: number) => Promise<number>): Row[] {
  return references.map((reference, k) => ({
    what: `Table 2.1: ${what}, N = ${80 << k}`,
    reference,
    criterion: atMostTimes(1.5),
    quick: k === 1,
    ours: (lab) => error(lab, 80 << k),
  }));
}

async function wavesBehindShock(lab: Lab, settings: Settings): Promise<number> {
  const { centroids, fields } = (await lab.solve('slow-shock', settings)).frame;
  const isBehind = (cell: number): boolean => centroids[2 * cell] > 0.02 && centroids[2 * cell] < 0.4;
  return Math.max(...fields.rho.map((rho, cell) => (isBehind(cell) ? Math.abs(rho / fields.exact_rho[cell] - 1) : 0)));
}

const TUBE = { 'time.stepping': 'staggered', 'mesh.box.cells': 400, adapt: null };

export const staggered: Section = {
  name: 'staggered',
  title: 'The staggered central scheme',
  method: `Ivanovski's thesis. Its norm is the sum of h times the errors of point values, and ours has those of the means.`,
  rows: [
    ...table(
      'advection',
      [7.984e-4, 2.934e-5, 1.11e-6, 6.044e-8],
      async (lab, cells) =>
        2 * (await lab.error('verify/methods/cases/sine-to-the-fourth.yaml', { 'mesh.box.cells': cells }, 'l1')),
    ),
    ...table('Burgers', [1.05e-5, 5.148e-7, 2.222e-8, 1.19e-9], async (lab, cells) =>
      burgersError((await lab.solve('verify/methods/cases/burgers-sine.yaml', { 'define.cells': cells })).frame),
    ),
    {
      what: 'Slow shock: largest relative error of the density from x = 0.02 to 0.4, between it and the mark of its start',
      criterion: atMost(0.002),
      ours: (lab) => wavesBehindShock(lab, {}),
    },
    { what: 'The same with the default scheme', ours: (lab) => wavesBehindShock(lab, { 'time.stepping': 'global' }) },
    {
      what: 'Relativistic tube, 400 cells: speed between the rarefaction and the shock',
      reference: 0.71372,
      criterion: within(1),
      ours: (lab) =>
        lab.open('relativistic-tube', TUBE, (run) => {
          run.advance();
          return run.probe(0.7)!.u;
        }),
    },
  ],
  remarks: `On its two coarsest grids the thesis's errors of advection are up to twice ours, in means and in point values alike. From
320 cells on they agree.`,
};
