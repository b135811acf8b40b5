import { BOUNDARY, EDGE } from '../mesh/forest.ts';
import { CENTRE_X, CENTRE_Y, FRAME } from '../mesh/frame.ts';
import type { State } from '../physics/equations.ts';
import { integrator } from './integrators.ts';
import { SUM_GRAIN, type SUM_KERNELS } from './kernels/sums.ts';
import type { Model } from './model.ts';
import { REPAIR_GRAIN, REPAIR_INTS, roomFor } from './repair-tasks.ts';
import type { Tables } from './tables.ts';
import { type ArrayName, CELL_INTS, CELL_NODE, type Workspace } from './workspace.ts';

/** Items per chunk: about ten microseconds of work. */
export const [CELL_GRAIN, FACE_GRAIN, LIGHT_GRAIN, LIST_GRAIN] = [128, 256, 1024, 32];
const FILL_GRAIN = 1 << 14;
/** The most chunks in one call of a job whose results do not depend on them. */
const SPAN = 16;

/** The condition of a face from its edge's BOUNDARY and its middle. */
export type ConditionFinder = (boundary: number, x: number, y: number) => number;

/** The leading thread's handle on the workspace: it sizes the arrays, starts the jobs and reads the results. */
export class Engine {
  readonly workspace: Workspace;
  readonly model: Model;
  readonly tables: Tables;
  /** Whether the top polynomials and the bounds belong to `state`. */
  isReconstructed = false;
  private readonly conditionAt: ConditionFinder;

  constructor(workspace: Workspace, model: Model, tables: Tables, conditionAt: ConditionFinder) {
    this.workspace = workspace;
    this.model = model;
    this.tables = tables;
    this.conditionAt = conditionAt;
  }

  run(job: string, count: number, grain: number, list = 0): Float64Array {
    return this.workspace.pool.run(job, count, grain, list);
  }

  /** For a job that may take several chunks at once. */
  private sweep(job: string, count: number, grain: number, list = 0): Float64Array {
    return this.workspace.pool.run(job, count, grain, list, SPAN);
  }

  runOnCells(job: string, grain = CELL_GRAIN): Float64Array {
    return this.sweep(job, this.workspace.cellCount, grain);
  }

  runOnPlainFaces(job: string, grain: number): void {
    this.sweep(job, this.workspace.ints.values.plainFaces[0], grain);
  }

  runOnList(job: string, items: ArrayLike<number>): Float64Array {
    const { table } = this.workspace;
    table.reserve('workList', items.length, 2);
    table.views.workList.set(items);
    return this.sweep(job, items.length, LIST_GRAIN, table.address('workList'));
  }

  runOnSpecialFaces(job: string): void {
    this.sweep(job, this.specialFaceCount, LIST_GRAIN, this.workspace.table.address('specialFaces'));
  }

  get specialFaceCount(): number {
    const { faceCount, plainFaces } = this.workspace.ints.values;
    return faceCount[0] - plainFaces[0];
  }

  /** Sets an array's first 32-bit words. JavaScript fills shared memory many times more slowly. */
  fill(array: ArrayName, words: number, value: number): void {
    const { table, ints } = this.workspace;
    ints.values.filler[0] = value;
    this.sweep('fillWords', words, FILL_GRAIN, table.address(array));
  }

  /** What a job left in `failures` from the start of each chunk, by the counts that it gave. */
  listed(counts: Float64Array, grain: number): Int32Array {
    const { failures } = this.workspace.views;
    let length = 0;
    for (let chunk = 0; chunk < counts.length; chunk++) {
      for (let k = 0; k < counts[chunk]; k++) failures[length++] = failures[chunk * grain + k];
    }
    return failures.slice(0, length);
  }

  /** The sum of an array's first rows, per conserved variable. */
  sum(job: keyof typeof SUM_KERNELS, array: ArrayName, count: number): number[] {
    const { table } = this.workspace;
    const { row, equations } = this.model;
    const chunks = Math.ceil(count / SUM_GRAIN);
    table.reserve('partialSums', chunks * row, 2);
    this.run(job, count, SUM_GRAIN, table.address(array));
    const { partialSums } = table.views;
    return equations.conserved.map((_, entry) => {
      let sum = 0;
      for (let chunk = 0; chunk < chunks; chunk++) sum += partialSums[chunk * row + entry];
      return sum;
    });
  }

  /** Follows a change of the forest's leaves. The arrays that hold data from step to step are the caller's to fill. */
  rebuild(keepsRecords = false): void {
    const { workspace, model, tables } = this;
    const { table, ints, cellCount: cells } = workspace;
    tables.rebuild(keepsRecords);
    const [faces, plain, rows] = [ints.get('faceCount'), ints.get('plainFaces'), cells * model.row];
    const { stages, isSsp } = integrator(model.scheme.integrator);
    tables.reserve({
      stageA: rows,
      stageB: rows,
      encoded: model.isEncoded ? rows : 0,
      sourceRates: model.hasSources ? rows : 0,
      slopes: isSsp ? 0 : stages.length * rows,
      polynomials: rows * model.terms.reduce((sum, terms) => sum + terms),
      bounds: 2 * cells * model.boundedVariables,
      failures: roomFor(cells, 2 * faces),
      workList: cells + 1,
      repairs: REPAIR_INTS * Math.ceil(cells / REPAIR_GRAIN),
      shocks: cells,
      steps: model.isSteady ? cells : 0,
      specialFaces: faces - plain,
      fluxes: 2 * faces * model.row,
      faceSpeeds: 2 * faces,
      entropyFluxes: model.measuresEntropy ? 2 * faces : 0,
    });
    this.sweep('measureFaces', faces, LIGHT_GRAIN);
    ints.set('slopeBytes', 8 * rows);
    model.terms.reduce((address, terms, rung) => {
      ints.values.polynomials[rung] = address;
      return address + 8 * rows * terms;
    }, table.address('polynomials'));

    const { specialFaces, faceCells, faceEdges, facePlaces } = workspace.views;
    const { edges } = workspace.forest.views;
    for (let face = plain; face < faces; face++) {
      specialFaces[face - plain] = face;
      const boundary = edges[EDGE * faceEdges[face] + BOUNDARY];
      if (boundary >= 0)
        faceCells[2 * face + 1] = -1 - this.conditionAt(boundary, facePlaces[2 * face], facePlaces[2 * face + 1]);
    }
    this.isReconstructed = false;
  }

  /** Puts the first cells at the top of the cascade. */
  raiseCells(count = this.workspace.cellCount): void {
    this.workspace.table.reserve('rungs', count, this.tables.slack);
    this.fill('rungs', Math.ceil(count / 4), 0);
  }

  /** Makes an array the input of the kernels. */
  read(input: ArrayName): void {
    const { table, ints } = this.workspace;
    ints.set('input', table.address(input));
    ints.set('reconstructed', table.address(this.model.isEncoded ? 'encoded' : input));
  }

  reconstruct(input: ArrayName = 'state'): void {
    this.read(input);
    if (input === 'state' && this.isReconstructed) return;
    if (this.model.isEncoded) this.runOnCells('encodeCells', LIGHT_GRAIN);
    this.runOnCells('reconstruct0');
    this.isReconstructed = input === 'state';
  }

  rowOf(array: 'state' | 'stageA' | 'fluxes', index: number): number[] {
    const values = this.workspace.views[array];
    const row: number[] = [];
    for (let entry = 0; entry < this.model.variables; entry++) row.push(values[index * this.model.row + entry]);
    return row;
  }

  /** A cell's top polynomial, given the value or the mean of each monomial. */
  polynomialAt(cell: number, monomials: Float64Array): number[] {
    const { row, terms, variables } = this.model;
    const { polynomials } = this.workspace.views;
    const values: number[] = [];
    for (let entry = 0; entry < variables; entry++) {
      let sum = 0;
      for (let term = 0; term < terms[0]; term++)
        sum += polynomials[(cell * terms[0] + term) * row + entry] * monomials[term];
      values.push(sum);
    }
    return values;
  }

  /** The state for reconstructed variables, given the equilibrium there if the case has one. */
  decode(values: State, rest?: State): State {
    return rest
      ? values.map((value, entry) => value + rest[entry])
      : (this.model.equations.fromReconstructed?.(values) ?? values);
  }

  centroidOf(cell: number): [number, number] {
    const { forest, views } = this.workspace;
    const frame = FRAME * views.cells[CELL_INTS * cell + CELL_NODE];
    const { origin } = forest.numbers.values;
    return [forest.views.frames[frame + CENTRE_X] + origin[0], forest.views.frames[frame + CENTRE_Y] + origin[1]];
  }
}

export function describePlace(dimension: number, [x, y]: readonly number[]): string {
  const short = (value: number): number => Number(value.toPrecision(7));
  return dimension === 1 ? `x = ${short(x)}` : `(${short(x)}, ${short(y)})`;
}
