import type { GhostOwners } from '../../runtime/comm/halo.ts';
import type { ForestEditor } from '../forest/editor.ts';
import type { Forest } from '../forest/forest.ts';
import { pathTo } from '../forest/trees.ts';
import type { Partition } from './partition.ts';

/** The level of the leaf that a node lies in, if it is split instead. */
const SPLIT = -1;

/**
 * The leaves of other ranks that this one holds. Its forest is split only as far as its own leaves and these need, and
 * ends elsewhere in absent nodes. To look into one, it asks the owner.
 */
export class Ghosts implements GhostOwners {
  /** In the order of their cells, which follow the own ones. */
  nodes: number[] = [];
  owners: number[] = [];
  numbers: number[] = [];
  private readonly editor: ForestEditor;
  private readonly forest: Forest;
  private readonly partition: Partition;
  /** Those that were leaves here before the last change, and may still be elsewhere; each with whether that change made it. */
  private released = new Map<number, boolean>();
  /** Absent nodes whose families may be of no more use. */
  private spare: number[] = [];

  constructor(editor: ForestEditor, partition: Partition) {
    this.editor = editor;
    this.forest = editor.forest;
    this.partition = partition;
  }

  /** Before the own leaves are numbered anew. A ghost that was split here is released as its children. */
  releaseAll(): void {
    for (const node of this.nodes) {
      if (this.forest.nodes.firstChild.get(node) < 0) this.release(node);
      else for (const child of this.childrenOf(node)) this.release(child, true);
    }
    [this.nodes, this.owners, this.numbers] = [[], [], []];
    this.forest.numbers.ghostCount[0] = 0;
  }

  release(node: number, isNew = false): void {
    this.editor.setAbsent(node, true);
    this.released.set(node, isNew);
  }

  /** Finds out what has become of those that were released. Gives the ghosts whose nodes are new. */
  recover(): number[] {
    const { released } = this;
    this.released = new Map();
    this.fetch(this.fetch(released.keys()));
    return this.nodes.filter((node) => released.get(node) ?? true);
  }

  /** Makes ghosts of some absent nodes, or of the leaves that they lie in. Those that are split give their children. */
  fetch(nodes: Iterable<number>): number[] {
    const { editor, forest, partition } = this;
    const asked = new Map<number, { nodes: number[]; paths: number[] }>();
    for (const node of nodes) {
      if (!editor.isAbsentLeaf(node)) continue;
      const path = pathTo(forest, node);
      const owner = partition.ownerOf(path);
      const own = asked.get(owner) ?? asked.set(owner, { nodes: [], paths: [] }).get(owner)!;
      own.nodes.push(node);
      own.paths.push(path.length, ...path);
    }
    const questions = new Map(Array.from(asked, ([owner, { paths }]) => [owner, Int32Array.from(paths)]));
    const children: number[] = [];
    for (const [owner, answers] of partition.comm.ask(questions, (paths) => this.answer(paths))) {
      asked.get(owner)!.nodes.forEach((node, k) => {
        if (answers[2 * k] !== SPLIT)
          return this.admit(this.ancestorAt(node, answers[2 * k]), owner, answers[2 * k + 1]);
        editor.firstChildOf(node);
        children.push(...this.childrenOf(node));
        this.spare.push(children.at(-1)!);
      });
    }
    this.number();
    return children;
  }

  /** Puts some first, in this order, by their present cells. The others follow, or with `dropsRest` become absent. */
  arrange(cells: Iterable<number>, dropsRest = false): void {
    const order = new Set(Array.from(cells, (cell) => cell - this.forest.leafCount));
    this.nodes.forEach((node, ghost) => {
      if (!dropsRest) order.add(ghost);
      if (order.has(ghost)) return;
      this.editor.setAbsent(node, true);
      this.spare.push(node);
    });
    [this.nodes, this.owners, this.numbers] = [this.nodes, this.owners, this.numbers].map((list) =>
      Array.from(order, (ghost) => list[ghost]),
    );
    this.number();
    if (dropsRest) for (const node of this.spare.splice(0)) this.editor.mergeAbsent(node);
  }

  /** Per path, which comes after its length: the level and the cell of its leaf. */
  private answer(paths: Int32Array): Int32Array {
    const { nodes, leafOf } = this.forest;
    const answers: number[] = [];
    for (let at = 0; at < paths.length; at += paths[at] + 1) {
      let node = paths[at + 1];
      for (let level = 1; level < paths[at] && nodes.firstChild.get(node) >= 0; level++)
        node = nodes.firstChild.get(node) + paths[at + 1 + level];
      answers.push(nodes.firstChild.get(node) < 0 ? nodes.level.get(node) : SPLIT, leafOf.get(node));
    }
    return Int32Array.from(answers);
  }

  private admit(node: number, owner: number, number: number): void {
    this.editor.prune(node);
    if (!this.forest.isAbsent(node)) return;
    this.editor.setAbsent(node, false);
    this.nodes.push(node);
    this.owners.push(owner);
    this.numbers.push(number);
  }

  private number(): void {
    const { leaves, leafOf, leafCount, numbers } = this.forest;
    if (leaves.storage.capacity < leafCount + this.nodes.length) leaves.storage.grow(leafCount + 2 * this.nodes.length);
    this.nodes.forEach((node, ghost) => {
      leaves.set(leafCount + ghost, node);
      leafOf.set(node, leafCount + ghost);
    });
    numbers.ghostCount[0] = this.nodes.length;
  }

  private ancestorAt(node: number, level: number): number {
    const { nodes } = this.forest;
    return nodes.level.get(node) > level ? this.ancestorAt(nodes.parent.get(node), level) : node;
  }

  private childrenOf(node: number): number[] {
    const { firstChild, children } = this.forest.nodes;
    return Array.from({ length: children.get(node) }, (_, k) => firstChild.get(node) + k);
  }
}
