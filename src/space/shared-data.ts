import type { ForestEditor } from '../mesh/forest/editor.ts';
import type { Forest } from '../mesh/forest/forest.ts';
import { Requests } from '../mesh/partition/requests.ts';
import { Fields } from '../runtime/fields.ts';
import type { Heap } from '../runtime/heap.ts';
import { Jobs } from '../runtime/jobs.ts';
import { Connectivity } from './connectivity/connectivity.ts';
import type { CellFields } from './fields.ts';
import { MoodLists } from './mood/lists.ts';
import type { RecordPlan } from './stencils/cache.ts';
import { StencilStore } from './stencils/store.ts';

/** What a worker must know of the `KernelConfig`, as plain data. */
export interface SharedLayout extends RecordPlan {
  constantLevel: number;
  fields: CellFields;
  /** In a curved mesh, by a face's count of corners: the places of its rule in its reference shape, each with a weight. */
  facePlaces?: Record<number, number[][]>;
}

/** What the tasks of the space scheme work on. Each thread makes one over the same memory. */
export class SharedData {
  readonly heap: Heap;
  readonly editor: ForestEditor;
  readonly forest: Forest;
  readonly layout: SharedLayout;
  readonly jobs: Jobs;
  readonly fields: Fields<CellFields>;
  readonly connectivity: Connectivity;
  readonly stencils: StencilStore;
  readonly requests: Requests;
  readonly mood: MoodLists;

  constructor(heap: Heap, editor: ForestEditor, layout: SharedLayout) {
    this.heap = heap;
    this.editor = editor;
    this.forest = editor.forest;
    this.layout = layout;
    this.jobs = new Jobs(heap);
    this.fields = new Fields(heap, layout.fields);
    const pointsPerFace = Math.max(0, ...Object.values(layout.facePlaces ?? {}).map(({ length }) => length + 1));
    this.connectivity = new Connectivity(heap, editor.forest.axes, pointsPerFace);
    this.stencils = new StencilStore(heap, layout.plan);
    this.requests = new Requests(heap, editor.forest);
    this.mood = new MoodLists(heap);
  }
}
