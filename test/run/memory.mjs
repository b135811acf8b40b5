// Carries a disc round a periodic box until the mesh has changed so many times, and prints the memory in use.
import { createSimulation } from '../../dist/index.js';

const adaptations = Number(process.argv[2]);
const simulation = await createSimulation(
  {
    equations: { type: 'advection', velocity: [1, 0.5] },
    mesh: {
      box: { x: [0, 1], y: [0, 1], cells: [12, 12], shape: 'hybrid' },
      periodic: [
        ['left', 'right'],
        ['bottom', 'top'],
      ],
    },
    initial: { u: 'sin(2*pi*x)' },
    adapt: {
      maxLevel: 2,
      every: 2,
      indicator: 'none',
      regions: [{ where: '(mod(x - t, 1) - 0.5)^2 + (mod(y - 0.37*t, 1) - 0.5)^2 < 0.05', minLevel: 2 }],
    },
    time: { maxSteps: 10 * adaptations },
  },
  { threads: 2, backend: 'wasm' },
);

function memoryAfter(changes) {
  for (let left = changes; left > 0;) {
    const before = simulation.cellCount;
    simulation.step();
    if (simulation.cellCount !== before) left--;
  }
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  return { held: heapUsed + external, resident: rss };
}

const early = memoryAfter(adaptations / 2);
const late = memoryAfter(adaptations / 2);
await simulation.close();
console.log(JSON.stringify({ early, late, workersLeft: process.report.getReport().workers.length }));
