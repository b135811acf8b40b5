/** A solver as a run sees it: one whole, whether its cells are in this process or spread over ranks. */
import type { Reference } from '../case/loaded.ts';
import { frameCsv } from '../output/frame-files.ts';
import { joinFrames } from '../output/frame-parts.ts';
import { loadsOf } from '../output/loads.ts';
import { facesNamed } from '../output/picture/surface-picture.ts';
import type { Solver } from '../solver/solver.ts';
import { writeInTurn } from './files.ts';
import { readFrame } from './frames.ts';

/** What all ranks do together. The result is rank 0's. Arguments are plain data. */
export const READINGS = {
  step: (solver: Solver, until?: number) => solver.step(until),
  statistics: (solver: Solver) => solver.statistics(),
  totals: (solver: Solver) => solver.totals(),
  range: (solver: Solver) => solver.range(),
  errors: (solver: Solver) => solver.errors(),
  divergence: (solver: Solver) => solver.divergence(),
  sample: (solver: Solver, x: number, y?: number, z?: number) => solver.sample(x, y, z),
  probe: (solver: Solver, x: number, y?: number, z?: number) => solver.probe(x, y, z),
  forces: (solver: Solver, name: string) => solver.forces(name),
  loads: (solver: Solver, name: string, reference: Reference) =>
    loadsOf(solver.fluxesThrough(name), reference, solver.comm),
  alongBoundary: (solver: Solver, name: string) => solver.comm.gather(solver.alongBoundary(name)).flat(),
  fluxesThrough: (solver: Solver, name: string) => solver.comm.gather(solver.fluxesThrough(name)).flat(),
  /** The corners of a 3D boundary's faces, in the order of its samples. */
  facesOf: (solver: Solver, name: string) => solver.comm.gather(facesNamed(solver.frame().mesh, name)).flat(),
  fieldNames: (solver: Solver) => Object.keys(solver.frame().fields),
  /** The length, area or volume of the domain. */
  size: (solver: Solver) => solver.size(),
  /** The whole of it in one process. A run's own output does without. */
  frame: (solver: Solver) => joinFrames(solver.comm.gather(solver.frame())),
  readFrame,
  writeCsv: (solver: Solver, path: string) => writeInTurn(solver.comm, path, frameCsv(solver.frame(), solver.comm)),
};

type Readings = {
  [Name in keyof typeof READINGS]: (typeof READINGS)[Name] extends (solver: Solver, ...args: infer Args) => infer Result
    ? (...args: Args) => Result
    : never;
};

type AsItIs = 'time' | 'steps' | 'cellCount' | 'isSettled' | 'backend' | 'threads' | 'placed' | 'cellsPerLevel';

export interface RunSolver extends Readings, Pick<Solver, AsItIs | 'save' | 'delegate' | 'close'> {
  readonly ranks: number;
  /** Whether another rank has had a signal to stop. */
  isAskedToStop(): boolean;
}

/** `perform` may have the other ranks join in each reading. */
export function runSolverOf(
  solver: Solver,
  perform = (_name: keyof Readings, _args: unknown[], read: () => unknown): unknown => read(),
): RunSolver {
  const readings = Object.entries(READINGS).map(([name, reading]) => [
    name,
    (...args: unknown[]) =>
      perform(name as keyof Readings, args, () => Reflect.apply(reading, undefined, [solver, ...args])),
  ]);
  return {
    ...(Object.fromEntries(readings) as Readings),
    backend: solver.backend,
    threads: solver.threads,
    ranks: solver.comm.size,
    get time(): number {
      return solver.time;
    },
    get steps(): number {
      return solver.steps;
    },
    get cellCount(): number {
      return solver.cellCount;
    },
    get isSettled(): boolean {
      return solver.isSettled;
    },
    placed: (error) => solver.placed(error),
    cellsPerLevel: () => solver.cellsPerLevel(),
    save: () => solver.save(),
    delegate: (order) => solver.delegate(order),
    isAskedToStop: () => false,
    close: () => solver.close(),
  };
}
