// Quirk's test: a shock at Mach 6 runs down a duct of squares whose middle line zigzags by a thousandth of a cell.
import { defineCase } from 'shockmesh';
import { behindShock, gridMesh, shockAt } from '../setups.ts';

export default defineCase({
  equations: { type: 'euler', gamma: 1.4 },
  mesh: { data: gridMesh(160, 6, (i, j) => [i, j === 3 ? j + 1e-3 * (-1) ** i : j]) },
  initial: shockAt(5, 6),
  boundaries: { default: [{ where: 'x < 1e-9', type: 'state', ...behindShock(6) }, 'wall'] },
  adapt: { maxLevel: 1 },
  time: { end: 24 },
});
