import { formatNumber } from '../output/picture/scale.ts';
import type { ControlOptions, Progress } from '../run/options.ts';
import type { SolverFlags } from './flags.ts';
import { launched } from './launched.ts';

export const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Schedulers send these before a job's time is up, SIGXCPU every second. No number of them ends the process at once. */
export const WARNINGS = ['SIGUSR1', 'SIGUSR2', 'SIGXCPU'] as const;
/** npm passes on a Ctrl-C that the terminal has sent already, so a second signal within this time is no second request. */
const ECHO_MS = 1000;
const REDRAW_MS = 200;
/** In a log, lines come this far apart at first and ever further, up to the second figure. */
const LOG_MS = [2000, 60_000];
const BAR_LENGTH = 16;

export function formatDuration(seconds: number): string {
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function progressLine({ time, steps, cells, residual, done, secondsLeft }: Progress): string {
  return [
    `${Math.floor(100 * done)}%`.padStart(4),
    residual === undefined ? `t = ${formatNumber(time)}` : `residual ${residual.toExponential(1)}`,
    `step ${steps}`,
    `${cells} cells`,
    ...(secondsLeft === undefined ? [] : [`${formatDuration(Math.ceil(secondsLeft))} left`]),
  ].join('  ');
}

/** Runs `work` with progress and notices on standard error, and with signals turned into a request to stop. */
export async function withTerminal<T>(
  { set, threads, backend, quiet }: SolverFlags,
  work: (options: ControlOptions & { overrides?: string[] }) => Promise<T>,
): Promise<T> {
  const { stderr } = process;
  const clearLine = stderr.isTTY ? '\r\x1b[K' : '';
  const onNotice = (line: string): void => void stderr.write(`${clearLine}${line}\n`);

  const began = performance.now();
  let nextDraw = 0;
  const onProgress = (progress: Progress): void => {
    catchSignals();
    const now = performance.now();
    if (quiet || now < nextDraw) return;
    nextDraw = now + (stderr.isTTY ? REDRAW_MS : Math.min(Math.max((now - began) / 4, LOG_MS[0]), LOG_MS[1]));
    if (!stderr.isTTY) return onNotice(progressLine(progress));
    const bar = '█'.repeat(Math.round(BAR_LENGTH * progress.done)).padEnd(BAR_LENGTH, '░');
    stderr.write(clearLine + `${bar}${progressLine(progress)}`.slice(0, (stderr.columns || 80) - 1));
  };

  const stop = new AbortController();
  function onWarning(): void {
    if (stop.signal.aborted) return;
    stop.abort();
    onNotice('Stopping after this step.');
  }
  let isUrged = false;
  const restoreSignals = (): void => SIGNALS.forEach((name) => process.off(name, onSignal));
  function onSignal(): void {
    onWarning();
    if (!isUrged) setTimeout(restoreSignals, ECHO_MS).unref();
    isUrged = true;
  }
  // A set-up heeds no request and has nothing to save, so until it is done these signals end the process at once.
  let catches = false;
  function catchSignals(): void {
    if (!catches) for (const name of SIGNALS) process.on(name, onSignal);
    catches = true;
  }
  for (const name of WARNINGS) process.on(name, onWarning);
  try {
    return await work({
      ...launched,
      overrides: set,
      threads,
      backend,
      signal: stop.signal,
      onReady: catchSignals,
      onProgress,
      onNotice,
    });
  } finally {
    if (!stop.signal.aborted) restoreSignals();
    stderr.write(clearLine);
  }
}
