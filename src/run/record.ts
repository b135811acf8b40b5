import { rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { LoadedCase } from '../case/loaded.ts';
import { storedFiles } from '../case/store.ts';
import { InputError } from '../errors.ts';
import { RUN_FILES } from '../output/run-files.ts';
import { jsonText, readIfPresent, removeIfEmpty } from './files.ts';
import type { Folder } from './folder.ts';

const VERSION = 1;

/** What `run.json` holds. It marks a folder as a run's. */
export interface RunRecord {
  /** Of the folder's layout. */
  version: number;
  name: string;
  /** The names and patterns of the result files. With the checkpoints, they are all that `--force` deletes. */
  outputs: string[];
}

/** The folder's record, or nothing if it has none. */
export function readRecord(folder: string): RunRecord | undefined {
  const path = join(folder, RUN_FILES.record);
  const text = readIfPresent(path)?.toString();
  if (text === undefined) return undefined;
  let version: unknown;
  try {
    const record = JSON.parse(text) as RunRecord;
    version = record.version;
    const sound =
      Array.isArray(record.outputs) && [record.name, ...record.outputs].every((name) => typeof name === 'string');
    if (version === VERSION && sound) return record;
  } catch {
    // Reported below.
  }
  if (Number(version) > VERSION) {
    throw new InputError(
      `${path} has format ${version}, and this shockmesh reads format ${VERSION}. Update shockmesh.`,
    );
  }
  throw new InputError(`${path} is damaged, or is not the record of a run.`);
}

/** The case's files that the folder lacks, or holds with other content. */
export function changedFiles(folder: Folder, loaded: LoadedCase): [name: string, content: Uint8Array][] {
  return [...storedFiles(loaded)].filter(([name, content]) => !readIfPresent(folder.file(name))?.equals(content));
}

/** The record comes last: a folder that has one can be resumed. */
export function storeCase(folder: Folder, loaded: LoadedCase, outputs: readonly string[]): void {
  const record: RunRecord = { version: VERSION, name: loaded.name, outputs: [...new Set(outputs)] };
  for (const [name, content] of changedFiles(folder, loaded)) folder.write(name, content, true);
  folder.write(RUN_FILES.record, jsonText(record), true);
}

/** Undoes `storeCase`. */
export function withdrawCase(folder: Folder, loaded: LoadedCase): void {
  for (const name of [RUN_FILES.record, ...storedFiles(loaded).keys()]) {
    rmSync(folder.file(name), { force: true });
    for (let parent = dirname(name); parent !== dirname(parent); parent = dirname(parent)) {
      removeIfEmpty(folder.file(parent));
    }
  }
}
