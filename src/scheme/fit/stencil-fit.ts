import { monomials, termCount } from './basis.ts';
import { invertDeficient, invertInPlace } from './least-squares.ts';
import type { Members } from './members.ts';
import type { OperatorDraft } from './operator.ts';

/** The weighted least-squares fit of one stencil at a time. */
export class StencilFit {
  private readonly members: Members;
  private readonly values: Float64Array;
  /** The weights of the last fit, by coefficient and then row. */
  private matrix = new Float64Array(0);
  private rows = 0;

  constructor(members: Members) {
    this.members = members;
    this.values = new Float64Array(members.terms + 1);
  }

  /**
   * Fits the first `count` of some members, and gives false if the columns are dependent. An
   * `anchored` fit passes through the cell's mean. Any other takes it as one more row, and is shifted to it afterwards:
   * as exact for polynomials, less sharp, and far less ready to overshoot.
   */
  solve(
    cells: readonly number[],
    count: number,
    degree: number,
    isAnchored: boolean,
    allowsDeficient = false,
  ): boolean {
    const { members } = this;
    const { means, centres } = members;
    if (this.matrix.length < means.length) this.matrix = new Float64Array(means.length);
    const { matrix } = this;
    const { dimension } = this.members.plan;
    const columns = termCount(dimension, degree) - 1;
    const rows = (this.rows = isAnchored ? count : count + 1);
    let total = 0,
      heaviest = 0;
    const weightOf = (member: number): number =>
      isAnchored ? centres[4 * member + 3] : Math.sqrt(centres[4 * member + 3]);
    for (let j = 0; j < count; j++) {
      const row = members.meansOf(cells[j]),
        weight = weightOf(cells[j]);
      for (let k = 0; k < columns; k++) matrix[k * rows + j] = weight * (means[row + k] - means[k]);
      total += weight * weight;
      heaviest = Math.max(heaviest, weight);
    }
    if (count === 0 || columns === 0) return allowsDeficient || columns === 0;
    const own = heaviest / 2;
    for (let k = 0; !isAnchored && k < columns; k++) {
      // The free constant is eliminated by taking each column's weighted mean off it.
      let mean = 0;
      for (let j = 0; j < count; j++) mean += weightOf(cells[j]) * matrix[k * rows + j];
      mean /= total + own * own;
      for (let j = 0; j < count; j++) matrix[k * rows + j] -= weightOf(cells[j]) * mean;
      matrix[k * rows + count] = -own * mean;
    }
    if (allowsDeficient) invertDeficient(matrix, rows, dimension, degree);
    else if (count < columns || !invertInPlace(matrix, rows, columns)) return false;
    for (let j = 0; j < count; j++) {
      const weight = weightOf(cells[j]);
      for (let k = 0; k < columns; k++) matrix[k * rows + j] *= weight;
    }
    return true;
  }

  /**
   * Judges the solved fit at the middles of the cell's sides. `gain` is the most that unit changes in the members can
   * move its value there. `hold` is the least weight of the cell's own mean in that value: if it is not positive, a
   * cell that gains also lets less flow out.
   */
  judge(count: number, degree: number): { gain: number; hold: number } {
    const { matrix, values, rows } = this;
    const { means } = this.members;
    const { dimension } = this.members.plan;
    const { xy, starts } = this.members.patch;
    const columns = termCount(dimension, degree) - 1;
    let gain = 0,
      hold = 1;
    for (let corner = 0; corner < starts[1]; corner++) {
      const next = dimension === 1 ? corner : (corner + 1) % starts[1];
      monomials(
        dimension,
        degree,
        (xy[2 * corner] + xy[2 * next]) / 2,
        (xy[2 * corner + 1] + xy[2 * next + 1]) / 2,
        1,
        values,
      );
      for (let k = 0; k < columns; k++) values[k + 1] -= means[k];
      let size = 0,
        sum = 0;
      for (let j = 0; j < count; j++) {
        let response = 0;
        for (let k = 0; k < columns; k++) response += values[k + 1] * matrix[k * rows + j];
        size += Math.abs(response);
        sum += response;
      }
      gain = Math.max(gain, size);
      hold = Math.min(hold, 1 - sum);
    }
    return { gain, hold };
  }

  /** Appends the solved weights by member and then coefficient, with zeros above the degree that was solved for. */
  keepWeights(draft: OperatorDraft, count: number, solvedDegree: number, degree: number): void {
    const solved = termCount(this.members.plan.dimension, solvedDegree) - 1,
      columns = termCount(this.members.plan.dimension, degree) - 1;
    const at = draft.extend(count * columns);
    const { reals } = draft;
    for (let j = 0; j < count; j++) {
      for (let k = 0; k < columns; k++) reals[at + j * columns + k] = k < solved ? this.matrix[k * this.rows + j] : 0;
    }
  }
}
