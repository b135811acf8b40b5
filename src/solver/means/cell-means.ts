import type { Formula } from '../../compiler/formula.ts';
import { compileEvaluator, type Evaluator } from '../../compiler/targets/js.ts';
import { type Cell, insideCorners, symmetricParts, trueCentreOf } from '../../mesh/geometry/cell.ts';
import { cellRule, ruleFamily } from '../../mesh/geometry/quadrature.ts';
import { type Equations, type Sample, type State, stateWidth, type Vector } from '../../physics/equations.ts';
import { PointRing } from './point-ring.ts';
import { rastersIn } from './rasters.ts';

/** The state at a place and time, from a formula per primitive variable. */
export function stateEvaluator(equations: Equations, primitives: readonly Formula[]): Evaluator {
  const isSolid = equations.dimension === 3;
  const auxiliary = (equations.auxiliary ?? []).map(({ value }) => value);
  if ([...primitives, ...auxiliary].every(({ expression }) => expression !== undefined)) {
    return compileEvaluator((k, x, y, t, z) => {
      const [given, fixed] = [primitives, auxiliary].map((formulas) =>
        formulas.map((formula) => k.run(formula, x, y, t, isSolid ? z : undefined)),
      );
      return [...(k.traced(equations).toConserved?.(given) ?? given), ...fixed];
    });
  }
  return (x, y, t, out, z) => {
    const [given, fixed] = [primitives, auxiliary].map((formulas) =>
      formulas.map((formula) => Number(formula(x, y, t, isSolid ? z : undefined))),
    );
    out.set([...(equations.toConserved?.(given) ?? given), ...fixed]);
  };
}

/** A system whose state is just the values of some formulas. */
export function plainValues(
  { name, dimension }: Pick<Equations, 'name' | 'dimension'>,
  formulas: readonly Formula[],
): Equations {
  const auxiliary = formulas.map((value) => ({ name, value }));
  return { name, dimension, auxiliary, conserved: [], primitives: [], flux: () => [], waveSpeeds: () => [0, 0] };
}

export interface MeanOptions {
  degree: number;
  origin: ArrayLike<number>;
  axisymmetric: boolean;
}

export interface Piece extends Cell {
  /** The most splits. The first `survey` of them search constant data for a spot. */
  depth: number;
  survey: number;
  /** For data from a raster: the splits that are always made, and those that lead to the finest cells of the run. */
  forced: number;
  toFinest: number;
}

interface Query {
  time: number;
  /** Filled only where they are asked for. */
  samples: Sample[] | undefined;
  onPiece: ((mean: State) => void) | undefined;
}

/** Two rules that differ by more than this share of the values' spread have met a jump or a kink. */
const ROUGHNESS = 2e-3;
/** If they agree this well, no point lies on a jump. Between the two, one might have fallen so as to hide it. */
const AGREEMENT = 1e-5;
/** Values next to a point that differ by more than this share of the spread lie across a jump. */
const JUMP = 1e-4;

/** Cell means of a state given by formulas. A cell that a jump cuts is split until the jump's share of it is small. */
export class CellMeans {
  /** Of the finest raster that the formulas read. */
  readonly spacing?: number;
  /** A raster is rough everywhere, so within the finest cells only the formulas' other parts are searched for jumps. */
  private readonly otherParts?: CellMeans;
  private readonly equations: Equations;
  readonly evaluate: Evaluator;
  readonly options: MeanOptions;
  private readonly width: number;
  private readonly axes: number;
  private readonly point: Float64Array;
  private readonly beside: Float64Array;
  /** Integrals of each variable and, last, of 1: of the whole cell, and of the piece at hand by two rules. Loops clear them, as `fill` is slow on so few entries. */
  private readonly total: Float64Array;
  private readonly fine: Float64Array;
  private readonly coarse: Float64Array;
  private readonly least: Float64Array;
  private readonly greatest: Float64Array;

  constructor(
    equations: Equations,
    primitives: readonly Formula[],
    options: MeanOptions,
    evaluate = stateEvaluator(equations, primitives),
  ) {
    this.equations = equations;
    this.evaluate = evaluate;
    this.options = options;
    this.axes = equations.dimension ?? 2;
    this.width = stateWidth(equations);
    const rasters = rastersIn([...primitives, ...(equations.auxiliary ?? []).map(({ value }) => value)]);
    this.spacing = rasters?.spacing;
    if (rasters?.otherParts.length)
      this.otherParts = new CellMeans(plainValues(equations, rasters.otherParts), [], options);
    [this.point, this.beside, this.total, this.fine, this.coarse, this.least, this.greatest] = Array.from(
      { length: 7 },
      () => new Float64Array(this.width + 1),
    );
  }

  at([x, y, z]: Vector, time: number): number[] {
    this.evaluate(x, y, time, this.point, z);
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
    const { total, fine, width } = this;
    const { depth, survey, forced, toFinest } = piece;
    const kept = query.samples?.length ?? 0;
    if (!(forced > 0) && this.isSettled(piece, query)) {
      if (depth === 0 && this.varies()) {
        query.samples?.splice(kept);
        this.integrate(piece, query, this.options.degree, fine, new PointRing(piece, this.options.origin));
      }
      for (let entry = 0; entry <= width; entry++) total[entry] += fine[entry];
      if (isPart) query.onPiece?.(this.stateOf(fine, fine[width]));
      return;
    }
    query.samples?.splice(kept);
    for (const { type, corners, map } of symmetricParts(piece))
      this.add(
        { type, corners, map, depth: depth - 1, survey: survey - 1, forced: forced - 1, toFinest: toFinest - 1 },
        query,
        true,
      );
  }

  /** Integrates a piece into `fine`, and tells whether that will do. */
  private isSettled(piece: Piece, query: Query): boolean {
    const { least, greatest, width } = this;
    for (let entry = 0; entry < width; entry++) {
      least[entry] = Infinity;
      greatest[entry] = -Infinity;
    }
    this.integrate(piece, query, this.options.degree, this.fine);
    if (piece.depth <= 0) return true;
    if (this.spacing !== undefined && piece.toFinest <= 0)
      return this.otherParts?.isSettled(piece, { time: query.time, samples: undefined, onPiece: undefined }) ?? true;
    for (let entry = 0; piece.survey > 0 && entry < width; entry++) if (least[entry] === greatest[entry]) return false;
    return this.isSmooth(piece, query);
  }

  /** Given a ring, a point that lies on a jump gives way to it. */
  private integrate(piece: Piece, query: Query, degree: number, sums: Float64Array, ring?: PointRing): void {
    const { point, width, axes } = this;
    const { origin, axisymmetric } = this.options;
    const { points, weights } = cellRule(piece, degree);
    for (let entry = 0; entry <= width; entry++) sums[entry] = 0;
    for (let k = 0; k < weights.length; k++) {
      const x = points[axes * k] + origin[0],
        y = points[axes * k + 1] + origin[1],
        z = axes === 3 ? points[3 * k + 2] + origin[2] : 0,
        weight = axisymmetric ? weights[k] * y : weights[k];
      this.evaluate(x, y, query.time, point, z);
      if (ring && this.liesOnJump([x, y, z], query, ring)) {
        const offsets = ring.offsets();
        for (const [dx, dy, dz = 0] of offsets) {
          this.evaluate(x + dx, y + dy, query.time, point, z + dz);
          this.addPoint(query, weight / offsets.length, sums);
        }
      } else this.addPoint(query, weight, sums);
    }
  }

  private addPoint({ samples }: Query, weight: number, sums: Float64Array): void {
    const { point, least, greatest, width } = this;
    for (let entry = 0; entry < width; entry++) {
      sums[entry] += weight * point[entry];
      if (point[entry] < least[entry]) least[entry] = point[entry];
      if (point[entry] > greatest[entry]) greatest[entry] = point[entry];
    }
    sums[width] += weight;
    if (sums === this.fine) samples?.push({ state: this.stateOf(point), weight });
  }

  private liesOnJump(place: Vector, query: Query, ring: PointRing): boolean {
    return this.jumpsAt(place, query, ring.scouts) && this.jumpsAt(place, query, ring.offsets());
  }

  /** The diagonals and midlines on which the rules have points all pass through the centre. */
  private isCutThroughCentre(piece: Piece, query: Query): boolean {
    const { origin } = this.options;
    const ring = new PointRing(piece, origin);
    const centre = piece.map ? trueCentreOf(piece) : ring.centre;
    const place = [0, 1, 2].map((axis) => (axis < this.axes ? centre[axis] + origin[axis] : 0));
    this.evaluate(place[0], place[1], query.time, this.point, place[2]);
    return this.liesOnJump(place, query, ring);
  }

  /** Whether the data at any of these offsets are far from those in `point`. */
  private jumpsAt(place: Vector, { time }: Query, offsets: readonly Vector[]): boolean {
    const { point, beside, width } = this;
    for (const offset of offsets) {
      this.evaluate(
        place[0] + offset[0],
        place[1] + offset[1],
        time,
        beside,
        place[2] + (this.axes === 3 ? offset[2] : 0),
      );
      for (let entry = 0; entry < width; entry++)
        if (this.exceeds(Math.abs(beside[entry] - point[entry]), JUMP, entry)) return true;
    }
    return false;
  }

  private varies(): boolean {
    for (let entry = 0; entry < this.width; entry++)
      if (this.exceeds(this.greatest[entry] - this.least[entry], 0, entry)) return true;
    return false;
  }

  /** Whether a difference is above noise, and above a share of the values' spread. */
  private exceeds(difference: number, share: number, entry: number): boolean {
    const least = this.least[entry],
      greatest = this.greatest[entry];
    return difference > share * (greatest - least) + 1e-9 * Math.max(Math.abs(least), Math.abs(greatest));
  }

  /** The corners are looked at too, from just inside, for a feature that slips between the points of both rules. */
  private isSmooth(piece: Piece, query: Query): boolean {
    const { fine, coarse, least, greatest, point, width } = this;
    const { origin, degree } = this.options;
    this.integrate(piece, query, degree - 2, coarse);
    let isInDoubt = false;
    for (let entry = 0; entry < width; entry++) {
      const gap = Math.abs(fine[entry] / fine[width] - coarse[entry] / coarse[width]);
      if (this.exceeds(gap, ROUGHNESS, entry)) return false;
      isInDoubt ||= this.exceeds(gap, AGREEMENT, entry);
    }
    const corners = insideCorners(piece);
    for (let k = 0; k < corners.length; k += this.axes) {
      this.evaluate(
        corners[k] + origin[0],
        corners[k + 1] + origin[1],
        query.time,
        point,
        this.axes === 3 ? corners[k + 2] + origin[2] : 0,
      );
      for (let entry = 0; entry < width; entry++) {
        const excess = Math.max(point[entry] - greatest[entry], least[entry] - point[entry]);
        if (this.exceeds(excess, 2, entry)) return false;
      }
    }
    // A fan, like any solid's rule, has points of equal weight in pairs on such a line, whose errors may cancel in both rules.
    isInDoubt ||= (this.axes === 3 || ruleFamily(piece.type.quadrature, degree) === 'fan') && this.varies();
    return !(isInDoubt && this.isCutThroughCentre(piece, query));
  }
}
