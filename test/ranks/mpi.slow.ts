import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { COMMAND, inProject, launch } from '../run/command.ts';
import { differences, scratch, textOf } from '../run/helpers.ts';

const path = scratch();
process.env.SHOCKMESH_CACHE ??= inProject('node_modules/.cache/shockmesh');

const AS_ROOT = process.getuid?.() === 0 ? ['--allow-run-as-root'] : [];
/** By Debian's names. `other` is the compiler of a library that does not belong to it. */
const LAUNCHERS = [
  { name: 'Open MPI', words: ['mpirun.openmpi', '--oversubscribe', ...AS_ROOT], other: 'mpicc.mpich' },
  { name: 'MPICH', words: ['mpirun.mpich'], other: 'mpicc.openmpi' },
];

const sets = (...assignments: string[]) => assignments.flatMap((assignment) => ['--set', assignment]);
const QUICK = ['--quiet', '--backend', 'native', ...sets('output.formats=[csv]')];
const DOUBLE_MACH = ['double-mach', ...sets('mesh.box.cells=[48, 12]', 'adapt.maxLevel=2', 'output.every=null')];
const CASES: Record<string, string[]> = {
  'adaptive double Mach': [...DOUBLE_MACH, ...sets('time.end=0.05')],
  'a periodic vortex on triangles at order 5': [
    'vortex',
    ...sets('mesh.box.cells=12', 'mesh.box.shape=triangle', 'scheme.order=5', 'time.maxSteps=10'),
  ],
  'an explosion on mixed solids': [
    'explosion-3d',
    ...sets('mesh.box.cells=4', 'mesh.box.shape=hybrid', 'adapt.maxLevel=1', 'time.maxSteps=6'),
  ],
  'two cells': ['sod', ...sets('mesh.box.cells=2', 'adapt.maxLevel=0')],
};

const ended = (...words: string[]) => launch(words, path('')).ended;
const references = new Map<string, Promise<string>>();
/** The folder of a run in a single process. */
function alone(...words: string[]): Promise<string> {
  const out = path(`alone-${references.size}`);
  const key = words.join();
  if (!references.has(key))
    references.set(
      key,
      ended(...COMMAND, 'run', ...words, ...QUICK, '--out', out).then(() => out),
    );
  return references.get(key)!;
}
const summaryIn = (folder: string) => JSON.parse(textOf(folder, 'summary.json'));
const errorsIn = (text: string) => text.split('\n').filter((line) => line.startsWith('error: '));

describe.each(LAUNCHERS)('under $name', ({ name, words, other }) => {
  const hasIt = [words[0], other].every((program) => !spawnSync(program, ['--version']).error);
  const onRanks = (size: number, ...rest: string[]) => [...words, '-n', String(size), ...COMMAND, ...rest];
  const folderOf = (what: string) => path(`${name} ${what}`);

  it.skipIf(!hasIt).each(Object.keys(CASES))('%s has the bits of a single process on 1 to 4 ranks', async (what) => {
    for (const size of [1, 2, 3, 4]) {
      const out = folderOf(`${what} ${size}`);
      const threads = ['--threads', size === 2 ? '2' : '1'];
      const { code, stdout } = await ended(
        ...onRanks(size, 'run', ...CASES[what], ...QUICK, ...threads, '--out', out, '--json'),
      );
      expect([code, JSON.parse(stdout).ranks]).toEqual([0, size]);
      expect(differences(await alone(...CASES[what]), out)).toEqual([]);
    }
  });

  it.skipIf(!hasIt)('an implicit run agrees to its tolerance', async () => {
    const out = folderOf('implicit');
    await ended(...onRanks(3, 'run', 'wedge', ...QUICK, '--out', out));
    const [own, wanted] = [out, await alone('wedge')].map(summaryIn);
    expect([own.status, own.forces.ramp[0] / wanted.forces.ramp[0]]).toEqual(['converged', expect.closeTo(1, 5)]);
  });

  it.skipIf(!hasIt)('a run saved on 3 ranks resumes on 1, 2 and 4', async () => {
    const [what, saved] = [CASES['adaptive double Mach'], folderOf('saved')];
    await ended(...onRanks(3, 'run', ...what, ...QUICK, ...sets('time.maxSteps=25'), '--out', saved));
    for (const size of [1, 2, 4]) {
      const out = folderOf(`resumed ${size}`);
      cpSync(saved, out, { recursive: true });
      expect((await ended(...onRanks(size, 'resume', out, ...sets('time.maxSteps=null')))).code).toBe(0);
      expect(differences(await alone(...what), out)).toEqual([]);
    }
  });

  it.skipIf(!hasIt).each(['SIGKILL', 'SIGUSR1'])(
    '%s to one rank ends all with a failure, and the run resumes',
    async (signal) => {
      const [what, out] = [[...DOUBLE_MACH, ...sets('time.end=0.4')], folderOf(signal)];
      const running = launch(
        onRanks(3, 'run', ...what, ...QUICK, ...sets('output.checkpointEvery=0.02'), '--out', out),
        path(''),
      );
      await vi.waitUntil(
        () => existsSync(join(out, 'history.csv')) && textOf(out, 'history.csv').includes('\n60,'),
        60_000,
      );
      const leader = readFileSync(join(out, 'run.lock'), 'utf8').split('\n')[0];
      const ranks = (): string[] =>
        execFileSync('ps', ['-eo', 'pid=,args='], { encoding: 'utf8' })
          .split('\n')
          .filter((line) => line.includes(out) && line.trim().split(/\s+/)[1] === process.execPath)
          .map((line) => line.trim().split(/\s+/)[0]);
      process.kill(Number(ranks().find((pid) => pid !== leader)), signal);
      expect((await running.ended).code).not.toBe(0);
      await vi.waitUntil(() => ranks().length === 0, 60_000);
      expect((await ended(...onRanks(2, 'resume', out))).code).toBe(0);
      expect(differences(await alone(...what), out)).toEqual([]);
    },
  );

  it.skipIf(!hasIt).each([
    [2, ['--set', 'scheme.order=9'], /scheme.order/],
    [2, ['--no-such-flag'], /unknown option/],
    [2, sets('initial.p=if(x > 3.9, -1, 1)'), /initial: The state at/],
    [1, sets('time.dt=0.1'), /not admissible/],
  ])('exit code %i and one message come of %j', async (wanted, flags, message) => {
    const { code, stderr } = await ended(
      ...onRanks(3, 'run', ...DOUBLE_MACH, ...QUICK, ...flags, '--out', folderOf('bad'), '--force'),
    );
    expect([code, errorsIn(stderr)]).toEqual([wanted, [expect.stringMatching(message)]]);
  });

  it.skipIf(!hasIt)("another MPI's library is refused before anything is written", async () => {
    const out = folderOf('mismatch');
    const { code, stderr } = await ended('env', `MPICC=${other}`, ...onRanks(3, 'run', 'sod', '--out', out));
    expect([code, errorsIn(stderr), existsSync(out)]).toEqual([
      2,
      [expect.stringMatching(/do not belong together/)],
      false,
    ]);
  });
});
