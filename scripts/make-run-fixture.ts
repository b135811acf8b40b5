// Writes a sample run folder in today's formats, which the tests resume. Run it when a stored format gets a new
// version, and keep the older samples: npx jiti scripts/make-run-fixture.ts test/fixtures/run/format-N
import { run } from '../src/index.ts';

const [out] = process.argv.slice(2);
if (!out) throw new Error('Name the folder to write.');

await run(
  {
    equations: { type: 'advection', velocity: [1] },
    mesh: { box: { x: [0, 1], cells: [24] }, periodic: [['left', 'right']] },
    initial: { u: 'sin(2*pi*x)' },
    exact: { u: 'sin(2*pi*(x - t))' },
    adapt: { maxLevel: 1, indicator: 'none', regions: [{ where: 'abs(x - t - 0.25) < 0.2', minLevel: 1 }] },
    time: { end: 0.25 },
    output: { formats: ['vtu', 'csv'] },
  },
  { out, force: true, threads: 1, backend: 'wasm' },
);
