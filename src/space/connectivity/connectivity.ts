import type { Heap } from '../../runtime/heap.ts';
import type { List } from '../../runtime/jobs.ts';
import {
  arrayOf,
  byte,
  type Column,
  type Fixed,
  fixedRecord,
  int,
  type Member,
  real,
  type Records,
  recordsOf,
} from '../../runtime/records.ts';
import { BATCH } from '../kernel-config.ts';

/** `operator` is a line of the heap. One more record closes the last cell's ranges. */
const CELL = { operator: int(), firstMember: int(), firstSide: int(), node: int() };

/** `h` is the cell's length, the square root of its area or the cube root of its volume. */
const SIZE = { inverseVolume: real(), h: real() };

/** `normal` is the mean one, and `inverseGap` is 1 / (the distance along it between the centroids of the two cells). */
const face = (axes: number): Record<'normal' | 'size' | 'inverseGap', Member<'real'>> => ({
  normal: real(axes),
  size: real(),
  inverseGap: real(),
});

/** A face of a solid is x(s, t) = x0 + s a + t b + s t c, over the unit square or triangle. These are x0, a, b and c. */
const SURFACE = { terms: real(12), isTriangle: real() };

/** A Gauss point in the case's coordinates, its part of the face's size, and its place in the local frames of both cells. */
const gaussPoint = (axes: number): Record<'point' | 'normal' | 'size' | 'inFrames', Member<'real'>> => ({
  point: real(axes),
  normal: real(axes),
  size: real(),
  inFrames: real(2 * axes),
});

/** What a chunk of cells adds to the arrays. A face counts for its left cell. */
export const COUNTS = { members: int(), sides: int(), plainFaces: int(), specialFaces: int(), ghostFaces: int() };

/** Whether a chunk's stencil records are still to be seen to, and the bytes that they hold. */
const RENEWAL = { isOpen: int(), bytes: int() };

/**
 * The leaves of the forest as flat arrays, which is all that the scheme sees of the mesh. A face has a left side, 2 face,
 * and a right side, 2 face + 1. Plain faces come first; special ones lie on the boundary or on a periodic rotation.
 * Ghosts follow the own cells. Their faces on the boundary come last and have no fluxes, but a fit asks if they are walls.
 */
export class Connectivity {
  readonly cells: Records<typeof CELL>;
  readonly sizes: Records<typeof SIZE>;
  /** The members of each cell's stencils; with a periodic rotation, their shifts too. */
  readonly members: Column<'int'>;
  readonly memberShifts: Column<'int'>;
  /** The cells that have stencils, in the order in which they are best reconstructed. */
  readonly batched: Column<'int'>;
  /** The sides on which each cell lies. A ghost has -1 for those with no own cell beyond. */
  readonly cellSides: Column<'int'>;
  /** Per face: the left cell, and the right one or -1 - (its boundary condition). */
  readonly faceCells: Column<'int'>;
  readonly faces: Records<ReturnType<typeof face>>;
  readonly surfaces: Records<typeof SURFACE>;
  readonly middles: Column<'real'>;
  /** Per face, for each side: its first and its last Gauss point, or in 3D the terms of its surface, in the local frame of its cell. */
  readonly sidePoints: Column<'real'>;
  /** In a curved mesh, for each face: the points of its rule, and last its middle. */
  readonly gaussPoints: Records<ReturnType<typeof gaussPoint>>;
  readonly pointsPerFace: number;
  /** Per face, its number in the forest; and the other way round. */
  readonly forestFaces: Column<'int'>;
  readonly faceOf: Column<'int'>;
  readonly specialFaces: Column<'int'>;
  /** Per chunk of cells: its counts, and then where its ranges start. */
  readonly chunks: Records<typeof COUNTS>;
  readonly counts: Fixed<typeof COUNTS>;
  readonly renewals: Records<typeof RENEWAL>;
  /** Per cell: whether its stencils were chosen from any ghost. */
  readonly watchesGhosts: Column<'byte'>;
  private readonly fitted: Int32Array;

  constructor(heap: Heap, axes: number, pointsPerFace: number) {
    const ints = (length = 1): Column<'int'> => arrayOf(heap, int(length));
    this.cells = recordsOf(heap, CELL);
    this.sizes = recordsOf(heap, SIZE);
    this.members = ints();
    this.memberShifts = ints();
    this.batched = ints();
    this.cellSides = ints();
    this.faceCells = ints(2);
    this.faces = recordsOf(heap, face(axes));
    this.surfaces = recordsOf(heap, SURFACE);
    this.middles = arrayOf(heap, real(axes));
    this.sidePoints = arrayOf(heap, real(2 * (axes === 3 ? SURFACE.terms.length : 4)));
    this.gaussPoints = recordsOf(heap, gaussPoint(axes));
    this.pointsPerFace = pointsPerFace;
    this.forestFaces = ints();
    this.faceOf = ints();
    this.specialFaces = ints();
    this.chunks = recordsOf(heap, COUNTS);
    this.counts = fixedRecord(heap, COUNTS);
    this.renewals = recordsOf(heap, RENEWAL);
    this.watchesGhosts = arrayOf(heap, byte());
    this.fitted = fixedRecord(heap, { count: int() }).count;
  }

  /** The cells that have stencils: the own ones, and the first ghosts. */
  get fittedCount(): number {
    return this.fitted[0];
  }

  set fittedCount(count: number) {
    this.fitted[0] = count;
  }

  get plainCount(): number {
    return this.counts.plainFaces[0];
  }

  /** The last one may reach into the special faces. */
  get plainBatches(): number {
    return Math.ceil(this.plainCount / BATCH);
  }

  get specialCount(): number {
    return this.counts.specialFaces[0];
  }

  get faceCount(): number {
    return this.plainCount + this.specialCount;
  }

  /** With the ghosts' faces on the boundary. */
  get measuredCount(): number {
    return this.faceCount + this.counts.ghostFaces[0];
  }

  get special(): List {
    return { items: this.specialFaces, count: this.specialCount };
  }

  /** The faces that have a cell on their left only. */
  get boundaryFaces(): number[] {
    return [...this.specialFaces.values.subarray(0, this.specialCount)].filter((face) => this.conditionOf(face) >= 0);
  }

  /** Below 0 beyond the boundary. */
  cellOn(side: number): number {
    return this.faceCells.values[side];
  }

  leftOf(face: number): number {
    return this.faceCells.at(face, 0);
  }

  /** The number of a face's boundary condition; below 0 within the mesh. */
  conditionOf(face: number): number {
    return -1 - this.faceCells.at(face, 1);
  }

  sidesOf(cell: number): Int32Array {
    return this.cellSides.values.subarray(this.cells.firstSide.get(cell), this.cells.firstSide.get(cell + 1));
  }
}
