import { resolve } from 'node:path';
import { loadCase } from '../case/load.node.ts';
import type { LoadedCase } from '../case/loaded.ts';
import { InputError, RunError } from '../errors.ts';
import { sweepPlot } from '../output/picture/pictures.ts';
import { encodePng } from '../output/picture/png.node.ts';
import { fileStems } from '../output/run-files.ts';
import { type Sweep, sweepColumns, sweepCsv, type SweepRun } from '../output/sweep.ts';
import { bareSummary, FailedRun, isBadInput } from './failures.ts';
import { type Led, roomOf } from './driver.ts';
import { jsonText } from './files.ts';
import { Folder } from './folder.ts';
import type { CaseSource, RunOptions } from './options.ts';
import { run } from './run.ts';

const SWEEP_FILES = { json: 'sweep.json', csv: 'sweep.csv', plot: 'sweep.png' };

export interface SweepOptions extends Omit<RunOptions, 'overrides'>, Led {
  overrides?: readonly string[];
  /** KEY=V1,V2,... */
  vary: string;
}

/** Commas within brackets or quotes belong to a value. */
export function parseVariation(text: string): { key: string; values: string[] } {
  const split = text.indexOf('=');
  const values = [''];
  let depth = 0;
  for (const [piece] of text.slice(split + 1).matchAll(/"[^"]*"|'[^']*'|./gs)) {
    depth += Number('([{'.includes(piece)) - Number(')]}'.includes(piece));
    if (piece === ',' && depth === 0) values.push('');
    else values[values.length - 1] += piece;
  }
  const [key, trimmed] = [text.slice(0, Math.max(split, 0)).trim(), values.map((value) => value.trim())];
  if (key === '' || trimmed.includes(''))
    throw new InputError(`--vary ${text}: Write KEY=V1,V2,... with no empty value, as in define.alpha=0,2,4.`);
  return { key, values: trimmed };
}

/**
 * The answer of an unsteady run depends on its start, as does that of a closed domain, whose mass the start fixes. So does
 * a study of the start itself.
 */
function mayStartFrom(earlier: LoadedCase, { problem, stop }: LoadedCase, key: string): boolean {
  const isOpen = [...problem.boundaries.values()].flat().some(({ condition }) => !condition.isImpermeable);
  const sameVariables = earlier.problem.equations.primitives.join() === problem.equations.primitives.join();
  const isSameDomain = !/^mesh\b/i.test(key) || /\.(cells|size|shape)$/i.test(key);
  return (
    Boolean(stop.steady) && isOpen && sameVariables && isSameDomain && !/^initial\b/i.test(key) && !earlier.notStorable
  );
}

/** Runs a case for each value of a key. The table is brought up to date after each, and a run that fails stops no other. */
export async function sweep(source: CaseSource, options: SweepOptions): Promise<Sweep & { folder: string }> {
  const { overrides = [], onNotice } = options;
  const { key, values } = parseVariation(options.vary);
  const settings = values.map((value) => [...overrides, `${key}=${value}`]);
  const cases: LoadedCase[] = [];
  for (const own of settings) cases.push(await loadCase(source, { overrides: own, room: roomOf(options) }));
  const names = fileStems(
    values.map((value, k) => `${String(k + 1).padStart(2, '0')}_${key.split('.').at(-1)}_${value}`),
  );
  const folder = Folder.open(`${fileStems([cases[0].name])[0]}-sweep`, options);
  try {
    const [clash] = folder.matching([...Object.values(SWEEP_FILES), ...names]);
    if (clash && !options.force) throw folder.occupied(clash);
    folder.remove(Object.values(SWEEP_FILES));
    const study: Sweep = { version: 1, key, runs: [] };
    for (const [k, value] of values.entries()) {
      const last = study.runs.findLastIndex(({ summary }) => summary.status === 'converged');
      const start = last >= 0 && mayStartFrom(cases[last], cases[k], key) ? names[last] : undefined;
      onNotice?.(`Run ${k + 1} of ${values.length}: ${key} = ${value}${start ? `, starting from ${start}` : ''}.`);
      const own = { ...options, out: folder.file(names[k]), overrides: settings[k] };
      const summary = await summaryOf(source, own, start && folder.file(start));
      study.runs.push({ value, folder: names[k], summary });
      folder.write(SWEEP_FILES.json, jsonText(study));
      folder.write(SWEEP_FILES.csv, sweepCsv(study));
      if (sweepColumns(study).size > 0)
        folder.write(SWEEP_FILES.plot, encodePng(sweepPlot(study, cases[0].title ?? cases[0].name)));
      if (summary.status === 'interrupted') break;
    }
    return { ...study, folder: folder.path };
  } finally {
    folder.release();
  }
}

/** A start that the new domain outgrows is refused before anything is written, and the case's own takes its place. */
async function summaryOf(
  source: CaseSource,
  options: RunOptions & { overrides: string[] },
  start?: string,
): Promise<SweepRun['summary']> {
  const from = start ? [`initial={ from: ${JSON.stringify(resolve(start))} }`] : [];
  try {
    return (await run(source, { ...options, overrides: [...options.overrides, ...from] })).summary;
  } catch (error) {
    if (start && isBadInput(error)) {
      options.onNotice?.('That run does not fit this one, which starts from its own initial data.');
      return summaryOf(source, options);
    }
    if (!(error instanceof RunError)) throw error;
    options.onNotice?.(error.message);
    return error instanceof FailedRun ? error.result.summary : bareSummary(error.message);
  }
}
