import { cpSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { resume, run, type CaseInput } from '../../src/index.ts';
import { decodeCheckpoint, encodeCheckpoint } from '../../src/run/checkpoint/format.ts';
import { cut, differences, scratch, tableOf, textOf, WAVE } from './helpers.ts';

const path = scratch();
const quick = { threads: 1, backend: 'wasm' } as const;
const reference = path('reference');

/** Its checkpoints are those of t = 0.4 and 0.5, which are frames 4 and 5. */
const CASE = {
  ...WAVE,
  output: {
    every: 0.1,
    checkpointEvery: 0.2,
    formats: ['vtu', 'csv'],
    probes: { gauge: [0.3] },
    lines: { all: { from: [0], to: [1], points: 5 } },
  },
} satisfies CaseInput;

beforeAll(() => run(CASE, { ...quick, out: reference }));

let copies = 0;
function copyOf(folder: string): string {
  const copy = path(`copy-${copies++}`);
  cpSync(folder, copy, { recursive: true });
  return copy;
}

async function noticesOnResuming(folder: string, ...overrides: string[]): Promise<string> {
  const notices: string[] = [];
  await resume(folder, { threads: 1, overrides, onNotice: (line) => notices.push(line) });
  return notices.join('\n');
}

const zero = (file: string) => writeFileSync(file, Buffer.alloc(statSync(file).size));
const latestCheckpoint = (folder: string) =>
  join(folder, 'checkpoints', readdirSync(join(folder, 'checkpoints')).at(-1)!);

test('a whole folder resumes without a word', async () => {
  expect(await noticesOnResuming(copyOf(reference))).toBe('');
});

test.each<[string, string, (file: string) => void]>([
  ['solution-0005.vtu', 'cut', cut],
  ['solution-0005.vtu', 'zeroed', zero],
  ['solution-0000.vtu', 'deleted', rmSync],
  ['line-all-0002.csv', 'cut', cut],
  ['history.csv', 'cut', cut],
  ['history.csv', 'cut in its last row', (file) => cut(file, 0.999)],
  ['history.csv', 'cut in its header', (file) => cut(file, 0.005)],
  ['probes.csv', 'deleted', rmSync],
])('%s, %s, is rebuilt', async (name, _, damage) => {
  const folder = copyOf(reference);
  damage(join(folder, name));
  expect(await noticesOnResuming(folder)).toMatch(new RegExp(`missing or damaged: ${name}.*\n.*been rebuilt`));
  expect(differences(folder, reference)).toEqual([]);
});

test.each<[string, (file: string) => void]>([
  ['run.json', cut],
  ['run.json', rmSync],
  ['case.yaml', (file) => writeFileSync(file, readFileSync(file, 'utf8').replace(/ +probes:[^]*/, ''))],
  ['case.yaml', rmSync],
])('a damaged %s is restored', async (name, damage) => {
  const folder = copyOf(reference);
  damage(join(folder, name));
  expect(await noticesOnResuming(folder)).toContain(name);
  expect(textOf(folder, 'case.yaml')).toBe(textOf(reference, 'case.yaml'));
  expect(differences(folder, reference)).toEqual([]);
  expect(await noticesOnResuming(folder)).toBe('');
});

test('an edited case is taken as it is', async () => {
  const folder = copyOf(reference);
  writeFileSync(join(folder, 'case.yaml'), textOf(folder, 'case.yaml').replace('end: 0.5', 'end: 0.6'));
  expect((await resume(folder)).summary.time).toBe(0.6);
});

test('a picture is rebuilt', async () => {
  const overrides = ['time.end=0.05', 'output={ formats: [png] }'];
  const { folder: whole } = await run(WAVE, { ...quick, overrides, out: path('pictures') });
  const folder = copyOf(whole);
  cut(join(folder, 'solution-0001.png'));
  await resume(folder);
  expect(differences(folder, whole)).toEqual([]);
});

test('files are rebuilt with the case that made them, not with the changes that it is resumed with', async () => {
  const [whole, folder] = [copyOf(reference), copyOf(reference)];
  for (const name of ['solution-0005.vtu', 'history.csv']) cut(join(folder, name));
  for (const each of [whole, folder]) await noticesOnResuming(each, 'scheme.order=2', 'time.end=0.7');
  expect(differences(folder, whole)).toEqual([]);
});

test('what would come out otherwise is reported as gone, once, and leaves the series', async () => {
  const folder = copyOf(reference);
  await noticesOnResuming(folder, 'scheme.order=2', 'time.end=1');
  cut(join(folder, 'solution-0002.vtu'));
  rmSync(join(folder, 'probes.csv'));
  expect(await noticesOnResuming(folder, 'time.end=1.1')).toMatch(
    /cannot be rebuilt.*: solution-0002.vtu, probes.csv \(steps 0 to \d+\)/,
  );
  expect(textOf(folder, 'solution.pvd').match(/solution-000[1-3]/g)).toEqual(['solution-0001', 'solution-0003']);
  expect(tableOf(folder, 'probes.csv').time[0]).toBeGreaterThanOrEqual(1);
  expect(await noticesOnResuming(folder)).toBe('');
});

test('a long run is taken again from its earlier checkpoint, but not from its start', async () => {
  const folder = copyOf(reference);
  const file = latestCheckpoint(folder);
  const checkpoint = decodeCheckpoint(readFileSync(file), file);
  Object.assign(checkpoint.inventory, { solverSeconds: 86_400 });
  writeFileSync(file, Buffer.concat([...encodeCheckpoint(checkpoint)]));
  for (const name of ['solution-0002.vtu', 'solution-0005.vtu']) rmSync(join(folder, name));
  expect(await noticesOnResuming(folder)).toMatch(/cannot be rebuilt.*: solution-0002.vtu\. /);
  expect(differences(folder, reference)).toEqual(['solution.pvd', 'solution-0002.vtu']);
});

test('a run whose only checkpoint, that of its start, is damaged starts again', async () => {
  const { folder } = await run(CASE, { ...quick, out: path('start'), overrides: ['time.maxSteps=0'] });
  cut(latestCheckpoint(folder));
  await noticesOnResuming(folder, 'time.maxSteps=null');
  expect(differences(folder, reference)).toEqual([]);
});
