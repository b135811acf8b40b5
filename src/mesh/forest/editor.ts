import { RunError } from '../../errors.ts';
import type { Heap } from '../../runtime/heap.ts';
import { describePlace } from '../geometry/vectors.ts';
import { childType } from '../shapes/registry.ts';
import { shapeOf } from '../shapes/shape.ts';
import type { AnyCellType } from '../shapes/solids.ts';
import { planOf, ruleFor, type SplitPlan, weighted } from '../shapes/split-plan.ts';
import { Allocator } from './allocator.ts';
import type { Corner } from './edge-trees.ts';
import { FaceEditor } from './face-editor.ts';
import type { Forest } from './forest.ts';
import { ForestGeometry } from './geometry.ts';

/** A split whose children have more corners than this in all is left to one thread. It takes fewer of all else. */
const SMALL_SPLIT = 64;

/**
 * Splits and merges the cells of a forest, and leaves the list of leaves to its caller. Threads may split at the same
 * time, or merge at the same time, if no leaf borders on the edits of two of them.
 */
export class ForestEditor {
  readonly forest: Forest;
  readonly geometry: ForestGeometry;
  readonly faces: FaceEditor;
  readonly nodeRuns: Allocator;
  readonly cornerRuns: Allocator;
  private readonly sides: number[] = [];

  constructor(heap: Heap, forest: Forest, axisymmetric = false) {
    this.forest = forest;
    this.geometry = new ForestGeometry(forest, axisymmetric);
    this.faces = new FaceEditor(heap, forest);
    this.nodeRuns = new Allocator(heap, forest.nodes.corners, forest.measures, forest.leafOf);
    this.cornerRuns = new Allocator(heap, forest.corners.side);
  }

  /** Room for so many threads to split so many quadrilaterals. */
  makeRoom(splits: number, threads: number): void {
    this.nodeRuns.makeRoom(4 * splits + threads * SMALL_SPLIT);
    this.cornerRuns.makeRoom(16 * splits + threads * SMALL_SPLIT);
    this.faces.faceRuns.makeRoom(12 * splits + threads * SMALL_SPLIT);
    this.faces.vertexRuns.makeRoom(5 * splits + threads * SMALL_SPLIT);
  }

  /** A worker has only the built-in cell types. In 3D an edit also reaches the cells that share just an edge. */
  mayEditAmongThreads(node: number): boolean {
    return !this.forest.edges && this.geometry.typeOf(node) !== undefined;
  }

  /** Whether this thread can split a leaf, with no array moving even if all the others split one too. */
  maySplitAmong(node: number, threads: number): boolean {
    const room = Math.min(
      this.nodeRuns.room,
      this.cornerRuns.room,
      this.faces.faceRuns.room,
      this.faces.vertexRuns.room,
    );
    return room >= threads * SMALL_SPLIT && this.mayEditAmongThreads(node) && this.planFor(node).corners <= SMALL_SPLIT;
  }

  private planFor(node: number): SplitPlan {
    const { forest } = this;
    return planOf(ruleFor(this.geometry.typeOf(node), forest.cornersOf(node)), forest.shapeOf(node));
  }

  countLeaves(level: number, change: number): void {
    Atomics.add(this.forest.numbers.leavesPerLevel, level, change);
    Atomics.add(this.forest.numbers.edition, 0, 1);
  }

  /** Makes a leaf of corners whose vertices and sides are in place. */
  makeNode(node: number, type: AnyCellType, parent: number, firstCorner: number, corners: number): void {
    const { nodes, leafOf } = this.forest;
    nodes.type.set(node, this.geometry.types.indexOf(type));
    nodes.level.set(node, parent < 0 ? 0 : nodes.level.get(parent) + 1);
    nodes.parent.set(node, parent);
    nodes.firstChild.set(node, -1);
    nodes.firstCorner.set(node, firstCorner);
    nodes.corners.set(node, corners);
    nodes.isAbsent.set(node, parent < 0 ? 0 : nodes.isAbsent.get(parent));
    leafOf.set(node, -1);
    this.claimFaces(node);
  }

  private claimFaces(node: number): void {
    const { forest, sides } = this;
    for (let k = forest.leafSides(node, sides) - 1; k >= 0; k--)
      forest.faces.cells.put(sides[k] >> 1, sides[k] & 1, node);
  }

  /** The points of a node's rule, once its faces are split. */
  private makePoints(node: number, { rule, shape, points: sources }: SplitPlan): Corner[] {
    const { forest, faces } = this;
    const first = forest.nodes.firstCorner.get(node);
    const { interior = [] } = rule;
    const firstInterior = faces.vertexRuns.take(interior.length);
    const points: Corner[] = [];
    for (const source of sources) {
      const { kind, index } = source ?? { kind: 'corner', index: 0 };
      if (kind === 'corner')
        points.push([forest.corners.vertex.get(first + index), forest.corners.shift.get(first + index)]);
      else if (kind === 'face') points.push(faces.centreOf(forest.sideOf(node, index)));
      else if (kind === 'edge')
        points.push(forest.edges!.midpointOf(points[shape.edges[index][0]], points[shape.edges[index][1]])!);
      else points.push([faces.makeVertex(firstInterior + index, weighted(interior[index], forest.cornersOf(node))), 0]);
    }
    return points;
  }

  split(node: number): void {
    const { forest, faces, geometry } = this;
    const { nodes, corners } = forest;
    const plan = this.planFor(node);
    const { children } = plan.rule;
    for (const face of plan.splitFaces) faces.split(forest.sideOf(node, face) >> 1);
    const points = this.makePoints(node, plan);
    const firstChild = this.nodeRuns.take(children.length);
    const firstInner = faces.faceRuns.take(plan.innerFaces);
    const type = geometry.typeOf(node);
    nodes.firstChild.set(node, firstChild);
    nodes.children.set(node, children.length);
    for (let child = 0, at = this.cornerRuns.take(plan.corners); child < children.length; child++) {
      const own = children[child].corners.map((point) => points[point]);
      const shape = shapeOf(forest.dimension, own.length);
      for (let k = 0; k < own.length; k++) {
        corners.vertex.set(at + k, own[k][0]);
        corners.shift.set(at + k, own[k][1]);
      }
      for (let k = 0; k < shape.faces.length; k++) {
        const source = plan.faces[child][k];
        const side = source.kind === 'inner' ? 2 * firstInner + source.index : forest.sideOf(node, source.index);
        corners.side.set(at + k, source.kind === 'part' ? faces.partOf(side, points[source.corner]) : side);
        if (source.kind === 'inner' && side % 2 === 0) faces.makeFace(side >> 1, own, shape.faces[k]);
      }
      this.makeNode(firstChild + child, childType(type, children[child].type), node, at, own.length);
      if (!(geometry.measure(firstChild + child) > 0)) {
        const place = describePlace(forest.dimension, forest.centroidOf(node));
        throw new RunError(
          `Splitting the ${type.name} at ${place} gives a folded cell. Mend its shape or its split rule.`,
        );
      }
      at += own.length;
    }
    this.countLeaves(nodes.level.get(node), -1);
    this.countLeaves(nodes.level.get(node) + 1, children.length);
    forest.leafOf.set(node, -1);
  }

  /** Undoes the split of a node whose children are leaves. */
  merge(node: number): void {
    const { forest, faces } = this;
    const { nodes, corners } = forest;
    const plan = this.planFor(node);
    const { children, interior = [] } = plan.rule;
    const firstChild = nodes.firstChild.get(node);
    const firstCorner = nodes.firstCorner.get(firstChild);
    const firstInner =
      forest.sideOf(
        firstChild,
        plan.faces[0].findIndex(({ kind }) => kind === 'inner'),
      ) >> 1;
    if (interior.length > 0)
      faces.vertexRuns.giveBack(corners.vertex.get(firstCorner + plan.firstInterior), interior.length);
    for (const face of plan.splitFaces) faces.merge(forest.sideOf(node, face) >> 1);
    nodes.firstChild.set(node, -1);
    nodes.isAbsent.set(node, nodes.isAbsent.get(firstChild));
    this.claimFaces(node);
    this.countLeaves(nodes.level.get(node), 1);
    this.countLeaves(nodes.level.get(node) + 1, -children.length);
    for (let child = 0; child < children.length; child++) forest.leafOf.set(firstChild + child, -1);
    this.nodeRuns.giveBack(firstChild, children.length);
    this.cornerRuns.giveBack(firstCorner, plan.corners);
    faces.faceRuns.giveBack(firstInner, plan.innerFaces);
  }

  /** It splits the node if need be. */
  firstChildOf(node: number): number {
    if (this.forest.nodes.firstChild.get(node) < 0) this.split(node);
    return this.forest.nodes.firstChild.get(node);
  }

  /** Merges all that is below a node. */
  prune(node: number): void {
    const { firstChild, children } = this.forest.nodes;
    if (firstChild.get(node) < 0) return;
    for (let k = 0; k < children.get(node); k++) this.prune(firstChild.get(node) + k);
    this.merge(node);
  }

  setAbsent(node: number, isAbsent: boolean): void {
    this.forest.nodes.isAbsent.set(node, Number(isAbsent));
    if (isAbsent) this.forest.leafOf.set(node, -1);
    this.forest.numbers.edition[0]++;
  }

  /** Whether a node is absent, not split, and not merged away. The number of one that is must not have been used again. */
  isAbsentLeaf(node: number): boolean {
    const { firstChild, parent, children } = this.forest.nodes;
    const above = parent.get(node);
    const place = above < 0 ? 0 : node - firstChild.get(above);
    const isInTree = above < 0 || (firstChild.get(above) >= 0 && place >= 0 && place < children.get(above));
    return isInTree && this.forest.isAbsent(node) && firstChild.get(node) < 0;
  }

  /** Merges an absent node with its siblings if all are, and so on upwards. */
  mergeAbsent(node: number): void {
    const { firstChild, parent, children } = this.forest.nodes;
    const above = parent.get(node);
    if (above < 0 || !this.isAbsentLeaf(node)) return;
    for (let k = 0; k < children.get(above); k++) if (!this.isAbsentLeaf(firstChild.get(above) + k)) return;
    this.merge(above);
    this.mergeAbsent(above);
  }

  /** A leaf across a face of this one that is finer (`step` 1) or coarser (-1), or -1. Balance forbids a second level between them. */
  neighbourOffLevel(node: number, step: number): number {
    const { forest, sides } = this;
    const { level } = forest.nodes;
    for (let k = 0, count = forest.leafSides(node, sides); k < count; k++) {
      const other = forest.cellOn(sides[k] ^ 1);
      if (other >= 0 && (level.get(other) - level.get(node)) * step > 0) return other;
    }
    return -1;
  }

  setLeaves(list: Int32Array): void {
    for (let k = 0; k < list.length; k++) this.forest.leafOf.set(list[k], k);
    this.setNumberedLeaves(list);
  }

  /** For leaves that have their places in `leafOf` already. */
  setNumberedLeaves(list: Int32Array): void {
    const { leaves, numbers } = this.forest;
    leaves.storage.reserve(list.length);
    leaves.values.set(list);
    numbers.leafCount[0] = list.length;
  }
}
