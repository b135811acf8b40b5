import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.ts';
import { patternOf } from '../output/run-files.ts';
import { causeOf, PARTIAL, removeIfEmpty, writeAtomically, type Content } from './files.ts';
import { LOCK_FILE, lockFolder } from './lock.ts';

/** A folder of results, held against other runs until `release`. It only ever deletes files that match given patterns. */
export class Folder {
  readonly path: string;
  readonly wasEmpty: boolean;
  private readonly wasMissing: boolean;
  private readonly unlock: () => void;

  constructor(path: string) {
    this.path = path;
    try {
      this.wasMissing = mkdirSync(path, { recursive: true }) !== undefined;
      this.wasEmpty = this.names().length === 0;
      this.unlock = lockFolder(path);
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
    this.unlock();
    if (this.wasMissing) removeIfEmpty(this.path);
  }

  file(name: string): string {
    return join(this.path, name);
  }

  names(): string[] {
    return readdirSync(this.path).filter((name) => name !== LOCK_FILE);
  }

  write(name: string, content: Content | Iterable<Content>, durable = false): void {
    writeAtomically(this.file(name), content, durable);
  }

  /** The files with these names or patterns, among them half-written ones. Numbered ones count from `firstFrame`. */
  matching(patterns: readonly string[], firstFrame = 0): string[] {
    return this.names().filter((name) => {
      const { pattern, frame } = patternOf(name.endsWith(PARTIAL) ? name.slice(0, -PARTIAL.length) : name);
      return patterns.includes(pattern) && (frame === undefined || frame >= firstFrame);
    });
  }

  remove(patterns: readonly string[], firstFrame = 0): void {
    for (const name of this.matching(patterns, firstFrame)) rmSync(this.file(name), { force: true });
  }

  /** The refusal to write over `file`. */
  occupied(file: string, otherCure = ''): InputError {
    return new InputError(
      `${this.path} already holds results (${file}). Choose another folder with --out${otherCure} or overwrite them with --force.`,
    );
  }
}
