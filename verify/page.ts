import type { Finding } from './measure.ts';
import { figure, type Section } from './section.ts';

const INTRODUCTION = `# Verification

Published and exact figures beside those that shockmesh gives. \`npm run verify\` measures them on one thread and writes
this page; \`npm run verify -- NAME\` does so for one section. Those named \`-fine\` take long, and are measured only
by name or with \`--all\`. The sources are in \`verify/\`.

Rows marked ✓ under "test" are also part of \`npm test\`. The numbers under "runs" refer to the commands below each
table, which work from the project's root.`;

const tableRow = (cells: readonly (string | number)[]): string =>
  `| ${cells.map((cell) => String(cell).replaceAll('|', '\\|').replaceAll('\n', ' ')).join(' | ')} |`;

const table = (head: string[], rows: (string | number)[][]): string =>
  [tableRow(head), `|${'---|'.repeat(head.length)}`, ...rows.map(tableRow)].join('\n');

/** A section's part of the page. Its first line holds what the table of contents needs. */
export function sectionText(section: Section, findings: readonly Finding[], seconds: number): string {
  const commands = [...new Set(findings.flatMap((finding) => finding.commands))];
  const count = (verdict: Finding['verdict']): number => findings.filter((one) => one.verdict === verdict).length;
  const rows = findings.map(({ row, ours, failure, verdict, commands: own }) => [
    row.what,
    row.reference === undefined ? '' : figure(row.reference),
    failure === undefined ? figure(ours) : `failed: ${failure}`,
    row.criterion?.text ?? '',
    { met: 'met', missed: '**missed**', shown: '' }[verdict],
    row.quick ? '✓' : '',
    own.map((command) => commands.indexOf(command) + 1).join(', '),
  ]);
  const listed = commands.map((command, k) => `${k + 1}. \`${command}\``).join('\n');
  return [
    `<!-- section ${section.name} met ${count('met')} missed ${count('missed')} seconds ${Math.ceil(seconds)} -->`,
    `## ${section.title}`,
    section.method,
    table(['what', 'reference', 'ours', 'criterion', 'result', 'test', 'runs'], rows),
    section.remarks,
    listed && `<details><summary>Commands</summary>\n\n${listed}\n\n</details>`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

/** The sections' parts of a page, by name. */
export function partsOf(page: string): Map<string, string> {
  const parts = page.replaceAll('\r\n', '\n').split(/^(?=<!-- section )/m);
  return new Map(parts.slice(1).map((part) => [part.split(' ')[2], part.trim()]));
}

export function pageText(sections: readonly Section[], parts: ReadonlyMap<string, string>): string {
  const contents = sections.map(({ name, title }) => {
    const tally = parts.get(name)?.match(/met (\d+) missed (\d+) seconds (\d+)/);
    if (!tally) return [title, `\`${name}\``, 'not run', '', ''];
    const anchor = title.toLowerCase().replaceAll(/[^\p{L}\d -]/gu, '');
    const [, met, missed, seconds] = tally;
    return [`[${title}](#${anchor.replaceAll(' ', '-')})`, `\`${name}\``, met, +missed ? `**${missed}**` : 0, seconds];
  });
  const bodies = sections.flatMap(({ name }) => parts.get(name) ?? []);
  return `${[INTRODUCTION, table(['section', 'NAME', 'met', 'missed', 'CPU seconds'], contents), ...bodies].join('\n\n')}\n`;
}
