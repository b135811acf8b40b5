// The forward-facing step on squares of side 1/20, as in Semplice and Loubère (2018).
import { defineCase, meshFromArrays } from 'shockmesh';

const [COLUMNS, ROWS] = [60, 20];
const corner = (i: number, j: number): number => i + (COLUMNS + 1) * j;
const points: number[][] = [];
const cells: number[][] = [];
for (let j = 0; j <= ROWS; j++) {
  for (let i = 0; i <= COLUMNS; i++) {
    points.push([i / ROWS, j / ROWS]);
    const isFluid = i < COLUMNS && j < ROWS && (i < 12 || j >= 4);
    if (isFluid) cells.push([corner(i, j), corner(i + 1, j), corner(i + 1, j + 1), corner(i, j + 1)]);
  }
}
const inflow = { rho: 1.4, u: 3, v: 0, p: 1 };

export default defineCase({
  equations: { type: 'euler', gamma: 1.4 },
  mesh: { data: meshFromArrays({ points, cells }) },
  initial: inflow,
  boundaries: {
    default: [{ where: 'x < 1e-9', type: 'state', ...inflow }, { where: 'x > 3 - 1e-9', type: 'outflow' }, 'wall'],
  },
  time: { end: 4 },
});
