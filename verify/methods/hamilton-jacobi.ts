import type { Frame } from 'shockmesh';
import { zeroContour } from '../../src/output/contour.ts';
import type { Lab } from '../lab.ts';
import { atMost, type Row, type Section, withinFactor } from '../section.ts';

const caseOf = (name: string): string => `verify/methods/cases/${name}.yaml`;

/** The least over the feet y of (x - y)^2 / 2 + phi0(y), at t = 1. The best foot has y + pi/2 sin(pi y / 2) = x. */
function hollow(x: number): number {
  let foot = 0;
  for (let k = 0; k < 50; k++)
    foot -=
      (foot + (Math.PI / 2) * Math.sin((Math.PI * foot) / 2) - x) /
      (1 + (Math.PI / 2) ** 2 * Math.cos((Math.PI * foot) / 2));
  return Math.min(0, (x - foot) ** 2 / 2 - Math.cos((Math.PI * foot) / 2));
}

function error({ sizes, centroids, fields }: Frame): number {
  const exact = (node: number): number => fields.exact_phi?.[node] ?? hollow(centroids[2 * node]);
  return sizes.reduce((sum, size, node) => sum + size * Math.abs(fields.phi[node] - exact(node)), 0);
}

function table(what: string, name: string, reconstruction: string, references: Record<number, number>): Row[] {
  return Object.entries(references).map(([nodes, reference], k) => ({
    what: `${what}, ${reconstruction.toUpperCase()}, N = ${nodes}`,
    reference,
    criterion: withinFactor(1.5),
    quick: k === 0 && reconstruction === 'cweno',
    ours: async (lab) =>
      error((await lab.solve(caseOf(name), { 'define.nodes': +nodes, 'scheme.reconstruction': reconstruction })).frame),
  }));
}

const circle = async (lab: Lab): Promise<Frame> => (await lab.solve(caseOf('distorted-circle'))).frame;
const CELL = 0.04;

export const hamiltonJacobi: Section = {
  name: 'hamilton-jacobi',
  title: 'Hamilton-Jacobi equations and level sets',
  method: `Tests 2, 3 and 4 of Carlini, Ferretti, Preda and Semplice, with N nodes along each axis. The norm is the sum of each
node's error times the size of its cell. The distorted circle is that of Artale's thesis, on 100² cells.`,
  rows: [
    ...table('Table 3: semi-concave data', 'semi-concave', 'cweno', {
      81: 2.24e-6,
      161: 1.8e-7,
      321: 1.59e-8,
      641: 1.96e-9,
    }),
    ...table('Table 3: semi-concave data', 'semi-concave', 'cwenoz', {
      81: 1.78e-6,
      161: 1.44e-7,
      321: 1.3e-8,
      641: 1.75e-9,
    }),
    ...table('Table 5: eikonal equation', 'eikonal', 'cweno', {
      126: 1.38e-5,
      252: 1.65e-6,
      503: 2.03e-7,
      1006: 2.63e-8,
    }),
    ...table('Table 7: semi-convex data', 'semi-convex', 'cweno', { 41: 3.38e-2, 81: 1.82e-2, 161: 9.01e-3 }),
    {
      what: 'Reinitialised circle: greatest distance of its zero contour from the unit circle, in cells',
      reference: 0,
      criterion: atMost(0.1),
      quick: true,
      ours: async (lab) => {
        const frame = await circle(lab);
        return Math.max(...zeroContour(frame, frame.fields.phi).map(([x, y]) => Math.abs(Math.hypot(x, y) - 1))) / CELL;
      },
    },
    {
      what: 'Reinitialised circle: greatest error of the distance within ten cells of it, in cells',
      reference: 0,
      criterion: atMost(0.1),
      ours: async (lab) => {
        const { phi, exact_phi: exact } = (await circle(lab)).fields;
        return (
          Math.max(...exact.map((value, node) => (Math.abs(value) < 10 * CELL ? Math.abs(phi[node] - value) : 0))) /
          CELL
        );
      },
    },
  ],
};
