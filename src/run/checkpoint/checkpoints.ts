import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  DamagedCheckpoint,
  readCheckpoint,
  writeCheckpoint,
  type Checkpoint,
  type StoredCheckpoint,
} from './format.ts';
import type { Ranks } from '../driver.ts';
import { causeOf, errorCode, PARTIAL } from '../files.ts';

const FILE_NAME = /^step-\d+\.checkpoint(\.partial)?$/;

const stepOf = (name: string): number => Number(/\d+/.exec(name));

/** A run's checkpoints: the latest, and the one before it in case the latest is damaged. */
export class Checkpoints {
  private readonly path: string;
  private readonly ranks?: Ranks;
  /** The last one written or read, and the one before it. */
  private kept: string[] = [];

  constructor(runFolder: string, ranks?: Ranks) {
    this.ranks = ranks;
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

  /** Whether there is one, whole or not, from after the start. */
  get isUnderWay(): boolean {
    return this.names().some((name) => !name.endsWith(PARTIAL) && stepOf(name) > 0);
  }

  /** Of the one before the last that was written or read. */
  get earlierStep(): number | undefined {
    return this.kept.length > 1 ? stepOf(this.kept[1]) : undefined;
  }

  /** That one, if it is whole. */
  earlier(): StoredCheckpoint | undefined {
    return this.kept.length > 1 ? this.read(this.kept[1], () => {}) : undefined;
  }

  save(checkpoint: Checkpoint): void {
    const name = `step-${String(checkpoint.step).padStart(9, '0')}.checkpoint`;
    if (this.ranks) this.ranks.writeCheckpoint(join(this.path, name), checkpoint);
    else writeCheckpoint(join(this.path, name), checkpoint);
    this.keep([...new Set([name, ...this.kept])].slice(0, 2));
  }

  /** The newest one that is whole. `notice` hears of each damaged one that is passed over. */
  latest(notice: (line: string) => void): StoredCheckpoint | undefined {
    const names = this.names().filter((name) => !name.endsWith(PARTIAL));
    for (const [k, name] of names.entries()) {
      const next = k + 1 < names.length ? ' Trying the checkpoint before it.' : '';
      const checkpoint = this.read(name, (fault) => notice(fault + next));
      if (!checkpoint) continue;
      this.kept = names.slice(k, k + 2);
      return checkpoint;
    }
    return undefined;
  }

  private read(name: string, onFault: (fault: string) => void): StoredCheckpoint | undefined {
    const path = join(this.path, name);
    try {
      return readCheckpoint(path, this.ranks ? 'parts' : 'whole');
    } catch (error) {
      if (!(error instanceof DamagedCheckpoint) && !errorCode(error)) throw error;
      onFault(error instanceof DamagedCheckpoint ? error.message : `${path} cannot be read: ${causeOf(error)}.`);
      return undefined;
    }
  }

  /** Deletes all others. */
  keep(names: string[]): void {
    this.kept = names;
    for (const name of this.names()) if (!names.includes(name)) rmSync(join(this.path, name), { force: true });
  }
}
