import type { Command } from 'commander';
import { CASE_HELP, folderFlags, solverFlags, type FolderFlags, type SolverFlags } from './flags.ts';

export function register(program: Command): void {
  const command = program
    .command('run')
    .description('run a case into a folder of results')
    .argument('<case>', CASE_HELP);
  for (const flag of [...folderFlags('runs/NAME'), ...solverFlags()]) command.addOption(flag);
  command.action(async (source: string, flags: SolverFlags & FolderFlags) => {
    const [{ runFrom }, { attendRun }] = await Promise.all([import('../run/run.ts'), import('./report.ts')]);
    await attendRun(flags, (options) => runFrom(0, source, { ...options, out: flags.out, force: flags.force }));
  });
}
