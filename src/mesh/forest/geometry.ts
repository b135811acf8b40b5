import { type Cell, mapOfChild } from '../geometry/cell.ts';
import { applied, LocalFrame } from '../geometry/local-frame.ts';
import { norm, type Point, pointsOf } from '../geometry/vectors.ts';
import { latticeOf } from '../shapes/lattice.ts';
import { cellTypesIn } from '../shapes/registry.ts';
import { MAX_CORNERS } from '../shapes/shape.ts';
import type { AnyCellType } from '../shapes/solids.ts';
import type { Forest } from './forest.ts';

/** A curved node, and those of its children that were asked for. */
interface Kept {
  cell: Cell;
  children: Kept[];
}

/** Neighbours ask for the same ones. */
const MOST_KEPT = 1 << 15;

/** The true shapes of a forest's nodes. Each root has a map, straight or curved, which its descendants inherit. */
export class ForestGeometry {
  readonly forest: Forest;
  readonly types: readonly AnyCellType[];
  private readonly axisymmetric: boolean;
  private readonly frame: LocalFrame;
  private readonly coordinates = new Float64Array(2 * MAX_CORNERS);
  private readonly keptRoots = new Map<number, Kept>();
  private readonly bowedRoots = new Map<number, boolean>();
  private keptCount = 0;

  constructor(forest: Forest, axisymmetric: boolean) {
    this.forest = forest;
    this.types = cellTypesIn(forest.dimension);
    this.axisymmetric = axisymmetric;
    this.frame = new LocalFrame(forest.axes);
  }

  typeOf(node: number): AnyCellType {
    return this.types[this.forest.nodes.type.get(node)];
  }

  isCurved(node: number): boolean {
    const { forest } = this;
    return forest.isCurved && forest.roots.firstOffset.get(forest.rootOf(node)) >= 0;
  }

  /**
   * Whether a curved cell is so thin that its root bulges by over half its height. Its own moments would then be those of
   * the bulge. So it has the local frame of the straight cell, and a point lies there where the straight cell has it.
   */
  isBowed(node: number): boolean {
    if (!this.isCurved(node) || this.axisymmetric) return false;
    const root = this.forest.rootOf(node);
    if (!this.bowedRoots.has(root)) {
      const { axes } = this.forest;
      const [{ map, ...straight }, frame] = [this.cellOf(root), new LocalFrame(axes)];
      frame.fit(straight);
      const bulge = (offset: Point): number => norm(applied([...frame.matrix], offset));
      this.bowedRoots.set(
        root,
        frame.across !== undefined && pointsOf(map!.offsets, axes).some((offset) => bulge(offset) > 0.5),
      );
    }
    return this.bowedRoots.get(root)!;
  }

  /** A curved node gives the same object for a while, so what follows from it can be kept with it. */
  cellOf(node: number): Cell {
    if (!this.isCurved(node)) return { type: this.typeOf(node), corners: this.forest.cornersOf(node) };
    if (this.keptCount > MOST_KEPT) {
      this.keptRoots.clear();
      this.keptCount = 0;
    }
    return this.keptOf(node).cell;
  }

  /** By its way down from the root, since nodes' numbers are used again. */
  private keptOf(node: number): Kept {
    const { forest, keptRoots } = this;
    const keep = (map: Cell['map']): Kept => {
      this.keptCount++;
      return { cell: { type: this.typeOf(node), corners: forest.cornersOf(node), map }, children: [] };
    };
    const parent = forest.nodes.parent.get(node);
    if (parent >= 0) {
      const [{ cell, children }, child] = [this.keptOf(parent), node - forest.nodes.firstChild.get(parent)];
      return (children[child] ??= keep(mapOfChild(cell, child)));
    }
    if (!keptRoots.has(node)) {
      const [degree, first] = [forest.numbers.mapDegree[0], forest.roots.firstOffset.get(node)];
      const length = forest.axes * latticeOf(forest.shapeOf(node), degree).count;
      keptRoots.set(node, keep({ degree, offsets: forest.mapOffsets.values.slice(first, first + length) }));
    }
    return keptRoots.get(node)!;
  }

  /** A node's local frame, which holds until the next is asked for. */
  frameOf(node: number): LocalFrame {
    const [{ centroid, matrix }, { measures }] = [this.frame, this.forest];
    for (let k = 0; k < centroid.length; k++) centroid[k] = measures.centroid.at(node, k);
    for (let k = 0; k < matrix.length; k++) matrix[k] = measures.matrix.at(node, k);
    return this.frame;
  }

  /** Fills in a node's `measures`, and gives its size. */
  measure(node: number): number {
    const { forest, frame, coordinates } = this;
    const { measures, numbers } = forest;
    if (forest.dimension === 3 || this.isCurved(node)) frame.fit(this.cellOf(node));
    else frame.fitStraight(coordinates, forest.writeCorners(node, 0, coordinates, 0) / forest.axes);
    const { size } = frame;
    measures.size.set(node, size);
    measures.volume.set(node, size * (this.axisymmetric ? 2 * Math.PI * (frame.centroid[1] + numbers.origin[1]) : 1));
    if (this.isBowed(node)) frame.fit({ ...this.cellOf(node), map: undefined });
    measures.centroid.write(node, frame.centroid);
    measures.matrix.write(node, frame.matrix);
    return size;
  }
}
