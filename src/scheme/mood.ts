import { CELL_GRAIN, type Engine, LIST_GRAIN } from './engine.ts';
import { CELL_INTS, FIRST_FACE } from './workspace.ts';

/** A list without repeats, emptied in constant time. */
class Selection {
  private list = new Int32Array(0);
  private count = 0;
  private stamps = new Int32Array(0);
  private stamp = 0;

  /** Empties the list; `forgets` lets earlier items be added again. */
  restart(range: number, forgets = true): void {
    if (this.stamps.length < range) [this.stamps, this.list] = [0, 1].map(() => new Int32Array(Math.ceil(1.5 * range)));
    if (forgets) this.stamp = (this.stamp + 1) | 0;
    this.count = 0;
  }

  get items(): Int32Array {
    return this.list.subarray(0, this.count);
  }

  add(item: number): void {
    if (this.stamps[item] === this.stamp) return;
    this.stamps[item] = this.stamp;
    this.list[this.count++] = item;
  }
}

/** `stuck` is a cell that is inadmissible even at the end of the cascade. */
export interface MoodOutcome {
  lowered: number;
  stuck?: number;
}

/**
 * The a-posteriori loop of one stage (Clain, Diot and Loubère 2011). Failed cells step down the cascade together, a
 * face takes the lower rung of its two cells, and only those faces and their cells are done again.
 */
export class Mood {
  private readonly engine: Engine;
  private readonly faces = new Selection();
  /** Those that are first order and need no special care, which is most. */
  private readonly flatFaces = new Selection();
  private readonly cells = new Selection();
  /** Per rung, the cells whose polynomial is still to be made. */
  private readonly wanted: Selection[];

  constructor(engine: Engine) {
    this.engine = engine;
    this.wanted = engine.model.rungs.map(() => new Selection());
  }

  settle(): MoodOutcome {
    const { engine, faces, cells, wanted } = this;
    const { workspace, model } = engine;
    let failures = engine.listed(engine.runOnCells('update'), CELL_GRAIN);
    let lowered = 0;
    for (let round = 0; failures.length > 0; round++) {
      const { rungs } = workspace.views;
      for (let k = 0; k < failures.length; k++) {
        const cell = failures[k] >> 1;
        if (rungs[cell] >= model.lastRung) return { lowered, stuck: cell };
        if (rungs[cell]++ === 0) lowered++;
      }
      for (const list of [faces, this.flatFaces]) list.restart(workspace.ints.get('faceCount'));
      cells.restart(workspace.cellCount);
      for (let rung = 1; rung < wanted.length; rung++) wanted[rung].restart(workspace.cellCount, round === 0);
      this.select(failures);
      for (let rung = 1; rung < wanted.length; rung++) engine.runOnList(`reconstruct${rung}`, wanted[rung].items);
      engine.runOnList('anyFaces', faces.items);
      engine.runOnList('flatFaces', this.flatFaces.items);
      failures = engine.listed(engine.runOnList('update', cells.items), LIST_GRAIN);
    }
    return { lowered };
  }

  private select(failures: Int32Array): void {
    const { workspace, model } = this.engine;
    const { cells, cellFaces, faceCells, rungs } = workspace.views;
    const plainFaces = workspace.ints.get('plainFaces');
    for (let k = 0; k < failures.length; k++) {
      const cell = failures[k] >> 1;
      const rung = rungs[cell];
      const wanted = rung < this.wanted.length ? this.wanted[rung] : undefined;
      const flatBelow = rung === model.constantRung ? plainFaces : 0;
      this.cells.add(cell);
      wanted?.add(cell);
      const end = cells[CELL_INTS * (cell + 1) + FIRST_FACE];
      for (let slot = cells[CELL_INTS * cell + FIRST_FACE]; slot < end; slot++) {
        const face = cellFaces[slot] >> 1;
        const other = faceCells[cellFaces[slot] ^ 1];
        if (other >= 0 && rungs[other] > rung) continue;
        (face < flatBelow ? this.flatFaces : this.faces).add(face);
        if (other < 0) continue;
        this.cells.add(other);
        wanted?.add(other);
      }
    }
  }
}
