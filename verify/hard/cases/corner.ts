// A shock at Mach 5.09 leaves a duct and turns round a corner of 90 degrees, where a near vacuum forms.
import { defineCase } from 'shockmesh';
import { behindShock, gridMesh, shockAt } from '../setups.ts';

export default defineCase({
  equations: { type: 'euler', gamma: 1.4 },
  mesh: {
    data: gridMesh(
      13,
      11,
      (i, j) => [i, j],
      (i, j) => i >= 1 || j >= 6,
    ),
  },
  initial: shockAt(0.5, 5.09),
  boundaries: { default: [{ where: 'x < 1e-9', type: 'state', ...behindShock(5.09) }, 'wall'] },
  adapt: { maxLevel: 3 },
  time: { end: 1.5 },
});
