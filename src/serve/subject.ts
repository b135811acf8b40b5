import { lstatSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { findFile, namesIn, readInput } from '../case/disk.node.ts';
import { examplePaths, findExample } from '../case/examples.node.ts';
import { INPUTS } from '../case/files.ts';
import { STORED_CASE, storedFiles } from '../case/store.ts';
import { InputError } from '../errors.ts';
import { PIECES, RUN_FILES } from '../output/run-files.ts';
import { decodeText } from '../text/decode.ts';
import { suggest } from '../text/suggest.ts';
import { pathsNamedIn } from './named-paths.ts';
import { CASE_FILE, MODULE_FILE, type Target } from './protocol.ts';

/** A path on the disk, or the bytes themselves. */
export type Content = string | Uint8Array;

/** What the server was asked to show. */
export interface Subject extends Pick<Target, 'kind' | 'name'> {
  /** All that may be served, as it is now, by the name that the page uses. */
  files(): Map<string, Content>;
  /** An example, which the page has built in. */
  example?: string;
  /** For the user, where less is shown than was asked for. */
  notice?: string;
}

const GALLERY: Subject = { kind: 'gallery', name: '', files: () => new Map() };
const READ_BY_PAGE: readonly string[] = [RUN_FILES.history, RUN_FILES.summary, STORED_CASE];

function isFile(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
}

function isRunFolder(path: string): boolean {
  return namesIn(path).some((name) => name === RUN_FILES.series || name === RUN_FILES.record);
}

/** Links are left out, here and in the run folder, since they may lead out of it. A resumed run may just have removed the folder. */
function filesIn(path: string, folder: string): string[] {
  const entries = namesIn(join(path, folder));
  return entries
    .filter((name) => lstatSync(join(path, folder, name), { throwIfNoEntry: false })?.isFile())
    .map((name) => `${folder}/${name}`);
}

/** One frame of several ranks. */
function piecedFrame(path: string): Subject {
  const [name, folder] = [basename(path), dirname(path)];
  const pieces = filesIn(folder, name.replace(/\.pvtu$/, PIECES));
  return { kind: 'mesh', name, files: () => new Map([name, ...pieces].map((file) => [file, join(folder, file)])) };
}

function runFolder(path: string): Subject {
  const files = (): Map<string, Content> => {
    const shown = readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
      const { name } = entry;
      if (entry.isFile())
        return READ_BY_PAGE.includes(name) || /\.(p?vtu|pvd)$|^boundary-.*\.csv$/.test(name) ? [name] : [];
      return entry.isDirectory() && (name === INPUTS || name.endsWith(PIECES)) ? filesIn(path, name) : [];
    });
    return new Map(shown.map((name) => [name, join(path, name)]));
  };
  return { kind: 'run', name: basename(resolve(path)), files };
}

function caseFile(path: string): Subject {
  const name = basename(path);
  const files = (): Map<string, Content> => {
    const named = pathsNamedIn(decodeText(readInput(path, ''), path));
    const found = named.map((written) => [written, findFile(resolve(dirname(path), written)) ?? ''] as const);
    return new Map([...found.filter(([, place]) => isFile(place)), [name, path]]);
  };
  files();
  return { kind: 'case', name, files };
}

/** The page runs no code of the user's. It gets the case as data if that is all of it, and otherwise its mesh. */
async function moduleFile(path: string): Promise<Subject> {
  const [{ loadCase }, { writeVtuMesh }] = await Promise.all([
    import('../case/load.node.ts'),
    import('../meshing/formats/vtu-writer.ts'),
  ]);
  const loaded = await loadCase(path);
  if (!loaded.notStorable && !('source' in loaded.resolved)) {
    const files = storedFiles(loaded);
    return { kind: 'case', name: STORED_CASE, files: () => files };
  }
  const name = basename(path);
  const files = new Map([[name, writeVtuMesh(loaded.problem.mesh)]]);
  const notice = `Parts of ${name} are code, so the page shows its mesh alone. To see the flow, run it and view its folder.`;
  return { kind: 'mesh', name, files: () => files, notice };
}

/** What exists on the disk wins over an example of the same name, unless it is a folder without results. */
export async function findSubject(wanted?: string): Promise<Subject> {
  if (wanted === undefined) return GALLERY;
  const path = findFile(wanted);
  if (path !== undefined && isFile(path)) {
    if (basename(path) === RUN_FILES.series) return runFolder(dirname(path));
    if (MODULE_FILE.test(path)) return moduleFile(path);
    if (CASE_FILE.test(path)) return caseFile(path);
    if (path.endsWith('.pvtu')) return piecedFrame(path);
    return { kind: 'mesh', name: basename(path), files: () => new Map([[basename(path), path]]) };
  }
  if (path !== undefined && isRunFolder(path)) return runFolder(path);
  const example = findExample(wanted);
  if (example)
    return MODULE_FILE.test(example) ? moduleFile(example) : { ...GALLERY, example: basename(example, '.yaml') };
  if (path === undefined) {
    const cure = suggest(basename(wanted), [...namesIn(dirname(wanted)), ...examplePaths().keys()]);
    throw new InputError(`There is no run folder, mesh, case or example "${wanted}".${cure}`);
  }
  if (!statSync(path).isDirectory())
    throw new InputError(`${wanted} is not an ordinary file. Save the mesh to one first.`);
  // A run may be about to start there.
  if (namesIn(path).every((name) => name.startsWith('.'))) return runFolder(path);
  const inner = namesIn(path).find((name) => isRunFolder(join(path, name)));
  const cure = inner ? `Did you mean ${join(wanted, inner)}?` : 'Name a folder that "shockmesh run" wrote, or a file.';
  throw new InputError(`${wanted} is not a run folder: it has no ${RUN_FILES.series}. ${cure}`);
}
