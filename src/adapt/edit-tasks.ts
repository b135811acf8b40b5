import type { ForestEditor } from '../mesh/forest-editor.ts';
import { CELL, CHILDREN, FIRST_CHILD, NEXT, NODE, PARENT, SIDE, startOf } from '../mesh/forest.ts';
import type { Jobs } from '../parallel/pool.ts';
import type { Workspace } from '../scheme/workspace.ts';

/**
 * Splits and merges, on chunks of the wishes in `workList`. A chunk owns the cells from its first wish to the next
 * chunk's, and makes the edits that touch no others. It lists the rest in `failures`, for the leading thread to make
 * alone. The mesh that results does not depend on the order. Each edit notes in `places` what a cell's count becomes.
 */
export class EditTasks {
  private readonly workspace: Workspace;
  private readonly editor: ForestEditor;
  private from = 0;
  private to = 0;

  constructor(workspace: Workspace, editor: ForestEditor) {
    this.workspace = workspace;
    this.editor = editor;
  }

  jobs({ vetMerges }: Jobs): Jobs {
    return {
      splitCells: (begin, end) => this.editChunk(begin, end, (wish) => this.split(wish >> 1)),
      judgeFamilies: (begin, end, _, scratch) =>
        vetMerges(begin, this.listFamilies(begin, end), this.workspace.table.address('failures'), scratch),
      mergeFamilies: (begin, end) => this.editChunk(begin, end, (wish) => this.merge(wish >> 1)),
    };
  }

  /** Makes the edits that the chunks left. */
  finish(wishes: Int32Array): void {
    [this.from, this.to] = [0, Infinity];
    for (const wish of wishes) {
      if (wish & 1) this.split(wish >> 1);
      else this.merge(wish >> 1);
    }
  }

  private editChunk(begin: number, end: number, edit: (wish: number) => boolean): number {
    const { workList, failures } = this.workspace.views;
    [this.from, this.to] = [begin === 0 ? 0 : workList[begin] >> 1, workList[end] >> 1];
    let left = 0;
    for (let k = begin; k < end; k++) if (!edit(workList[k])) failures[begin + left++] = workList[k];
    return left;
  }

  /** Until the leaves are numbered anew, a new one has -2 - (the cell that it came from) in `leafOf`. */
  private ownsNeighbours(node: number): boolean {
    const { views } = this.editor.forest;
    const { sides, leafOf } = views;
    const start = startOf(views, node);
    let side = start;
    do {
      const other = sides[SIDE * (side ^ 1) + CELL];
      const cell = other < 0 ? this.from : Math.max(leafOf[other], -2 - leafOf[other]);
      if (cell < this.from || cell >= this.to) return false;
      side = sides[SIDE * side + NEXT];
    } while (side !== start);
    return true;
  }

  /** Splits any coarser neighbour first, so that cells across a face differ by one level at most. */
  private split(cell: number): boolean {
    const { editor } = this;
    const { forest } = editor;
    const node = forest.views.leaves[cell];
    if (forest.views.leafOf[node] < 0) return true;
    const isAlone = this.to === Infinity;
    if (!isAlone && !this.ownsNeighbours(node)) return false;
    for (let coarser; (coarser = editor.neighbourOffLevel(node, -1)) >= 0;)
      if (!this.split(forest.views.leafOf[coarser])) return false;
    if (!isAlone && !editor.maySplitAmong(node, this.workspace.pool.threads)) return false;
    editor.split(node);
    const { nodes, leafOf } = forest.views;
    const first = nodes[NODE * node + FIRST_CHILD],
      count = nodes[NODE * node + CHILDREN];
    for (let child = first; child < first + count; child++) leafOf[child] = -2 - cell;
    this.workspace.views.places[cell] = count;
    return true;
  }

  /** Lists the first child of each family that all wish to merge, and may; gives the list's end. All are judged before any merges. */
  private listFamilies(begin: number, end: number): number {
    const { editor, workspace } = this;
    const { workList, failures } = workspace.views;
    const { nodes, leaves, leafOf } = editor.forest.views;
    let listed = begin;
    for (let k = begin; k < end; k++) {
      const cell = workList[k] >> 1,
        first = leaves[cell],
        parent = nodes[NODE * first + PARENT];
      if (workList[k] & 1 || nodes[NODE * parent + FIRST_CHILD] !== first) continue;
      const count = nodes[NODE * parent + CHILDREN];
      let agrees = true;
      for (let j = 0; agrees && j < count; j++)
        agrees = workList[k + j] === 2 * (cell + j) && leafOf[first + j] === cell + j;
      for (let j = 0; agrees && j < count; j++) agrees = editor.neighbourOffLevel(first + j, 1) < 0;
      if (agrees) failures[listed++] = cell;
    }
    return listed;
  }

  private merge(cell: number): boolean {
    const { editor } = this;
    const { nodes, leaves, leafOf } = editor.forest.views;
    const first = leaves[cell],
      parent = nodes[NODE * first + PARENT],
      count = nodes[NODE * parent + CHILDREN];
    if (!editor.knows(parent) || cell + count > this.to) return false;
    for (let child = first; child < first + count; child++) if (!this.ownsNeighbours(child)) return false;
    editor.merge(parent);
    leafOf[parent] = -2 - cell;
    const { places } = this.workspace.views;
    for (let k = 1; k < count; k++) places[cell + k] = 0;
    return true;
  }
}
