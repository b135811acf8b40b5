import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { DamagedCheckpoint, decodeCheckpoint, encodeCheckpoint, type Checkpoint } from './checkpoint-format.ts';
import { causeOf, errorCode, PARTIAL, writeAtomically } from './files.ts';

const FILE_NAME = /^step-\d+\.checkpoint(\.partial)?$/;

/** A run's checkpoints: the latest, and the one before it in case the latest is damaged. */
export class Checkpoints {
  private readonly path: string;
  /** The last one written or read, and the one before it. */
  private kept: string[] = [];

  constructor(runFolder: string) {
    this.path = join(runFolder, 'checkpoints');
  }

  /** Newest first. */
  private names(): string[] {
    const names = existsSync(this.path) ? readdirSync(this.path).filter((name) => FILE_NAME.test(name)) : [];
    return names.sort((a, b) => b.length - a.length || (a < b ? 1 : -1));
  }

  get present(): boolean {
    return this.names().some((name) => !name.endsWith(PARTIAL));
  }

  save(checkpoint: Checkpoint): void {
    const name = `step-${String(checkpoint.step).padStart(9, '0')}.checkpoint`;
    writeAtomically(join(this.path, name), encodeCheckpoint(checkpoint), true);
    this.keep([...new Set([name, ...this.kept])].slice(0, 2));
  }

  /** The newest one that is whole. `notice` hears of each damaged one that is passed over. */
  latest(notice: (line: string) => void): Checkpoint | undefined {
    const names = this.names().filter((name) => !name.endsWith(PARTIAL));
    for (const [k, name] of names.entries()) {
      const path = join(this.path, name);
      try {
        const checkpoint = decodeCheckpoint(readFileSync(path), path);
        this.kept = names.slice(k, k + 2);
        return checkpoint;
      } catch (error) {
        if (!(error instanceof DamagedCheckpoint) && !errorCode(error)) throw error;
        const fault = error instanceof DamagedCheckpoint ? error.message : `${path} cannot be read: ${causeOf(error)}.`;
        notice(k + 1 < names.length ? `${fault} Trying the checkpoint before it.` : fault);
      }
    }
    return undefined;
  }

  /** Deletes all others. */
  keep(names: string[]): void {
    this.kept = names;
    for (const name of this.names()) if (!names.includes(name)) rmSync(join(this.path, name), { force: true });
  }
}
