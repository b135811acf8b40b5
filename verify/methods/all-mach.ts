import type { Frame } from 'shockmesh';
import { type Lab, oncePerLab, type Settings } from '../lab.ts';
import { atLeast, atMost, observedOrder, type Row, type Section, within } from '../section.ts';

const MACH_NUMBERS = [0.1, 0.01, 0.001];

const energyOf = ({ fields: { rho, u, v }, sizes }: Frame): number =>
  sizes.reduce((sum, size, cell) => sum + size * rho[cell] * (u[cell] ** 2 + v[cell] ** 2), 0);

function gresho(name: string, shape: string): Row[] {
  const runs = MACH_NUMBERS.map((mach) =>
    oncePerLab((lab) =>
      lab.open('gresho', { 'mesh.box.shape': shape, 'define.mach': mach }, (run) => {
        const before = energyOf(run.frame());
        run.advance();
        return { steps: run.summary().steps, loss: 1 - energyOf(run.frame()) / before };
      }),
    ),
  );
  const spread = (figure: 'steps' | 'loss', what: string): Row[] => [
    { what: `Gresho, ${name}: ${what} at Mach 0.001`, ours: async (lab) => (await runs[2](lab))[figure] },
    {
      what: `Gresho, ${name}: greatest over least ${what}, at Mach ${MACH_NUMBERS.join(', ')}`,
      reference: 1,
      criterion: within(20),
      ours: async (lab) => {
        const values = [];
        for (const run of runs) values.push((await run(lab))[figure]);
        return Math.max(...values) / Math.min(...values);
      },
    },
  ];
  return [...spread('steps', 'number of steps'), ...spread('loss', 'loss of kinetic energy')];
}

/** The relative L1 difference of the density to a run with twice the cells. */
async function waveError(lab: Lab, cells: number, settings: Settings): Promise<number> {
  const differences = new Float64Array(cells);
  let total = 0;
  for (const factor of [1, 2]) {
    const { frame } = await lab.solve('verify/methods/cases/sound-wave.yaml', {
      ...settings,
      'mesh.box.cells': factor * cells,
    });
    frame.fields.rho.forEach((rho, cell) => {
      differences[Math.floor(cells * (frame.centroids[2 * cell] / 5 + 0.5))] += factor === 1 ? rho : -rho / 2;
      total += factor === 1 ? rho : 0;
    });
  }
  return differences.reduce((sum, difference) => sum + Math.abs(difference), 0) / total;
}

const wave = (what: string, settings: Settings, reference: number): Row[] => [
  { what: `${what}, N = 640`, reference, ours: (lab) => waveError(lab, 640, settings) },
  {
    what: `${what}, order from N = 320 to 640`,
    reference: 2,
    criterion: atLeast(1.8),
    quick: Object.keys(settings).length === 0,
    ours: async (lab) => observedOrder(await waveError(lab, 320, settings), await waveError(lab, 640, settings)),
  },
];

const EULER = { equations: { type: 'euler', gamma: 1.4 }, 'initial.p': 'density^gamma / eps^2' };
const SOD = { 'time.stepping': 'all-mach', 'mesh.box.cells': 400, adapt: null };

export const allMach: Section = {
  name: 'all-mach',
  title: 'All-Mach steps',
  method: `Gresho's vortex on 64² squares or twice as many triangles, to t = 1. The wave and the piston are from Scandurra's thesis,
whose scheme is staggered, so its errors are shown without a criterion. The piston's peak is that of a slow compression.`,
  rows: [
    ...gresho('squares', 'quad'),
    ...gresho('triangles', 'triangle'),
    ...wave('Isentropic wave, ε = 0.8', {}, 3.269e-6),
    ...wave('Isentropic wave, ε = 0.3', { 'define.eps': 0.3 }, 1.509e-5),
    ...wave('Isentropic wave, ε = 0.05', { 'define.eps': 0.05 }, 4.993e-4),
    ...wave('Wave of the full equations, ε = 0.8', EULER, 7.732e-6),
    {
      what: 'Sod, 400 cells: distance of the shock from its place, in cells',
      reference: 0,
      criterion: atMost(1),
      ours: async (lab) => {
        const { rho, exact_rho: exact } = (await lab.solve('sod', SOD)).frame.fields;
        const [ours, right] = [rho, exact].map(
          (values) => values.filter((value) => value < (0.125 + 0.26557) / 2).length,
        );
        return Math.abs(ours - right);
      },
    },
    {
      what: 'Piston: peak of the pressure at the wall',
      reference: 3.175e5,
      criterion: within(2),
      quick: true,
      ours: (lab) =>
        lab.open('piston', {}, (run) => {
          let peak = 0;
          for (let step = 0; step < 150; step++) peak = Math.max(peak, run.step() && run.probe(0)!.p);
          return peak;
        }),
    },
  ],
};
