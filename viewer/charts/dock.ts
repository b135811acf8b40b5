import { memo } from '../memo.ts';
import type { Scene } from '../scene.ts';
import type { Session } from '../session.ts';
import type { Actions } from '../ui/actions.ts';
import { button, iconButton, type Part } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { saveCsv, savePng } from '../ui/save.ts';
import { clockOf, historyChart, historyViews, lineChart, usualView, type Chart } from './charts.ts';
import { Plot } from './plot.ts';

const LINE = { name: 'line', title: 'Line', hint: 'The field along a line' };

/** The tabs of charts under the picture. `timeline` shares their row where there is room. */
export function chartDock(
  session: Session,
  actions: Actions,
  timeline: HTMLElement,
): Part<Scene> & { dispose(): void } {
  const { source, store } = session;
  const plot = new Plot();
  let shown: { name: string; chart?: Chart } = { name: 'none' };

  const tabs = h('div', { class: 'tabs', role: 'group', 'aria-label': 'Charts' });
  const saving = [
    button('PNG', () => savePng(`${source.title}-${shown.name}`, plot.picture()), 'save'),
    button('CSV', () => saveCsv(`${source.title}-${shown.name}`, shown.chart!.columns()), 'save'),
  ];
  for (const control of saving) {
    control.className = 'plain';
    control.ariaLabel = control.title = `Save the chart as ${control.ariaLabel}`;
  }
  const collapse = iconButton('Hide the chart', 'collapse', () => store.set({ chart: 'none' }));
  const advice = h('p');
  const lineTools = h(
    'div',
    { class: 'chips' },
    button('Draw a line', actions.toggleDrawing, 'line'),
    button('Along x', () => actions.lineAlong('x')),
    button('Along y', () => actions.lineAlong('y')),
  );
  const empty = h('div', { class: 'empty' }, advice, lineTools);
  const element = h(
    'section',
    { class: 'dock', 'aria-label': 'Time and charts' },
    h('div', { class: 'bars' }, timeline, h('header', {}, tabs, ...saving, collapse)),
    plot.element,
    empty,
  );

  plot.element.hidden = empty.hidden = true;
  plot.onClick = (at) => {
    const gaps = source.frames.map((frame) => Math.abs(frame.at - at));
    if (shown.name !== LINE.name) session.goTo(gaps.indexOf(Math.min(...gaps)));
  };

  const listTabs = memo((_names: string, open: string): void => {
    const choices = [...historyViews(source.history), LINE].map(({ name, title, hint }) => {
      const onclick = (): void => store.set({ chart: name === open ? 'none' : name });
      return h(
        'button',
        { type: 'button', class: 'plain', title: hint, 'aria-pressed': String(name === open), onclick },
        title,
      );
    });
    fill(tabs, ...choices);
  });
  const ofHistory = memo(historyChart);
  const ofLine = memo(lineChart);

  return {
    element,
    update({ sheet, field, samples, coloring, state, line }) {
      const { history } = source;
      const views = historyViews(history);
      const flat = sheet.mesh.dimension === 1;
      const name = state.chart ?? (line ? LINE.name : (usualView(history)?.name ?? 'none'));
      const fixed = state.min !== undefined || state.max !== undefined;
      const view = views.find((known) => known.name === name);
      if (view)
        shown = { name, chart: history!.get(clockOf(history!))!.length > 1 ? ofHistory(history!, view) : undefined };
      else if (name !== LINE.name) shown = { name: 'none' };
      else shown = { name, chart: samples.length > 0 ? ofLine(sheet, field, samples, coloring, fixed) : undefined };

      listTabs(views.map((known) => known.name).join(), shown.name);
      element.classList.toggle('tall', flat && shown.name !== 'none');
      collapse.hidden = shown.name === 'none';
      empty.hidden = shown.name === 'none' || shown.chart !== undefined;
      lineTools.hidden = view !== undefined;
      if (view) advice.textContent = `${view.hint}. The chart fills as the run goes.`;
      else advice.textContent = line && !actions.drawing ? 'The line crosses no cell.' : 'Plot the field along a line.';
      for (const part of [plot.element, ...saving]) part.hidden = !shown.chart;
      if (shown.chart) plot.show(shown.chart, view && sheet[clockOf(history!)]);
    },
    dispose: () => plot.dispose(),
  };
}
