import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { InputError, resume, run, RunError, type CaseInput, type Summary } from '../../src/index.ts';
import { Discretization } from '../../src/space/discretization.ts';
import { BLAST, differences, resultsOf, scratch, tableOf, textOf, WAVE } from './helpers.ts';
import { hasVtk, readWithVtk } from './vtk.ts';

const path = scratch();
const quick = { threads: 1, backend: 'wasm' } as const;
const reference = path('reference');
let summary: Summary;

beforeAll(async () => {
  ({ summary } = await run(BLAST, { ...quick, out: reference, overrides: ['output.checkpointEvery=0.03'] }));
});

function copyOfReference(name: string): string {
  cpSync(reference, path(name), { recursive: true });
  return path(name);
}

const checkpointsOf = (folder: string) =>
  readdirSync(join(folder, 'checkpoints')).map((name) => join(folder, 'checkpoints', name));

describe('a run folder', () => {
  test('lists each frame at its time, and holds the summary', () => {
    const series = [...textOf(reference, 'solution.pvd').matchAll(/timestep="(.*?)".*file="(.*?)"/g)];
    expect(series.map(([, time]) => time)).toEqual(['0', '0.025', '0.05', '0.075', '0.1']);
    expect(series.map(([, , file]) => file)).toEqual(readdirSync(reference).filter((name) => name.endsWith('.vtu')));
    expect(JSON.parse(textOf(reference, 'summary.json'))).toEqual(JSON.parse(JSON.stringify(summary)));
    expect(summary).toMatchObject({ status: 'finished', time: 0.1 });
  });

  test('has tables that agree with each other and with the summary', () => {
    const [final, history, wall] = ['final', 'history', 'boundary-bottom'].map((name) =>
      tableOf(reference, `${name}.csv`),
    );
    const mass = final.rho.reduce((sum, rho, cell) => sum + rho * final.size[cell], 0);
    expect(mass).toBeCloseTo(summary.totals.final[0], 13);
    expect(history.total_rho.at(-1)).toBe(summary.totals.final[0]);
    expect([...history.step]).toEqual([...Array(summary.steps + 1).keys()]);
    expect(history.dt.subarray(1).reduce((sum, dt) => sum + dt)).toBeCloseTo(0.1, 14);
    expect(history.level_2.at(-1)).toBe(final.level.filter((level) => level === 2).length);
    expect(Math.max(...history.imbalance_rho.map(Math.abs))).toBeLessThan(1e-13);
    expect(wall.x).toEqual(wall.x.toSorted());
    const push = wall.p.reduce((sum, p, face) => sum + p * wall.length[face] * wall.ny[face], 0);
    expect(push / summary.forces!.bottom[1]).toBeCloseTo(1, 1);
  });

  test('gives the same value for a probe and for a line through it', () => {
    const [probes, line] = ['probes.csv', 'line-diagonal.csv'].map((name) => tableOf(reference, name));
    expect(line.x[4]).toBe(0.4);
    expect(probes.middle_p.at(-1)).toBe(line.p[4]);
  });

  test.skipIf(!hasVtk)("has frames that VTK's own reader finds the same cells and values in", () => {
    const read = readWithVtk(join(reference, 'solution-0004.vtu'));
    const final = tableOf(reference, 'final.csv');
    expect(read).toMatchObject({ time: 0.1, types: [5, 9] });
    const rowsOf = ({ rho, p, level }: Record<string, number[] | Float64Array>, sizes: ArrayLike<number>) =>
      Array.from(sizes, (size, cell) => [rho[cell], p[cell], level[cell], Math.round(1e9 * size)].join());
    expect(rowsOf(read, read.Area)).toEqual(rowsOf(final, final.size));
  });

  test('has the usual pictures, and next to nothing without formats', async () => {
    const overrides = ['time.end=0.005', 'output={}'];
    const { folder } = await run(BLAST, { ...quick, out: path('pictures'), overrides });
    const last = readdirSync(folder).filter((name) => name.includes('-0001'));
    expect(last).toEqual(['level-0001.png', 'rho-0001.png', 'schlieren-0001.png', 'solution-0001.vtu']);
    await run(WAVE, { ...quick, out: path('bare') });
    expect(readdirSync(path('bare'))).toEqual(['case.yaml', 'checkpoints', 'history.csv', 'run.json', 'summary.json']);
  });

  test("keeps users' names as text", async () => {
    const name = '=../a,"b"\n<c>';
    const output = {
      formats: [],
      probes: { [name]: [0.5], ['__proto__']: [0.2] },
      lines: { [name]: { from: [0], to: [1] } },
    };
    const { folder } = await run({ ...WAVE, output }, { ...quick, out: path('names') });
    expect(Object.keys(tableOf(folder, 'probes.csv'))).toEqual(['step', 'time', `${name}_u`, '__proto___u']);
    expect(readdirSync(folder)).toContain('line-_a_b_c_.csv');
    await resume(folder, { overrides: ['time.end=0.6'] });
    expect(tableOf(folder, 'probes.csv').__proto___u.at(-1)).toBeCloseTo(Math.sin(2 * Math.PI * -0.4), 1);
  });
});

describe('earlier results', () => {
  test('are not overwritten unasked, nor for a case that proves faulty', async () => {
    const out = copyOfReference('kept');
    await expect(run(WAVE, { out })).rejects.toThrow(/already holds results.*--force/);
    const overrides = ['output.probes.far=[7]'];
    await expect(run(WAVE, { ...quick, out, force: true, overrides })).rejects.toThrow(/"far".*outside the mesh/);
    expect(differences(out, reference)).toEqual([]);
    await expect(run(WAVE, { ...quick, out: path('never'), overrides })).rejects.toThrow(InputError);
    expect(existsSync(path('never'))).toBe(false);
  });

  test("all go with force, but a user's own files stay", async () => {
    const out = copyOfReference('forced');
    const own = ['notes.txt', 'photo-2024.png'];
    for (const name of own) writeFileSync(join(out, name), 'mine');
    await run(WAVE, { ...quick, out, force: true });
    expect(Object.keys(resultsOf(out))).toEqual(['history.csv', 'photo-2024.png']);
    expect(readdirSync(out)).toEqual(expect.arrayContaining(own));
  });

  test("a user's case.yaml is never replaced", async () => {
    mkdirSync(path('home'));
    const file = path('home/case.yaml', WAVE);
    await expect(run(file, { out: path('home'), force: true })).rejects.toThrow(/would replace your case.yaml/);
    expect(JSON.parse(readFileSync(file, 'utf8'))).toEqual(WAVE);
  });
});

describe('resuming', () => {
  test('extends a moved run, on other threads, to the bits of one that went straight through', async () => {
    await run(BLAST, { ...quick, out: path('half'), overrides: { 'time.end': 0.05 } });
    renameSync(path('half'), path('moved'));
    const { summary: resumed } = await resume(path('moved'), { threads: 2, overrides: { 'time.end': 0.1 } });
    expect(differences(path('moved'), reference)).toEqual([]);
    const { steps, stages, cells, troubled, totals } = summary;
    expect(resumed).toMatchObject({ steps, stages, cells, troubled, totals });
  });

  test('takes a steady run to the step at which it would have converged', async () => {
    const steady = {
      ...WAVE,
      mesh: { box: WAVE.mesh.box },
      exact: undefined,
      output: { formats: ['csv'] },
    } satisfies CaseInput;
    const overrides = [
      'boundaries={ left: { type: state, u: 2 }, right: outflow }',
      'time={ steady: { tolerance: 1e-6, method: explicit } }',
    ];
    const straight = await run(steady, { ...quick, out: path('settled'), overrides });
    expect(straight.summary.status).toBe('converged');
    expect(straight.summary.range.u[0]).toBeCloseTo(2, 4);
    const paused = await run(steady, { ...quick, out: path('paused'), overrides: [...overrides, 'time.maxSteps=9'] });
    expect(paused.summary).toMatchObject({ status: 'max-steps', steps: 9 });
    const onNotice = vi.fn();
    await resume(paused.folder, { overrides: ['time.maxSteps=null'], onNotice });
    expect(onNotice).not.toHaveBeenCalled();
    expect((await resume(paused.folder)).summary).toMatchObject({ status: 'converged', steps: straight.summary.steps });
    expect(differences(paused.folder, straight.folder)).toEqual([]);
  });

  test('passes over a damaged checkpoint, and refuses when none is whole', async () => {
    const folder = copyOfReference('damaged');
    const bytes = readFileSync(checkpointsOf(folder)[1]);
    bytes[bytes.length >> 1] ^= 1;
    writeFileSync(checkpointsOf(folder)[1], bytes);
    const notices: string[] = [];
    await resume(folder, { threads: 1, onNotice: (line) => notices.push(line) });
    expect(notices.join()).toMatch(/damaged.*checkpoint before it/);
    expect(differences(folder, reference)).toEqual([]);

    for (const file of checkpointsOf(folder)) writeFileSync(file, 'nothing');
    await expect(resume(folder)).rejects.toThrow(/no checkpoint that is whole/);
    expect(differences(folder, reference)).toEqual([]);
  });

  test.each([
    ['mesh.box.cells=[9, 8]', /differ from those/],
    ['initial.u=1', /differ from those/],
    ['define.inside=x < 0.5', /differ from those/],
    ['equations.gamma=5/3', /differ from those/],
    ['equations.axisymmetric=true', /differ from those/],
    ['time.end=0.01', /Give a later end/],
  ])('refuses %s and changes nothing', async (change, message) => {
    await expect(resume(reference, { overrides: [change] })).rejects.toThrow(message);
    expect(JSON.parse(textOf(reference, 'summary.json')).status).toBe('finished');
  });

  test('keeps the rows and columns of the history when the columns change', async () => {
    const folder = copyOfReference('columns');
    await resume(folder, { threads: 1, overrides: ['time.end=0.11', 'output.forces=[left]'] });
    const history = tableOf(folder, 'history.csv');
    expect(history.fy_bottom.subarray(0, summary.steps + 1)).toEqual(tableOf(reference, 'history.csv').fy_bottom);
    expect([history.fx_left[0], history.fy_bottom.at(-1)]).toEqual([NaN, NaN]);
    expect(history.fx_left.at(-1)).toBeLessThan(0);
  });

  test('takes again a case that could not be stored', async () => {
    const code = { ...WAVE, initial: { u: (x: number) => Math.sin(2 * Math.PI * x) } };
    const { folder } = await run(code, { ...quick, out: path('code'), overrides: ['time.maxSteps=3'] });
    await expect(resume(folder)).rejects.toThrow(/a run folder cannot hold/);
    const other = { ...code, initial: { u: (x: number) => Math.cos(2 * Math.PI * x) } };
    await expect(resume(folder, { case: other })).rejects.toThrow(/differ from those/);
    expect((await resume(folder, { case: code })).summary).toMatchObject({ status: 'finished', time: 0.5 });
  });

  test('reads a folder of format 1', async () => {
    cpSync(fileURLToPath(new URL('../fixtures/run/format-1', import.meta.url)), path('old'), { recursive: true });
    const before = tableOf(path('old'), 'history.csv').time;
    const { summary: resumed } = await resume(path('old'), { overrides: ['time.end=0.5'] });
    expect(tableOf(path('old'), 'history.csv').time.subarray(0, before.length)).toEqual(before);
    expect(resumed.time).toBe(0.5);
    expect(resumed.errors!.u.l1).toBeLessThan(0.02);
  });
});

test('workers render the same files as the leading thread', async () => {
  const overrides = ['output.formats=[vtu, png]', 'time.end=0.01', 'output.every=0.005', 'adapt.maxLevel=1'];
  let answers = 0;
  const count = (worker: Worker) =>
    void worker.on('message', (reply) => (answers += reply.result.scenes[0].pictures.length));
  process.on('worker', count);
  const files = [];
  for (const threads of [1, 3]) {
    const { folder } = await run(BLAST, { ...quick, threads, overrides, out: path(`rendered-${threads}`) });
    const names = readdirSync(folder).filter((name) => /\.(png|vtu|pvd|csv)$/.test(name));
    files.push(names.map((name) => [name, readFileSync(join(folder, name), 'base64')]));
  }
  process.off('worker', count);
  expect(answers).toBeGreaterThanOrEqual(6);
  expect(files[1]).toEqual(files[0]);
});

describe('a run that cannot go on', () => {
  test('says when and why, keeps its last good state, and goes on once the cause is mended', async () => {
    const out = path('failed');
    const left = { type: 'state', rho: 1, u: 0, v: 0, p: 'if(t < 0.04, 1, -1)' } as const;
    const failing = run({ ...BLAST, boundaries: { ...BLAST.boundaries, left } }, { ...quick, out });
    await expect(failing).rejects.toThrow(RunError);
    const { status, time, error } = JSON.parse(textOf(out, 'summary.json')) as Summary;
    expect(status).toBe('failed');
    expect(error).toMatch(/t = 0\.0[34]/);
    expect(textOf(out, 'solution.pvd')).toContain(`timestep="${time}"`);
    expect(Math.min(...tableOf(out, 'final.csv').p)).toBeGreaterThan(0);

    await resume(out, { overrides: ['boundaries.left.p=1'] });
    expect(textOf(out, 'solution.pvd')).toBe(textOf(reference, 'solution.pvd'));
  });

  // With two threads a worker renders the first frame, and the run has gone on by the time that it is written.
  test.for([
    { threads: 1, frame: 2 },
    { threads: 2, frame: 0 },
    { threads: 2, frame: 2 },
  ])(
    'a frame that cannot be written ends the run at its step, and is written on resuming: %o',
    async ({ threads, frame }) => {
      const out = path(`blocked-${threads}-${frame}`);
      const obstacle = join(out, `solution-000${frame}.vtu`);
      const onProgress = () => void mkdirSync(obstacle, { recursive: true });
      const overrides = ['output.checkpointEvery=0.03'];
      await expect(run(BLAST, { ...quick, threads, out, overrides, onProgress })).rejects.toThrow(
        new RegExp(`^At t = ${0.025 * frame}, .*solution-000${frame}.vtu cannot be written`),
      );
      expect(JSON.parse(textOf(out, 'summary.json'))).toMatchObject({ status: 'failed', time: 0.025 * frame });
      rmSync(obstacle, { recursive: true });
      await resume(out);
      expect(differences(out, reference)).toEqual([]);
    },
  );

  test.for(['history.csv', 'probes.csv'])('rows that cannot be added to %s are not lost', async (name) => {
    const out = path(`rows-${name}`);
    const [table, aside] = [join(out, name), path(`aside-${name}`)];
    const onProgress = () => {
      if (existsSync(aside)) return;
      renameSync(table, aside);
      mkdirSync(table);
    };
    await expect(run(BLAST, { ...quick, out, onProgress })).rejects.toThrow(`${name} cannot be written`);
    rmSync(table, { recursive: true });
    renameSync(aside, table);
    await resume(out);
    expect(differences(out, reference)).toEqual([]);
  });

  test('a worker that dies over a frame changes nothing', async () => {
    let ended: Promise<number> | undefined;
    const fatal = vi.spyOn(Worker.prototype, 'postMessage').mockImplementation(function (this: Worker) {
      ended = this.terminate();
    });
    await run(BLAST, { ...quick, threads: 2, out: path('died') }).finally(() => fatal.mockRestore());
    expect(await ended).toBeTypeOf('number');
    expect(differences(path('died'), reference)).toEqual([]);
  });

  test('memory that runs out in the middle of a change of mesh leaves the state from before it', async () => {
    const out = path('starved');
    const { rebuild } = Discretization.prototype;
    let rebuilds = -Infinity;
    const starved = vi.spyOn(Discretization.prototype, 'rebuild').mockImplementation(function (
      this: Discretization,
      ...args
    ) {
      if (++rebuilds === 2) throw new RangeError('Array buffer allocation failed');
      return rebuild.apply(this, args);
    });
    const failing = run(BLAST, { ...quick, out, onProgress: () => (rebuilds = Math.max(rebuilds, 0)) });
    await expect(failing).rejects.toThrow(
      /^At t = .* step (\d+): Array buffer allocation failed\n.*saved is that of step \1\.$/,
    );
    starved.mockRestore();
    await resume(out);
    expect(differences(out, reference)).toEqual([]);
  });

  test('a worker that dies between tasks changes nothing', async () => {
    let ended: Promise<number> | undefined;
    process.once('worker', (worker) => (ended = worker.terminate()));
    await run(BLAST, { ...quick, threads: 2, out: path('dead') });
    expect(await ended).toBeTypeOf('number');
    expect(differences(path('dead'), reference)).toEqual([]);
  });

  test('an error that is not finite is no success', async () => {
    const failing = run({ ...WAVE, exact: { u: 'sqrt(0.1 - t)' } }, { ...quick, out: path('nan') });
    await expect(failing).rejects.toThrow(/not finite/);
  });
});
