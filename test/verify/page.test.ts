import { expect, it } from 'vitest';
import { Lab } from '../../verify/lab.ts';
import { measure } from '../../verify/measure.ts';
import { pageText, partsOf, sectionText } from '../../verify/page.ts';
import { type Section, within } from '../../verify/section.ts';

it('shows misses and failed runs, and keeps the parts that were not measured again', async () => {
  const rows = [
    { what: 'near', reference: 2, criterion: within(10), ours: () => 2.1 },
    { what: 'far', reference: 2, criterion: within(10), ours: () => 2.5 },
    { what: 'undefined', reference: 2, criterion: within(10), ours: () => NaN },
    { what: 'broken', ours: (lab: Lab) => lab.error('sod', { 'scheme.order': 99 }, 'l1') },
  ];
  const [first, second] = ['first', 'second'].map((name): Section => ({ name, title: name, method: 'How.', rows }));
  const findings = [];
  for (const row of rows) findings.push(await measure(row, new Lab()));
  const part = sectionText(first, findings, 1);
  const page = pageText([first, second], new Map([['first', part]]));
  expect(page).toContain('| far | 2 | 2.50 | within 10% | **missed** |');
  expect(page).toMatch(/broken.*failed: .*scheme\.order.*missed/);
  expect(page).toContain('1. `shockmesh run sod --set scheme.order=99`');
  expect(page).toMatch(/`first` \| 1 \| \*\*3\*\*.*\n.*`second` \| not run/);
  expect([...partsOf(page)]).toEqual([['first', part]]);
});
