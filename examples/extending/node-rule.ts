import { defineCase, type NodeRule } from 'shockmesh';

/** Green for the first half of each period. Fluxes count into the node, so a road that leaves has a negative one. */
const trafficLight: NodeRule = {
  fluxes({ ends, t }) {
    const [before, after] = [1, -1].map((sign) => ends.find(({ normal }) => normal[0] === sign)!);
    const flow = t % 0.4 < 0.2 ? Math.min(before.state[0], 1 - after.state[0], 0.5) : 0;
    return ends.map(({ normal }) => [flow * normal[0]]);
  },
};

export default defineCase({
  title: 'A traffic light',
  equations: 'traffic',
  mesh: {
    network: {
      edges: [
        { name: 'before', from: 'town', to: 'light', length: 1, cells: 100 },
        { name: 'after', from: 'light', to: 'country', length: 1, cells: 100 },
      ],
      nodes: { light: trafficLight },
    },
  },
  initial: { rho: 0.2 },
  boundaries: { town: { type: 'state', rho: 0.2 }, country: 'outflow' },
  time: { end: 0.8 },
});
