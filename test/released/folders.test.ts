// Run folders that a release wrote, opened through the public interface alone. scripts/make-run-fixture.ts makes them.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { resume, type Summary } from '../../src/index.ts';
import { rowsAt, tableOf, textOf } from '../run/helpers.ts';

/** What the release got when it went on with these overrides, along the lines that they add. */
interface Continuation {
  overrides: string[];
  status: string;
  /** `truncationError` is the root mean square gap between `values` and a run on a far finer mesh. */
  variables: Record<string, { values: number[]; truncationError: number }>;
}

const FIXTURES = fileURLToPath(new URL('../fixtures/run/', import.meta.url));
const SAMPLES = [
  'format-1-file',
  'format-1-domain',
  'format-1-steady',
  'format-1-module',
  'format-2-domain',
  'format-2-solid',
  'format-2-galerkin',
];

/** All data are of size 1. */
const ROUND_OFF = 1e-12;
/** The release lies E from the true solution, so a scheme that is up to twice as far off lies within 3 E of it. */
const TRUNCATION_ERRORS = 3;

const scratch = mkdtempSync(join(tmpdir(), 'shockmesh-released-'));
afterAll(() => rmSync(scratch, { recursive: true, force: true }));

const largestGap = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.max(...Array.from(a, (value, k) => Math.abs(value - b[k])));
const rmsGap = (a: number[], b: number[]): number =>
  Math.hypot(...a.map((value, k) => value - b[k])) / Math.sqrt(a.length);

function alongLines(folder: string, variable: string): number[] {
  const lines = readdirSync(folder).filter((name) => /^line-row\d\.csv$/.test(name));
  return lines.sort().flatMap((name) => [...tableOf(folder, name)[variable]]);
}

function framesOf(folder: string): { at: number; file: string }[] {
  return [...textOf(folder, 'solution.pvd').matchAll(/<DataSet [^>]*>/g)].map(([entry]) => ({
    at: Number(/timestep="(.*?)"/.exec(entry)![1]),
    file: /file="(.*?)"/.exec(entry)![1],
  }));
}

describe.each(SAMPLES)('the run folder %s', (name) => {
  const stored = join(FIXTURES, name);
  const before: Summary = JSON.parse(textOf(stored, 'summary.json'));
  const continuation: Continuation = JSON.parse(textOf(FIXTURES, `${name}.json`));
  const [newLimit, ...lines] = continuation.overrides;

  /** A copy of the folder, resumed. It lacks the closing files, so that those found there later are new. */
  function resumed(purpose: string, overrides: string[]): { folder: string; summary: Summary } {
    const result = { folder: join(scratch, `${name} ${purpose}`), summary: {} as Summary };
    beforeAll(async () => {
      cpSync(stored, result.folder, { recursive: true });
      for (const file of ['final.csv', 'summary.json']) rmSync(join(result.folder, file));
      ({ summary: result.summary } = await resume(result.folder, { overrides, threads: 1 }));
    });
    return result;
  }
  const isSteady = before.residual !== undefined;
  const opened = resumed('opened', lines);
  const further = resumed('further', continuation.overrides);

  test('opens with the same cells, and the same values at each place', () => {
    const [theirs, ours] = [stored, opened.folder].map((folder) => tableOf(folder, 'final.csv'));
    expect(ours.x).toHaveLength(before.cells.final);
    const rows = rowsAt(theirs, ours);
    for (const [column, values] of Object.entries(theirs)) {
      const matched = rows.map((row) => ours[column][row]);
      expect(largestGap(values, matched), column).toBeLessThan(ROUND_OFF);
    }
  });

  test('opens with the same clock, counters and totals', () => {
    const { status, time, steps, stages, cells, troubled, retries, conserved, residual } = before;
    expect(opened.summary).toMatchObject({ status, time, steps, stages, cells, troubled, retries, conserved });
    expect(opened.summary.residual).toBe(residual);
    // The release did not measure what entered a steady run.
    for (const part of ['initial', 'final', ...(isSteady ? [] : (['boundary', 'sources'] as const))] as const) {
      expect(largestGap(before.totals[part], opened.summary.totals[part]), part).toBeLessThan(ROUND_OFF);
    }
  });

  test('goes on as the release did, to within the truncation error', () => {
    expect(further.summary.status).toBe(continuation.status);
    for (const [variable, { values, truncationError }] of Object.entries(continuation.variables)) {
      const tolerance = TRUNCATION_ERRORS * truncationError;
      expect(rmsGap(values, alongLines(further.folder, variable)), variable).toBeLessThan(tolerance);
      // A run that stood still must not pass.
      expect(rmsGap(values, alongLines(opened.folder, variable)), variable).toBeGreaterThan(tolerance);
    }
  });

  test('conserves across the resume', () => {
    const { initial, final, boundary, sources } = further.summary.totals;
    expect(largestGap(before.totals.initial, initial)).toBeLessThan(ROUND_OFF);
    // Steps of their own do not conserve on the way to a steady state.
    const balance = isSteady ? final : initial.map((start, k) => start + boundary[k] + sources[k]);
    if (!isSteady) expect(largestGap(balance, final)).toBeLessThan(ROUND_OFF);

    // In every sample the first conserved variable is a primitive one too.
    const { size, [before.conserved[0]]: density } = tableOf(further.folder, 'final.csv');
    const mass = size.reduce((sum, area, cell) => sum + area * density[cell], 0);
    const isClosed = Math.abs(before.totals.boundary[0]) < ROUND_OFF;
    expect(Math.abs(mass - (isClosed ? before.totals.initial[0] : balance[0]))).toBeLessThan(ROUND_OFF);
  });

  test('keeps every value that its case recorded, whatever the defaults are now', () => {
    const [recorded, now] = [stored, further.folder].map((folder) => parse(textOf(folder, 'case.yaml')));
    const [, key, value] = /^time\.(\w+)=(.*)$/.exec(newLimit)!;
    expect(now).toMatchObject({ ...recorded, version: now.version, time: { ...recorded.time, [key]: Number(value) } });
  });

  test('keeps its rows, and adds to them', () => {
    for (const file of readdirSync(stored).filter((file) => /^(history|probes)\.csv$/.test(file))) {
      const [earlier, now] = [stored, further.folder].map((folder) => tableOf(folder, file));
      for (const [column, values] of Object.entries(earlier)) {
        expect(now[column]?.subarray(0, values.length), `${column} in ${file}`).toEqual(values);
      }
      expect(now.step[earlier.step.length]).toBe(before.steps + 1);
      expect(now.step.at(-1)).toBe(further.summary.steps);
    }
  });

  test('keeps its frames and inputs, and adds a frame', () => {
    const [earlier, now] = [stored, further.folder].map(framesOf);
    const { residual, steps, time } = further.summary;
    expect(now).toEqual([...earlier, { at: residual === undefined ? time : steps, file: 'solution-0002.vtu' }]);
    expect(readdirSync(further.folder)).toContain('solution-0002.vtu');
    const files = readdirSync(stored, { recursive: true, encoding: 'utf8' });
    for (const file of files.filter((file) => /\.(vtu|msh|ts)$/.test(file))) {
      expect(readFileSync(join(further.folder, file)).equals(readFileSync(join(stored, file))), file).toBe(true);
    }
  });

  if (before.residual !== undefined) {
    test('measures the residual against the largest change from before the resume', () => {
      const { residual, step } = tableOf(further.folder, 'history.csv');
      // It stands at 0.44 and falls by about a seventh per step. One that was measured anew would be 1.
      const ratio = residual[step.indexOf(before.steps + 1)] / before.residual!;
      expect(Math.abs(ratio - 1)).toBeLessThan(0.3);
    });
  }
});
