import { RunError } from '../errors.ts';
import type { ForestEditor } from '../mesh/forest-editor.ts';
import { FIRST_CHILD, LEVEL, NODE, PARENT } from '../mesh/forest.ts';
import { FRAME, VOLUME } from '../mesh/frame.ts';
import { MAX_CELLS } from '../mesh/mesh-data.ts';
import type { Sample, State } from '../physics/equations.ts';
import { type Engine, LIGHT_GRAIN } from '../scheme/engine.ts';
import { withOwnAuxiliary } from './auxiliary.ts';
import { EditTasks } from './edit-tasks.ts';
import type { AdaptOptions } from './options.ts';

/** The mean of given data over a node. */
export type NodeData = (node: number) => State;
export type NodeSamples = (node: number) => readonly Sample[];

export interface Round {
  time: number;
  splits: boolean;
  merges: boolean;
  /** Fills the children from these data instead of their parent's polynomial. */
  data?: NodeData;
}

const SHORTEST_CHUNK = 32;

function oddOnes(wishes: Int32Array): number[] {
  const odd: number[] = [];
  for (let k = 0; k < wishes.length; k++) if (wishes[k] & 1) odd.push(wishes[k]);
  return odd;
}

/** Splits and merges the cells that ask for it, and carries the data over. */
export class Adapter {
  private readonly engine: Engine;
  private readonly editor: ForestEditor;
  private readonly options: Required<AdaptOptions>;
  private readonly edits: EditTasks;
  private readonly background?: NodeData;
  private readonly auxiliary?: NodeSamples;

  constructor(
    engine: Engine,
    editor: ForestEditor,
    options: Required<AdaptOptions>,
    given: { background?: NodeData; auxiliary?: NodeSamples },
  ) {
    this.engine = engine;
    this.editor = editor;
    this.options = options;
    this.edits = new EditTasks(engine.workspace, editor);
    this.background = given.background;
    this.auxiliary = given.auxiliary;
  }

  /** Twice each cell that is not at the level that the state asks for, plus 1 if it is to split. The cells in `marked` count as over the threshold. */
  wishes(time: number, marked: readonly number[] = []): Int32Array {
    const { engine } = this;
    const { table, reals, cellCount } = engine.workspace;
    engine.tables.reserve({ wishes: 2 * cellCount, widerWishes: 2 * cellCount });
    reals.set('time', time);
    engine.reconstruct();
    engine.runOnCells('mark', LIGHT_GRAIN);
    if (marked.length > 0) engine.runOnList('markListed', marked);
    for (let layer = 0; layer < this.options.buffer; layer++) {
      engine.runOnCells('widen', LIGHT_GRAIN);
      table.swap('wishes', 'widerWishes');
    }
    return engine.listed(engine.runOnCells('decide', LIGHT_GRAIN), LIGHT_GRAIN);
  }

  /** As `wishes`, without the entropy production, which most steps do not measure. */
  wishesOfJumps(time: number): Int32Array {
    const { reals } = this.engine.workspace;
    const threshold = reals.get('threshold');
    reals.set('threshold', Infinity);
    const wishes = this.wishes(time);
    reals.set('threshold', threshold);
    return wishes;
  }

  /** Whether the wishes ask for a level that the mesh does not have yet. */
  deepens(wishes: Int32Array): boolean {
    const { finestLevel } = this.editor.forest;
    const { nodes, leaves } = this.editor.forest.views;
    return wishes.some((wish) => wish & 1 && nodes[NODE * leaves[wish >> 1] + LEVEL] === finestLevel);
  }

  /** Tells whether the mesh changed. Splits come first, so that no node is reused in the round that frees it. */
  apply(wishes: Int32Array, { time, splits, merges, data }: Round): boolean {
    const { engine, editor, edits } = this;
    const { cellCount, pool } = engine.workspace;
    const toSplit = splits ? oddOnes(wishes) : [];
    const marked = toSplit.length;
    if (cellCount + 3 * marked > MAX_CELLS) {
      throw new RunError(
        `At t = ${time} refinement asks for more than ${MAX_CELLS} cells. Lower adapt.maxLevel or raise adapt.threshold.`,
      );
    }
    engine.tables.reserve({ places: cellCount + 2 });
    engine.fill('places', cellCount + 2, 1);
    if (marked > 0) {
      engine.reconstruct();
      editor.makeRoom(marked, pool.threads);
      edits.finish(this.runOn('splitCells', toSplit));
    }
    const families = merges ? this.runOn('judgeFamilies', wishes) : [];
    if (families.length > 0) edits.finish(this.runOn('mergeFamilies', families));
    if (marked + families.length > 0) this.carry(data);
    return marked + families.length > 0;
  }

  /**
   * Gives the wishes that the job lists. One past the last cell closes the list.
   * Edits at a chunk's border fall to the leading thread, so each thread gets one chunk.
   */
  private runOn(job: string, wishes: ArrayLike<number>): Int32Array {
    const { engine } = this;
    const { views, pool, cellCount } = engine.workspace;
    views.workList.set(wishes);
    views.workList[wishes.length] = 2 * cellCount;
    const grain = Math.max(SHORTEST_CHUNK, Math.ceil(wishes.length / pool.threads));
    return engine.listed(engine.run(job, wishes.length, grain), grain);
  }

  private carry(data?: NodeData): void {
    const { engine, editor, background } = this;
    const { workspace, model, tables } = engine;
    const { table } = workspace;
    const places = workspace.cellCount + 2;
    engine.run('numberPlaces', places, places);
    const after = workspace.views.places[workspace.cellCount];
    tables.reserve({ stageA: after * model.row, stageB: after * model.row, shocks: after, failures: after });
    tables.coverForest();
    engine.runOnCells('carryCells', LIGHT_GRAIN);
    if (background) this.refill('stageB', true, (nodes) => nodes.map(background));
    engine.runOnCells('placeLeaves');
    if (data) this.refill('stageA', false, (nodes) => nodes.map(data));
    else if (this.auxiliary) this.refill('stageA', false, (nodes, place) => this.fitAuxiliary(nodes, place));

    table.swap('state', 'stageA');
    if (background) table.swap('background', 'stageB');
    if (model.measuresEntropy) table.swap('production', 'shocks');
    engine.raiseCells(after);
    editor.setNumberedLeaves(workspace.views.failures.subarray(0, after));
    engine.rebuild(true);
  }

  /** Overwrites the rows of each split cell's children, and perhaps of merged cells, with what comes from formulas. */
  private refill(
    array: 'stageA' | 'stageB',
    includesMerged: boolean,
    rowsOf: (nodes: number[], place: number) => readonly State[],
  ): void {
    const { workspace, model } = this.engine;
    const { places, [array]: values } = workspace.views;
    const { nodes, leaves } = workspace.forest.views;
    const write = (first: number, place: number, length: number): void => {
      const made = Array.from({ length }, (_, k) => first + k);
      rowsOf(made, place).forEach((row, k) => values.set(row, (place + k) * model.row));
    };
    for (let cell = 0, cells = workspace.cellCount; cell < cells; cell++) {
      const count = places[cell + 1] - places[cell];
      if (count > 1) write(nodes[NODE * leaves[cell] + FIRST_CHILD], places[cell], count);
      else if (includesMerged && count === 1 && places[cell + 2] === places[cell + 1])
        write(nodes[NODE * leaves[cell] + PARENT], places[cell], 1);
    }
  }

  private fitAuxiliary(children: readonly number[], place: number): State[] {
    const { engine } = this;
    const { frames } = engine.workspace.forest.views;
    return withOwnAuxiliary(
      engine.model.equations,
      children.map((_, k) => engine.rowOf('stageA', place + k)),
      children.map(this.auxiliary!),
      children.map((child) => frames[FRAME * child + VOLUME]),
    );
  }
}
