import type { Command } from 'commander';
import { MAX_LEVEL } from '../adapt/options.ts';
import { CASE_HELP, folderFlags, solverFlags, wholeNumber, type FolderFlags, type SolverFlags } from './flags.ts';

export function register(program: Command): void {
  const command = program
    .command('converge')
    .description('run a case on finer and finer meshes: errors, observed orders and a plot')
    .argument('<case>', CASE_HELP)
    .option('--refinements <n>', "finer meshes to run after the case's own", wholeNumber(1, MAX_LEVEL), 2);
  for (const flag of [...folderFlags('runs/NAME-convergence'), ...solverFlags()]) command.addOption(flag);
  command.action(async (source: string, flags: SolverFlags & FolderFlags & { refinements: number }) => {
    const { converge } = await import('../run/converge.ts');
    const { describeConvergence } = await import('./report.ts');
    const { withTerminal } = await import('./terminal.ts');
    const { out, force, refinements, json } = flags;
    const study = await withTerminal(flags, (options) => converge(source, { ...options, out, force, refinements }));
    process.stdout.write(json ? `${JSON.stringify(study, undefined, 2)}\n` : describeConvergence(study));
  });
}
