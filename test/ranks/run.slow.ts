import { cpSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { resume, run } from '../../src/index.ts';
import { decodeCheckpoint } from '../../src/run/checkpoint/format.ts';
import { inProject } from '../run/command.ts';
import { BLAST, differences, scratch, tableOf, textOf, WAVE } from '../run/helpers.ts';
import { hasVtk, readWithVtk } from '../run/vtk.ts';
import { ranksInThreads } from './threads.ts';

const [onRanks, path] = [ranksInThreads(), scratch()];
const ALONE = { backend: 'wasm', threads: 1 } as const;
const command = async (size: number, ...args: unknown[]) => (await onRanks(size, 'command', ...args))[0];

/** Frames are in pieces, and so their list differs too. */
const otherDifferences = (a: string, b: string) => differences(a, b).filter((name) => !name.startsWith('solution'));
const lastState = (folder: string) => {
  const name = readdirSync(join(folder, 'checkpoints')).sort().at(-1)!;
  const checkpoint = decodeCheckpoint(readFileSync(join(folder, 'checkpoints', name)), name);
  return 'state' in checkpoint && { tree: checkpoint.state.tree, fields: checkpoint.state.fields };
};

const OUTPUT = { ...BLAST.output, every: 0.05, formats: ['vtu', 'csv', 'png'], fields: ['rho', 'level'] };
const blast = path('blast.json', { ...BLAST, output: { ...OUTPUT, reference: { rho: 1, u: 1, p: 1 } } });
const alone = run(blast, { ...ALONE, out: path('alone') });
const onThree = alone.then(() => command(3, 'run', blast, { out: path('three') }));

it('a run on ranks writes the tables, pictures, summary and checkpoint of a single process', async () => {
  const [single, { summary, folder }] = [await alone, await onThree];
  expect(otherDifferences(single.folder, folder)).toEqual([]);
  expect(lastState(folder)).toEqual(lastState(single.folder));
  const { seconds, nsPerCellStage } = single.summary;
  expect({ ...summary, seconds, nsPerCellStage }).toEqual({
    ...single.summary,
    ranks: 3,
    imbalance: expect.any(Number),
  });
  expect(textOf(folder, 'solution.pvd')).toContain('file="solution-0002.pvtu"');
});

it.skipIf(!hasVtk)("VTK's own reader finds all cells in the pieces of a frame", async () => {
  const { folder } = await onThree;
  const { rho, Area, time } = readWithVtk(join(folder, 'solution-0002.pvtu'));
  expect(rho.toSorted()).toEqual([...tableOf(folder, 'final.csv').rho].toSorted());
  expect([Area.reduce((sum, area) => sum + area), time]).toEqual([expect.closeTo(1, 12), 0.1]);
});

it('a run of three ranks goes on with one or two to the same bits, and can be overwritten', async () => {
  const overrides = ['time.end=0.15', 'output.formats=[vtu, csv]'];
  const folders = [(await alone).folder, (await onThree).folder, (await onThree).folder].map((folder, k) => {
    cpSync(folder, path(`resumed-${k}`), { recursive: true });
    return path(`resumed-${k}`);
  });
  for (const folder of folders.slice(0, 2)) await resume(folder, { ...ALONE, overrides });
  expect((await command(2, 'resume', folders[2], { overrides })).notices).toEqual([]);
  for (const folder of folders.slice(1)) expect(otherDifferences(folders[0], folder)).toEqual([]);
  expect(textOf(folders[1], 'solution.pvd')).toMatch(/0002.pvtu[^]*0003.vtu/);
  await run(blast, { ...ALONE, overrides: ['time.end=0', 'output.formats=[]'], out: folders[2], force: true });
  expect(readdirSync(folders[2]).filter((name) => name.startsWith('solution'))).toEqual([]);
});

it('slices that lie in the faces between ranks are those of a single process', async () => {
  const cube = path('cube.json', {
    ...BLAST,
    mesh: { box: { x: [0, 1], y: [0, 1], z: [0, 1], cells: 4 } },
    initial: { ...BLAST.initial, rho: '1 + x + 2 * y + 4 * z', w: 0 },
    scheme: { order: 1 },
    adapt: {},
    time: { maxSteps: 1 },
    output: { fields: ['rho'], slices: { middle: { point: [0.5, 0.5, 0.5], normal: [1, 0, 0] } }, forces: ['left'] },
  });
  await run(cube, { ...ALONE, out: path('cube-1') });
  await command(4, 'run', cube, { out: path('cube-4') });
  expect(otherDifferences(path('cube-1'), path('cube-4'))).toEqual([]);
});

it('a rank that cannot write its piece fails the run where the frame was due, and it resumes', async () => {
  const [out, overrides] = [path('blocked'), ['output.formats=[vtu, csv]']];
  await command(3, 'run', blast, { out, overrides: [...overrides, 'time.maxSteps=2'] });
  const blocking = path(
    'blocking.mjs',
    `import { mkdirSync } from 'node:fs';
export default { ...${textOf(path(''), 'blast.json')},
  onStep: ({ steps }) => { if (steps === 1) mkdirSync(${JSON.stringify(join(out, 'solution-0001.pieces/2.vtu.partial'))}, { recursive: true }); } };`,
  );
  await expect(command(3, 'run', blocking, { out, overrides, force: true })).rejects.toThrow(
    /At t = 0.05.*2.vtu cannot be written[^]*last good state/,
  );
  const { summary } = await command(2, 'resume', out, {});
  expect([summary.status, textOf(out, 'final.csv')]).toEqual(['finished', textOf((await alone).folder, 'final.csv')]);
});

it('a boundary that goes bad on one rank is named, and the last good state is saved', async () => {
  const overrides = [
    'boundaries.right={ type: state, rho: 0.125, u: 0, v: 0, p: "if(t > 0.02 and y > 0.8, -1, 0.1)" }',
  ];
  const failure = (attempt: Promise<unknown>) => attempt.then(String, ({ message }) => message);
  const wanted = await failure(run(blast, { ...ALONE, overrides, out: path('bad-1') }));
  expect(wanted).toMatch(/boundaries.right.*not admissible/);
  expect(await failure(command(3, 'run', blast, { overrides, out: path('bad-3') }))).toBe(wanted);
  expect(lastState(path('bad-3'))).toEqual(lastState(path('bad-1')));
});

it.each(['format-1-file', 'format-1-domain', 'format-1-module', 'format-2-solid'])(
  'the stored run %s resumes on ranks',
  async (name) => {
    const stored = inProject(`test/fixtures/run/${name}`);
    const { overrides } = JSON.parse(readFileSync(`${stored}.json`, 'utf8'));
    const folders = [1, 3].map((size) => path(`${name}-${size}`));
    for (const folder of folders) cpSync(stored, folder, { recursive: true });
    await resume(folders[0], { ...ALONE, overrides });
    await command(3, 'resume', folders[1], { overrides });
    expect(otherDifferences(folders[0], folders[1])).toEqual([]);
  },
);

it('an implicit sweep, whose runs start from each other, agrees to its tolerance', async () => {
  const options = { vary: 'equations.gamma=1.4,1.35', overrides: ['output.formats=[]', 'adapt.maxLevel=0'] };
  mkdirSync(path('sweeps'));
  const [one, three] = [
    await command(1, 'sweep', 'wedge', { ...options, out: path('sweeps/1') }),
    await command(3, 'sweep', 'wedge', { ...options, out: path('sweeps/3') }),
  ];
  expect(three.notices.join()).toContain('starting from');
  for (const k of [0, 1]) {
    expect(three.runs[k].summary.status).toBe('converged');
    expect(three.runs[k].summary.forces.ramp[0] / one.runs[k].summary.forces.ramp[0]).toBeCloseTo(1, 5);
  }
});

it('a study of convergence gives the same errors', async () => {
  const wave = path('wave.json', WAVE);
  const errorsOn = async (size: number) =>
    (await command(size, 'converge', wave, { refinements: 1, out: path(`study-${size}`) })).rows.map(
      ({ errors }: { errors: unknown }) => errors,
    );
  expect(await errorsOn(2)).toEqual(await errorsOn(1));
});
