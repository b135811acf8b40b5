import { EditTasks } from '../adapt/edit-tasks.ts';
import { placeLeaves } from '../adapt/place-leaves.ts';
import { Heap } from '../kernel/memory.ts';
import { load, type NativeLoader, type Program } from '../kernel/program.ts';
import { ForestEditor } from '../mesh/forest-editor.ts';
import type { Pool, PoolSize } from '../parallel/pool.ts';
import type { FitPlan } from '../scheme/fit/operator.ts';
import { RepairTasks } from '../scheme/repair-tasks.ts';
import { TableTasks } from '../scheme/table-tasks.ts';
import { Workspace } from '../scheme/workspace.ts';

export interface WorkerMessage {
  memory: WebAssembly.Memory;
  program: Program;
  kernelNames: readonly string[];
  plan: FitPlan;
  constantRung: number;
  thread: number;
  size: PoolSize;
}

/** Every thread has the same jobs: the kernels, and the tasks in plain code. */
export function joinPool(
  workspace: Workspace,
  editor: ForestEditor,
  { memory, program, kernelNames, plan, constantRung, thread, size }: WorkerMessage,
  loadNative?: NativeLoader,
): void {
  const kernels = Object.fromEntries(load(program, memory, loadNative).map((kernel, k) => [kernelNames[k], kernel]));
  const jobs = {
    ...kernels,
    ...new TableTasks(workspace, plan).jobs,
    ...new RepairTasks(workspace, kernels, plan.rungs.length, constantRung).jobs,
    ...new EditTasks(workspace, editor).jobs(kernels),
    placeLeaves: placeLeaves(workspace, plan, kernels),
  };
  workspace.pool.join(jobs, thread, size);
}

/** Gives the pool that a worker is to serve. */
export function joinSolver(message: WorkerMessage, loadNative?: NativeLoader): Pool {
  const workspace = new Workspace(new Heap(message.memory), message.plan.dimension);
  joinPool(workspace, new ForestEditor(workspace.forest, message.plan.axisymmetric), message, loadNative);
  return workspace.pool;
}
