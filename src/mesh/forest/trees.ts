// The serial form of trees: their nodes depth first, each as its count of children, which for a leaf is 0. It serves
// checkpoints and migration. Cut anywhere after a leaf, it gives the forms of two ranges of leaves.
import type { Slices } from '../../runtime/records.ts';
import type { ForestEditor } from './editor.ts';
import { type Forest, MAX_LEVEL } from './forest.ts';

/** Stands for a count that the split rule must tell: one above 255, and any in a checkpoint of format 1. */
export const SOME_CHILDREN = 1;

/** The way to a node: its root, and then its place among its siblings at each level. It is the same on every rank. */
export type Path = number[];

/** Consecutive leaves. The form begins at the node `start`, and holds each node whose first leaf is among them. */
export interface LeafRange {
  start: Path;
  tree: Uint8Array;
}

export function pathTo({ nodes }: Forest, node: number): Path {
  const path: Path = Array<number>(nodes.level.get(node) + 1);
  for (let own = node, level = path.length - 1; level >= 0; own = nodes.parent.get(own), level--)
    path[level] = level > 0 ? own - nodes.firstChild.get(nodes.parent.get(own)) : own;
  return path;
}

/** By where their first leaves stand in the order of all leaves. */
export function comparePaths(a: Path, b: Path): number {
  for (let level = 0; level < Math.max(a.length, b.length); level++) {
    const gap = (a[level] ?? 0) - (b[level] ?? 0);
    if (gap !== 0) return gap;
  }
  return 0;
}

export function isFirstChild({ nodes }: Forest, node: number): boolean {
  const parent = nodes.parent.get(node);
  return parent >= 0 && nodes.firstChild.get(parent) === node;
}

/** The node that follows a whole subtree; after the last one, -1. */
function nodeAfter(forest: Forest, node: number): number {
  const { nodes } = forest;
  const parent = nodes.parent.get(node);
  const isLast = parent >= 0 && node + 1 === nodes.firstChild.get(parent) + nodes.children.get(parent);
  return isLast ? nodeAfter(forest, parent) : parent < 0 && node + 1 === forest.rootCount ? -1 : node + 1;
}

/** Those that are not absent, in their order. */
export function listLeaves(forest: Forest): Int32Array {
  const leaves: number[] = [];
  for (let node = 0; node >= 0;) {
    const first = forest.nodes.firstChild.get(node);
    if (first < 0 && !forest.isAbsent(node)) leaves.push(node);
    node = first < 0 ? nodeAfter(forest, node) : first;
  }
  return Int32Array.from(leaves);
}

/** The leaves from `first` up to `end`, by their numbers. */
export function writeRange(forest: Forest, first = 0, end = forest.leafCount): LeafRange {
  const { nodes, leaves } = forest;
  const [counts, tops]: number[][] = [[], []];
  const write = (node: number): void => {
    if (isFirstChild(forest, node)) write(nodes.parent.get(node));
    else if (tops.length === 0) tops.push(node);
    const count = nodes.firstChild.get(node) < 0 ? 0 : nodes.children.get(node);
    counts.push(count > 255 ? SOME_CHILDREN : count);
  };
  for (let cell = first; cell < end; cell++) write(leaves.get(cell));
  return { start: tops.flatMap((top) => pathTo(forest, top)), tree: Uint8Array.from(counts) };
}

/**
 * Makes them leaves of this forest, whatever it had there, and gives their nodes and whether they end with the last tree.
 * Gives nothing if the form is not that of these trees.
 */
export function growRange(
  editor: ForestEditor,
  { start, tree }: LeafRange,
): { leaves: Int32Array; reachesEnd: boolean } | undefined {
  const { forest } = editor;
  const leaves: number[] = [];
  let node = start.length > 0 ? start.reduce((parent, child) => editor.firstChildOf(parent) + child) : 0;
  for (const count of tree) {
    if (node < 0 || node >= forest.nodes.storage.capacity) return undefined;
    if (count > 0 && forest.nodes.level.get(node) === MAX_LEVEL) return undefined;
    if (count === 0) {
      editor.prune(node);
      editor.setAbsent(node, false);
      leaves.push(node);
    }
    node = count > 0 ? editor.firstChildOf(node) : nodeAfter(forest, node);
  }
  return { leaves: Int32Array.from(leaves), reachesEnd: node < 0 };
}

/** Nodes that are read at a time. */
const BLOCK = 1 << 20;

/**
 * Cuts the range of the leaves from `first` up to `end` from the form of a whole forest, and counts its roots and leaves.
 * Gives nothing if that has a count of `SOME_CHILDREN`.
 */
export function cutRange(
  tree: Slices<Uint8Array>,
  first: number,
  end: number,
): (LeafRange & { roots: number; leaves: number }) | undefined {
  const [path, siblings]: number[][] = [[0], [Infinity]];
  let [start, from, to, leaves] = [[0], 0, 0, 0];
  for (let block = 0; block < tree.length; block += BLOCK) {
    const counts = tree.subarray(block, Math.min(block + BLOCK, tree.length));
    for (let k = 0; k < counts.length; k++) {
      if (counts[k] === SOME_CHILDREN) return undefined;
      if (counts[k] > 0) {
        path.push(0);
        siblings.push(counts[k]);
        continue;
      }
      while (++path[path.length - 1] === siblings.at(-1)) for (const stack of [path, siblings]) stack.pop();
      if (++leaves === first) [start, from] = [[...path], block + k + 1];
      if (leaves === end) to = block + k + 1;
    }
  }
  const roots = path.length === 1 ? path[0] : NaN;
  return { start: from < to ? start : [], tree: tree.subarray(from, Math.max(from, to)), roots, leaves };
}
