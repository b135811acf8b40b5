// Rank 0 leads: it alone has the run folder, the clock and the terminal, and runs the same code as a single process.
// Whatever it asks of its solver goes out as a command, which all ranks carry out together.
import { setImmediate } from 'node:timers/promises';
import type { CaseOrigin, LoadedCase } from '../../case/loaded.ts';
import { InputError } from '../../errors.ts';
import type { Comm } from '../../runtime/comm/comm.ts';
import type { Platform } from '../../runtime/platform.ts';
import type { SavedState } from '../../solver/results.ts';
import type { Solver } from '../../solver/solver.ts';
import { type Checkpoint, readCheckpoint, writeCheckpoint } from '../checkpoint/format.ts';
import { matchCase } from '../checkpoint/match.ts';
import { type Ranks, type SolverSettings, type Start, startSolver } from '../driver.ts';
import { READINGS, type RunSolver, runSolverOf } from '../run-solver.ts';
import { digestOfCase, loadAgain } from './origin.ts';
import { platformOfRank } from './platform.node.ts';

/** Solvers and copies of the state go by numbers. A run starts from the case, from a checkpoint's `file` or from a `copy`. */
type Command =
  | { kind: 'load'; origin: CaseOrigin }
  | { kind: 'create'; solver: number; origin: CaseOrigin; settings: SolverSettings; file?: string; copy?: number }
  | { kind: 'read'; solver: number; name: keyof typeof READINGS; args: unknown[] }
  | { kind: 'copy'; solver: number; copy: number }
  | { kind: 'write'; copy: number }
  | { kind: 'poll' }
  | { kind: 'close'; solver: number }
  | { kind: 'dismiss'; code: number };

/** The last copy, and the one before in case taking that failed. */
const COPIES_KEPT = 2;

/** What all ranks do alike. */
class Rank {
  protected readonly comm: Comm;
  protected readonly platform: Platform;

  constructor(comm: Comm) {
    this.comm = comm;
    this.platform = platformOfRank(comm);
  }

  protected start(loaded: LoadedCase, settings: SolverSettings, saved?: SavedState): Promise<Solver> {
    const { comm, platform } = this;
    const digest = digestOfCase(loaded);
    if (comm.broadcast(digest) !== digest)
      throw new InputError(
        `Rank ${comm.rank} has read another case or mesh than rank 0. Keep the case on a disk that all ranks share, and use one version of Node.`,
      );
    return startSolver(loaded, { ...settings, comm, platform }, saved);
  }

  protected on<T>(solver: Solver, work: () => T): T {
    try {
      return this.comm.together(() => {
        solver.demandWhole();
        return work();
      });
    } catch (error) {
      solver.forgetReadings();
      throw error;
    }
  }
}

export class Leader extends Rank implements Ranks {
  private numbered = 0;
  private readonly copies = new WeakMap<SavedState, number>();

  get size(): number {
    return this.comm.size;
  }

  get memory(): number {
    return this.platform.memory!;
  }

  foresee(origin: CaseOrigin): void {
    this.order({ kind: 'load', origin });
  }

  async createSolver(loaded: LoadedCase, settings: SolverSettings, start?: Start): Promise<RunSolver> {
    const [solver, { threads, backend }] = [this.numbered++, settings];
    const from = { file: start?.file, copy: start && this.copies.get(start.state) };
    this.order({ kind: 'create', solver, origin: loaded.origin!, settings: { threads, backend }, ...from });
    const own = await this.comm.togetherAsync(() => this.start(loaded, settings, start?.state));
    const led = runSolverOf(own, (name, args, read) => {
      this.order({ kind: 'read', solver, name, args });
      return this.on(own, read);
    });
    return Object.assign(led, {
      save: () => {
        const copy = this.numbered++;
        this.order({ kind: 'copy', solver, copy });
        const state = this.on(own, () => own.save());
        this.copies.set(state, copy);
        return state;
      },
      // The others keep only their last copies, so no write may wait for a worker.
      delegate: () => undefined,
      isAskedToStop: () => {
        this.order({ kind: 'poll' });
        return this.comm.any(false);
      },
      close: () => {
        this.order({ kind: 'close', solver });
        return own.close();
      },
    });
  }

  writeCheckpoint(path: string, checkpoint: Checkpoint): void {
    this.order({ kind: 'write', copy: this.copies.get(checkpoint.state)! });
    this.comm.together(() => writeCheckpoint(path, checkpoint, this.comm));
  }

  /** Ends the others' `follow`. */
  dismiss(code: number): void {
    this.order({ kind: 'dismiss', code });
  }

  private order(command: Command): void {
    this.comm.broadcast(command);
  }
}

export class Follower extends Rank {
  private readonly solvers = new Map<number, Solver>();
  private readonly closed = new Set<number>();
  private readonly copies = new Map<number, SavedState>();
  private last?: { origin: string; loaded: LoadedCase };

  /** Carries out the leader's commands, and gives its exit code. `signal` asks it to stop the run. */
  async follow(signal?: AbortSignal): Promise<number> {
    for (;;) {
      const command = this.comm.broadcast<Command>();
      if (command.kind === 'dismiss') return command.code;
      // Whatever fails, fails for the leader too, which says so and decides what comes next.
      await this.carryOut(command, signal).catch(() => {});
    }
  }

  private async carryOut(command: Exclude<Command, { kind: 'dismiss' }>, signal?: AbortSignal): Promise<unknown> {
    const { comm, copies } = this;
    const solver = ('solver' in command && this.solvers.get(command.solver)) as Solver;
    switch (command.kind) {
      case 'load':
        return this.load(command.origin);
      case 'create':
        return this.create(command);
      case 'read':
        return this.on(solver, () => Reflect.apply(READINGS[command.name], undefined, [solver, ...command.args]));
      case 'copy':
        copies.set(
          command.copy,
          this.on(solver, () => solver.save()),
        );
        return [...copies.keys()].slice(0, -COPIES_KEPT).forEach((copy) => copies.delete(copy));
      case 'write':
        return comm.together(() => writeCheckpoint('', { state: copies.get(command.copy)! }, comm));
      case 'poll':
        await setImmediate();
        return comm.any(signal?.aborted);
      case 'close':
        this.closed.add(command.solver);
        return solver?.close();
    }
  }

  private async load(origin: CaseOrigin): Promise<LoadedCase> {
    const key = JSON.stringify(origin);
    if (this.last?.origin !== key) this.last = { origin: key, loaded: await loadAgain(origin) };
    return this.last.loaded;
  }

  /** A closed solver can still be read, until another takes its place. */
  private async create({ solver, origin, settings, file, copy }: Extract<Command, { kind: 'create' }>): Promise<void> {
    const made = await this.comm.togetherAsync(async () => {
      const given = await this.load(origin);
      if (copy !== undefined)
        return this.start(withMesh(given, this.copies.get(copy)!), settings, this.copies.get(copy));
      const match = file === undefined ? undefined : matchCase(readCheckpoint(file, 'unchecked parts'), given)!;
      return this.start(match?.loaded ?? given, settings, match?.state);
    });
    for (const old of this.closed) this.solvers.delete(old);
    this.closed.clear();
    this.solvers.set(solver, made);
  }
}

const withMesh = (loaded: LoadedCase, { mesh }: SavedState): LoadedCase => ({
  ...loaded,
  problem: { ...loaded.problem, mesh },
});
