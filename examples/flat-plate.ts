import { defineCase } from 'shockmesh';

/** Relative widths, each so many times the last. */
const growing = (count: number, ratio: number): number[] => Array.from({ length: count }, (_, k) => ratio ** k);
const sum = (widths: number[]): number => widths.reduce((a, b) => a + b);

// The cells are finest at the leading edge, x = 0, and along the plate.
const [ahead, along, above] = [growing(20, 1.25).reverse(), growing(48, 1.08), growing(48, 1.16)];
const stream = { rho: 1, u: 1, v: 0, p: 1 / (1.4 * 0.2 ** 2) };

export default defineCase({
  title: 'Flat plate',
  description: "A laminar boundary layer at Re = 100,000 and Mach 0.2. Blasius' friction is cf = 0.664 / sqrt(Re x).",
  equations: { type: 'navier-stokes', viscosity: 1e-5 },
  mesh: {
    box: {
      x: [-sum(ahead) / sum(along), 1],
      y: [0, 1],
      cells: [ahead.length + along.length, above.length],
      widths: { x: [...ahead, ...along], y: above },
    },
  },
  initial: stream,
  boundaries: {
    bottom: [{ where: 'x > 0', type: 'no-slip' }, 'wall'],
    right: { type: 'subsonic-outflow', p: stream.p },
    default: { type: 'farfield', ...stream },
  },
  time: { steady: { tolerance: 1e-8 } },
  output: {
    fields: ['u'],
    forces: ['bottom'],
    reference: stream,
    lines: { profile: { from: [0.5, 0], to: [0.5, 0.02] } },
  },
});
