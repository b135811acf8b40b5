import { resolve } from 'node:path';
import type { CaseInput } from 'shockmesh';
import type { Lab, Settings, Source } from '../lab.ts';
import { between, quick } from '../physics/common.ts';
import { atMost, type Row, type Section, within } from '../section.ts';

const RAMP = Math.PI / 18;
export const EIGHT_ORDERS = { 'time.steady.tolerance': 1e-8 };

export const caseFile = (name: string): string => `verify/steady/cases/${name}`;

/** A run that does not converge counts as endless. */
export const converges = (what: string, source: Source, settings: Settings = {}, most = 300): Row => ({
  what: `${what}, iterations`,
  criterion: atMost(most),
  async ours(lab) {
    const { status, steps } = (await lab.solve(source, settings)).summary;
    return status === 'converged' ? steps : Infinity;
  },
});

function wedge(source: Source, wall: string): Row[] {
  return [
    {
      what: 'wedge, mean pressure on the ramp over that of the stream',
      reference: 1.7066,
      criterion: within(0.5),
      // Only the ramp, of height tan(10°), feels a force along x.
      ours: async (lab) => (await lab.solve(source)).summary.forces![wall][0] / Math.tan(RAMP),
    },
    converges('wedge', source),
  ];
}

function airfoil(what: string, source: Source, settings: Settings = {}): Row[] {
  const load = (name: 'cl' | 'cd') => async (lab: Lab) =>
    (await lab.solve(source, settings)).summary.loads!.airfoil[name];
  return [
    { what: `${what}, lift coefficient`, criterion: between(0.32, 0.36), ours: load('cl') },
    { what: `${what}, drag coefficient`, criterion: between(0.02, 0.024), ours: load('cd') },
    converges(what, source, settings),
  ];
}

const [NOZZLE, THIN] = [caseFile('nozzle.yaml'), caseFile('thin-cells.ts')];

const massFlows = async (lab: Lab): Promise<number[]> =>
  Object.values((await lab.solve(NOZZLE)).summary.loads!).map(({ massFlow }) => massFlow);

/** The most that the lift moves in explicit steps from the implicit answer. */
function explicitDrift(lab: Lab): Promise<number> {
  const explicit = { time: { steady: { method: 'explicit', tolerance: 0 }, maxSteps: 10_000 } };
  return lab.carry(THIN, [{}, explicit], (later, { forces }) => {
    let drift = 0;
    while (!later.done) {
      later.step();
      if (later.steps % 100 === 0)
        drift = Math.max(drift, Math.abs(later.summary().forces!.airfoil[1] - forces!.airfoil[1]));
    }
    return drift;
  });
}

export const steady: Section = {
  name: 'steady',
  title: 'Steady inviscid flow',
  method: `A ramp of 10° at Mach 2 against the oblique-shock relations, a NACA 0012 at Mach 0.8 and 1.25°, three flows with strong
standing shocks, and an airfoil with thin wall cells. Iterations are those for eight orders, but for the wedge's six.`,
  rows: [
    ...wedge('wedge', 'ramp').map(quick),
    ...airfoil('airfoil', 'airfoil', EIGHT_ORDERS),
    ...airfoil('airfoil with two levels', 'airfoil', { ...EIGHT_ORDERS, 'adapt.maxLevel': 2 }),
    converges('blunt body', caseFile('blunt-body.yaml')),
    converges('nose of a sphere', 'verify/cases/sphere-nose.yaml', { time: { steady: { tolerance: 1e-8 } } }),
    quick(converges('nozzle', NOZZLE)),
    {
      what: 'nozzle, mass flow',
      reference: 0.03424,
      criterion: within(0.5),
      ours: async (lab) => (await massFlows(lab))[1],
    },
    quick({
      what: 'nozzle, mass flow out over that in, less 1',
      criterion: atMost(1e-7),
      ours: (lab) => massFlows(lab).then(([into, out]) => Math.abs(out / -into - 1)),
    }),
    quick(converges('thin cells', THIN)),
    quick({
      what: 'thin cells, fy',
      criterion: between(0.25, 0.29),
      ours: async (lab) => (await lab.solve(THIN)).summary.forces!.airfoil[1],
    }),
    { what: 'thin cells, drift of fy in 10,000 explicit steps', criterion: atMost(1e-6), ours: explicitDrift },
    converges('thin cells on a rebuilt wall', THIN, { 'mesh.curved': 'smooth' }),
  ],
};

/** A stream with rho u^2 / 2 = 1, which rises along the mesh's last axis. */
function inStream(file: string, wall: string, [mach, degrees]: number[], tolerance: number, up = 'v'): CaseInput {
  const angle = (degrees * Math.PI) / 180;
  const stream = { rho: 2, u: Math.cos(angle), v: 0, [up]: Math.sin(angle), p: 2 / (1.4 * mach ** 2) };
  return {
    equations: { type: 'euler', gamma: 1.4 },
    mesh: { file },
    initial: stream,
    boundaries: { [wall]: 'wall', ...(up === 'w' && { symmetry: 'wall' }), default: { type: 'farfield', ...stream } },
    time: { steady: { tolerance } },
    output: { forces: [wall], reference: stream },
  };
}

/** The mesh is fine at the wing's edges already, and has five cells over the chord between them. */
const ABOVE_THE_WING = {
  'mesh.curved': 'smooth',
  define: { chordwise: '(x - 0.577 * y) / (1 - 0.297 * y)' },
  adapt: {
    maxLevel: 3,
    threshold: 0.005,
    regions: [{ where: 'not (chordwise > 0.08 and chordwise < 0.85 and z > 0 and z < 0.5 and y < 1.42)', maxLevel: 0 }],
  },
};

/** Without the corpus it has no rows. */
export function steadyOnSu2Meshes(corpus = ''): Section {
  const fileOf = (name: string): string => resolve(corpus, 'public', name);
  const ramp = inStream(fileOf('su2-wedge-ffd.su2'), 'lower', [2, 0], 1e-6);
  const [initial, naca] = [
    { rho: 1.4, u: 2, v: 0, p: 1 },
    inStream(fileOf('su2-naca0012-inv.su2'), 'airfoil', [0.8, 1.25], 1e-8),
  ];
  const wing = inStream(resolve(corpus, '3d/public/refine-onera-m6.su2'), 'wing', [0.84, 3.06], 1e-6, 'w');
  return {
    name: 'steady-su2',
    title: 'Steady flow on public meshes',
    method: `The ramp and the NACA 0012 on the meshes of SU2's tutorials, the RAE 2822 at Mach 0.5 on one with thin wall cells, and the
ONERA M6 wing at Mach 0.84 and 3.06°. They are not part of the project: the section runs when SHOCKMESH_MESH_CORPUS names the mesh corpus.`,
    hasSlowRows: true,
    rows: !corpus
      ? []
      : [
          ...wedge(
            { ...ramp, initial, boundaries: { lower: 'wall', default: { type: 'farfield', ...initial } } },
            'lower',
          ),
          ...airfoil('airfoil', naca),
          ...airfoil('airfoil at order 2', { ...naca, scheme: { order: 2 } }),
          converges('RAE 2822', inStream(fileOf('su2-rae2822-hybrid.su2'), 'AIRFOIL', [0.5, 2], 1e-8)),
          { ...converges('ONERA M6 with three levels above the wing, six orders', wing, ABOVE_THE_WING), slow: true },
        ],
  };
}
