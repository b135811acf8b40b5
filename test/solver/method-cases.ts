// A small case for each method beside the usual finite volumes. Each has work for its limiting, and adapts if it can.
import type { CaseInput } from '../../src/index.ts';
import { BLAST } from '../support.ts';

const edge = (name: string, length: number, cells = 12) => ({ name, from: name[0], to: name[1], length, cells });

/** A dam breaks into a loop of channels, one of them dry and one on a slope. */
export const CHANNELS = {
  equations: { type: 'shallow-water', bed: 'if(edge == BC, 0.2 * x, 0)', tracers: ['dye'] },
  mesh: { network: { edges: [edge('AB', 1), edge('BC', 1), edge('DB', 0.5), edge('CD', 0.7), edge('CC', 0.6)] } },
  initial: { h: 'if(edge == AB, 1, if(edge == DB, 0, 0.1))', u: 0, dye: 'edge == AB' },
  boundaries: { A: 'wall' },
  adapt: { maxLevel: 2 },
  time: { end: 3 },
} satisfies CaseInput;

export const METHOD_CASES: Record<string, CaseInput> = {
  network: CHANNELS,
  'adaptive dissipation': { ...BLAST, scheme: { dissipation: 'adaptive' }, adapt: { maxLevel: 2, every: 3 } },
  'all-mach': {
    ...BLAST,
    equations: { type: 'euler', tracers: ['dye'] },
    initial: { rho: 'if(inside, 4, 1)', u: 'y * (1 - y)', v: 0, p: 1e4, dye: 'x' },
    boundaries: {
      left: { type: 'subsonic-inflow', rho: 1, u: 'y * (1 - y)', v: 0, dye: 0 },
      right: { type: 'subsonic-outflow', p: 1e4 },
      default: 'wall',
    },
    adapt: { maxLevel: 2, every: 3 },
    time: { end: 10, stepping: 'all-mach' },
  },
  staggered: {
    equations: { type: 'mhd' },
    mesh: { box: { x: [0, 1], cells: 20 } },
    initial: { rho: 'if(x < 0.3, 1, 0.1)', u: 0.5, p: 'if(x < 0.3, 100, 0.01)', Bx: 0.5, By: 'sin(9 * x)' },
    boundaries: { left: 'wall', right: 'outflow' },
    time: { end: 1, stepping: 'staggered' },
  },
  'hamilton-jacobi': {
    equations: {
      type: 'hamilton-jacobi',
      controls: { a: 'angle' },
      dynamics: ['cos(a) + y', 'sin(a)'],
      reinitialize: { every: 0.1 },
    },
    mesh: { box: { x: [-1, 1], y: [-1, 1], cells: [12, 9] }, periodic: [['left', 'right']] },
    initial: { phi: 'hypot(x, y) - 0.3' },
    boundaries: { bottom: 'outflow', top: { type: 'state', phi: 'y - t' } },
    scheme: { integrator: 'euler' },
    time: { end: 1, dt: 0.03 },
  },
  dg: { ...BLAST, scheme: { reconstruction: 'dg' }, adapt: { maxLevel: 2, every: 3 } },
  'dg with kept rates, on two fluids': {
    equations: { type: 'two-fluid', fluids: [{ gamma: 1.6 }, { gamma: 1.4 }] },
    mesh: { box: { x: [0, 1], cells: 20 } },
    initial: { rho1: 0.2, rho2: 1, alpha1: 'x > 0.6', u: 0, p: 'if(x < 0.45, 3, 1)' },
    boundaries: { default: 'wall' },
    scheme: { reconstruction: 'dg', order: 4 },
    adapt: { maxLevel: 2 },
    time: { end: 1 },
  },
};
