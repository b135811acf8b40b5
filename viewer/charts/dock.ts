import { fileStem } from '../../src/output/run-files.ts';
import { axisNamesOf, isVolume } from '../geometry/grid.ts';
import { ALL_AXES, AXIS_NAMES } from '../geometry/space.ts';
import { memo } from '../memo.ts';
import type { Scene } from '../scene.ts';
import type { Session } from '../session.ts';
import type { Actions } from '../ui/actions.ts';
import { button, iconButton, relabel, type Part } from '../ui/controls.ts';
import { fill, h } from '../ui/dom.ts';
import { frameFileName, saveCsv, savePng } from '../ui/save.ts';
import { clockOf, historyChart, historyViews, lineChart, usualView, type Chart } from './charts.ts';
import { Plot } from './plot.ts';
import { wallChart, wallViews } from './walls.ts';

const LINE = { name: 'line', title: 'Line', hint: 'The field along a line' };

export interface Dock extends Part<Scene> {
  /** Of the chart on show. */
  picture(): Promise<HTMLCanvasElement>;
  dispose(): void;
}

/** The tabs of charts under the picture. `timeline` shares their row where there is room. */
export function chartDock(session: Session, actions: Actions, timeline: HTMLElement): Dock {
  const { source, store } = session;
  const plot = new Plot();
  let shown: { name: string; chart?: Chart } = { name: 'none' };

  const fileName = (): string =>
    shown.name === LINE.name
      ? frameFileName(session, `${LINE.name}-${session.scene!.field.name}`)
      : fileStem(`${source.title}-${shown.name}`);
  const tabs = h('div', { class: 'tabs', role: 'group', 'aria-label': 'Charts' });
  const saving = [
    button('PNG', async () => savePng(fileName(), await plot.picture()), 'save'),
    button('CSV', () => saveCsv(fileName(), shown.chart!.columns()), 'save'),
  ];
  for (const control of saving) {
    control.className = 'plain';
    control.ariaLabel = control.title = `Save the chart as ${control.ariaLabel}`;
  }
  const collapse = iconButton('Hide the chart', 'collapse', () => store.set({ chart: 'none' }));
  const advice = h('p');
  const drawLine = button('Draw a line', actions.plane.toggleDrawing, 'line');
  const along = ALL_AXES.map((axis) => button(`Along ${AXIS_NAMES[axis]}`, () => actions.view.lineAlong(axis)));
  const lineTools = h('div', { class: 'chips' }, drawLine, ...along);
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
    if (!historyViews(source.history).some(({ name }) => name === shown.name)) return undefined;
    const { frame } = store.state;
    const gaps = source.frames.map((each) => Math.abs(each.at - at));
    session.goTo(gaps.indexOf(Math.min(...gaps)));
    return () => store.set({ frame });
  };

  const listTabs = memo((_names: string, open: string): void => {
    const choices = [...historyViews(source.history), ...wallViews(source.walls), LINE].map(({ name, title, hint }) => {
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
  const ofWalls = memo(wallChart);
  const ofLine = memo(lineChart);

  return {
    element,
    update({ grid, field, samples, coloring, state, line }) {
      const { history, walls } = source;
      const views = historyViews(history);
      const flat = grid.mesh.dimension === 1;
      const name = state.chart ?? (line ? LINE.name : (usualView(history)?.name ?? 'none'));
      const fixed = state.min !== undefined || state.max !== undefined;
      const view = views.find((known) => known.name === name);
      if (view)
        shown = { name, chart: history!.get(clockOf(history!))!.length > 1 ? ofHistory(history!, view) : undefined };
      else if (wallViews(walls).some((known) => known.name === name)) shown = { name, chart: ofWalls(walls!, name) };
      else if (name !== LINE.name) shown = { name: 'none' };
      else shown = { name, chart: samples.length > 0 ? ofLine(grid, field, samples, coloring, fixed) : undefined };

      listTabs([...views, ...wallViews(walls)].map((known) => known.name).join(), shown.name);
      element.classList.toggle('tall', flat && shown.name !== 'none');
      collapse.hidden = shown.name === 'none';
      empty.hidden = shown.name === 'none' || shown.chart !== undefined;
      lineTools.hidden = view !== undefined;
      drawLine.hidden = isVolume(grid);
      along[2].hidden = !isVolume(grid);
      axisNamesOf(grid).forEach((axis, k) => relabel(along[k], `Along ${axis}`));
      if (view) advice.textContent = `${view.hint}. The chart fills as the run goes.`;
      else
        advice.textContent =
          line && !actions.plane.drawing ? 'The line crosses no cell.' : 'Plot the field along a line.';
      for (const part of [plot.element, ...saving]) part.hidden = !shown.chart;
      if (shown.chart)
        plot.show({
          chart: shown.chart,
          subject: shown.name === LINE.name ? String(line) : shown.name,
          marker: view && grid[clockOf(history!)],
        });
    },
    picture: () => plot.picture(),
    dispose: () => plot.dispose(),
  };
}
