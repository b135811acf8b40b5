import type { CaseDocument, Path } from './document.ts';
import type { ReadFile } from './loaded.ts';

/** The folder, inside a run folder, of the files that a case refers to. */
export const INPUTS = 'inputs';

export function baseName(path: string): string {
  return path.split(/[\\/:]/).at(-1)!;
}

/** Reads the files that a case names, and keeps them under names that suit a run folder. */
export class CaseFiles {
  readonly stored = new Map<string, Uint8Array>();
  private readonly namesByPath = new Map<string, string>();
  private readonly document: CaseDocument;
  private readonly readFile?: ReadFile;

  constructor(document: CaseDocument, readFile?: ReadFile) {
    this.document = document;
    this.readFile = readFile;
  }

  async read(written: string, key: Path): Promise<{ bytes: Uint8Array; storedAs: string }> {
    if (/\p{Cc}/u.test(written)) {
      throw this.document.error(key, 'Inside double quotes "\\" starts an escape. Write the path with "/".');
    }
    if (!this.readFile) throw this.document.error(key, 'No files can be read here. Use mesh.box or mesh.domain.');
    const path = written.replaceAll('\\', '/');
    let storedAs = this.namesByPath.get(path);
    if (storedAs === undefined) {
      storedAs = this.freeName(baseName(path));
      this.namesByPath.set(path, storedAs);
      try {
        this.stored.set(storedAs, await this.readFile(path));
      } catch (error) {
        throw this.document.error(key, error instanceof Error ? error.message : String(error));
      }
    }
    return { bytes: this.stored.get(storedAs)!, storedAs };
  }

  /** Some file systems ignore letter case. */
  private freeName(name: string): string {
    const taken = new Set(Array.from(this.stored.keys(), (path) => path.toLowerCase()));
    let path = `${INPUTS}/${name}`;
    for (let k = 2; taken.has(path.toLowerCase()); k++) path = `${INPUTS}/${k}-${name}`;
    return path;
  }
}
