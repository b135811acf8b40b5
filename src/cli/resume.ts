import type { Command } from 'commander';
import { solverFlags, type SolverFlags } from './flags.ts';

export function register(program: Command): void {
  const command = program
    .command('resume')
    .description('go on from the last checkpoint; --set time.end=T extends a run')
    .argument('<dir>', 'a run folder')
    .option('--case <file>', 'the TypeScript case again, if it imports packages, which a run folder cannot hold');
  for (const flag of solverFlags()) command.addOption(flag);
  command.action(async (folder: string, flags: SolverFlags & { case?: string }) => {
    const [{ resumeFrom }, { attendRun }] = await Promise.all([import('../run/resume.ts'), import('./report.ts')]);
    await attendRun(flags, (options) => resumeFrom(0, folder, { ...options, case: flags.case }));
  });
}
