import { memo } from '../memo.ts';
import type { LiveRun } from '../sources/live.ts';
import type { Store } from '../state.ts';
import type { Fault } from '../workers/remote.ts';
import { button, iconButton, relabel, type Part } from './controls.ts';
import { fill, h } from './dom.ts';
import { Editor } from './editor.ts';
import { saveFile } from './save.ts';

/** How long the typing must rest before the case is checked. */
const REST_MILLISECONDS = 500;

/** The case's text, with the controls that run it. */
export function casePanel(live: LiveRun, store: Store, signal: AbortSignal): Part<void> {
  const host = h('div', { class: 'editor' });
  let timer: ReturnType<typeof setTimeout> | undefined;
  const editor = new Editor(host, live.text, () => {
    clearTimeout(timer);
    timer = setTimeout(commit, REST_MILLISECONDS);
  });

  function commit(): void {
    const { text } = editor;
    clearTimeout(timer);
    if (text === live.text) return;
    void live.edit(text);
    store.set({ text: text === live.original.text ? undefined : text });
  }

  /** Acts on the text as it stands, and has the view follow the result. */
  const command = (act: () => unknown) => (): void => {
    commit();
    store.set({ frame: undefined });
    act();
  };
  const toggle = command(() => (live.running ? live.pause() : live.run()));
  const run = button('Run', toggle, 'play');
  run.className = 'primary';
  run.title = 'Ctrl+Enter';
  const step = button(
    'Step',
    command(() => live.step()),
    'step',
  );
  const reset = iconButton(
    'Back to the start',
    'reset',
    command(() => live.reset()),
  );
  const [stem, extension] = live.original.name.split(/\.(?=[^.]*$)/);
  const save = iconButton('Save the case', 'save', () => saveFile(stem, extension, new Blob([editor.text])));
  const revert = button('Undo all edits', () => (editor.text = live.original.text));
  revert.className = 'plain small';
  const progress = h('progress', { max: 1, 'aria-label': 'Progress of the run' });
  const notes = h('div', { class: 'notes', role: 'status' });

  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    toggle();
  };
  document.addEventListener('keydown', onKey, { signal });
  signal.addEventListener('abort', () => {
    clearTimeout(timer);
    editor.dispose();
  });

  const showNotes = memo((fault: Fault | undefined, warnings: readonly string[]): void => {
    editor.mark(fault);
    const place = fault?.line !== undefined && button(`Line ${fault.line}`, () => editor.goTo(fault));
    const cause = fault?.reason === undefined ? fault?.message : [fault.key, fault.reason].filter(Boolean).join(': ');
    const lines = fault
      ? [h('p', { class: 'fault' }, place, cause)]
      : warnings.map((line) => h('p', { class: 'warning' }, line));
    fill(notes, ...lines);
  });

  const header = h('header', {}, run, step, reset, h('span', { class: 'gap' }), save);
  return {
    element: h(
      'section',
      { class: 'case', 'aria-label': 'Case' },
      h('div', { class: 'controls' }, header, progress),
      h('div', { class: 'text' }, host, notes, revert),
    ),
    update() {
      const restarts = live.frames.length > 1 && (live.changed || live.summary !== undefined);
      if (live.running) relabel(run, 'Pause', 'pause');
      else relabel(run, restarts ? 'Run again' : 'Run', 'play');
      step.disabled = live.summary !== undefined && !live.changed;
      revert.hidden = live.text === live.original.text;
      progress.value = live.done;
      showNotes(live.fault, live.warnings);
    },
  };
}
