import type { Reference } from '../case/loaded.ts';
import { InputError } from '../errors.ts';
import type { AnyMeshData, MeshData } from '../mesh/mesh-data.ts';
import { type OnStep, stepAndTell } from '../solver/on-step.ts';
import type { Frame, StepReport } from '../solver/results.ts';
import { type Limits, Schedule } from '../solver/schedule.ts';
import type { Solver } from '../solver/solver.ts';
import { summarize, type Summary } from './summary.ts';

/** A case that is stepped by hand and writes no files. Reading it never changes its course. */
export interface Simulation<Mesh extends AnyMeshData = MeshData> {
  readonly time: number;
  readonly steps: number;
  readonly cellCount: number;
  /** Whether it has reached the case's end, step limit or steady tolerance. */
  readonly done: boolean;
  /** The step that `run` would take next, cut short if it would pass `until`. */
  step(until?: number): StepReport;
  /** Steps until it is `done`, or exactly at the time `until`. */
  advance(until?: number): void;
  /** A copy of the mesh and of every field, a value per cell. */
  frame(): Frame<Mesh>;
  /** The primitive variables of the reconstruction at a point, or nothing outside the mesh. */
  probe(x: number, y?: number, z?: number): Record<string, number> | undefined;
  /** As `summary.json`. Its status is `interrupted` until the simulation is `done`. */
  summary(): Summary;
  /** Frees its threads and its memory. */
  close(): Promise<void>;
}

/** What a simulation needs of its case. */
export interface SimulatedCase {
  problem: { equations: { conserved: readonly string[] } };
  stop: Limits;
  output: { every?: number; forces: readonly string[]; reference?: Reference };
  onStep?: OnStep;
}

export function simulationOf<Mesh extends AnyMeshData>(
  loaded: SimulatedCase,
  own: Solver,
  onStep?: OnStep,
): Simulation<Mesh> {
  const { conserved } = loaded.problem.equations;
  const { stop, output } = loaded;
  const listeners = [loaded.onStep, onStep];
  let parts: { solver: Solver; schedule: Schedule } | undefined = {
    solver: own,
    schedule: new Schedule(own, stop, output.every),
  };
  const open = (): NonNullable<typeof parts> => {
    if (!parts) throw new InputError('This simulation is closed. Read what you need before calling close().');
    return parts;
  };

  return {
    get time(): number {
      return open().solver.time;
    },
    get steps(): number {
      return open().solver.steps;
    },
    get cellCount(): number {
      return open().solver.cellCount;
    },
    get done(): boolean {
      return open().schedule.status !== undefined;
    },
    step(until = Infinity): StepReport {
      const { solver, schedule } = open();
      if (schedule.status) {
        throw new InputError(`This simulation is done (${schedule.status}). To go further, change the case's "time".`);
      }
      if (!(until > solver.time)) throw new InputError(`Cannot step to t = ${until}: the time is ${solver.time}.`);
      return stepAndTell(solver, schedule, listeners, until);
    },
    advance(until = Infinity): void {
      const { solver, schedule } = open();
      if (!(until >= solver.time)) throw new InputError(`Cannot advance to t = ${until}: the time is ${solver.time}.`);
      if (stop.steady && until < Infinity)
        throw new InputError(
          `Cannot advance to t = ${until}: a steady run keeps no time. Use step(), or advance() alone.`,
        );
      while (!schedule.status && solver.time < until) stepAndTell(solver, schedule, listeners, until);
    },
    frame: () => open().solver.frame() as Frame<Mesh>,
    probe: (x, y, z) => open().solver.probe(x, y, z),
    summary() {
      const { solver, schedule } = open();
      return summarize(solver, schedule.status ?? 'interrupted', {
        conserved,
        forces: output.forces,
        reference: output.reference,
      });
    },
    async close(): Promise<void> {
      const solver = parts?.solver;
      parts = undefined;
      await solver?.close();
    },
  };
}
