import { isIdle, type Summary } from '../../src/output/summary.ts';
import { formatNumber } from '../../src/output/picture/scale.ts';
import { typeCounts, type Field } from '../fields/catalog.ts';
import { hasQuality, isRanked, worstCells } from '../fields/quality.ts';
import type { Boundary } from '../geometry/boundaries.ts';
import type { Grid } from '../geometry/grid.ts';
import { AXIS_NAMES } from '../geometry/space.ts';
import { memo } from '../memo.ts';
import { seriesColor } from '../render/pen.ts';
import { inPlane, type Scene } from '../scene.ts';
import type { Actions } from './actions.ts';
import { button, facts, section, swatch, type Part } from './controls.ts';
import { counted, fill, h } from './dom.ts';

export function meshPanel(actions: Actions): Part<Scene> {
  const types = h('div');
  const legend = h('div', { class: 'legend', role: 'group', 'aria-label': 'Boundary legend' });
  const worst = button('Go to the worst cell', actions.goToWorstCell, 'target');
  worst.title = 'By the measure of quality on show, or else by skewness (W)';
  const ranking = h('div', { class: 'legend', role: 'group', 'aria-label': 'Worst cells' });
  const show = memo((grid: Grid, boundaries?: readonly Boundary[]): void => {
    const { dimension } = grid.mesh;
    fill(types, facts([...typeCounts(grid)].map(([name, count]) => [name, counted(count, 'cell')])));
    const entries = (boundaries ?? []).map((boundary, k) => {
      const { name, edgeCount } = boundary;
      const onclick = (): void => actions.plane.zoomToBoundary(boundary);
      const label = h('button', { type: 'button', title: `Zoom to ${name}`, onclick }, swatch(seriesColor(k)), name);
      return [label, counted(edgeCount, dimension === 1 ? 'end' : 'edge')] as const;
    });
    fill(legend, facts(entries));
    worst.hidden = !hasQuality(grid);
  });
  const rank = memo((field: Field): void => {
    ranking.hidden = Boolean(worst.hidden) || !isRanked(field);
    const entries = (ranking.hidden ? [] : worstCells(field)).map((cell) => {
      const label = h('button', { type: 'button', onclick: () => actions.goToCell(cell) }, `Go to cell ${cell}`);
      return [label, formatNumber(field.values[cell], 5), field.values[cell]] as const;
    });
    fill(ranking, facts(entries));
  });
  return {
    element: section('Mesh', types, legend, worst, ranking),
    update(scene) {
      const boundaries = inPlane(scene)?.boundaries;
      show(scene.grid, boundaries);
      rank(scene.field);
      legend.hidden = !scene.labelled || !boundaries?.length;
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
      ['Share of troubled cells', summary?.troubled],
      ['Residual', summary?.residual],
      ['The same, limiting not frozen', summary?.frozen?.unfrozenResidual],
    ];
    for (const [name, norms] of Object.entries(summary?.errors ?? {})) {
      if (!isIdle(name, summary!)) entries.push([`L1 error in ${name}`, norms?.l1]);
    }
    for (const [name, force] of Object.entries(summary?.forces ?? {})) {
      AXIS_NAMES.forEach((axis, k) => entries.push([`Force ${axis} on ${name}`, force?.[k]]));
    }
    for (const [name, loads] of Object.entries(summary?.loads ?? {})) {
      for (const figure of ['cl', 'cd', 'cm'] as const) entries.push([`${figure} of ${name}`, loads?.[figure]]);
    }
    const known = entries.filter(([, value]) => Number.isFinite(value));
    const format = (value: number, unit = ''): string =>
      formatNumber(value, unit ? 3 : Number.isInteger(value) ? 15 : 5) + unit;
    fill(list, facts(known.map(([name, value, unit]) => [name, format(value!, unit), value])));
  });
  return { element, update };
}
