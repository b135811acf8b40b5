// Couette flow between cylinders of radii 1 and 2, of which the outer turns. The inner cells are 1e-5 high and 0.2 long.
import { type CaseInput, type MeshData, meshFromArrays } from 'shockmesh';

const [AROUND, LAYERS, GROWTH, VISCOSITY, OMEGA, DEPTH] = [32, 44, 1.26, 0.1, 0.5, 0.2];

/** On the inner cylinder, per unit of its length: 4 pi mu omega a^2 b^2 / (b^2 - a^2), anticlockwise. */
export const TORQUE = (4 * Math.PI * VISCOSITY * OMEGA * 4) / 3;

/** Quadrilaterals, or in 3D prisms, three of them deep. */
function ringMesh(dimension: 2 | 3): MeshData {
  const id = (i: number, j: number, k = 0): number => (k * (LAYERS + 1) + j) * AROUND + (i % AROUND);
  const points = Array.from({ length: (dimension === 3 ? 4 : 1) * (LAYERS + 1) * AROUND }, (_, n) => {
    const [i, j, k] = [n % AROUND, Math.floor(n / AROUND) % (LAYERS + 1), Math.floor(n / AROUND / (LAYERS + 1))];
    const [r, angle] = [1 + (GROWTH ** j - 1) / (GROWTH ** LAYERS - 1), (2 * Math.PI * i) / AROUND];
    return [r * Math.cos(angle), r * Math.sin(angle), DEPTH * k].slice(0, dimension);
  });
  const facesAt = (j: number): number[][] =>
    [...Array(AROUND).keys()].flatMap((i) =>
      dimension === 2
        ? [[id(i, j), id(i + 1, j)]]
        : [0, 1, 2].flatMap((k) => [
            [id(i, j, k), id(i + 1, j, k), id(i + 1, j, k + 1)],
            [id(i, j, k), id(i + 1, j, k + 1), id(i, j, k + 1)],
          ]),
    );
  const cells = [...Array(LAYERS).keys()].flatMap((j) =>
    facesAt(j).map((face) => [...face, ...(dimension === 2 ? face.toReversed() : face).map((point) => point + AROUND)]),
  );
  return meshFromArrays({ points, cells, boundaries: { inner: facesAt(0), outer: facesAt(LAYERS) } });
}

/** Its `cm` is minus the torque. */
export const ring = (dimension: 2 | 3, curved: 'none' | 'smooth'): CaseInput => ({
  equations: { type: 'navier-stokes', viscosity: VISCOSITY },
  mesh: { data: ringMesh(dimension), curved },
  initial: { rho: 1, u: 0, v: 0, ...(dimension === 3 && { w: 0 }), p: 10 },
  boundaries: {
    inner: { type: 'no-slip', temperature: 10 },
    outer: { type: 'no-slip', u: `-${OMEGA} * y`, v: `${OMEGA} * x`, temperature: 10 },
    default: 'wall',
  },
  time: { steady: { tolerance: 1e-7 }, maxSteps: 100 },
  output: {
    forces: ['inner'],
    reference: { rho: 2, u: 1, p: 10, area: dimension === 3 ? 3 * DEPTH : 1, up: [0, 1, 0].slice(0, dimension) },
  },
});
