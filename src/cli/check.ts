import type { Command } from 'commander';
import { deepestLevel } from '../adapt/options.ts';
import type { CheckReport } from '../case/check.ts';
import type { LoadedCase } from '../case/loaded.ts';
import { CASE_HELP, solverFlags, type SolverFlags, wholeNumber } from './flags.ts';
import { launched } from './launched.ts';

const MOST_RANKS = 1_000_000;

interface CheckFlags extends SolverFlags {
  resolved?: boolean;
  ranks?: number;
}

const counted = (count: number): string => count.toLocaleString('en-US');

function inBytes(bytes: number): string {
  const [unit, size] = bytes < 1e6 ? ['kB', 1e3] : bytes < 1e9 ? ['MB', 1e6] : ['GB', 1e9];
  return `${counted(Number((bytes / size).toPrecision(2)))} ${unit}`;
}

function describe(
  { name, title, problem, stop }: LoadedCase,
  { cells, bytes, bytesPerRank, firstStep }: CheckReport,
): string {
  const { equations, mesh, periodic, boundaries, scheme, adapt, time } = problem;
  const levels = deepestLevel(adapt);
  const named = (part: unknown, kind: string): string => (typeof part === 'string' ? part : `its own ${kind}`);
  const limiter = scheme.limiter === 'none' ? 'no limiter' : `mood (${named(scheme.limiter?.detector, 'detector')})`;
  const steps = firstStep && Number.isFinite(stop.end) && Math.ceil(stop.end / firstStep);
  const listed = (...parts: unknown[]): string => parts.filter(Boolean).join(', ');
  const range = (start: string, most: string): string =>
    levels ? `${start} at the start, ${most} if refined everywhere` : start;
  const rows = {
    equations: `${equations.name} (${equations.primitives.join(', ')})`,
    mesh: listed(
      `${mesh.dimension}D`,
      `${counted(cells.roots)} root cells`,
      levels && `split ${levels === 1 ? 'at most once' : `up to ${levels} times`}`,
    ),
    boundaries: listed(...boundaries.keys(), ...periodic.map((pair) => `${pair.join('/')} periodic`)),
    scheme: listed(
      `${scheme.reconstruction} of order ${scheme.order}`,
      named(scheme.flux, 'flux'),
      limiter,
      named(scheme.integrator, 'tableau'),
    ),
    time: listed(
      stop.steady
        ? `steady to a residual of ${stop.steady.tolerance}, ${stop.steady.method}`
        : Number.isFinite(stop.end) && `to t = ${Number(stop.end.toPrecision(6))}`,
      time.dt === undefined ? `cfl ${time.cfl}` : `dt = ${time.dt}`,
      time.maxDt !== undefined && `steps of at most ${time.maxDt}`,
      steps && `about ${counted(Number(steps.toPrecision(2)))} steps at the pace of the first`,
      Number.isFinite(stop.maxSteps) && `at most ${counted(stop.maxSteps)} steps`,
    ),
    cells: range(counted(cells.start), counted(cells.most)),
    memory: `about ${range(inBytes(bytes.start), inBytes(bytes.most))}`,
    ...(bytesPerRank && {
      'per rank': `about ${range(inBytes(bytesPerRank.start), inBytes(bytesPerRank.most))}, on each of ${bytesPerRank.ranks}`,
    }),
  };
  const lines = Object.entries(rows).map(([label, text]) => `  ${label.padEnd(12)}${text}`);
  return [`${name}${title ? ` (${title})` : ''} is a valid case.`, ...lines].join('\n');
}

export function register(program: Command): void {
  const command = program
    .command('check')
    .description('validate a case, and estimate its cells and memory')
    .argument('<case>', CASE_HELP)
    .option('--resolved', 'print the case with every default filled in')
    .option('--ranks <n>', 'also estimate the memory of each of so many ranks', wholeNumber(1, MOST_RANKS));
  for (const flag of solverFlags()) command.addOption(flag);
  command.action(async (source: string, flags: CheckFlags) => {
    const [{ loadCase }, { roomOf }] = await Promise.all([import('../case/load.node.ts'), import('../run/driver.ts')]);
    const usual = roomOf({ backend: flags.backend, ...launched });
    const room = { ...usual, ranks: flags.ranks ?? usual.ranks };
    const loaded = await loadCase(source, { overrides: flags.set, room });
    if (flags.resolved) {
      const { resolvedText } = await import('../case/store.ts');
      process.stdout.write(flags.json ? `${JSON.stringify(loaded.resolved, null, 2)}\n` : resolvedText(loaded));
      return;
    }
    const [{ checkCase }, { nodePlatform }, { scenesOf }, { openEarlierRun }] = await Promise.all([
      import('../case/check.ts'),
      import('../run/platform.node.ts'),
      import('../run/scenes.ts'),
      import('../run/earlier-run.ts'),
    ]);
    // Refuses a slice that misses the mesh.
    scenesOf(loaded);
    const report = await checkCase(
      loaded,
      {
        threads: flags.threads,
        backend: flags.backend,
        platform: nodePlatform,
        openRun: openEarlierRun,
      },
      room,
    );
    for (const warning of report.warnings) console.error(`warning: ${warning}`);
    console.log(flags.json ? JSON.stringify(report, null, 2) : describe(loaded, report));
  });
}
