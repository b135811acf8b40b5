import type { Command } from 'commander';
import { RunError } from '../errors.ts';
import { CASE_HELP, folderFlags, solverFlags, type FolderFlags, type SolverFlags } from './flags.ts';

export function register(program: Command): void {
  const command = program
    .command('sweep')
    .description('run a case for several values of a key: a run folder each, a table and a plot')
    .argument('<case>', CASE_HELP)
    .requiredOption('--vary <key=values>', 'the key and its values, as in define.alpha=0,2,4');
  for (const flag of [...folderFlags('runs/NAME-sweep'), ...solverFlags()]) command.addOption(flag);
  command.action(async (source: string, flags: SolverFlags & FolderFlags & { vary: string }) => {
    const { sweep } = await import('../run/sweep.ts');
    const { describeSweep } = await import('./report.ts');
    const { withTerminal } = await import('./terminal.ts');
    const { out, force, vary, json } = flags;
    const study = await withTerminal(flags, (options) => sweep(source, { ...options, out, force, vary }));
    process.stdout.write(json ? `${JSON.stringify(study, undefined, 2)}\n` : describeSweep(study));
    const unfinished = study.runs.filter(({ summary: { status } }) => status === 'failed' || status === 'interrupted');
    if (unfinished.length > 0)
      throw new RunError(
        `These runs did not finish: ${unfinished.map(({ folder }) => folder).join(', ')}. Their summaries say why.`,
      );
  });
}
