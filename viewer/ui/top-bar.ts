import logo from '../logo.svg?url';
import { button, facts, iconButton, type Part } from './controls.ts';
import { h } from './dom.ts';
import { icon } from './icons.ts';
import { KEY_HELP } from './keys.ts';
import type { Workspace } from './workspace.ts';

const POINTER_HELP = [
  ['Drag, wheel', 'Move and zoom; turn the height view'],
  ['Click', 'Pick a cell'],
  ['Shift+drag', 'Draw a line; move the height view'],
] as const;

function helpDialog(): HTMLDialogElement {
  const entries = [...POINTER_HELP, ...KEY_HELP].map(([keys, meaning]) => [h('kbd', {}, keys), meaning] as const);
  const close = iconButton('Close', 'close', () => dialog.close());
  const dialog = h(
    'dialog',
    { closedby: 'any', 'aria-label': 'Help' },
    h('header', {}, h('h2', {}, 'Pointer and keys'), close),
    facts(entries),
  );
  addEventListener('keydown', ({ key, target }) => {
    if (key === '?' && !(target as HTMLElement).closest('input, [contenteditable]')) dialog.showModal();
  });
  return dialog;
}

/** Follows the system's theme until the user chooses. */
function themeSwitch(onChange: () => void): HTMLElement {
  const prefersDark = matchMedia('(prefers-color-scheme: dark)');
  const { dataset } = document.documentElement;
  const apply = (dark: boolean): void => {
    dataset.theme = dark ? 'dark' : 'light';
    onChange();
  };
  dataset.theme = prefersDark.matches ? 'dark' : 'light';
  prefersDark.addEventListener('change', ({ matches }) => apply(matches));
  return iconButton('Light or dark', 'theme', () => apply(dataset.theme !== 'dark'));
}

export function topBar(chooseFiles: () => void): Part<Workspace | undefined> {
  let open: Workspace | undefined;
  const title = h('h1');
  const status = h('span', { class: 'status', role: 'status' });
  const saving = [button('PNG', () => open?.savePicture(), 'save'), button('CSV', () => open?.saveCells(), 'save')];
  saving[0].ariaLabel = saving[0].title = 'Save the picture as PNG';
  saving[1].ariaLabel = saving[1].title = 'Save the cells as CSV';
  const opening = button('Open', chooseFiles, 'open');
  for (const control of [...saving, opening]) control.className = 'plain';
  opening.classList.add('brief');
  const examples = h(
    'a',
    { class: 'button plain brief', href: '#example=', 'aria-label': 'Examples' },
    icon('gallery'),
    h('span', {}, 'Examples'),
  );
  const help = helpDialog();
  const element = h(
    'header',
    { class: 'top' },
    h(
      'a',
      { class: 'brand', href: '#example=', 'aria-label': 'shockmesh' },
      h('img', { src: logo, alt: '' }),
      h('span', {}, 'shockmesh'),
    ),
    h('div', { class: 'subject' }, title, status),
    h(
      'nav',
      {},
      ...saving,
      examples,
      opening,
      themeSwitch(() => open?.session.update()),
      iconButton('Help', 'help', () => help.showModal(), '?'),
    ),
    help,
  );
  return {
    element,
    update(workspace) {
      open = workspace;
      const source = workspace?.session.source;
      const label = source?.status?.label ?? '';
      document.title = source ? `${source.title} · shockmesh` : 'shockmesh';
      title.textContent = source?.title ?? '';
      if (status.textContent !== label) status.textContent = label;
      status.dataset.tone = source?.status?.tone ?? '';
      title.hidden = examples.hidden = !source;
      for (const control of saving) control.hidden = !workspace?.session.scene;
    },
  };
}
