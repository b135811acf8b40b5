// npm run bench -- [NAME]...
// Prints the figures of docs/performance.md. Y is the yardstick: see yardstick.c, which needs cc and AVX2.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { join } from 'node:path';
import { createSimulation, type Simulation, type SimulationOptions, type Summary } from 'shockmesh';
import { hllc } from '../examples/extending/flux.ts';
import {
  measure,
  type Measurement,
  NO_FILES,
  ROOT,
  runOnce,
  SCRATCH,
  type Setting,
  shockmesh,
  show,
  stepSeconds,
} from './measure.ts';
import { METHOD_SECTIONS } from './methods.ts';
import { PEER_SECTIONS } from './peers.ts';
import { RANK_SECTIONS } from './ranks.ts';

const percent = (share: number): string => `${(100 * share).toPrecision(2)}%`;
const perCell = ({ summary, yardstick }: Measurement): string =>
  `${(summary.nsPerCellStage / yardstick).toFixed(2)} Y (${summary.nsPerCellStage.toFixed(0)} ns, Y = ${yardstick.toFixed(0)} ns)`;
const whole = ({ seconds, yardstick }: Measurement): string =>
  `${((1e3 * seconds) / yardstick).toFixed(1)} million Y (${seconds.toFixed(2)} s)`;

function vortexOn(mesh: string, steps: number, ...more: string[]): Setting {
  const periodic = '[[left, right], [bottom, top]]';
  return {
    example: 'vortex',
    set: [`mesh={file: ${JSON.stringify(mesh)}, periodic: ${periodic}}`, `time.maxSteps=${steps}`, NO_FILES, ...more],
  };
}

const TRIANGLES = join(ROOT, 'test/fixtures/meshes/vortex-tri-128.msh.gz');
const fifthOrder = (name: string): string[] => [`scheme.reconstruction=${name}`, 'scheme.order=5'];

function kernels(): void {
  for (const backend of ['native', 'wasm'] as const) {
    show(`CWENO3, ${backend}, per cell and stage`, perCell(measure({ ...vortexOn(TRIANGLES, 150), backend })));
    const cwenoz = measure({ ...vortexOn(TRIANGLES, 20, ...fifthOrder('cwenoz')), backend }, 3);
    show(`CWENOZ5, ${backend}, per cell and stage`, perCell(cwenoz));
    const squares = { example: 'vortex', set: ['mesh.box.cells=256', 'time.maxSteps=60', NO_FILES], backend };
    show(`CWENO3 on 256 x 256 squares, ${backend}`, perCell(measure(squares, 3)));
    if (backend === 'native') continue;
    show('CWENOZ5, wasm, set-up', whole({ ...cwenoz, seconds: cwenoz.summary.seconds.setup }));
    show(
      'WENO5, wasm, per cell and stage',
      perCell(measure({ ...vortexOn(TRIANGLES, 5, ...fifthOrder('weno')), backend }, 1)),
    );
  }
}

function vortex(): void {
  for (const example of ['vortex-quick', 'vortex-precise']) {
    const run = measure({ example, set: [NO_FILES] });
    show(`${example}, density error ${run.summary.errors!.rho.l2.toExponential(2)}`, whole(run));
  }
  const first = measure({ example: 'vortex', set: ['time.maxSteps=1', NO_FILES], backend: 'auto' });
  const { setup, solve } = first.summary.seconds;
  show('vortex, from the start of the process to its first step', `${(setup + solve).toFixed(2)} s`);
  show('the same with the errors, a checkpoint and the exit', whole(first));
}

function doubleMach(): void {
  const run = measure({ example: 'double-mach' }, 3);
  show(`whole process, ${run.summary.cells.mean.toFixed(0)} cells on average`, whole(run));
  show('share spent adapting', percent(run.summary.seconds.adapt / run.seconds));
}

/** A tenth of the cells are 32 times smaller than the roots. */
async function localSteps(): Promise<void> {
  const patch = { where: 'abs(x) < 0.048 and abs(y) < 0.048', minLevel: 5 };
  const set = { 'mesh.box.cells': 128, adapt: { indicator: 'none', regions: [patch] }, 'time.end': 1 };
  const [global, local] = await inTurns([
    { example: 'vortex', set, turn: 128 },
    { example: 'vortex', set: { ...set, 'time.stepping': 'local' }, turn: 4 },
  ]);
  show(`global over local steps, ${local.cells.final} cells`, (global.seconds.solve / local.seconds.solve).toFixed(2));
  show('their errors', [global, local].map(({ errors }) => errors!.rho.l2.toExponential(3)).join(', '));
  const { initial, final } = local.totals;
  show(
    'the largest change of a total',
    Math.max(...final.map((total, k) => Math.abs(total / initial[k] - 1))).toExponential(0),
  );
}

/** The serial share is the one for which Amdahl's law gives the gain, so it holds all that does not scale. */
const gain = ([one, two]: readonly number[]): string =>
  `${(one / two).toFixed(2)}, serial share ${percent((2 * two) / one - 1)}`;

type Turns = Omit<Setting, 'set'> & { set?: SimulationOptions['overrides']; turn: number };

/** Runs that take turns of so many steps in this process, and so meet the same load on the machine. */
async function inTurns(settings: readonly Turns[]): Promise<Summary[]> {
  const runs: Simulation[] = [];
  for (const { example, set: overrides, threads: count = 1, backend = 'native' } of settings)
    runs.push(await createSimulation(example, { overrides, threads: count, backend }));
  while (runs.some(({ done }) => !done)) {
    for (const [k, run] of runs.entries()) for (let step = 0; step < settings[k].turn && !run.done; step++) run.step();
  }
  const summaries = runs.map((run) => run.summary());
  for (const run of runs) await run.close();
  return summaries;
}

/** Whole processes of 20 s or more on one thread. */
function threads(): void {
  const settings: Record<string, Setting> = {
    'CWENO3 on triangles': vortexOn(TRIANGLES, 3200, 'time.end=100'),
    'double Mach, 160 x 40 roots': { example: 'double-mach', set: ['mesh.box.cells=[160, 40]'] },
  };
  for (const [what, setting] of Object.entries(settings)) {
    runOnce({ ...setting, set: [...setting.set!, 'time.maxSteps=0', NO_FILES] });
    const runs = [1, 2].map((count) => runOnce({ ...setting, threads: count }));
    show(`${what}, steps`, gain(runs.map(({ summary }) => stepSeconds(summary))));
    show(`  whole processes, from ${runs[0].seconds.toFixed(0)} s`, gain(runs.map(({ seconds }) => seconds)));
  }
}

/** On unstructured triangles, which share no fits. Memory is the peak of the process beyond that of a run on 500 cells. */
async function scaling(): Promise<void> {
  const meshOf = (cells: number): string => {
    const corners = [
      [5, -5],
      [5, 5],
      [-5, 5],
      [-5, -5],
    ];
    const outline = ['bottom', 'right', 'top', 'left'].map((name, k) => ({
      name,
      from: corners.at(k - 1),
      to: corners[k],
    }));
    // An even size would give a lattice, whose cells share their fits.
    const size = `${Math.sqrt(400 / (Math.sqrt(3) * cells))} * (1 + 0.1 * cos(pi * x) * cos(pi * y))`;
    const mesh = {
      domain: { outline, size },
      periodic: [
        ['left', 'right'],
        ['bottom', 'top'],
      ],
    };
    const file = join(SCRATCH, `square-${cells}.msh`);
    shockmesh(['mesh', 'generate', 'vortex', file, '--set', `mesh=${JSON.stringify(mesh)}`]);
    return file;
  };
  const [tiny, small, large] = [500, 1e5, 1e6].map(meshOf);
  const base = runOnce(vortexOn(tiny, 1)).peakBytes;
  const report = (scheme: string, setting: Setting): void => {
    const run = measure(setting, 1);
    const { final } = run.summary.cells;
    show(
      `${scheme}, ${final} cells`,
      `${perCell(run)}, ${((run.peakBytes - base) / final / 1000).toFixed(2)} kB per cell`,
    );
  };
  report('CWENO3', vortexOn(small, 40));
  report('CWENO3', vortexOn(large, 40));
  report('CWENOZ5', vortexOn(small, 3, ...fifthOrder('cwenoz')));
  const [few, many] = await inTurns([
    { ...vortexOn(small, 400), turn: 10 },
    { ...vortexOn(large, 40), turn: 1 },
  ]);
  show('CWENO3, growth of the time per cell, in turns', percent(many.nsPerCellStage / few.nsPerCellStage - 1));
}

/** The vortex as a tube along z. Memory is counted as in `scaling`. */
function solids(): void {
  const periodic = '[[left, right], [bottom, top], [back, front]]';
  const tube = (source: string, steps: number): Setting => ({
    example: 'vortex',
    set: [`mesh={${source}, periodic: ${periodic}}`, 'exact.w=0', `time.maxSteps=${steps}`, NO_FILES],
  });
  const cubes = (cells: number): string => `box: {x: [-5, 5], y: [-5, 5], z: [-5, 5], cells: ${cells}}`;
  const tetrahedra = (side: number): string => {
    const file = join(SCRATCH, `cube-${side}.msh`);
    execFileSync('gmsh', ['-3', join(ROOT, 'bench/cube.geo'), '-setnumber', 'side', `${side}`, '-v', '1', '-o', file]);
    return `file: ${JSON.stringify(file)}`;
  };
  const base = runOnce(tube(tetrahedra(4), 1)).peakBytes;
  const settings: [string, Setting][] = [
    ['tetrahedra', tube(tetrahedra(22), 40)],
    ['tetrahedra', tube(tetrahedra(48), 10)],
    ['cubes', tube(cubes(48), 20)],
  ];
  for (const [shape, setting] of settings) {
    const run = measure(setting, 1);
    const { cells, seconds } = run.summary;
    const memory = `${((run.peakBytes - base) / cells.final / 1000).toFixed(2)} kB per cell`;
    show(
      `CWENO3, ${cells.final} ${shape}`,
      `${perCell(run)}, ${memory}, set-up ${whole({ ...run, seconds: seconds.setup })}`,
    );
  }
}

/** The flux of `examples/extending` beside the built-in one, and the `flood` example on a raster of a million points. */
async function parts(): Promise<void> {
  for (const backend of ['native', 'wasm'] as const) {
    const [builtIn, own] = await inTurns(
      ['hllc', hllc].map((flux) => ({
        example: 'vortex',
        set: { 'mesh.box.cells': 128, 'time.maxSteps': 300, 'scheme.flux': flux },
        backend,
        turn: 2,
      })),
    );
    show(`a user's HLLC over the built-in one, ${backend}`, (own.nsPerCellStage / builtIn.nsPerCellStage).toFixed(3));
  }
  const [small, large] = [100, 1416].map((columns) => {
    const [rows, size, file] = [columns / 2, 2000 / columns, join(SCRATCH, 'ground.asc')];
    const heights = Array.from({ length: columns * rows }, (_, k) =>
      (20 + 5 * Math.sin(((k % columns) * size) / 70) * Math.cos(((k / columns) * size) / 40)).toFixed(3),
    );
    const header = `ncols ${columns}\nnrows ${rows}\nxllcorner 0\nyllcorner 0\ncellsize ${size}\n`;
    writeFileSync(file, header + heights.join(' '));
    const set = ['time.maxSteps=1', NO_FILES, `tables.ground=${JSON.stringify(file)}`];
    return measure({ example: 'flood', set, backend: 'wasm' }, 3).seconds;
  });
  show('set-up that a raster of a million points adds', `${(large - small).toFixed(2)} s`);
}

/** The supersonic vortex in its quarter annulus, on roots alone and split twice. */
async function curved(): Promise<void> {
  for (const backend of ['native', 'wasm'] as const) {
    for (const minLevel of [0, 2]) {
      const set = {
        'mesh.domain.size': 0.02 * 2 ** minLevel,
        adapt: { indicator: 'none', regions: [{ where: 1, minLevel }] },
        time: { end: 100, maxSteps: 600 },
      };
      const example = join(ROOT, 'verify/cases/supersonic-vortex.yaml');
      const [straight, bent] = await inTurns(
        ['none', 'auto'].map((kind) => ({ example, set: { ...set, 'mesh.curved': kind }, backend, turn: 4 })),
      );
      const what = `curved over straight, ${bent.cells.final} cells of level ${minLevel}, ${backend}`;
      show(what, (bent.nsPerCellStage / straight.nsPerCellStage).toFixed(3));
    }
  }
}

/** The transonic airfoil to eight orders, on a mesh and on one with ten times the cells; and the peak memory of whole processes. */
function steady(): void {
  const size = 'min(0.005 + 0.12 * hypot(x, y), 0.02 + 0.2 * hypot(x - clamp(x, 0, 1), max(0, abs(y) - 0.1)))';
  const airfoil = (share: number): Setting => ({
    example: 'airfoil',
    set: [`mesh.domain.size=${share} * ${size}`, 'time.steady.tolerance=1e-8', NO_FILES],
  });
  const sphere = { example: 'sphere', set: ['adapt={regions: [{where: 1, minLevel: 1}]}', NO_FILES] };
  for (const setting of [airfoil(0.7), airfoil(0.22), sphere]) {
    const run = measure(setting, 1);
    const explicit = runOnce({ ...setting, set: [...setting.set!, 'time.steady.method=explicit', 'time.maxSteps=20'] });
    const { cells, steps, status } = run.summary;
    const memory = `${(run.peakBytes / explicit.peakBytes).toFixed(2)} times the explicit run's memory`;
    show(`${setting.example}, ${cells.final} cells, ${status} in ${steps}`, `${whole(run)}, ${memory}`);
  }
}

const SECTIONS: Record<string, () => void | Promise<void>> = {
  kernels,
  vortex,
  'double-mach': doubleMach,
  'local-steps': localSteps,
  threads,
  scaling,
  solids,
  parts,
  curved,
  steady,
  ...METHOD_SECTIONS,
  ...RANK_SECTIONS,
  ...PEER_SECTIONS,
};
const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(SECTIONS);
const unknown = wanted.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown !== undefined) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(SECTIONS).join(', ')}.`);
  process.exit(2);
}
console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of wanted) {
  console.log(name);
  await SECTIONS[name]();
}
