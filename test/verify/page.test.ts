import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CORPUS } from '../../verify/curved/invariants.ts';
import { SECTIONS } from '../../verify/index.ts';
import { Lab, ROOT } from '../../verify/lab.ts';
import { findingCells, table } from '../../verify/markdown.ts';
import { measure } from '../../verify/measure.ts';
import { FIGURES, labelOf, MISSES, type Result, rowsUnder, TALLIES, updatedPage } from '../../verify/page.ts';
import { reportText } from '../../verify/report.ts';
import { type Row, type Section, within } from '../../verify/section.ts';

const row = (what: string, ours: Row['ours']): Row => ({ what, reference: 2, criterion: within(10), ours });

async function resultOf(name: string, rows: Row[]): Promise<Result> {
  const findings = await Promise.all(rows.map((one) => measure(one, new Lab())));
  return { section: { name, title: 'Title', method: 'How.', rows }, findings, seconds: 0.5 };
}

describe('a measured section', () => {
  const other: Section = { name: 'other', title: 'Other', method: '', rows: [] };
  const otherMiss = ['`other`', 'a | b', '2', '9', 'within 10%: **missed**'];
  const before = [
    '# Page',
    table(TALLIES, [['`other`', 'Other', 4, '**1**', 7]]),
    table(MISSES, [otherMiss]),
    'Prose.',
    table(FIGURES, [['`own`', 'a | b'], otherMiss]),
  ].join('\n\n');
  const update = (page: string, result: Result): string => updatedPage(page, [result.section, other], result);

  it('writes its tally, its misses and its chosen figures into the page, and leaves the rest', async () => {
    const rows = [row('a | b', () => 2.1), row('far', () => 2.5), row('undefined', () => NaN)];
    const page = update(before, await resultOf('own', rows));
    expect(rowsUnder(page, TALLIES)).toEqual([['`own`', 'Title', '1', '**2**', '1'], ...rowsUnder(before, TALLIES)]);
    expect(rowsUnder(page, MISSES).map(([, what]) => what)).toEqual(['far', 'undefined', 'a | b']);
    expect(rowsUnder(page, FIGURES)).toEqual([['`own`', 'a | b', '2', '2.10', 'within 10%'], otherMiss]);
    expect(page).toContain('\n\nProse.\n\n');
  });

  it('takes back a miss that is now met', async () => {
    const missed = update(before, await resultOf('own', [row('a | b', () => 3)]));
    expect(rowsUnder(missed, FIGURES)[0].slice(3)).toEqual(['3', 'within 10%: **missed**']);
    const met = await resultOf('own', [row('a | b', () => 2)]);
    expect(update(missed.replaceAll('\n', '\r\n'), met)).toBe(update(before, met));
  });

  it('reports a failed run as a miss, with its command', async () => {
    const broken = row('broken', (lab) => lab.error('sod', { 'scheme.order': 99 }, 'l1'));
    const { section, findings } = await resultOf('own', [broken]);
    const report = reportText(section, findings);
    expect(report).toMatch(/broken.*failed: .*scheme\.order.*missed/);
    expect(report).toContain('1. `shockmesh run sod --set scheme.order=99`');
  });
});

describe('docs/verification.md', () => {
  const page = readFileSync(join(ROOT, 'docs/verification.md'), 'utf8');
  const [tallies, misses, figures] = [TALLIES, MISSES, FIGURES].map((head) => rowsUnder(page, head));
  const rowsOf = (rows: string[][], section: Section): string[][] => rows.filter(([name]) => name === labelOf(section));

  it('tallies every section, and names no other', () => {
    const labels = SECTIONS.map(labelOf);
    expect(tallies.map(([name]) => name)).toEqual(labels);
    expect(labels).toEqual(expect.arrayContaining([...misses, ...figures].map(([name]) => name)));
  });

  // A section whose input files are absent has no rows, or lacks some.
  const isWhole = ({ name, rows }: Section) => rows.length > 0 && (CORPUS || name !== 'curved-flows-fine');
  for (const section of SECTIONS.filter(isWhole)) {
    it(`agrees with the rows of ${section.name}`, () => {
      const cure = `Run "npm run verify -- ${section.name}".`;
      const [met, missed] = rowsOf(tallies, section)[0]
        .slice(2, 4)
        .map((cell) => Number(cell.replaceAll('*', '')));
      expect(met + missed, cure).toBe(section.rows.filter(({ criterion }) => criterion).length);
      expect(rowsOf(misses, section), cure).toHaveLength(missed);
      for (const [, what, reference, ours, criterion] of rowsOf([...misses, ...figures], section)) {
        const source = section.rows.find((one) => one.what === what);
        expect(source, `No row is called "${what}".`).toBeDefined();
        const verdict = rowsOf(misses, section).some((miss) => miss[1] === what) ? 'missed' : 'met';
        const cells = findingCells({ row: source!, ours: 0, verdict, commands: [] });
        expect([reference, criterion, Boolean(ours)], cure).toEqual([cells[1], cells[3], true]);
      }
    });
  }
});
