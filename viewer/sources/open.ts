import { baseName } from '../../src/case/files.ts';
import { InputError } from '../../src/errors.ts';
import { CASE_FILE, MODULE_FILE, type Target } from '../../src/serve/protocol.ts';
import type { ViewState } from '../state.ts';
import { EXAMPLE_FILES, EXAMPLES } from './examples.ts';
import { readText, type FileRef, type Files, type Folder } from './files.ts';
import { LiveRun } from './live.ts';
import { filesNamedIn } from './named-files.ts';
import type { Source } from './source.ts';
import { FileSeries, RunFolder } from './stored.ts';

async function fetchTarget(): Promise<Target> {
  const response = await fetch('target.json', { cache: 'no-store' });
  if (!response.ok) throw new InputError(await response.text());
  return response.json();
}

function filesOf({ files }: Target): Files {
  return new Map(Object.entries(files).map(([path, url]) => [path, new URL(url, location.href).href]));
}

async function openCase(
  name: string,
  file: FileRef,
  filesFor: (text: string) => Files,
  edited?: string,
): Promise<Source> {
  const text = await readText(file, name);
  return new LiveRun(name, { name, text, files: new Map([...EXAMPLE_FILES, ...filesFor(text)]) }, edited);
}

function openExample(name: string, edited?: string): Source {
  const example = EXAMPLES.find((known) => known.name === name);
  if (!example) throw new InputError(`There is no example "${name}". Choose one from the gallery.`);
  return new LiveRun(name, { name: `${name}.yaml`, text: example.text, files: EXAMPLE_FILES }, edited);
}

/** `?open=PATH` on a static site: a mesh, a case, or a run by its `solution.pvd`. */
async function openPath(path: string, edited?: string): Promise<Source> {
  const url = new URL(path, location.href);
  if (url.origin !== location.origin) throw new InputError(`The viewer opens files of its own site only, not ${path}.`);
  const [name, folder] = url.pathname.split('/').map(decodeURIComponent).reverse();
  const beside: Folder = {
    get(file) {
      const place = new URL(file, url);
      return place.origin === location.origin ? place.href : undefined;
    },
  };
  if (CASE_FILE.test(name)) return openCase(name, url.href, (text) => filesNamedIn(text, beside), edited);
  if (!name.endsWith('.pvd')) return new FileSeries(name, new Map([[name, url.href]]));
  return new RunFolder(folder || name, async () => beside, { series: name });
}

/** What the address asks for, or else what the server was asked to show. Nothing stands for the gallery. */
export async function openAddress({ example, text }: ViewState): Promise<Source | undefined> {
  if (example !== undefined) return example === '' ? undefined : openExample(example, text);
  const path = new URLSearchParams(location.search).get('open');
  if (path) return openPath(path, text);
  const target = await fetchTarget();
  const files = filesOf(target);
  if (text !== undefined && target.kind !== 'case')
    return new LiveRun('case', { name: 'case.yaml', text, files: EXAMPLE_FILES });
  switch (target.kind) {
    case 'run':
      return new RunFolder(target.name, async () => filesOf(await fetchTarget()), { follow: true });
    case 'case':
      return openCase(target.name, files.get(target.name)!, () => files, text);
    case 'mesh':
      return new FileSeries(target.name, files);
    case 'gallery':
      return undefined;
  }
}

/** What the user dropped or chose: a run folder, a case with its files, or meshes and frames. */
export async function openFiles(files: Files): Promise<Source> {
  const paths = [...files.keys()].sort((a, b) => a.split('/').length - b.split('/').length);
  const main = paths.find((path) => path.endsWith('.pvd')) ?? paths.find((path) => CASE_FILE.test(path));
  if (paths.some((path) => MODULE_FILE.test(path)) && !main) {
    throw new InputError('A TypeScript case cannot run in the page. Run it with "shockmesh run", and open its folder.');
  }
  if (paths.length === 0) throw new InputError('There are no files in what was dropped.');
  if (!main) return new FileSeries(paths.length > 1 ? `${paths.length} files` : baseName(paths[0]), files);

  const name = baseName(main);
  const folder = main.slice(0, -name.length);
  const beside: Files = new Map([...files].map(([path, file]) => [path.replace(folder, ''), file]));
  if (!name.endsWith('.pvd')) return openCase(name, files.get(main)!, () => beside);
  return new RunFolder(baseName(folder.slice(0, -1)) || name, async () => beside, { series: name });
}
