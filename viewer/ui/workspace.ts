import { chartDock } from '../charts/dock.ts';
import { Stage } from '../render/stage.ts';
import { Session } from '../session.ts';
import { LiveRun } from '../sources/live.ts';
import type { Source } from '../sources/source.ts';
import type { Store } from '../state.ts';
import { Actions } from './actions.ts';
import { cellPanel } from './cell-panel.ts';
import { iconButton, type Part } from './controls.ts';
import { h } from './dom.ts';
import { fieldPanel, layersPanel } from './field-panel.ts';
import { attachGestures } from './gestures.ts';
import { attachKeys } from './keys.ts';
import { meshPanel, resultPanel } from './mesh-panel.ts';
import { cellColumns, saveCsv, savePng } from './save.ts';
import { timeline } from './timeline.ts';

/** What is open: its picture, with the panels round it. */
export interface Workspace {
  element: HTMLElement;
  session: Session;
  savePicture(): void;
  saveCells(): void;
}

function toolbar(session: Session, actions: Actions): Part<void> {
  const line = iconButton('Plot along a line', 'line', actions.toggleDrawing, 'L');
  const height = iconButton('Height view', 'cube', actions.toggleHeight, 'H');
  const zooming = [
    iconButton('Zoom in', 'plus', () => actions.zoom(1.5), '+'),
    iconButton('Zoom out', 'minus', () => actions.zoom(1 / 1.5), '−'),
    iconButton('Fit', 'fit', actions.fit, '0'),
  ];
  const element = h('div', { class: 'tools' }, ...zooming, line, height);
  return {
    element,
    update() {
      const { scene } = session;
      element.hidden = !scene;
      line.hidden = height.hidden = scene?.sheet.mesh.dimension === 1;
      line.ariaPressed = String(actions.drawing !== undefined);
      height.ariaPressed = String(scene?.state.orbit !== undefined);
    },
  };
}

/** Why there is no picture, or what is wrong with the run behind it. */
function notice(session: Session): Part<void> {
  const element = h('p', { class: 'notice', role: 'status' });
  return {
    element,
    update() {
      const { scene, failure, source, busy } = session;
      const problem = failure?.message ?? source.status?.detail;
      const waiting = source.status?.label === 'following' && !busy ? 'Waiting for the first frame…' : 'Loading…';
      const text = problem ?? (scene ? '' : waiting);
      if (element.textContent !== text) element.textContent = text;
      element.hidden = text === '';
      element.classList.toggle('fault', problem !== undefined);
      element.classList.toggle('alone', !scene);
    },
  };
}

/** Everything in it ends when `signal` does. `onChange` is called after each update. */
export async function openWorkspace(
  source: Source,
  store: Store,
  signal: AbortSignal,
  onChange: () => void,
): Promise<Workspace> {
  const editing = source instanceof LiveRun ? (await import('./case-panel.ts')).casePanel : undefined;
  signal.throwIfAborted();
  const stage = new Stage();
  const session = new Session(source, store);
  const actions = new Actions(session, stage);
  const readout = h('div', { class: 'readout', 'aria-hidden': 'true' });
  const prompt = h('p', { class: 'prompt' }, 'Drag across the picture, or press Enter at each end.');
  attachGestures(session, stage, actions, readout);
  attachKeys(session, actions, stage.element, signal);

  const [tools, message, frames] = [toolbar(session, actions), notice(session), timeline(session)];
  const editor = editing?.(source as LiveRun, store, signal);
  const dock = chartDock(session, actions, frames.element);
  const result = resultPanel();
  const hint = h('p', { class: 'hint' }, 'Click a cell for its values and stencils.');
  const panels = [
    fieldPanel(store, actions),
    layersPanel(store, actions),
    cellPanel(store, actions),
    meshPanel(actions),
  ];
  const side = h('aside', { 'aria-label': 'Settings' }, ...panels.map(({ element }) => element), result.element, hint);
  const picture = h('div', { class: 'stage' }, stage.element, tools.element, readout, prompt, message.element);
  const middle = h('div', { class: 'middle' }, picture, dock.element);
  const element = h('main', { class: editor ? 'workspace live' : 'workspace' }, editor?.element, middle, side);

  session.untilDrawn = () => stage.untilDrawn();
  session.onChange = () => {
    const { scene } = session;
    for (const part of [tools, message, frames, editor]) part?.update();
    result.update(source.summary);
    element.ariaBusy = String(session.busy);
    element.classList.toggle('blank', !scene);
    picture.classList.toggle('drawing', actions.drawing !== undefined);
    hint.hidden = scene?.cell !== undefined;
    if (scene) for (const part of [...panels, dock]) part.update(scene);
    if (scene) stage.show(scene);
    onChange();
  };
  signal.addEventListener('abort', () => {
    session.close();
    stage.dispose();
    dock.dispose();
  });

  const fileName = (what: string): string =>
    `${source.title}-${what}${source.frames.length > 1 ? `-${session.index}` : ''}`;
  return {
    element,
    session,
    savePicture: () => session.scene && savePng(fileName(session.scene.field.name), stage.picture()),
    saveCells: () => session.scene && saveCsv(fileName('cells'), cellColumns(session.scene.sheet)),
  };
}
