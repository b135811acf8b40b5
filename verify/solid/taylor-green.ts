import { join } from 'node:path';
import type { Frame, Simulation } from 'shockmesh';
import { oncePerLab, type Settings } from '../lab.ts';
import { type Row, type Section, within } from '../section.ts';
import { SOLID_CORPUS } from './corpus.ts';

/** Of the resolved flow, from spectral computations. */
const PEAK = { rate: 0.0128, time: 9 };
const SAMPLES_PER_UNIT = 4;

function kineticEnergy({ fields: { rho, u, v, w }, sizes }: Frame): number {
  const twice = sizes.reduce((sum, size, k) => sum + size * rho[k] * (u[k] ** 2 + v[k] ** 2 + w[k] ** 2), 0);
  return twice / (2 * sizes.reduce((sum, size) => sum + size));
}

export function energiesAt(simulation: Simulation, times: readonly number[]): number[] {
  return times.map((time) => {
    simulation.advance(time);
    return kineticEnergy(simulation.frame());
  });
}

/** -dE/dt at each sample, over the samples on either side. */
function dissipation(simulation: Simulation): number[] {
  const times = Array.from({ length: 10 * SAMPLES_PER_UNIT + 1 }, (_, k) => k / SAMPLES_PER_UNIT);
  const energies = energiesAt(simulation, times);
  return times.map((_, k) => {
    const [before, after] = [Math.max(0, k - 1), Math.min(times.length - 1, k + 1)];
    return (energies[before] - energies[after]) / (times[after] - times[before]);
  });
}

function curveRows(name: string, settings: Settings): Row[] {
  const curve = oncePerLab((lab) => lab.open('taylor-green', { ...settings, 'time.cfl': 1.3 }, dissipation));
  const row = (what: string, read: (rates: number[]) => number, reference?: number): Row => ({
    what: `${name}: ${what}`,
    reference,
    slow: true,
    ours: async (lab) => read(await curve(lab)),
  });
  return [
    ...[1, 2, 3, 4, 5, 6, 7, 8, 9, 10].map((time) =>
      row(`dissipation at t = ${time}`, (rates) => rates[time * SAMPLES_PER_UNIT]),
    ),
    row('peak of the dissipation', (rates) => Math.max(...rates), PEAK.rate),
    row('time of the peak', (rates) => rates.indexOf(Math.max(...rates)) / SAMPLES_PER_UNIT, PEAK.time),
  ];
}

const CUBES: Settings = SOLID_CORPUS
  ? {
      mesh: {
        file: join(SOLID_CORPUS, 'public/pyfr-taylor-green.msh.gz'),
        periodic: [0, 1, 2].map((axis) => [`periodic_${axis}_l`, `periodic_${axis}_r`]),
      },
    }
  : { 'mesh.box.cells': 32 };

const SLOW_FLOW = { 'equations.viscosity': 1, 'mesh.box.cells': 12, 'scheme.order': 4 };

export const taylorGreen: Section = {
  name: 'taylor-green',
  title: 'The Taylor-Green vortex',
  method: `The example \`taylor-green\`. The dissipation is the fall of the mean kinetic energy of the cell means per unit of time,
so it includes the scheme's own. The 32³ cubes are PyFR's mesh from SHOCKMESH_MESH_CORPUS, or without it the same as a box.
At Re = 1 the energy decays as exp(-6 t).`,
  rows: [
    {
      what: 'Re = 1, 12³, order 4: rate of decay of the kinetic energy',
      reference: 6,
      criterion: within(3),
      quick: true,
      async ours(lab) {
        const [start, end] = await lab.open('taylor-green', SLOW_FLOW, (run) => energiesAt(run, [0, 0.1]));
        return Math.log(start / end) / 0.1;
      },
    },
    ...curveRows('32³', CUBES),
  ],
};
