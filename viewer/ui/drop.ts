import type { Files } from '../sources/files.ts';
import { h } from './dom.ts';

/** The folders inside a dropped folder that are looked into. */
const DEPTH = 2;

async function filesUnder(entry: FileSystemEntry, depth: number): Promise<[string, File][]> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
    return [[entry.fullPath.slice(1), file]];
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const found: [string, File][] = [];
  // The entries come in batches, and an empty batch ends them.
  for (let more = depth >= 0; more;) {
    const batch = await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    const visible = batch.filter(({ name }) => !name.startsWith('.'));
    found.push(...(await Promise.all(visible.map((inner) => filesUnder(inner, depth - 1)))).flat());
    more = batch.length > 0;
  }
  return found;
}

async function droppedFiles({ items }: DataTransfer): Promise<Files> {
  const lists = [...items].map(async (item): Promise<[string, File][]> => {
    const [entry, file] = [item.webkitGetAsEntry(), item.getAsFile()];
    if (entry?.isDirectory) return filesUnder(entry, DEPTH);
    return file ? [[file.name, file]] : [];
  });
  return new Map((await Promise.all(lists)).flat());
}

export function acceptDrops(open: (files: Promise<Files>) => void): void {
  const { classList } = document.body;
  const listen = (type: 'dragover' | 'drop', act: (data: DataTransfer) => void): void => {
    const listener = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      classList.toggle('dropping', type === 'dragover');
      act(event.dataTransfer);
    };
    addEventListener(type, listener, { capture: true });
  };
  listen('dragover', () => {});
  listen('drop', (data) => open(droppedFiles(data)));
  addEventListener('dragleave', ({ relatedTarget }) => relatedTarget ?? classList.remove('dropping'));
}

/** Shows the browser's dialog for files, or for a folder. */
export function chooseFiles(folder: boolean, open: (files: Promise<Files>) => void): void {
  const onchange = (): void => {
    const files = Array.from(input.files!, (file) => [file.webkitRelativePath || file.name, file] as const);
    open(Promise.resolve(new Map(files)));
  };
  const input = h('input', { type: 'file', multiple: true, webkitdirectory: folder, onchange });
  input.click();
}
