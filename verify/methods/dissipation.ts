import type { Frame } from 'shockmesh';
import { type Lab, oncePerLab, type Settings } from '../lab.ts';
import { atLeast, atMost, type Row, type Section } from '../section.ts';
import { energiesAt } from '../solid/taylor-green.ts';

const ADAPTIVE = { 'scheme.dissipation': 'adaptive', output: null };
const FULL = { ...ADAPTIVE, 'scheme.dissipation': 'full' };
const TIMES = Array.from({ length: 25 }, (_, k) => k / 4);

function taylorGreen(order: number): Row[] {
  const [adaptive, full] = [ADAPTIVE, FULL].map((settings) =>
    oncePerLab(async (lab) => {
      const all = { ...settings, 'scheme.order': order, 'scheme.integrator': 'ssp-rk3', 'time.end': TIMES.at(-1) };
      const energies = await lab.open('taylor-green-inviscid', all, (run) => energiesAt(run, TIMES));
      const [wanted, after] = [0.95 * energies[0], energies.findIndex((energy) => energy < 0.95 * energies[0])];
      return TIMES[after] - (TIMES[1] * (wanted - energies[after])) / (energies[after - 1] - energies[after]);
    }),
  );
  const what = `Inviscid Taylor-Green, 32³, order ${order}: time to lose 5% of the kinetic energy`;
  return [
    { what, slow: order > 3, ours: adaptive },
    {
      what: `${what}, over that with full dissipation`,
      criterion: order > 3 ? undefined : atLeast(1.5),
      slow: order > 3,
      ours: async (lab) => (await adaptive(lab)) / (await full(lab)),
    },
  ];
}

function variation({ fields: { p }, centroids }: Frame): number {
  const order = [...p.keys()].sort((a, b) => centroids[2 * a] - centroids[2 * b]);
  return order.slice(1).reduce((sum, cell, k) => sum + Math.abs(p[cell] - p[order[k]]), 0);
}

const shuOsher = async (lab: Lab, settings: Settings): Promise<number> =>
  variation((await lab.solve('shu-osher', { ...settings, 'adapt.maxLevel': 0, 'mesh.box.cells': 800 })).frame);

const riemann = async (lab: Lab): Promise<Frame> =>
  (await lab.solve('riemann-2d', { ...ADAPTIVE, 'adapt.maxLevel': 0, 'mesh.box.cells': 200 })).frame;

function asymmetry({ fields: { rho }, centroids }: Frame): number {
  const keyOf = (cell: number, first: number): string =>
    [first, 1 - first].map((axis) => Math.floor(200 * centroids[2 * cell + axis])).join();
  const byPlace = new Map(Array.from(rho, (value, cell) => [keyOf(cell, 0), value]));
  return rho.reduce((most, value, cell) => Math.max(most, Math.abs(value - byPlace.get(keyOf(cell, 1))!)), 0);
}

export const dissipation: Section = {
  name: 'dissipation',
  title: 'Adaptive dissipation',
  method: `Fernández-Fidalgo et al. give pictures and curves, for finite differences. These rows compare with full dissipation.
Their 2D Riemann problem is symmetric about y = x, and has densities from 0.53 to 1.72.`,
  rows: [
    ...[3, 5].flatMap(taylorGreen),
    {
      what: 'Shu-Osher, 800 cells: total variation of the pressure, over that with full dissipation',
      criterion: atMost(1.02),
      quick: true,
      ours: async (lab) => (await shuOsher(lab, ADAPTIVE)) / (await shuOsher(lab, FULL)),
    },
    {
      what: '2D Riemann problem, 200²: how far the density leaves its range',
      criterion: atMost(0.005),
      ours: async (lab) =>
        (await riemann(lab)).fields.rho.reduce((most, rho) => Math.max(most, 0.53 - rho, rho - 1.72), 0),
    },
    {
      what: '2D Riemann problem, 200²: largest asymmetry of the density',
      criterion: atMost(1e-6),
      ours: async (lab) => asymmetry(await riemann(lab)),
    },
  ],
  remarks: `At order 5 it gains nothing: the flux damps little to begin with, and MOOD lowers more cells.`,
};
