import type { Heap } from '../../runtime/heap.ts';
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
} from '../../runtime/records.ts';
import { moved, NO_PERIODS, type Periods, stepsOf, turned } from '../geometry/periods.ts';
import { type Point, pointsOf } from '../geometry/vectors.ts';
import { axesOf, type Dimension } from '../mesh-data.ts';
import { faceCorners, MAX_CORNERS, type Shape, shapeOf } from '../shapes/shape.ts';
import { type Corner, EdgeTrees, leastShift } from './edge-trees.ts';

/** The deepest refinement allowed. */
export const MAX_LEVEL = 20;

/** A cell of any level. Roots come first. */
const NODE = {
  /** Its place among the cell types. */
  type: int(),
  level: int(),
  parent: int(),
  /** Children are consecutive nodes. A leaf has -1. */
  firstChild: int(),
  children: int(),
  firstCorner: int(),
  corners: int(),
  /** It stands for whatever other ranks hold there, and is no leaf. */
  isAbsent: int(),
};

/** The k-th corner of a node is a vertex moved by a periodic shift. It also names the node's k-th face, by its side. */
const CORNER = { vertex: int(), shift: int(), side: int() };

const ROOT = {
  /** Its number in the mesh that was given. */
  cell: int(),
  /** Where its `CellMap` starts in `mapOffsets`; -1 if it is straight. */
  firstOffset: int(),
};

/**
 * A face has a left side, 2 face, and a right side, 2 face + 1. Faces form trees too, and their leaves lie between the
 * leaf cells, so a side with a hanging node is several faces. Corners are as the left cell has them, and in its order.
 */
const face = (corners: number): Record<FaceMember, Member<'int'>> => ({
  firstChild: int(),
  /** Of a leaf face: the nodes on its left and its right, or -1 outside. */
  cells: int(2),
  /** A triangle's last vertex is -1. */
  vertices: int(corners),
  shifts: int(corners),
  /** Moves the right cell next to the left one. */
  shift: int(),
  /** A number that stands for the names of its boundary, or -1 inside the mesh. */
  boundary: int(),
  /** How many of its two cells have been split through it. */
  uses: int(),
});
type FaceMember = 'firstChild' | 'cells' | 'vertices' | 'shifts' | 'shift' | 'boundary' | 'uses';

/** The points that a periodic join identifies are one vertex. */
const VERTEX = {
  /** A periodic rotation leaves it where it is. */
  isOnAxis: int(),
  /** The next in a list: of free vertices, or of midpoints (see `EdgeTrees`). */
  next: int(),
};

const NUMBERS = {
  /** Coordinates are relative to `origin`, and `extent` bounds their size. */
  origin: real(3),
  extent: real(),
  translations: real(9),
  angle: real(),
  axis: real(3),
  pivot: real(3),
  rootCount: int(),
  /** Of the roots' maps; 0 if all are straight. */
  mapDegree: int(),
  /** This rank's own leaves, and those that it holds of others. */
  leafCount: int(),
  ghostCount: int(),
  /** Of the nodes that are not split here. */
  leavesPerLevel: int(MAX_LEVEL + 1),
  /** It changes with every edit. */
  edition: int(),
};

type Measures = Record<'centroid' | 'matrix' | 'size' | 'volume', Member<'real'>>;

/** Root cells and their refinement trees, in any dimension, in shared memory that every thread can read. */
export class Forest {
  readonly dimension: Dimension;
  readonly axes: number;
  readonly nodes: Records<typeof NODE>;
  /** Per node: its `LocalFrame`, and its volume, which about an axis is that of its ring. */
  readonly measures: Records<Measures>;
  readonly corners: Records<typeof CORNER>;
  readonly roots: Records<typeof ROOT>;
  readonly mapOffsets: Column<'real'>;
  readonly faces: Records<ReturnType<typeof face>>;
  /** In 3D. In 2D the edges are the faces. */
  readonly edges?: EdgeTrees;
  readonly vertices: Records<typeof VERTEX>;
  /** Per vertex, where straight edges put it. */
  readonly points: Column<'real'>;
  /** The leaves in order: the roots in turn, each followed depth first; then the ghosts. Per node, its place there, or below 0. */
  readonly leaves: Column<'int'>;
  readonly leafOf: Column<'int'>;
  readonly numbers: Fixed<typeof NUMBERS>;
  private readonly translations = new Map<number, number[]>();
  private knownPeriods?: Periods;
  private readonly coordinates = new Float64Array(3 * MAX_CORNERS);

  constructor(heap: Heap, dimension: Dimension) {
    const axes = axesOf(dimension);
    this.dimension = dimension;
    this.axes = axes;
    this.nodes = recordsOf(heap, NODE);
    this.measures = recordsOf(heap, { centroid: real(axes), matrix: real(axes * axes), size: real(), volume: real() });
    this.corners = recordsOf(heap, CORNER);
    this.roots = recordsOf(heap, ROOT);
    this.mapOffsets = arrayOf(heap, real());
    this.faces = recordsOf(heap, face(faceCorners(dimension)));
    this.vertices = recordsOf(heap, VERTEX);
    this.points = arrayOf(heap, real(axes));
    this.leaves = arrayOf(heap, int());
    this.leafOf = arrayOf(heap, int());
    this.numbers = fixedRecord(heap, NUMBERS);
    this.edges = dimension === 3 ? new EdgeTrees(heap, this.vertices.isOnAxis, this.vertices.next) : undefined;
  }

  get rootCount(): number {
    return this.numbers.rootCount[0];
  }

  get leafCount(): number {
    return this.numbers.leafCount[0];
  }

  get ghostCount(): number {
    return this.numbers.ghostCount[0];
  }

  /** They are fixed once the roots are built. */
  get periods(): Periods {
    const { translations, angle, axis, pivot } = this.numbers;
    return (this.knownPeriods ??= this.isPeriodic
      ? { translations: pointsOf(translations, 3), angle: angle[0], axis: [...axis], pivot: [...pivot] }
      : NO_PERIODS);
  }

  get isPeriodic(): boolean {
    return this.isRotating || this.numbers.translations.some((value) => value !== 0);
  }

  get isCurved(): boolean {
    return this.numbers.mapDegree[0] > 0;
  }

  get isRotating(): boolean {
    return this.numbers.angle[0] !== 0;
  }

  shapeOf(node: number): Shape {
    return shapeOf(this.dimension, this.nodes.corners.get(node));
  }

  faceCount(node: number): number {
    return this.edges ? this.shapeOf(node).faces.length : this.nodes.corners.get(node);
  }

  rootOf(node: number): number {
    const parent = this.nodes.parent.get(node);
    return parent < 0 ? node : this.rootOf(parent);
  }

  isAbsent(node: number): boolean {
    return this.nodes.isAbsent.get(node) !== 0;
  }

  levelOfLeaf(cell: number): number {
    return this.nodes.level.get(this.leaves.get(cell));
  }

  /** The side of a node's k-th face that it lies on. */
  sideOf(node: number, k: number): number {
    return this.corners.side.get(this.nodes.firstCorner.get(node) + k);
  }

  /** The node on one side of a leaf face. */
  cellOn(side: number): number {
    return this.faces.cells.at(side >> 1, side & 1);
  }

  /** The shift that moves the cell across a side next to the cell on it. */
  shiftAcross(side: number): number {
    const shift = this.faces.shift.get(side >> 1);
    return side & 1 ? 0 - shift : shift;
  }

  cornersOfFace(face: number): Corner[] {
    const { vertices, shifts } = this.faces;
    const corners: Corner[] = [];
    for (let k = 0; k < vertices.length && vertices.at(face, k) >= 0; k++)
      corners.push([vertices.at(face, k), shifts.at(face, k)]);
    return corners;
  }

  /** Writes the sides of the leaf faces round a node into `sides`, and gives their count. In 2D they run anticlockwise. */
  leafSides(node: number, sides: number[]): number {
    const first = this.nodes.firstCorner.get(node);
    let count = 0;
    for (let k = first, end = first + this.faceCount(node); k < end; k++) {
      const side = this.corners.side.get(k);
      if (this.faces.firstChild.get(side >> 1) < 0) sides[count++] = side;
      else count = this.addLeafSides(side, sides, count);
    }
    return count;
  }

  private addLeafSides(side: number, sides: number[], start: number): number {
    const first = this.faces.firstChild.get(side >> 1);
    if (first < 0) {
      sides[start] = side;
      return start + 1;
    }
    // A face has as many children as it can have corners. The right cell meets them in reverse.
    const last = this.faces.vertices.length - 1;
    let count = start;
    for (let k = 0; k <= last; k++)
      count = this.addLeafSides(side & 1 ? 2 * (first + last - k) + 1 : 2 * (first + k), sides, count);
    return count;
  }

  leastShift(vertex: number, shift: number): number {
    return leastShift(this.vertices.isOnAxis, vertex, shift);
  }

  pointOf(vertex: number, shift: number): number[] {
    return this.moved(this.points.read(vertex), shift);
  }

  moved<P extends Point>(point: P, shift: number): P | number[] {
    return shift === 0 ? point : moved(this.periods, stepsOf(shift), point);
  }

  turned(vector: Point, shift: number): Point {
    return turned(this.periods, shift, vector);
  }

  /** Writes the coordinates of a node's corners, moved by a shift, from `out[start]` on. Gives their end. */
  writeCorners(node: number, shift: number, out: Float64Array, start: number): number {
    const { corners, axes } = this;
    const points = this.points.values;
    const first = this.nodes.firstCorner.get(node);
    let at = start;
    for (let k = first, end = first + this.nodes.corners.get(node); k < end; k++, at += axes) {
      const vertex = corners.vertex.get(k),
        whole = shift + corners.shift.get(k);
      for (let axis = 0; axis < axes; axis++) out[at + axis] = points[axes * vertex + axis];
      if (whole === 0) continue;
      if (this.isRotating) out.set(this.pointOf(vertex, whole), at);
      else for (let axis = 0, by = this.translationOf(whole); axis < axes; axis++) out[at + axis] += by[axis];
    }
    return at;
  }

  private translationOf(shift: number): number[] {
    let translation = this.translations.get(shift);
    if (!translation) this.translations.set(shift, (translation = moved(this.periods, stepsOf(shift), [0, 0, 0])));
    return translation;
  }

  cornersOf(node: number, shift = 0): number[] {
    const coordinates: number[] = [];
    for (let k = 0, end = this.writeCorners(node, shift, this.coordinates, 0); k < end; k++)
      coordinates.push(this.coordinates[k]);
    return coordinates;
  }

  /** The corners of a face as the cell on one side has them, in the left cell's order. */
  pointsOfSide(side: number): number[][] {
    const back = side & 1 ? this.shiftAcross(side) : 0;
    return this.cornersOfFace(side >> 1).map(([vertex, shift]) => this.pointOf(vertex, shift + back));
  }

  /** A point in the coordinates of the mesh that was given. */
  absolute(point: readonly number[]): number[] {
    return point.map((value, axis) => value + this.numbers.origin[axis]);
  }

  centroidOf(node: number): number[] {
    return this.absolute(this.measures.centroid.read(node));
  }
}
