import type { Simulation } from 'shockmesh';
import { cellRule } from '../../src/mesh/geometry/quadrature.ts';
import { typeOfCell } from '../../src/mesh/shapes/registry.ts';
import { type Lab, oncePerLab, type Settings } from '../lab.ts';
import { atLeast, atMost, atMostTimes, observedOrder, type Row, type Section } from '../section.ts';

const GASES = 'verify/methods/cases/two-gases.yaml';
const DG = { 'scheme.reconstruction': 'dg', output: null };

/** Table 1 at N = 64, by degree: the smaller of its two columns, which belongs to the volume fraction. */
const MESHES = {
  squares: { shape: 'quad', errors: [2.98e-5, 1.63e-6] },
  triangles: { shape: 'triangle', errors: [7.49e-6, 8.01e-8] },
  hybrid: { shape: 'hybrid', errors: [1.07e-5, 2.58e-7] },
};

/** Of the polynomials, by a rule of degree 8 on each cell. */
function errorOfPolynomials(simulation: Simulation): number {
  simulation.advance();
  const { mesh, time, sizes } = simulation.frame();
  let sum = 0;
  for (let cell = 0; cell < sizes.length; cell++) {
    const own = [...mesh.corners.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1])];
    const corners = own.flatMap((point) => [mesh.points[2 * point], mesh.points[2 * point + 1]]);
    const { points, weights } = cellRule({ type: typeOfCell(mesh, cell), corners }, 8);
    weights.forEach((weight, g) => {
      const [x, y] = [points[2 * g], points[2 * g + 1]];
      sum += weight * (simulation.probe(x, y)!.alpha1 - 0.5 - 0.25 * Math.sin(2 * Math.PI * (x - time - 0.5))) ** 2;
    });
  }
  return Math.sqrt(sum);
}

function tableRows(name: string, shape: string, degree: number, reference: number): Row[] {
  const errorAt = (cells: number, end: number): ((lab: Lab) => Promise<number>) => {
    const settings = { 'mesh.box.cells': cells, 'mesh.box.shape': shape, 'scheme.order': degree + 1, 'time.end': end };
    return oncePerLab((lab) => lab.open(GASES, settings, errorOfPolynomials));
  };
  const orderOf = async (lab: Lab, coarse: typeof at32, fine: typeof at32): Promise<number> =>
    observedOrder(await coarse(lab), await fine(lab));
  const [at32, at64] = [errorAt(32, 10), errorAt(64, 10)];
  const [what, order] = [`${name}, degree ${degree}`, { reference: degree + 1, criterion: atLeast(degree + 0.8) }];
  return [
    {
      what: `Two gases on ${what}: order from N = 8 to 16, at t = 0.25`,
      ...order,
      quick: shape === 'quad' && degree === 2,
      ours: (lab) => orderOf(lab, errorAt(8, 0.25), errorAt(16, 0.25)),
    },
    { what: `Table 1: ${what}, N = 64`, reference, criterion: atMostTimes(2), slow: true, ours: at64 },
    {
      what: `Table 1: ${what}, order from N = 32 to 64`,
      ...order,
      slow: true,
      ours: (lab) => orderOf(lab, at32, at64),
    },
  ];
}

const obliqueError = (lab: Lab, cells: number): Promise<number> =>
  lab.open(GASES, { 'mesh.box.cells': cells, 'mesh.box.shape': 'hybrid', 'exact.v': 0.37 }, errorOfPolynomials);

function sharpInterface(name: string, shape: string): Row {
  const initial = { rho1: 10, rho2: 1, alpha1: 'x < 0.5', u: 0.5, v: 0, p: '1 / 1.4' };
  const settings = { 'mesh.box.cells': 32, 'mesh.box.shape': shape, initial, exact: null, 'time.end': 2 };
  return {
    what: `Sharp interface on ${name}: largest change of pressure or velocity`,
    reference: 0,
    criterion: atMost(1e-11),
    ours: async (lab) => {
      const { u, v, p } = (await lab.solve(GASES, settings)).summary.range;
      return Math.max(...[...u.map((end) => end - 0.5), ...v, ...p.map((end) => end - 1 / 1.4)].map(Math.abs));
    },
  };
}

const sodError = (lab: Lab, settings: Settings): Promise<number> =>
  lab.error('sod', { 'adapt.maxLevel': 0, ...settings }, 'l1');

export const galerkin: Section = {
  name: 'dg',
  title: 'Discontinuous Galerkin',
  method: `Maltsev, Tsoutsanis and Skote: two gases in a uniform stream, for ten periods. The norm is the root mean square error of the
volume fraction's polynomials. Their Table 1 has that variable's figures under the heading of the other, as they are seven times smaller.
Our triangles and hybrid cells are those of a box, where theirs are irregular.`,
  remarks: `The stream runs along rows of faces, across which nothing is damped. In the long runs on triangles and hybrid cells
degree 2 then loses up to half an order. An oblique stream has the full order.`,
  rows: [
    ...Object.entries(MESHES).flatMap(([name, { shape, errors }]) =>
      errors.flatMap((reference, k) => tableRows(name, shape, k + 2, reference)),
    ),
    {
      what: 'The same with v = 0.37: hybrid, degree 2, order from N = 16 to 32',
      reference: 3,
      criterion: atLeast(2.8),
      ours: async (lab) => observedOrder(await obliqueError(lab, 16), await obliqueError(lab, 32)),
    },
    ...Object.entries(MESHES).map(([name, { shape }]) => sharpInterface(name, shape)),
    ...[2, 3, 4].map((order) => ({
      what: `Sod on 100 cells, order ${order}: L1 error over that of the default scheme`,
      criterion: atMost(0.6),
      ours: async (lab: Lab) => (await sodError(lab, { ...DG, 'scheme.order': order })) / (await sodError(lab, {})),
    })),
  ],
};
