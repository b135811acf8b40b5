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
