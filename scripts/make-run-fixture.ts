// Writes the sample run folders that the tests resume, with the command of a built checkout:
//
//   npx jiti scripts/make-run-fixture.ts CHECKOUT test/fixtures/run/format-N
//
// Run it on each release that changes a stored format. Samples stand for what users have on their disks, so older ones
// are never made again or edited. Those named format-1 are from commit 831b45e.
//
// Each case in test/fixtures/run/cases gives a folder, format-N-NAME, and what the same checkout got when it went on
// from there, format-N-NAME.json. A good case is small and smooth, and has no symmetry, so that cells cannot swap
// unseen. The folder format-N itself is a 1D run.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseCsv } from '../src/output/csv.ts';

/** Each case, and the change that makes it go on. */
const SAMPLES = {
  'file.yaml': 'time.end=0.3',
  'domain.yaml': 'time.end=0.45',
  'steady.yaml': 'time.maxSteps=1000',
  'module.ts': 'time.end=0.5',
  'solid.yaml': 'time.end=0.3',
  'galerkin.yaml': 'time.end=0.2',
};

/** Lines inside all of the domains. Their values do not hang on which cells a later release chooses to split. */
const HEIGHTS = [0.07, 0.29, 0.53, 0.83];
const linesAt = (...z: number[]): string[] =>
  HEIGHTS.map(
    (y, k) =>
      `output.lines.row${k}={ from: [${[0.03, y, ...z].join(', ')}], to: [${[0.97, y + 0.04, ...z].join(', ')}], points: 8 }`,
  );

/** With cells at most half the size of the finest, a third-order run is as good as exact. */
const FINE = {
  'file.yaml': 4,
  'domain.yaml': 3,
  'steady.yaml': 2,
  'module.ts': 3,
  'solid.yaml': 2,
  'galerkin.yaml': 2,
};

const [checkout, prefix] = process.argv.slice(2);
if (!prefix) throw new Error('Name a built checkout, and the folder to write.');
const cases = fileURLToPath(new URL('../test/fixtures/run/cases', import.meta.url));
const scratch = mkdtempSync(join(tmpdir(), 'shockmesh-samples-'));

/** Cases are named from their own folder, so that no path of the machine is stored. */
function shockmesh(words: string[], overrides: string[] = []): void {
  const flags = ['--threads', '1', '--backend', 'wasm', '--quiet', ...overrides.flatMap((change) => ['--set', change])];
  execFileSync(process.execPath, [resolve(checkout, 'dist/cli/main.js'), ...words, ...flags], { cwd: cases });
}

/** The primitive variables along all lines, by name. */
function alongLines(folder: string): Record<string, number[]> {
  const tables = HEIGHTS.map((_, k) => parseCsv(readFileSync(join(folder, `line-row${k}.csv`), 'utf8')));
  const names = [...tables[0].keys()].filter((name) => !['distance', 'x', 'y', 'z'].includes(name));
  return Object.fromEntries(names.map((name) => [name, tables.flatMap((table) => [...table.get(name)!])]));
}

const rounded = (value: number): number => Number(value.toPrecision(7));
const rmsGap = (a: number[], b: number[]): number =>
  Math.hypot(...a.map((value, k) => value - b[k])) / Math.sqrt(a.length);

function makeSample(file: keyof typeof SAMPLES): void {
  const out = resolve(`${prefix}-${file.split('.')[0]}`);
  if (existsSync(out)) return console.log(`${out} is kept.`);
  const [further, fine] = ['further', 'fine'].map((name) => join(scratch, `${name}-${file}`));
  const overrides = [SAMPLES[file], ...(file === 'solid.yaml' ? linesAt(0.13) : linesAt())];
  shockmesh(['run', file, '--out', out]);
  cpSync(out, further, { recursive: true });
  shockmesh(['resume', further], overrides);
  const everywhere = `adapt={ indicator: none, regions: [{ where: 1, minLevel: ${FINE[file]} }] }`;
  shockmesh(['run', file, '--out', fine], [...overrides, everywhere]);

  const [got, converged] = [further, fine].map(alongLines);
  const variables = Object.entries(got).map(([name, values]) => [
    name,
    { truncationError: rounded(rmsGap(values, converged[name])), values: values.map(rounded) },
  ]);
  const { status } = JSON.parse(readFileSync(join(further, 'summary.json'), 'utf8'));
  writeFileSync(`${out}.json`, `${JSON.stringify({ overrides, status, variables: Object.fromEntries(variables) })}\n`);
}

try {
  if (!existsSync(prefix)) shockmesh(['run', 'wave.yaml', '--out', resolve(prefix)]);
  for (const file of Object.keys(SAMPLES)) makeSample(file as keyof typeof SAMPLES);
} finally {
  rmSync(scratch, { recursive: true });
}
