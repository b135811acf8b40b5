import { FITTED } from '../runtime/comm/halo.ts';
import { closeUp } from '../runtime/jobs.ts';
import { arrayOf, type Column, int, type Records, recordsOf, reserve } from '../runtime/records.ts';
import type { Discretization } from '../space/discretization.ts';
import type { Kernels } from '../space/kernel.ts';
import type { Edits } from './edit-tasks.ts';
import { FRONT_KERNELS } from './front-kernels.ts';
import { listEdits, MARK, markCells, markListed, widenMarks } from './mark-kernels.ts';
import { type AdaptOptions, frontReach, sensesFronts } from './options.ts';
import { STRONG, WeakFronts } from './weak-fronts.ts';

export interface Marking {
  time: number;
  /** Leaves out the entropy production, which most steps do not measure. */
  jumpsAlone?: boolean;
  /** Cells that count as over the threshold, and as holding a weak front. */
  marked?: readonly number[];
  atFronts?: readonly number[];
}

/** Turns the indicators into refinement marks, and those into the edits that the mesh needs. */
export class Marker {
  readonly fronts?: WeakFronts;
  private readonly space: Discretization;
  private readonly options: Required<AdaptOptions>;
  /** Of the main indicator, in the units of the case. */
  private readonly threshold: number;
  private readonly marks: Records<typeof MARK>;
  private readonly wider: Records<typeof MARK>;
  private readonly listed: Column<'int'>;
  private readonly markCells: ReturnType<typeof markCells>;
  private readonly listEdits: ReturnType<typeof listEdits>;

  constructor(space: Discretization, options: Required<AdaptOptions>, threshold: number) {
    const { heap } = space.shared;
    this.space = space;
    this.options = options;
    this.threshold = threshold;
    this.marks = recordsOf(heap, MARK);
    this.wider = recordsOf(heap, MARK);
    this.listed = arrayOf(heap, int());
    this.markCells = markCells(options);
    this.listEdits = listEdits(options.regions);
    if (sensesFronts(options)) this.fronts = new WeakFronts(space, options);
  }

  get kernels(): Kernels {
    return {
      markCells: this.markCells,
      markListed,
      widenMarks,
      listEdits: this.listEdits,
      ...(this.fronts && FRONT_KERNELS),
    };
  }

  edits({ time, jumpsAlone, marked = [], atFronts = [] }: Marking): Edits {
    const { space, options, marks, wider, listed } = this;
    const { jobs, cellCount, comm } = space;
    const args = { marks, maxLevel: options.maxLevel, reach: options.buffer };
    reserve(cellCount, marks, wider, listed);
    space.reconstruct();
    const threshold = jumpsAlone && space.config.measuresEntropy ? Infinity : this.threshold;
    const jumps = jobs.run(this.markCells, cellCount, { ...args, time, threshold });
    const steepest = comm.max(jumps.reduce((a, b) => Math.max(a, b), 0));
    jobs.run(markListed, jobs.list(marked), args);
    // Strong shocks shed ripples that would all pass for weak fronts.
    const fronts = this.fronts?.follow(atFronts, steepest < STRONG) ?? [];
    const reach = comm.any(fronts.length > 0) ? frontReach(options, space.config.dimension) : options.buffer;
    jobs.run(markListed, jobs.list(fronts), { ...args, reach });
    for (let layer = 0; layer < reach; layer++) {
      space.halo.share([marks], FITTED);
      jobs.run(widenMarks, cellCount, { marks, wider });
      marks.storage.swap(wider.storage);
    }
    return closeUp(listed, jobs.run(this.listEdits, cellCount, { time, marks, edits: listed }), this.listEdits.grain);
  }
}
