import { InputError } from '../errors.ts';
import type { ForestEditor } from '../mesh/forest/editor.ts';
import { cutRange, growRange, type LeafRange, writeRange } from '../mesh/forest/trees.ts';
import type { AnyMeshData } from '../mesh/mesh-data.ts';
import { evenShare } from '../mesh/partition/partition.ts';
import type { Discretization } from '../space/discretization.ts';
import type { SavedState } from './results.ts';
import type { Scales } from './scales.ts';

export function saveState(
  { forest, shared, comm }: Discretization,
  mesh: AnyMeshData,
  scales: Scales,
  numbers: SavedState['numbers'],
): SavedState {
  const { start, tree } = writeRange(forest);
  return {
    numbers: { ...numbers, scales: [scales.length, scales.speed, ...scales.variables] },
    mesh,
    roots: Int32Array.from({ length: forest.rootCount }, (_, root) => forest.roots.cell.get(root)),
    tree,
    fields: shared.fields.save(forest.leafCount),
    ...(comm.link && { start }),
  };
}

function demandFit(fits: unknown): asserts fits {
  if (!fits)
    throw new InputError('The checkpoint does not fit the mesh and the equations of this case. Start the run anew.');
}

export function savedScales({ numbers }: SavedState): Scales {
  demandFit(numbers.scales);
  const [length, speed, ...variables] = numbers.scales;
  return { length, speed, variables };
}

function growWhole(editor: ForestEditor, tree: SavedState['tree']): void {
  const grown = growRange(editor, { start: [0], tree: tree.subarray(0, tree.length) });
  demandFit(grown?.reachesEnd);
  editor.setLeaves(grown.leaves);
}

/** A form that does not count all children is first grown whole. */
function rangeIn(editor: ForestEditor, tree: SavedState['tree'], first: number, end: number): LeafRange {
  const cut = cutRange(tree, first, end);
  if (cut) demandFit(cut.roots === editor.forest.rootCount && cut.leaves >= end);
  else growWhole(editor, tree);
  return cut ?? writeRange(editor.forest, first, end);
}

/** Makes some leaves the only ones that a rank has. */
function keepRange({ forest, shared: { editor } }: Discretization, range: LeafRange): void {
  for (let root = 0; root < forest.rootCount; root++) {
    editor.prune(root);
    editor.setAbsent(root, true);
  }
  const grown = growRange(editor, range);
  demandFit(grown);
  editor.setLeaves(grown.leaves);
}

/** Gives each rank its share of the roots, with fields of 0. */
export function shareRoots(space: Discretization): void {
  const { comm, forest, shared } = space;
  if (comm.link) keepRange(space, writeRange(forest, ...evenShare(comm, forest.rootCount)));
  shared.fields.clear(forest.leafCount);
}

/** Gives each rank its share of the saved leaves, or its own part if that is what it saved. */
export function restoreLeaves(space: Discretization, { tree, fields, start }: SavedState): void {
  const { comm, forest, shared, config } = space;
  const total = fields.state?.length / config.variables;
  demandFit(Number.isInteger(total));
  const [first, end] = start ? [0, total] : evenShare(comm, total);
  if (start) keepRange(space, { start, tree: tree.subarray(0, tree.length) });
  else if (comm.link) keepRange(space, rangeIn(shared.editor, tree, first, end));
  else growWhole(shared.editor, tree);
  demandFit(forest.leafCount === end - first && shared.fields.restore(fields, total, first, end));
}
