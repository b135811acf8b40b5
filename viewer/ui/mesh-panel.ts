import { isIdle, type Summary } from '../../src/output/summary.ts';
import { formatNumber } from '../../src/output/picture/scale.ts';
import { typeCounts } from '../fields/catalog.ts';
import type { Boundary } from '../geometry/boundaries.ts';
import type { Sheet } from '../geometry/sheet.ts';
import { memo } from '../memo.ts';
import { seriesColor } from '../render/pen.ts';
import type { Scene } from '../scene.ts';
import type { Actions } from './actions.ts';
import { button, facts, section, swatch, type Part } from './controls.ts';
import { counted, fill, h } from './dom.ts';

export function meshPanel(actions: Actions): Part<Scene> {
  const types = h('div');
  const legend = h('div', { class: 'legend', role: 'group', 'aria-label': 'Boundary legend' });
  const worst = button('Go to the worst cell', actions.goToWorstCell, 'target');
  worst.title = 'By the measure of quality on show, or else by skewness (W)';
  const show = memo((sheet: Sheet, boundaries: readonly Boundary[]): void => {
    const { dimension } = sheet.mesh;
    fill(types, facts([...typeCounts(sheet)].map(([name, count]) => [name, counted(count, 'cell')])));
    const entries = boundaries.map((boundary, k) => {
      const { name, ends } = boundary;
      const onclick = (): void => actions.zoomToBoundary(boundary);
      const label = h('button', { type: 'button', title: `Zoom to ${name}`, onclick }, swatch(seriesColor(k)), name);
      return [label, counted(ends.length / 4, dimension === 1 ? 'end' : 'edge')] as const;
    });
    fill(legend, facts(entries));
    worst.hidden = dimension === 1;
  });
  return {
    element: section('Mesh', types, legend, worst),
    update({ sheet, boundaries, labelled }) {
      show(sheet, boundaries);
      legend.hidden = !labelled || boundaries.length === 0;
    },
  };
}

/** A summary is a file that anyone may have edited, so no part of it is taken for granted. */
export function resultPanel(): Part<Partial<Summary> | undefined> {
  const list = h('div');
  const element = section('Result', list);
  const update = memo((summary: Partial<Summary> | undefined): void => {
    element.hidden = !summary;
    const entries: [string, number | undefined, string?][] = [
      ['Steps', summary?.steps],
      ['Time in the solver', (summary?.seconds?.solve ?? NaN) + (summary?.seconds?.adapt ?? 0), ' s'],
      ['Threads', summary?.threads],
      ['Troubled cells', 100 * (summary?.troubled ?? NaN), ' %'],
      ['Residual', summary?.residual],
    ];
    for (const [name, norms] of Object.entries(summary?.errors ?? {})) {
      if (!isIdle(name, summary!)) entries.push([`L1 error in ${name}`, norms?.l1]);
    }
    for (const [name, force] of Object.entries(summary?.forces ?? {})) {
      entries.push([`Force x on ${name}`, force?.[0]], [`Force y on ${name}`, force?.[1]]);
    }
    const known = entries.filter(([, value]) => Number.isFinite(value));
    const format = (value: number, unit = ''): string =>
      formatNumber(value, unit ? 3 : Number.isInteger(value) ? 15 : 5) + unit;
    fill(list, facts(known.map(([name, value, unit]) => [name, format(value!, unit), value])));
  });
  return { element, update };
}
