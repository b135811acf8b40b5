import type { QuadratureFamily } from '../../mesh/geometry/quadrature.ts';
import type { Dimension } from '../../mesh/mesh-data.ts';
import { type Fixed, int, layoutOf, type Member, real, recordIn, WORD } from '../../runtime/records.ts';

const HEADER = {
  /** Counts of members: the first ones, which touch the cell (in 3D, the nearest), and all of them. */
  near: int(),
  members: int(),
  /** The stencil cannot carry the full degree. */
  isReduced: int(),
  /** Some sector cannot carry a plane. */
  hasDeficient: int(),
  /** It is a thin cell along a bent wall (see `WallLayers`). */
  isInBentLayer: int(),
  /** The cell's mean of each monomial but the constant, if the plan needs them. */
  means: int(),
  /** The cell's corners. */
  outline: int(),
  outlineCorners: int(),
  /** Its quadrature rule, and after that for DG its inverse mass matrix. */
  rule: int(),
  ruleGroups: int(),
};

type PerLevel = 'centralCount' | 'central' | 'sectors' | 'sectorWeights' | 'walls' | 'wallWeights';
export type OperatorHeader = typeof HEADER & Record<PerLevel, Member<'int'>>;

/**
 * An operator turns the differences to a cell's stencil members into polynomials in its local frame. It depends on shapes
 * alone, so cells share it. Its header holds counts, and the offsets in bytes of its parts: lists of shorts, then doubles.
 */
export const operatorHeader = (levels: number): OperatorHeader => ({
  ...HEADER,
  /** Per cascade level. The central fit uses the first members, with a weight per member and coefficient. */
  centralCount: int(levels),
  central: int(levels),
  /** The count of sectors, then for each its size, 1 if it is deficient, and its members. Their weights follow each other. */
  sectors: int(levels),
  sectorWeights: int(levels),
  /** The count of the boundary faces in the central stencil. Each has a `wallRecord`. */
  walls: int(levels),
  wallWeights: int(levels),
});

export const RULE_LANES = 4;

/** So many points of a quadrature rule, axis by axis, and their weights. Those of the whole rule add up to 1. */
export const ruleGroup = (axes: number): Record<'points' | 'weights', Member<'real'>> => ({
  points: real(axes * RULE_LANES),
  weights: real(RULE_LANES),
});

type WallRecord = Record<'face' | 'normal' | 'means' | 'changes', Member<'real'>>;

/** A face of the forest, its mean of each monomial less the cell's, and per axis the change of each coefficient for a unit flow through it. */
export const wallRecord = (axes: number, terms: number): WallRecord => ({
  face: real(),
  normal: real(axes),
  means: real(terms),
  changes: real(axes * terms),
});

/** The most members that a stencil may have: their differences must fit in a thread's scratch memory. */
export const MAX_MEMBERS = 4096;

export interface LevelFit {
  degree: number;
  /** `planes`: one per corner. `directional`: one of the full degree per side. */
  sectors: 'none' | 'planes' | 'directional';
  /** The central fit may be told that nothing flows through a wall (see `Fitter.meetsWalls`). */
  fitsWalls?: boolean;
}

/** What to fit. It is plain data, which every thread gets a copy of. */
export interface FitPlan {
  dimension: Dimension;
  weighting: number;
  cascade: readonly LevelFit[];
  /** Smaller planes are padded to this many members with weight 0, so that the kernel's loop has one length. */
  fanSize?: number;
  needsMeans?: boolean;
  needsOutline: boolean;
  /** The degree of the quadrature rule; 0 for none. */
  ruleDegree: number;
  needsInverseMass?: boolean;
  axisymmetric: boolean;
  isSteady?: boolean;
  isViscous?: boolean;
  /** By the number of a cell type in the forest. */
  families: readonly QuadratureFamily[];
}

/** An operator being written. Until `copyTo`, the offsets of its doubles count places in `reals`. */
export class OperatorDraft {
  readonly header: Fixed<OperatorHeader>;
  readonly shorts: number[] = [];
  reals = new Float64Array(1024);
  realCount = 0;
  private readonly headerInts: Int32Array;
  private readonly realOffsets: readonly Int32Array[];

  constructor(levels: number) {
    const buffer = new ArrayBuffer(layoutOf(operatorHeader(levels)).bytes);
    const { means, outline, rule, central, sectorWeights, wallWeights } = (this.header = recordIn(
      buffer,
      0,
      operatorHeader(levels),
    ));
    this.headerInts = new Int32Array(buffer);
    this.realOffsets = [means, outline, rule, central, sectorWeights, wallWeights];
  }

  start(): void {
    this.shorts.length = this.realCount = 0;
    this.headerInts.fill(0);
  }

  /** The offset of the next short. */
  get nextShort(): number {
    return this.headerInts.byteLength + 2 * this.shorts.length;
  }

  /** The shorts from an offset on. */
  shortsFrom(offset: number): number[] {
    return this.shorts.slice((offset - this.headerInts.byteLength) / 2);
  }

  /** Room for doubles; gives the place of the first. */
  extend(count: number): number {
    if (this.realCount + count > this.reals.length) {
      const larger = new Float64Array(2 * (this.realCount + count));
      larger.set(this.reals);
      this.reals = larger;
    }
    this.realCount += count;
    return this.realCount - count;
  }

  push(values: ArrayLike<number>): void {
    const at = this.extend(values.length);
    for (let k = 0; k < values.length; k++) this.reals[at + k] = values[k];
  }

  private get intWords(): number {
    return Math.ceil(this.nextShort / WORD);
  }

  get words(): number {
    return this.intWords + this.realCount;
  }

  copyTo(buffer: ArrayBufferLike, address: number): void {
    const { headerInts, intWords } = this;
    for (const offsets of this.realOffsets)
      for (let k = 0; k < offsets.length; k++) offsets[k] = WORD * (intWords + offsets[k]);
    new Int32Array(buffer, address, headerInts.length).set(headerInts);
    new Uint16Array(buffer, address + headerInts.byteLength, this.shorts.length).set(this.shorts);
    new Float64Array(buffer, address + WORD * intWords, this.realCount).set(this.reals.subarray(0, this.realCount));
  }
}
