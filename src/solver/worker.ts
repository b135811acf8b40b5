import { ADAPT_TASKS } from '../adapt/adapter.ts';
import { type AdaptData, EditLists } from '../adapt/edit-tasks.ts';
import { load, type NativeLoader, type Program } from '../compiler/program.ts';
import { ForestEditor } from '../mesh/forest/editor.ts';
import { Forest } from '../mesh/forest/forest.ts';
import type { Dimension } from '../mesh/mesh-data.ts';
import { Heap, type Memory } from '../runtime/heap.ts';
import type { Catalog, Job, Task } from '../runtime/jobs.ts';
import type { Pool, PoolSize } from '../runtime/pool.ts';
import { SPACE_TASKS } from '../space/catalog.ts';
import { SharedData, type SharedLayout } from '../space/shared-data.ts';

export const TASKS: readonly Task<AdaptData>[] = [...SPACE_TASKS, ...ADAPT_TASKS];

export interface WorkerMessage {
  memory: Memory;
  layout: SharedLayout;
  program: Program;
  links: Catalog<AdaptData>['links'];
  thread: number;
  size: PoolSize;
}

// Every thread must make these two in turn, before anything else of the heap.

export function newForest(heap: Heap, dimension: Dimension, axisymmetric: boolean): ForestEditor {
  return new ForestEditor(heap, new Forest(heap, dimension), axisymmetric);
}

export function newSharedData(heap: Heap, editor: ForestEditor, layout: SharedLayout): AdaptData {
  return Object.assign(new SharedData(heap, editor, layout), { lists: new EditLists(heap) });
}

/** Every thread has the same jobs. The leader also gives the handles of the kernels. */
export function joinPool(
  data: AdaptData,
  message: WorkerMessage,
  loadNative?: NativeLoader,
  kernels?: readonly Job[],
): void {
  const { memory, program, links, thread, size } = message;
  data.jobs.join(data, { compiled: load(program, memory, loadNative), tasks: TASKS, links }, thread, size, kernels);
}

/** Gives the pool that a worker is to serve. */
export function joinSolver(message: WorkerMessage, loadNative?: NativeLoader): Pool {
  const [heap, { layout }] = [new Heap(message.memory), message];
  const data = newSharedData(heap, newForest(heap, layout.plan.dimension, layout.plan.axisymmetric), layout);
  joinPool(data, message, loadNative);
  return data.jobs.pool;
}
