import type { Files } from './sources/files.ts';
import { openAddress, openFiles } from './sources/open.ts';
import type { Source } from './sources/source.ts';
import { parseState, printState, Store, type ViewState } from './state.ts';
import { FIRST_VIEWS } from './thumbnails/views.ts';
import { h } from './ui/dom.ts';
import { acceptDrops, chooseFiles } from './ui/drop.ts';
import { topBar } from './ui/top-bar.ts';
import { openWorkspace, type Workspace } from './ui/workspace.ts';

/** Browsers limit how often the address may change. */
const ADDRESS_MILLISECONDS = 350;

const bar = topBar(() => chooseFiles(false, openDropped));
let page: HTMLElement = h('main');
let lifetime = new AbortController();

function display(element: HTMLElement): void {
  page.replaceWith(element);
  page = element;
}

function keepInAddress(store: Store, signal: AbortSignal, worthKeeping?: (state: ViewState) => boolean): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const write = (): void => {
    timer = undefined;
    const kept = (worthKeeping?.(store.state) ?? true) ? store.state : {};
    if (!signal.aborted) history.replaceState(null, '', `#${printState(kept)}`);
  };
  store.subscribe(() => (timer ??= setTimeout(write, ADDRESS_MILLISECONDS)));
}

function refusal(error: Error): HTMLElement {
  const way = h('a', { class: 'button', href: '#example=' }, 'Go to the examples');
  return h('main', { class: 'refusal' }, h('p', { class: 'notice fault', role: 'alert' }, error.message), way);
}

/** Closes what is open, and shows the source that `find` gives, or the gallery if it gives none. */
async function open(store: Store, find: () => Promise<Source | undefined>): Promise<AbortSignal> {
  lifetime.abort();
  const { signal } = (lifetime = new AbortController());
  bar.update(undefined);
  let source: Source | undefined;
  try {
    source = await find();
    signal.throwIfAborted();
    if (source) {
      const workspace: Workspace = await openWorkspace(source, store, signal, () => bar.update(workspace));
      display(workspace.element);
      workspace.session.update();
    } else {
      const { gallery } = await import('./ui/gallery.ts');
      signal.throwIfAborted();
      display(
        gallery(
          () => chooseFiles(false, openDropped),
          () => chooseFiles(true, openDropped),
        ),
      );
    }
  } catch (error) {
    source?.close();
    if (!signal.aborted) display(refusal(error as Error));
  }
  return signal;
}

async function followAddress(): Promise<void> {
  const asked = parseState(location.hash);
  const namesExampleAlone = asked.example !== undefined && Object.keys(asked).length === 1;
  const store = new Store(namesExampleAlone ? { ...FIRST_VIEWS[asked.example!], ...asked } : asked);
  keepInAddress(store, await open(store, () => openAddress(store.state)));
}

/** An address cannot name a file on the user's disk. It keeps the view only with the text of an edited case. */
async function openDropped(files: Promise<Files>): Promise<void> {
  history.pushState(null, '', '#');
  const store = new Store({});
  keepInAddress(store, await open(store, async () => openFiles(await files)), ({ text }) => text !== undefined);
}

document.body.append(bar.element, page);
acceptDrops(openDropped);
addEventListener('popstate', followAddress);
// Canvases do not draw again when a font arrives.
await document.fonts.load('12px Inter').catch(() => {});
await followAddress();
