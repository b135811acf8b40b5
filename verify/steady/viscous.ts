import { type Lab, oncePerLab } from '../lab.ts';
import { quick } from '../physics/common.ts';
import { atLeast, atMost, observedOrder, type Section, within } from '../section.ts';
import { ring, TORQUE } from './cases/ring.ts';
import { caseFile, converges } from './flows.ts';

const CYLINDER = caseFile('cylinder.yaml');

/** The most that cf sqrt(Re_x) is off Blasius' 0.664 from x = 0.2 to 0.6, as a share. */
async function frictionError(lab: Lab): Promise<number> {
  const { x, cf } = await lab.boundaryTable('examples/flat-plate.ts', {}, 'bottom');
  return Math.max(
    ...x.map((at, face) => (at > 0.2 && at < 0.6 ? Math.abs((cf[face] * Math.sqrt(1e5 * at)) / 0.664 - 1) : 0)),
  );
}

/** Into the sliding plate: -mu cp / Pr dT/dy, as a share of the exact one. */
async function heatFluxError(lab: Lab, rows: number): Promise<number> {
  const output = { forces: ['top'], reference: { rho: 1, u: 1, p: 1 } };
  const settings = { 'define.rows': rows, 'define.slope': 0, time: { steady: { tolerance: 1e-9 } }, output };
  const { heatFlux } = await lab.boundaryTable('verify/physics/cases/couette.yaml', settings, 'top');
  const exact = ((0.1 * 3.5) / 0.72) * ((2 * 0.72) / 7);
  return Math.abs(heatFlux[0] / exact - 1);
}

/** From the rises of the lift through 0, once the wake has grown. */
function strouhalNumber(lab: Lab): Promise<number> {
  return lab.open(CYLINDER, { time: { end: 110 } }, (simulation) => {
    const rises: number[] = [];
    for (let time = 75, before = 0; time <= 110; time += 0.1) {
      simulation.advance(time);
      const { cl } = simulation.summary().loads!.cylinder;
      if (before < 0 && cl >= 0) rises.push(time - (0.1 * cl) / (cl - before));
      before = cl;
    }
    return (rises.length - 1) / (rises.at(-1)! - rises[0]);
  });
}

const growth = oncePerLab(async (lab) => {
  const error = await lab.solve(CYLINDER).then(() => '', String);
  const [, period, doubling] = /period of about ([\d.]+) doubles in a time of about ([\d.]+\d)/.exec(error) ?? [];
  return { frequency: (2 * Math.PI) / Number(period), rate: Math.LN2 / Number(doubling) };
});

export const steadyViscous: Section = {
  name: 'steady-viscous',
  title: 'Steady viscous flow',
  method: `A flat plate against Blasius' friction, the heat flux of compressible Couette flow and the torque between cylinders against the exact ones, and the drag of a NACA 0012
at Re = 5000. A cylinder at Re = 100 must be refused as unstable, and sheds when it is run in time.`,
  rows: [
    converges('flat plate, eight orders', 'flat-plate'),
    quick({ what: 'flat plate, error of the friction', criterion: atMost(0.02), ours: frictionError }),
    quick({
      what: 'Couette, error of the heat flux on 16 rows',
      criterion: atMost(0.01),
      ours: (lab) => heatFluxError(lab, 16),
    }),
    {
      what: 'Couette, order of the heat flux from 32 to 64 rows',
      criterion: atLeast(1.8),
      ours: async (lab) => observedOrder(await heatFluxError(lab, 32), await heatFluxError(lab, 64)),
    },
    {
      what: 'airfoil, drag coefficient',
      reference: 0.0555,
      criterion: within(3),
      ours: async (lab) => (await lab.solve('viscous-airfoil')).summary.loads!.airfoil.cd,
    },
    {
      what: 'airfoil, cells',
      criterion: atMost(15_000),
      ours: async (lab) => (await lab.solve('viscous-airfoil')).summary.cells.final,
    },
    ...([2, 3] as const).map((dimension) => ({
      what: `torque between cylinders, on thin cells in ${dimension}D`,
      reference: TORQUE,
      criterion: within(3),
      slow: dimension === 3,
      ours: async (lab: Lab) => -(await lab.solve(ring(dimension, 'none'))).summary.loads!.inner.cm,
    })),
    converges('cylinder at Re = 40', CYLINDER, { 'define.Re': 40 }),
    quick({
      what: 'cylinder at Re = 100, growth rate of the mode found',
      criterion: atLeast(0.05),
      ours: async (lab) => (await growth(lab)).rate,
    }),
    { what: 'cylinder at Re = 100, its angular frequency', ours: async (lab) => (await growth(lab)).frequency },
    {
      what: 'cylinder at Re = 100, Strouhal number',
      reference: 0.165,
      criterion: within(2),
      slow: true,
      ours: strouhalNumber,
    },
  ],
};
