import type { Formula } from '../kernel/formula.ts';
import { compileEvaluator, type Evaluator } from '../kernel/targets/js.ts';
import type { CellType } from '../mesh/cells/cell-type.ts';
import { cellType } from '../mesh/cells/registry.ts';
import { cellRule } from '../mesh/quadrature.ts';
import { ruleFor, splitPoints } from '../mesh/split-plan.ts';
import { type Equations, type Sample, type State, stateWidth } from '../physics/equations.ts';

/** The state at a place and time, from a formula per primitive variable. */
export function stateEvaluator(equations: Equations, primitives: readonly Formula[]): Evaluator {
  const auxiliary = (equations.auxiliary ?? []).map(({ value }) => value);
  if ([...primitives, ...auxiliary].every(({ expression }) => expression !== undefined)) {
    return compileEvaluator((k, x, y, t) => {
      const [given, fixed] = [primitives, auxiliary].map((formulas) =>
        formulas.map((formula) => k.run(formula, x, y, t)),
      );
      return [...(k.traced(equations).toConserved?.(given) ?? given), ...fixed];
    });
  }
  return (x, y, t, out) => {
    const [given, fixed] = [primitives, auxiliary].map((formulas) =>
      formulas.map((formula) => Number(formula(x, y, t))),
    );
    out.set([...(equations.toConserved?.(given) ?? given), ...fixed]);
  };
}

export interface MeanOptions {
  degree: number;
  origin: ArrayLike<number>;
  axisymmetric: boolean;
}

/** A cell, or a part of one. */
export interface Piece {
  type: CellType;
  /** Its corners, relative to the origin. */
  xy: readonly number[];
  /** The most splits. The first `survey` of them search constant data for a spot. */
  depth: number;
  survey: number;
}

interface Query {
  time: number;
  /** Filled only where they are asked for. */
  samples: Sample[] | undefined;
  onPiece: ((mean: State) => void) | undefined;
}

/** Two rules that differ by more than this share of the values' spread have met a jump or a kink. */
const ROUGHNESS = 2e-3;

/** Cell means of a state given by formulas. A cell that a jump cuts is split until the jump's share of it is small. */
export class CellMeans {
  private readonly equations: Equations;
  private readonly evaluate: Evaluator;
  private readonly options: MeanOptions;
  private readonly width: number;
  private readonly point: Float64Array;
  /** Integrals of each variable and, last, of 1: of the whole cell, and of the piece at hand by two rules. Loops clear them, as `fill` is slow on so few entries. */
  private readonly total: Float64Array;
  private readonly fine: Float64Array;
  private readonly coarse: Float64Array;
  private readonly least: Float64Array;
  private readonly greatest: Float64Array;

  constructor(equations: Equations, primitives: readonly Formula[], options: MeanOptions) {
    this.equations = equations;
    this.evaluate = stateEvaluator(equations, primitives);
    this.options = options;
    this.width = stateWidth(equations);
    [this.point, this.total, this.fine, this.coarse, this.least, this.greatest] = Array.from(
      { length: 6 },
      () => new Float64Array(this.width + 1),
    );
  }

  at(x: number, y: number, time: number): number[] {
    this.evaluate(x, y, time, this.point);
    return this.stateOf(this.point);
  }

  private stateOf(values: Float64Array, volume = 1): number[] {
    const state: number[] = [];
    for (let entry = 0; entry < this.width; entry++) state.push(values[entry] / volume);
    return state;
  }

  /** If the cell is split, `onPiece` hears each piece's mean. */
  over(cell: Piece, time: number, onPiece?: (mean: State) => void): State {
    const samples = this.equations.cellState ? [] : undefined;
    const mean = this.meanOver(cell, { time, samples, onPiece });
    return this.equations.cellState?.(mean, samples!) ?? mean;
  }

  /** The points that `over` takes its mean from, with weights that add up to 1. */
  samplesOver(cell: Piece, time: number): Sample[] {
    const samples: Sample[] = [];
    this.meanOver(cell, { time, samples, onPiece: undefined });
    return samples;
  }

  private meanOver(cell: Piece, query: Query): State {
    const { total, width } = this;
    const { samples } = query;
    for (let entry = 0; entry <= width; entry++) total[entry] = 0;
    this.add(cell, query, false);
    samples?.forEach(({ state, weight }, k) => (samples[k] = { state, weight: weight / total[width] }));
    return this.stateOf(total, total[width]);
  }

  private add(piece: Piece, query: Query, isPart: boolean): void {
    const { least, greatest, total, fine, width } = this;
    const { type, xy, depth, survey } = piece;
    const kept = query.samples?.length ?? 0;
    for (let entry = 0; entry < width; entry++) {
      least[entry] = Infinity;
      greatest[entry] = -Infinity;
    }
    this.integrate(piece, query, this.options.degree, fine);
    let isSearched = false;
    for (let entry = 0; survey > 0 && entry < width; entry++) isSearched ||= least[entry] === greatest[entry];
    if (depth === 0 || (!isSearched && this.isSmooth(piece, query))) {
      for (let entry = 0; entry <= width; entry++) total[entry] += fine[entry];
      if (isPart) query.onPiece?.(this.stateOf(fine, fine[width]));
      return;
    }
    query.samples?.splice(kept);
    const rule = ruleFor(type, xy);
    const points = splitPoints(rule, xy);
    for (const child of rule.children) {
      const corners: number[] = [];
      for (const corner of child.corners) corners.push(points[2 * corner], points[2 * corner + 1]);
      this.add({ type: cellType(child.type), xy: corners, depth: depth - 1, survey: survey - 1 }, query, true);
    }
  }

  private integrate({ type, xy }: Piece, { time, samples }: Query, degree: number, sums: Float64Array): void {
    const { point, least, greatest, width } = this;
    const { origin, axisymmetric } = this.options;
    const rule = cellRule(type.quadrature ?? 'fan', xy, degree);
    for (let entry = 0; entry <= width; entry++) sums[entry] = 0;
    for (let k = 0; k < rule.length; k += 3) {
      const y = rule[k + 1] + origin[1],
        weight = axisymmetric ? rule[k + 2] * y : rule[k + 2];
      this.evaluate(rule[k] + origin[0], y, time, point);
      for (let entry = 0; entry < width; entry++) {
        sums[entry] += weight * point[entry];
        if (point[entry] < least[entry]) least[entry] = point[entry];
        if (point[entry] > greatest[entry]) greatest[entry] = point[entry];
      }
      sums[width] += weight;
      if (sums === this.fine) samples?.push({ state: this.stateOf(point), weight });
    }
  }

  private noise(entry: number): number {
    return 1e-9 * Math.max(Math.abs(this.least[entry]), Math.abs(this.greatest[entry]));
  }

  /** The corners are looked at too, from just inside, for a feature that slips between the points of both rules. */
  private isSmooth(piece: Piece, query: Query): boolean {
    const { xy } = piece;
    const { fine, coarse, least, greatest, point, width } = this;
    const { origin, degree } = this.options;
    this.integrate(piece, query, degree - 2, coarse);
    for (let entry = 0; entry < width; entry++) {
      const gap = Math.abs(fine[entry] / fine[width] - coarse[entry] / coarse[width]);
      if (gap > ROUGHNESS * (greatest[entry] - least[entry]) + this.noise(entry)) return false;
    }
    for (let k = 0; k < xy.length; k += 2) {
      const next = (k + 2) % xy.length,
        before = (k + xy.length - 2) % xy.length;
      const x = xy[k] + 1e-4 * (xy[next] + xy[before] - 2 * xy[k]),
        y = xy[k + 1] + 1e-4 * (xy[next + 1] + xy[before + 1] - 2 * xy[k + 1]);
      this.evaluate(x + origin[0], y + origin[1], query.time, point);
      for (let entry = 0; entry < width; entry++) {
        const excess = Math.max(point[entry] - greatest[entry], least[entry] - point[entry]);
        if (excess > 2 * (greatest[entry] - least[entry]) + this.noise(entry)) return false;
      }
    }
    return true;
  }
}
