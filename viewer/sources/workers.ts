import type { ReaderTasks } from '../workers/reader.worker.ts';
import { Remote } from '../workers/remote.ts';
import type { SolverTasks } from '../workers/solver.worker.ts';

export function startReader(): Remote<ReaderTasks> {
  return new Remote(new Worker(new URL('../workers/reader.worker.ts', import.meta.url), { type: 'module' }));
}

export function startSolver(): Remote<SolverTasks> {
  return new Remote(new Worker(new URL('../workers/solver.worker.ts', import.meta.url), { type: 'module' }));
}
