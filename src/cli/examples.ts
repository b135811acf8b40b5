import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('examples')
    .description('list the examples, or print one to start from')
    .argument('[name]', 'the example to print')
    .action(async (name: string | undefined) => {
      const { exampleText, listExamples } = await import('../case/examples.node.ts');
      if (name !== undefined) {
        process.stdout.write(exampleText(name));
        return;
      }
      const examples = listExamples();
      const width = Math.max(...examples.map((example) => example.name.length));
      for (const example of examples)
        console.log(`${example.name.padEnd(width)}  ${example.description || example.title}`);
      console.error('\nRun one:         shockmesh run NAME\nStart from one:  shockmesh examples NAME > my-case.yaml');
    });
}
