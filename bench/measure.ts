import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Backend } from '../src/compiler/target-names.ts';
import type { Summary } from '../src/output/summary.ts';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const SCRATCH = mkdtempSync(join(tmpdir(), 'shockmesh-bench-'));
process.on('exit', () => rmSync(SCRATCH, { recursive: true, force: true }));

const COMMAND = join(ROOT, 'dist/cli/main.js');
// Linux's own figure starts anew with the program; maxRSS would be at least that of this process.
const REPORT_MEMORY = `data:text/javascript,import fs from 'node:fs';process.on('exit',()=>console.error(fs.existsSync('/proc/self/status')&&fs.readFileSync('/proc/self/status','utf8')||'VmHWM: '+process.resourceUsage().maxRSS))`;

/** Nanoseconds per cell and stage of a hand-vectorised CWENO3 stage, on this machine at this moment. */
const yardstick = (): number => Number(execFileSync('sh', [join(ROOT, 'bench/yardstick')], { encoding: 'utf8' }));

export const NO_FILES = 'output.formats=[]';
export const show = (what: string, figure: string): void => console.log(`  ${what.padEnd(52)} ${figure}`);
export const stepSeconds = ({ seconds }: Summary): number => seconds.solve + seconds.adapt;

// These are Open MPI's, and mean nothing to another.
Object.assign(process.env, {
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
});

/** With `ranks`, under mpirun; the memory is then that of the largest. */
export function shockmesh(args: readonly string[], ranks?: number): { stdout: string; peakBytes: number } {
  const launcher = ranks ? ['mpirun', '-n', `${ranks}`] : [];
  const [program, ...words] = [...launcher, process.execPath, '--import', REPORT_MEMORY, COMMAND, ...args];
  const { status, stdout, stderr } = spawnSync(program, words, { encoding: 'utf8' });
  if (status !== 0) throw new Error(`shockmesh ${args.join(' ')} failed:\n${stderr}`);
  const peaks = Array.from(stderr.matchAll(/VmHWM:\s*(\d+)/g), ([, kilobytes]) => 1024 * Number(kilobytes));
  return { stdout, peakBytes: Math.max(...peaks) };
}

export interface Setting {
  example: string;
  set?: readonly string[];
  threads?: number;
  backend?: Backend;
  ranks?: number;
}

export interface Measurement {
  summary: Summary;
  /** Of the whole process. */
  seconds: number;
  peakBytes: number;
  /** The mean of the yardstick before and after the run. */
  yardstick: number;
}

export function runOnce({
  example,
  set = [],
  threads = 1,
  backend = 'native',
  ranks,
}: Setting): Omit<Measurement, 'yardstick'> {
  const flags = [
    '--out',
    join(SCRATCH, 'run'),
    '--force',
    '--json',
    '--quiet',
    '--threads',
    `${threads}`,
    '--backend',
    backend,
  ];
  const started = performance.now();
  const { stdout, peakBytes } = shockmesh(
    ['run', example, ...flags, ...set.flatMap((change) => ['--set', change])],
    ranks,
  );
  return { summary: JSON.parse(stdout) as Summary, seconds: (performance.now() - started) / 1000, peakBytes };
}

const medianBy = <T>(items: readonly T[], key: (item: T) => number): T =>
  items.toSorted((a, b) => key(a) - key(b))[items.length >> 1];

/** The run with the median solving time in yardsticks. A step before them fills the cache of compiled kernels. */
export function measure(setting: Setting, repeats = 5): Measurement {
  if (repeats > 1) runOnce({ ...setting, set: [...(setting.set ?? []), 'time.maxSteps=1'] });
  let after = yardstick();
  const runs = Array.from({ length: repeats }, () => {
    const [before, run] = [after, runOnce(setting)];
    after = yardstick();
    return { ...run, yardstick: (before + after) / 2 };
  });
  return medianBy(runs, (run) => run.summary.seconds.solve / run.yardstick);
}

/** The rows of the last run's final.csv. */
export function finalCells(): Record<string, number>[] {
  const [header, ...rows] = readFileSync(join(SCRATCH, 'run/final.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((row) => Object.fromEntries(header.map((name, k) => [name, Number(row[k])])));
}
