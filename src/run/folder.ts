import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, RunError } from '../errors.ts';
import { patternOf, PIECES, RUN_FILES } from '../output/run-files.ts';
import type { Content } from './file-content.ts';
import { causeOf, PARTIAL, removeIfEmpty, syncFile, syncFolder, writeAtomically } from './files.ts';
import { Lock, LOCK_FILE } from './lock.ts';

/** The folder is no longer this run's, so nothing more may be written to its path. */
export class LostFolder extends RunError {}

/** A folder of results, held against other runs until `release`. It only ever deletes files that match given patterns. */
export class Folder {
  readonly path: string;
  readonly wasEmpty: boolean;
  private readonly wasMissing: boolean;
  private readonly lock: Lock;
  /** The files that may not have reached the disk yet. */
  private readonly unsynced = new Set<string>();

  constructor(path: string) {
    this.path = path;
    try {
      this.wasMissing = mkdirSync(path, { recursive: true }) !== undefined;
      this.wasEmpty = this.names().length === 0;
      this.lock = new Lock(path);
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(`Results cannot be written to ${path}: ${causeOf(error)}. Choose another folder.`);
    }
  }

  /** Without a path: `runs/NAME`, or the first of `runs/NAME-2`, `runs/NAME-3`, ... that is free. */
  static open(name: string, { out, force }: { out?: string; force?: boolean }): Folder {
    if (out !== undefined) return new Folder(out);
    let path = join('runs', name);
    for (let k = 2; !force && existsSync(path); k++) path = join('runs', `${name}-${k}`);
    return new Folder(path);
  }

  /** A folder that was made for nothing is taken away again. */
  release(): void {
    this.lock.release();
    if (this.wasMissing) removeIfEmpty(this.path);
  }

  /** Throws unless the folder is still this run's. A lock that alone has been deleted is put back. */
  hold(): void {
    const { state } = this.lock;
    if (state === 'held') return;
    if (state === 'missing' && !existsSync(this.file(RUN_FILES.record))) {
      throw new LostFolder(
        `${this.path} was deleted or moved during the run. Run again, or resume it where it is now.`,
      );
    }
    if (state === 'missing' && this.lock.take()) return;
    throw new LostFolder(`Another run has taken over ${this.path}. Give each run its own folder with --out.`);
  }

  file(name: string): string {
    return join(this.path, name);
  }

  names(): string[] {
    return readdirSync(this.path).filter((name) => name !== LOCK_FILE);
  }

  write(name: string, content: Content | Iterable<Content>, durable = false): void {
    this.hold();
    writeAtomically(this.file(name), content, durable);
    if (!durable) this.noteWritten(name);
  }

  /** For a writer that takes a path. */
  writeBy(name: string, write: (path: string) => void): void {
    this.hold();
    write(this.file(name));
    this.noteWritten(name);
  }

  noteWritten(name: string): void {
    this.unsynced.add(name);
  }

  /** Waits until all that was written would outlast a power cut. */
  sync(): void {
    this.hold();
    if (this.unsynced.size === 0) return;
    for (const name of this.unsynced) syncFile(this.file(name));
    syncFolder(this.path);
    this.unsynced.clear();
  }

  /** The files with these names or patterns, among them half-written ones. Numbered ones count from `firstFrame`. */
  matching(patterns: readonly string[], firstFrame = 0): string[] {
    return this.names().filter((name) => {
      const { pattern, frame } = patternOf(name.endsWith(PARTIAL) ? name.slice(0, -PARTIAL.length) : name);
      return patterns.includes(pattern) && (frame === undefined || frame >= firstFrame);
    });
  }

  remove(patterns: readonly string[], firstFrame = 0): void {
    this.hold();
    for (const name of this.matching(patterns, firstFrame))
      rmSync(this.file(name), { force: true, recursive: name.endsWith(PIECES) });
  }

  /** Deletes what a killed run left half-written. */
  removePartial(patterns: readonly string[]): void {
    for (const name of this.matching(patterns)) if (name.endsWith(PARTIAL)) rmSync(this.file(name), { force: true });
  }

  /** The refusal to write over `file`. */
  occupied(file: string, otherCure = ''): InputError {
    return new InputError(
      `${this.path} already holds results (${file}). Choose another folder with --out${otherCure} or overwrite them with --force.`,
    );
  }
}
