import { RunError } from '../errors.ts';
import type { ForestEditor } from '../mesh/forest-editor.ts';
import { CHILDREN, FIRST_CHILD, NODE, PARENT } from '../mesh/forest.ts';
import { MAX_CELLS } from '../mesh/mesh-data.ts';
import type { State } from '../physics/equations.ts';
import { type Engine, LIGHT_GRAIN } from '../scheme/engine.ts';
import type { AdaptOptions } from './options.ts';
import { Transfer } from './transfer.ts';

/** The mean of given data over a node. */
export type NodeData = (node: number) => State;

export interface Round {
  time: number;
  splits: boolean;
  merges: boolean;
  /** Fills the children from these data instead of their parent's polynomial. */
  data?: NodeData;
}

/** The `count` leaves from `cell` on become `nodes`, with these states and equilibrium states. */
interface Change {
  cell: number;
  count: number;
  nodes: number[];
  state: readonly State[];
  background: readonly State[];
}

/** Splits and merges the cells that ask for it, and carries the data over. */
export class Adapter {
  private readonly engine: Engine;
  private readonly editor: ForestEditor;
  private readonly options: Required<AdaptOptions>;
  private readonly transfer: Transfer;
  private readonly background?: NodeData;
  private readonly auxiliary?: NodeData;

  constructor(
    engine: Engine,
    editor: ForestEditor,
    options: Required<AdaptOptions>,
    given: { background?: NodeData; auxiliary?: NodeData },
  ) {
    this.engine = engine;
    this.editor = editor;
    this.options = options;
    this.transfer = new Transfer(engine);
    this.background = given.background;
    this.auxiliary = given.auxiliary;
  }

  /** Twice each cell that is not at the level that the state asks for, plus 1 if it is to split. */
  wishes(time: number): Int32Array {
    const { engine } = this;
    const { table, reals, cellCount } = engine.workspace;
    engine.tables.reserve({ wishes: 2 * cellCount, widerWishes: 2 * cellCount });
    reals.set('time', time);
    engine.reconstruct();
    engine.runOnCells('mark', LIGHT_GRAIN);
    for (let layer = 0; layer < this.options.buffer; layer++) {
      engine.runOnCells('widen', LIGHT_GRAIN);
      table.swap('wishes', 'widerWishes');
    }
    return engine.listed(engine.runOnCells('decide', LIGHT_GRAIN), LIGHT_GRAIN).slice();
  }

  /** Tells whether the mesh changed. Splits come first, so that no node is reused in the round that frees it. */
  apply(wishes: Int32Array, { time, splits, merges, data }: Round): boolean {
    const changes = splits ? this.split(wishes, time, data) : [];
    const all = merges ? changes.concat(this.merge(wishes)) : changes;
    if (all.length > 0) this.renumber(all.sort((a, b) => a.cell - b.cell));
    return all.length > 0;
  }

  private split(wishes: Int32Array, time: number, data?: NodeData): Change[] {
    const { engine, editor } = this;
    const { forest } = editor;
    const marked = wishes.filter((wish) => wish & 1);
    if (forest.leafCount + 3 * marked.length > MAX_CELLS) {
      throw new RunError(
        `At t = ${time} refinement asks for more than ${MAX_CELLS} cells. Lower adapt.maxLevel or raise adapt.threshold.`,
      );
    }
    const parents: [cell: number, node: number][] = [];
    const note = (node: number): void => void parents.push([forest.views.leafOf[node], node]);
    for (const wish of marked) {
      const node = forest.views.leaves[wish >> 1];
      if (forest.views.leafOf[node] >= 0) editor.splitBalanced(node, note);
    }
    if (!data) engine.reconstruct();
    const { nodes } = forest.views;
    return parents.map(([cell, node]) => {
      const children: number[] = [];
      for (let k = 0; k < nodes[NODE * node + CHILDREN]; k++) children.push(nodes[NODE * node + FIRST_CHILD] + k);
      const background = this.background && children.map(this.background);
      const state = data
        ? children.map(data)
        : this.transfer.split(cell, node, background, this.auxiliary && children.map(this.auxiliary));
      return { cell, count: 1, nodes: children, state, background: background ?? [] };
    });
  }

  /** All families are judged before any is merged, so that the outcome does not depend on their order. */
  private merge(wishes: Int32Array): Change[] {
    const { engine, editor, transfer } = this;
    const { nodes, leaves, leafOf } = editor.forest.views;
    const changes: Change[] = [];
    for (let k = 0; k < wishes.length; k++) {
      const cell = wishes[k] >> 1,
        first = leaves[cell],
        parent = nodes[NODE * first + PARENT];
      if (wishes[k] & 1 || nodes[NODE * parent + FIRST_CHILD] !== first) continue;
      const count = nodes[NODE * parent + CHILDREN];
      let agrees = true;
      for (let j = 0; agrees && j < count; j++)
        agrees = wishes[k + j] === 2 * (cell + j) && leafOf[first + j] === cell + j;
      for (let j = 0; agrees && j < count; j++) agrees = editor.neighbourOffLevel(first + j, 1) < 0;
      if (!agrees) continue;
      const shares = transfer.sharesOf(parent);
      const children = shares.map((_, j) => engine.rowOf('state', cell + j));
      const state = children[0].map((_, entry) => transfer.meanOf(children, shares, entry));
      if (this.straddles(children) || !engine.isAdmissible(state)) continue;
      changes.push({
        cell,
        count,
        nodes: [parent],
        state: [state],
        background: this.background ? [this.background(parent)] : [],
      });
    }
    for (const change of changes) editor.merge(change.nodes[0]);
    return changes;
  }

  /** Whether only some of the states must be first order. Merging water with dry land would raise its surface. */
  private straddles(states: readonly State[]): boolean {
    const { equations } = this.engine.model;
    if (!equations.needsFirstOrder) return false;
    const flags = states
      .map((state) => equations.toReconstructed?.(state) ?? state)
      .map((values) => equations.needsFirstOrder!(values, values));
    return flags.includes(true) && flags.includes(false);
  }

  /** Copies each run of unchanged cells in one piece. */
  private renumber(changes: readonly Change[]): void {
    const { engine, editor } = this;
    const { workspace, model } = engine;
    const { table, cellCount: before } = workspace;
    const after = changes.reduce((count, change) => count + change.nodes.length - change.count, before);
    const carry = <T extends Float64Array | Int32Array | Uint8Array>(
      from: T,
      to: T,
      width: number,
      write: (change: Change, k: number, at: number) => void,
    ): T => {
      let [source, target] = [0, 0];
      for (const change of changes) {
        if (change.cell > source) to.set(from.subarray(width * source, width * change.cell), width * target);
        target += change.cell - source;
        for (let k = 0; k < change.nodes.length; k++) write(change, k, width * target++);
        source = change.cell + change.count;
      }
      to.set(from.subarray(width * source, width * before), width * target);
      return to;
    };

    for (const name of this.background ? (['state', 'background'] as const) : (['state'] as const)) {
      engine.tables.reserve({ stageA: after * model.row });
      const { stageA, [name]: old } = workspace.views;
      carry(old, stageA, model.row, (change, k, at) => {
        for (let entry = 0; entry < model.row; entry++) stageA[at + entry] = change[name][k][entry] ?? 0;
      });
      table.swap(name, 'stageA');
    }
    // New cells show their parent's or first child's entropy production until the next is measured.
    if (model.measuresEntropy) {
      engine.tables.reserve({ shocks: after });
      const { production, shocks } = workspace.views;
      carry(production, shocks, 1, (change, _, at) => (shocks[at] = production[change.cell]));
      table.swap('production', 'shocks');
    }
    engine.tables.reserve({ rungs: after, failures: after });
    workspace.views.rungs.fill(0, 0, after);
    const leaves = workspace.views.failures.subarray(0, after);
    editor.setLeaves(carry(editor.forest.views.leaves, leaves, 1, (change, k, at) => (leaves[at] = change.nodes[k])));
    engine.rebuild(changes.flatMap((change) => change.nodes));
  }
}
