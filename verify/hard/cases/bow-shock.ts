// Flow at Mach 20 onto a cylinder of radius 1, on a mesh whose lines follow the shock, which is what breeds a carbuncle.
import { defineCase } from 'shockmesh';
import { gridMesh } from '../setups.ts';

const [LAYERS, RAYS] = [10, 40];
const stream = { rho: 1.4, u: 20, v: 0, p: 1 };

export default defineCase({
  equations: { type: 'euler', gamma: 1.4 },
  mesh: {
    data: gridMesh(LAYERS, RAYS, (i, j) => {
      const [out, angle] = [i / LAYERS, Math.PI * (j / RAYS - 0.5)];
      return [-(1 + 0.8 * out) * Math.cos(angle), (1 + 2 * out) * Math.sin(angle)];
    }),
  },
  initial: stream,
  boundaries: {
    default: [
      { where: 'x > -1e-9', type: 'outflow' },
      { where: 'hypot(x, y) < 1.1', type: 'wall' },
      { type: 'state', ...stream },
    ],
  },
  adapt: { maxLevel: 1 },
  time: { end: 1.2 },
});
