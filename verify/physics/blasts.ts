import type { Settings } from '../lab.ts';
import { atMost, type Row, type Section, within } from '../section.ts';
import { caseFile, conservationRow, meanWhere, MESHES, orderRow, quick, withCells } from './common.ts';

const star = (what: string, field: string, reference: number, [from, to]: number[]): Row => ({
  what,
  reference,
  criterion: within(1),
  quick: true,
  ours: (lab) => meanWhere(lab, 'relativistic-tube', field, (x) => x > from && x < to),
});

export const relativistic: Section = {
  name: 'relativistic',
  title: 'Relativistic flow',
  method: `The tube (10, 0, 13.3) | (1, 0, 1e-6) with gamma = 5/3 at t = 0.36: means over the plateaus of the exact solution.`,
  rows: [
    star('tube, p*', 'p', 1.445, [0.6, 0.78]),
    star('tube, v*', 'u', 0.714, [0.6, 0.78]),
    star('tube, density before the contact', 'rho', 2.64, [0.6, 0.74]),
    { ...star('tube, density in the shell', 'rho', 5.069, [0.77, 0.79]), criterion: undefined, quick: false },
    conservationRow('jet, 1 level', 'relativistic-jet', { 'adapt.maxLevel': 1 }),
  ],
};

/** Along rays from the axis to the plane of symmetry, the radius at which the density is halfway up. */
const sedovRadius = (what: string, settings: Settings): Row => ({
  what: `Sedov, ${what}, largest error of the radius on 7 rays, %`,
  criterion: atMost(2),
  ours: (lab) =>
    lab.open('sedov', settings, (simulation) => {
      simulation.advance();
      const radii = [1, 15, 30, 45, 60, 75, 89].map((degrees) => {
        const angle = (degrees * Math.PI) / 180;
        const rho = Array.from(
          { length: 1190 },
          (_, k) => simulation.probe((k * Math.cos(angle)) / 1000, (k * Math.sin(angle)) / 1000)!.rho,
        );
        const half = (1 + Math.max(...rho)) / 2;
        return rho.findLastIndex((value) => value > half) / 1000;
      });
      return 100 * Math.max(...radii.map((radius) => Math.abs(radius - 1)));
    }),
});

const EXPANSION = caseFile('round-expansion');

export const axisymmetric: Section = {
  name: 'axisymmetric',
  title: 'Axisymmetric flow',
  method: `Sedov's spherical blast, whose shock is at r = 1 at t = 1; ours is where the density has risen halfway to its peak.
A smooth expansion from the axis gives the order.`,
  rows: [
    sedovRadius('squares, 3 levels', {}),
    sedovRadius('triangles, 3 levels', { ...MESHES.triangles, 'mesh.box.cells': 14 }),
    quick(orderRow('expansion, squares', EXPANSION, withCells([16, 32]), 2.7)),
    orderRow('expansion, triangles', EXPANSION, withCells([16, 32], MESHES.triangles), 2.7),
  ],
};
