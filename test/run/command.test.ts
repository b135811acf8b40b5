import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { run } from '../../src/index.ts';
import { BLAST, differences, LONG, scratch, textOf, WAVE } from './helpers.ts';

const inProject = (name: string) => fileURLToPath(new URL(`../../${name}`, import.meta.url));
const COMMAND = [process.execPath, inProject('dist/cli/main.js')];
const KILLS = LONG ? 20 : 2;
const posix = process.platform !== 'win32';

const path = scratch();
const wave = path('wave.json', WAVE);
const blast = path('blast.json', {
  ...BLAST,
  adapt: { maxLevel: LONG ? 4 : 3 },
  time: { end: LONG ? 0.3 : 0.12 },
  output: { ...BLAST.output, every: 0.02, checkpointEvery: 0.003 },
});

function start([program, ...args]: string[]) {
  const child = spawn(program, args, { cwd: path('') });
  const heard = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'] as const) child[name].on('data', (text) => (heard[name] += text));
  return { child, ended: once(child, 'close').then(([code]) => ({ code, ...heard })) };
}

const shockmesh = (...args: string[]) => start([...COMMAND, ...args]).ended;

function savedStep(folder: string): number {
  const checkpoints = join(path(folder), 'checkpoints');
  const names = existsSync(checkpoints) ? readdirSync(checkpoints).filter((name) => name.endsWith('.checkpoint')) : [];
  return Math.max(-1, ...names.map((name) => Number(/\d+/.exec(name))));
}

async function untilSaved(child: ChildProcess, folder: string, step: number) {
  while (savedStep(folder) < step && child.exitCode === null) await sleep(2);
}

let steps: number;

beforeAll(async () => {
  execFileSync(process.execPath, [inProject('scripts/build.mjs'), '--if-needed']);
  const flags = ['--backend', 'wasm', '--threads', '1', '--set', 'output.checkpointEvery=null', '--json'];
  ({ steps } = JSON.parse((await shockmesh('run', blast, '--out', 'alone', ...flags)).stdout));
}, 600_000);

test('--json prints the summary alone, and a second run takes a folder of its own', async () => {
  const first = await shockmesh('run', wave, '--json');
  expect(first).toMatchObject({ code: 0, stdout: textOf(path('runs/wave'), 'summary.json') });
  expect(first.stderr).toMatch(/0%.*32 cells/);
  const second = await shockmesh('run', wave);
  expect(second.stdout).toMatch(/^Finished at t = 0.5[^]*L1 error[^]*wave-2/);
  expect(textOf(path('runs/wave'), 'summary.json')).toBe(first.stdout);
});

test('the bundled command gives the bits of the library', async () => {
  await run(blast, { out: path('library'), backend: 'wasm', threads: 1 });
  expect(differences(path('library'), path('alone'))).toEqual([]);
}, 600_000);

test.each([
  [['run', 'wave.json', '--threads', '0'], /whole number/],
  [['rnu'], /Did you mean run/],
  [['run', 'wave.json', '--set', 'scheme.ordr=2'], /order/],
  [['run', 'wave.json', '--out', 'wave.json'], /cannot be written/],
  [['resume', 'nowhere'], /not a run folder/],
])('%j exits with 2 and no stack', async (args, message) => {
  const { code, stdout, stderr } = await shockmesh(...args);
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr).toMatch(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test(`killed ${KILLS} times and resumed on other threads, a run ends as one left alone`, async () => {
  const moments = fc.sample(fc.noBias(fc.tuple(fc.nat(Math.floor(0.5 * steps)), fc.nat(10))), {
    seed: 7,
    numRuns: KILLS,
  });
  let args = ['run', blast, '--out', 'killed', '--backend', 'wasm'];
  for (const [k, [step, delay]] of moments.sort(([a], [b]) => a - b).entries()) {
    const { child, ended } = start([...COMMAND, ...args, '--threads', String(1 + (k % 3))]);
    // Every fourth kill falls in the set-up of a resume; the others, soon after a checkpoint.
    if (k % 4 === 3) await sleep(100 + 80 * delay);
    else
      await untilSaved(child, 'killed', Math.max(step, savedStep('killed') + 1)).then(() =>
        sleep(delay * (LONG ? 10 : 1)),
      );
    child.kill('SIGKILL');
    expect(await ended).toMatchObject({ code: null });
    args = ['resume', 'killed'];
  }
  expect(await shockmesh(...args, '--threads', '2')).toMatchObject({ code: 0 });
  expect(differences(path('killed'), path('alone'))).toEqual([]);
}, 900_000);

test.runIf(posix)(
  'SIGINT and SIGTERM finish the step and save',
  async () => {
    let args = ['run', blast, '--out', 'stopped', '--backend', 'wasm'];
    for (const signal of ['SIGINT', 'SIGTERM'] as const) {
      const { child, ended } = start([...COMMAND, ...args, '--json']);
      await untilSaved(child, 'stopped', savedStep('stopped') + 2);
      child.kill(signal);
      const { code, stdout } = await ended;
      expect(code).toBe(1);
      expect(JSON.parse(stdout)).toMatchObject({ status: 'interrupted', steps: savedStep('stopped') });
      args = ['resume', 'stopped'];
    }
    await shockmesh(...args);
    expect(differences(path('stopped'), path('alone'))).toEqual([]);
  },
  600_000,
);

test.runIf(posix)('a run that is out of room fails with the cause, and can be resumed', async () => {
  const limited = ['sh', '-c', 'ulimit -f 16 && exec "$@"', 'sh', ...COMMAND];
  const { code, stdout, stderr } = await start([
    ...limited,
    'run',
    wave,
    '--out',
    'full',
    '--json',
    '--set',
    'time.end=20',
  ]).ended;
  expect(code).toBe(1);
  expect(JSON.parse(stdout).status).toBe('failed');
  expect(stderr).toMatch(/At t = .*history.csv cannot be written/);
  expect(JSON.parse((await shockmesh('resume', 'full', '--json')).stdout)).toMatchObject({
    status: 'finished',
    time: 20,
  });
});

test('memory is level over many adaptations, and closing frees the threads', async () => {
  const adaptations = LONG ? 2000 : 160;
  const program = [process.execPath, '--expose-gc', inProject('test/run/memory.mjs'), String(adaptations)];
  const { stdout, stderr } = await start(program).ended;
  expect(stderr).toBe('');
  const { early, late, workersLeft } = JSON.parse(stdout);
  expect(late.held).toBeLessThan(1.1 * early.held);
  expect(late.resident).toBeLessThan(1.25 * early.resident);
  expect(workersLeft).toBe(0);
}, 600_000);

test('a frame that cannot be written is reported, though later ones are still with the workers', async () => {
  const frames = ['0000', '0001', '0030', '0060'];
  const { code, stdout } = await start([process.execPath, inProject('test/run/blocked-frames.mjs'), blast, ...frames])
    .ended;
  expect([code, stdout.match(/\d+(?=\.vtu cannot be written)/g)]).toEqual([0, frames]);
});
