import type { Comm } from '../../runtime/comm/comm.ts';
import type { ForestEditor } from '../forest/editor.ts';
import type { Forest } from '../forest/forest.ts';
import { comparePaths, isFirstChild, type Path, pathTo } from '../forest/trees.ts';

/** The first and the end of a rank's share of so many items. */
export function evenShare({ rank, size }: Comm, count: number): [first: number, end: number] {
  return [Math.floor((count * rank) / size), Math.floor((count * (rank + 1)) / size)];
}

/** Each rank owns a range of the leaves in their order. A range begins at a root or a first child, so siblings can merge. */
export class Partition {
  readonly comm: Comm;
  /** Of the whole forest. */
  leafCount = 0;
  leavesPerLevel: number[] = [];
  private readonly forest: Forest;
  /** Of the ranks that have leaves. Neither a split nor a merge moves one. */
  private starts: { rank: number; path: Path }[] = [];

  constructor(comm: Comm, { forest }: ForestEditor) {
    this.comm = comm;
    this.forest = forest;
  }

  get finestLevel(): number {
    return this.leavesPerLevel.length - 1;
  }

  /** Follows a change of the leaves. */
  count(): void {
    const { comm, forest } = this;
    const own = Array.from(forest.numbers.leavesPerLevel, (count) => (comm.link ? 0 : count));
    for (let cell = 0; comm.link && cell < forest.leafCount; cell++) own[forest.levelOfLeaf(cell)]++;
    const counts = comm.sums(own);
    this.leavesPerLevel = counts.slice(0, counts.findLastIndex((count) => count > 0) + 1);
    this.leafCount = counts.reduce((sum, count) => sum + count);
  }

  /** Follows a change of the ranges. */
  announce(): void {
    const { comm, forest } = this;
    const path = forest.leafCount > 0 ? pathTo(forest, forest.leaves.get(0)) : undefined;
    this.starts = comm.allGather(path).flatMap((own, rank) => (own ? { rank, path: own } : []));
  }

  /** The owner of a node's first leaf, or of the leaf that it lies in. */
  ownerOf(path: Path): number {
    const { starts } = this;
    let [low, high] = [0, starts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (comparePaths(starts[middle].path, path) <= 0) low = middle;
      else high = middle;
    }
    return starts[low].rank;
  }

  /** The greatest of the ranks' work over the mean, and whether a merge has left a range beginning where none may. */
  judge(work: number): { imbalance: number; cutsFamily: boolean } {
    const { comm, forest } = this;
    const [greatest, cuts] = comm.maxima([work, Number(forest.leafCount > 0 && !this.mayBegin(0))]);
    return { imbalance: (greatest * comm.size) / comm.sum(work), cutsFamily: cuts > 0 };
  }

  /** By rank, the own leaves that it would get if each had the same share of the weights, which are whole numbers. */
  evenRanges(weights: ArrayLike<number>, ownWeight: number): Map<number, [first: number, end: number]> {
    const { comm, forest } = this;
    const all = comm.allGather(ownWeight);
    const share = all.reduce((sum, weight) => sum + weight) / comm.size;
    let before = all.slice(0, comm.rank).reduce((sum, weight) => sum + weight, 0);
    // Until the first cell that may begin a range, they go where the rank before sends its last.
    const runs = [{ rank: -1, first: 0 }];
    for (let cell = 0; cell < forest.leafCount; before += weights[cell++]) {
      const rank = Math.floor((before + weights[cell] / 2) / share);
      if (rank !== runs.at(-1)!.rank && this.mayBegin(cell)) runs.push({ rank, first: cell });
    }
    runs[0].rank = Math.max(0, ...comm.allGather(runs.at(-1)!.rank).slice(0, comm.rank));
    const ranges = new Map<number, [number, number]>();
    runs.forEach(({ rank, first }, k) => {
      const end = runs[k + 1]?.first ?? forest.leafCount;
      if (end > first) ranges.set(rank, [ranges.get(rank)?.[0] ?? first, end]);
    });
    return ranges;
  }

  private mayBegin(cell: number): boolean {
    const node = this.forest.leaves.get(cell);
    return node < this.forest.rootCount || isFirstChild(this.forest, node);
  }
}
