import { Heap } from '../kernel/memory.ts';
import { load, type NativeLoader, type Program } from '../kernel/program.ts';
import type { PoolSize } from '../parallel/pool.ts';
import { allJobs } from '../scheme/engine.ts';
import type { FitPlan } from '../scheme/fit/operator.ts';
import { Workspace } from '../scheme/workspace.ts';

export interface WorkerMessage {
  memory: WebAssembly.Memory;
  program: Program;
  plan: FitPlan;
  row: number;
  thread: number;
  size: PoolSize;
}

export function joinPool(
  workspace: Workspace,
  { memory, program, plan, row, thread, size }: WorkerMessage,
  loadNative?: NativeLoader,
): void {
  workspace.pool.join(allJobs(workspace, plan, row, load(program, memory, loadNative)), thread, size);
}

/** Works for a solver until it is closed. */
export function serveSolver(message: WorkerMessage, loadNative?: NativeLoader): void {
  const workspace = new Workspace(new Heap(message.memory), message.plan.dimension);
  joinPool(workspace, message, loadNative);
  workspace.pool.serve();
}
