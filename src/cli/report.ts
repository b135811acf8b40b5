import { RunError } from '../errors.ts';
import { NORMS, type Convergence } from '../output/convergence.ts';
import { withoutRoundOff } from '../output/history.ts';
import { formatNumber } from '../output/picture/scale.ts';
import { isIdle, type Summary } from '../output/summary.ts';
import { type Sweep, sweepColumns } from '../output/sweep.ts';
import { bareSummary, FailedRun } from '../run/failures.ts';
import { jsonText } from '../run/files.ts';
import type { ControlOptions, RunResult } from '../run/options.ts';
import type { SolverFlags } from './flags.ts';
import { withTerminal } from './terminal.ts';

const OPENINGS: Record<Summary['status'], string> = {
  finished: 'Finished',
  converged: 'Converged',
  'max-steps': 'Reached the step limit',
  interrupted: 'Interrupted',
  failed: 'Failed',
};

/** A path as it can be pasted into a shell. */
function quoted(path: string): string {
  return /^[\p{L}\p{N}_./:\\-]+$/u.test(path) ? path : `"${path}"`;
}

function counted(count: number, thing: string): string {
  return `${count} ${thing}${count === 1 ? '' : 's'}`;
}

/** Aligns the first `labels` columns left and the rest right. */
function table(rows: readonly string[][], labels: number): string[] {
  const widths = rows[0].map((_, k) => Math.max(...rows.map((row) => row[k].length)));
  return rows.map((row) =>
    `  ${row.map((cell, k) => (k < labels ? cell.padEnd(widths[k]) : cell.padStart(widths[k]))).join('  ')}`.trimEnd(),
  );
}

function describe({ summary, folder }: RunResult): string[] {
  const { status, time, steps, residual, cells, troubled, range, errors, forces, seconds, backend, threads } = summary;
  const wall = Object.values(seconds).reduce((sum, part) => sum + part, 0);
  const where =
    residual === undefined ? `at t = ${formatNumber(time, 6)}` : `at a residual of ${residual.toExponential(1)}`;
  const variables = Object.entries(range)
    .filter(([name]) => !isIdle(name, summary))
    .map(([name, ends]) => [
      name,
      ...ends.map((end) => formatNumber(end, 5)),
      ...(errors ? NORMS.map((norm) => errors[name]?.[norm].toExponential(3) ?? '') : []),
    ]);
  return [
    `${OPENINGS[status]} ${where} after ${counted(steps, 'step')}, in ${formatNumber(wall, 3)} s (${backend}, ${summary.ranks > 1 ? `${summary.ranks} ranks of ` : ''}${counted(threads, 'thread')}).`,
    `${cells.final} cells (${Math.round(cells.mean)} on average), ${formatNumber(100 * troubled, 2)}% troubled.`,
    ...(summary.note ? [summary.note] : []),
    ...table([['', 'min', 'max', ...(errors ? ['L1 error', 'L2 error', 'max error'] : [])], ...variables], 1),
    ...(summary.divB
      ? [
          `h |div B| / B is ${summary.divB.l1.toExponential(1)} on average, and ${summary.divB.linf.toExponential(1)} at most.`,
        ]
      : []),
    ...Object.entries(forces ?? {}).map(([name, force]) => {
      const parts = force.map((part) => formatNumber(withoutRoundOff(part, Math.hypot(...force)), 6));
      return `Force on ${name}: ${parts.join(', ')}`;
    }),
    ...Object.entries(summary.loads ?? {}).map(([name, loads]) => {
      const [cl, cd, cm, massFlow] = [loads.cl, loads.cd, loads.cm, loads.massFlow].map((value) =>
        formatNumber(value, 6),
      );
      return `On ${name}: cl ${cl}, cd ${cd}, cm ${cm}, mass flow ${massFlow}`;
    }),
    `Results are in ${folder}. To look at them: shockmesh view ${quoted(folder)}`,
  ];
}

/** Shows a run's progress, prints how it ended, for people or as JSON, and sets the exit code. A failure is thrown on. */
export async function attendRun(
  flags: SolverFlags,
  start: (options: ControlOptions) => Promise<RunResult>,
): Promise<void> {
  const { json } = flags;
  const resumeHint = ({ folder }: RunResult): string => `To go on: shockmesh resume ${quoted(folder)}`;
  try {
    const result = await withTerminal(flags, start);
    process.stdout.write(json ? jsonText(result.summary) : `${describe(result).join('\n')}\n`);
    if (result.summary.status !== 'interrupted') return;
    console.error(resumeHint(result));
    process.exitCode = 1;
  } catch (error) {
    if (json && error instanceof RunError) {
      process.stdout.write(jsonText(error instanceof FailedRun ? error.result.summary : bareSummary(error.message)));
    }
    if (!(error instanceof FailedRun)) throw error;
    throw new RunError(`${error.message}\n${resumeHint(error.result)} [--set KEY=VALUE]`);
  }
}

/** The first variable's errors and orders; the files hold those of all. */
export function describeConvergence({ rows, reference, plot }: Convergence & { plot: string }): string {
  const [name] = Object.keys(rows[0].errors!);
  const lines = rows.map(({ cells, steps, errors, orders }) => [
    String(Math.round(cells)),
    String(steps),
    ...NORMS.flatMap((norm) => [errors?.[name][norm].toExponential(3) ?? '', orders?.[name][norm]?.toFixed(2) ?? '']),
  ]);
  return [
    `Errors in ${name}, against ${reference === 'exact' ? 'the exact solution' : 'the next finer mesh'}:`,
    ...table([['cells', 'steps', 'L1', 'order', 'L2', 'order', 'max', 'order'], ...lines], 0),
    `The plot is ${plot}; the table beside it has every variable.\n`,
  ].join('\n');
}

/** The most telling figures; the files hold all. */
export function describeSweep(study: Sweep & { folder: string }): string {
  const columns = sweepColumns(study, 1);
  const lines = study.runs.map(({ value, summary: { status, steps } }, k) => [
    value,
    status,
    String(steps ?? ''),
    ...Array.from(columns.values(), (values) => (values[k] === undefined ? '' : formatNumber(values[k], 5))),
  ]);
  return [
    ...table([[study.key, 'status', 'steps', ...columns.keys()], ...lines], 2),
    `The runs, sweep.csv and its plot are in ${study.folder}.\n`,
  ].join('\n');
}
