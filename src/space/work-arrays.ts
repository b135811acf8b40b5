import type { Heap } from '../runtime/heap.ts';
import {
  arrayOf,
  type Column,
  type Fixed,
  fixedRecord,
  int,
  type Member,
  real,
  type Records,
  recordsOf,
  reserve,
} from '../runtime/records.ts';
import type { Connectivity } from './connectivity/connectivity.ts';
import { faceRule } from './faces/geometry.ts';
import { BATCH, type KernelConfig, MAX_VARIABLES } from './kernel-config.ts';

/** `sweep` is the face's size times its wave speed. */
const FACE_SPEEDS = { sweep: real(), shock: real() };

/** A cell further in from a boundary face, and its weight in each of two means. */
const INTERIOR = { cell: int(), weights: real(2) };

/** By which data are made free of units. Per variable: its scale, and 1 / scale^2. */
const SCALES = {
  variables: real(MAX_VARIABLES),
  inverseSquares: real(MAX_VARIABLES),
  speed: real(),
  perLength: real(),
};

/** A cell has room for a choice per side, and for so many more. */
export const CHOICES_PER_CELL = 8;

/** What the kernels of a stage compute on the way. Nothing here outlasts a change of the mesh. */
export class WorkArrays {
  /** Per cell: the variables to reconstruct, where they are not the state; the source times the volume. */
  readonly encoded: Column<'real'>;
  readonly sources: Column<'real'>;
  /** Per cascade level and cell, a row per monomial: the polynomial in the cell's local frame. */
  readonly polynomials: readonly Column<'real'>[];
  /** Per cascade level, for Newton's method: see `chooserOf`. */
  readonly choices: readonly Column<'real'>[];
  readonly holdsChoices: Int32Array;
  /** Per cell and tested variable, among it and the cells that touch it. */
  readonly bounds: Records<Record<'least' | 'greatest', Member<'real'>>>;
  /** Per cell: how strong a shock it holds (see `shockAt`); in a steady run, its largest stable step. */
  readonly shocks: Column<'real'>;
  readonly ownSteps: Column<'real'>;
  /** With local steps: 1 / each cell's step at a CFL number of 1. */
  readonly rates: Column<'real'>;
  /** Per face: what flows into its left cell, and in a second row into its right one, unless that is just the opposite. */
  readonly fluxes: Column<'real'>;
  /** For DG. Per cell: the modes of its top polynomial. Per face: see `storeFluctuations`. */
  readonly modes: Column<'real'>;
  readonly fluctuations: Column<'real'>;
  /** For all-Mach steps: the volume that a term passes through each face, per unit of time. */
  readonly volumeFluxes: Column<'real'>;
  readonly entropyFluxes: Column<'real'>;
  /** Of a flux into the left cell, as either side sees it. */
  readonly signs: Float64Array;
  readonly faceSpeeds: Records<typeof FACE_SPEEDS>;
  /** Per special face and one more: where its entries in `interior` start. */
  readonly interiorStarts: Column<'int'>;
  readonly interior: Records<typeof INTERIOR>;
  /** Per special face of an outlet: the normal part of the mean velocity along its boundary. */
  readonly meanSpeeds: Column<'real'>;
  /** Two rows per chunk of a sum. */
  readonly partialSums: Column<'real'>;
  /** Whether any entry of `shocks` is above 0. */
  readonly hasShocks: Int32Array;
  /** For all-Mach steps: the greatest pressure less the least. */
  readonly pressureSpread: Float64Array;
  readonly scales: Fixed<typeof SCALES>;
  /** The scale of each entry of a state, and its inverse, for Newton's method. The rest is 0. */
  readonly stateScales: Fixed<Record<'sizes' | 'inverses', Member<'real'>>>;
  /** Per tracer, of all values that it has had. */
  readonly tracerRanges: Fixed<Record<'least' | 'greatest', Member<'real'>>>;
  private readonly heap: Heap;
  private readonly copies = new Map<Float64Array, Column<'real'>>();

  constructor(heap: Heap, config: KernelConfig) {
    this.heap = heap;
    const { row, boundedVariables } = config;
    const reals = (length: number, isUsed = true): Column<'real'> => arrayOf(heap, real(isUsed ? length : 0));
    this.encoded = reals(row, config.isEncoded);
    this.sources = reals(row, config.hasSources);
    this.polynomials = config.terms.map((terms) => reals(terms * row));
    this.choices = config.terms.map(() => reals(row, Boolean(config.isImplicit)));
    this.signs = fixedRecord(heap, { signs: real(2) }).signs;
    this.signs.set([1, -1]);
    this.holdsChoices = fixedRecord(heap, { flag: int() }).flag;
    this.bounds = recordsOf(heap, { least: real(boundedVariables), greatest: real(boundedVariables) });
    this.shocks = reals(1);
    this.ownSteps = reals(1, config.isSteady);
    this.rates = reals(1, Boolean(config.isLocal));
    this.fluxes = reals(config.fluxRows * row);
    this.modes = reals(config.terms[0] * row, config.isGalerkin);
    this.fluctuations = reals(2 * faceRule(config).places.length * row, config.isGalerkin);
    this.volumeFluxes = reals(1, Boolean(config.isAllMach));
    this.entropyFluxes = reals(1, config.measuresEntropy);
    this.faceSpeeds = recordsOf(heap, FACE_SPEEDS);
    this.interiorStarts = arrayOf(heap, int());
    this.interior = recordsOf(heap, INTERIOR);
    this.meanSpeeds = reals(1);
    this.partialSums = reals(2 * row);
    this.hasShocks = fixedRecord(heap, { flag: int() }).flag;
    this.pressureSpread = fixedRecord(heap, { spread: real() }).spread;
    this.scales = fixedRecord(heap, SCALES);
    this.stateScales = fixedRecord(heap, { sizes: real(MAX_VARIABLES), inverses: real(MAX_VARIABLES) });
    this.tracerRanges = fixedRecord(heap, { least: real(MAX_VARIABLES), greatest: real(MAX_VARIABLES) });
  }

  /** The copy in the heap of a constant array that kernels read. */
  copyOf(array: Float64Array): Column<'real'> {
    if (!this.copies.has(array)) {
      const copy = arrayOf(this.heap, real());
      copy.storage.grow(array.length);
      copy.values.set(array);
      this.copies.set(array, copy);
    }
    return this.copies.get(array)!;
  }

  reserve(cells: number, { faceCount, specialCount, counts }: Connectivity): void {
    reserve(counts.sides[0] + CHOICES_PER_CELL * cells, ...this.choices);
    reserve(
      cells,
      this.encoded,
      this.sources,
      ...this.polynomials,
      this.modes,
      this.bounds,
      this.shocks,
      this.ownSteps,
      this.rates,
    );
    reserve(faceCount + BATCH, this.fluxes, this.fluctuations, this.volumeFluxes, this.entropyFluxes, this.faceSpeeds);
    reserve(specialCount + 1, this.interiorStarts, this.meanSpeeds);
  }
}
