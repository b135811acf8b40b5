import type { Command } from 'commander';
import { wholeNumber } from './flags.ts';

export function register(program: Command): void {
  program
    .command('view')
    .description('show a run, a mesh or a case in the browser; without one, the gallery of examples')
    .argument('[what]', "a run folder, a mesh file, a case file, or an example's name")
    .option('--port <n>', 'the port to listen on; 0 takes any that is free', wholeNumber(0, 65_535))
    .option('--no-open', 'print the address, and open no browser')
    .action(async (what: string | undefined, { port, open }: { port?: number; open: boolean }) => {
      const [{ findSubject }, { serve }, { openInBrowser }] = await Promise.all([
        import('../serve/subject.ts'),
        import('../serve/server.ts'),
        import('../serve/browser.ts'),
      ]);
      const subject = await findSubject(what);
      const server = await serve(subject, { port });
      for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void server.close());
      if (subject.notice) console.error(subject.notice);
      console.log(server.url);
      console.error('The viewer is at that address until you press Ctrl-C.');
      if (open) openInBrowser(server.url);
    });
}
