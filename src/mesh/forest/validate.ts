import { type FacePoint, sizeOf, surfaceRule } from '../geometry/quadrature.ts';
import { describePlace, minus, norm, times } from '../geometry/vectors.ts';
import type { Forest } from './forest.ts';
import type { ForestGeometry } from './geometry.ts';
import { listLeaves } from './trees.ts';

/** As a share of a cell's size, or of the like power of its diameter. */
const ROUND_OFF = 1e-10;

/** What is wrong with a forest, a sentence per fault. It takes time in proportion to the leaves. */
export function forestFaults(geometry: ForestGeometry): string[] {
  const { forest } = geometry;
  const leaves = listLeaves(forest);
  const isLeaf = new Set(leaves);
  const perLevel = forest.numbers.leavesPerLevel.map(() => 0);
  const parents = new Set<number>();
  for (const leaf of leaves) {
    perLevel[forest.nodes.level.get(leaf)]++;
    for (let node = leaf; (node = forest.nodes.parent.get(node)) >= 0;) parents.add(node);
  }
  const childrenOf = (node: number): number[] =>
    Array.from({ length: forest.nodes.children.get(node) }, (_, k) => forest.nodes.firstChild.get(node) + k);
  const tops = [...Array(forest.rootCount).keys(), ...[...parents].flatMap(childrenOf)];
  // Absent nodes count among the leaves per level.
  for (const node of tops) if (!parents.has(node) && !isLeaf.has(node)) perLevel[forest.nodes.level.get(node)]++;
  const at = (node: number, faults: string[]): string[] =>
    faults.map((fault) => `The cell at ${describePlace(forest.dimension, forest.centroidOf(node))} ${fault}.`);
  const isListed = (leaf: number, place: number): boolean =>
    forest.leaves.get(place) === leaf && forest.leafOf.get(leaf) === place;
  return [
    ...(forest.leafCount === leaves.length && leaves.every(isListed)
      ? []
      : ['The list of leaves does not follow the trees.']),
    ...(perLevel.join() === forest.numbers.leavesPerLevel.join() ? [] : ['The counts of leaves per level are wrong.']),
    ...[...parents].flatMap((node) => at(node, familyFaults(forest, node))),
    ...[...leaves].flatMap((leaf) =>
      at(leaf, [...neighbourFaults(forest, leaf, isLeaf), ...surfaceFaults(geometry, leaf)]),
    ),
  ];
}

const failing = (checks: Record<string, boolean>): string[] => Object.keys(checks).filter((fault) => !checks[fault]);

function sidesOf(forest: Forest, leaf: number): number[] {
  const sides: number[] = [];
  forest.leafSides(leaf, sides);
  return sides;
}

function familyFaults({ nodes, measures }: Forest, node: number): string[] {
  const children = Array.from({ length: nodes.children.get(node) }, (_, k) => nodes.firstChild.get(node) + k);
  const filled = children.reduce((sum, child) => sum + measures.size.get(child), 0) / measures.size.get(node);
  return failing({
    'has a child that is not its own': children.every(
      (child) => nodes.parent.get(child) === node && nodes.level.get(child) === nodes.level.get(node) + 1,
    ),
    'is not filled by its children': Math.abs(filled - 1) < ROUND_OFF,
  });
}

function neighbourFaults(forest: Forest, leaf: number, isLeaf: ReadonlySet<number>): string[] {
  const { level } = forest.nodes;
  const sides = sidesOf(forest, leaf);
  const others = sides.map((side) => forest.cellOn(side ^ 1)).filter((other) => other >= 0 && !forest.isAbsent(other));
  return failing({
    'has a face that does not lead back to it': sides.every((side) => forest.cellOn(side) === leaf),
    'has a face with no cell and no boundary beyond it, or with both': sides.every(
      (side) => forest.cellOn(side ^ 1) < 0 === forest.faces.boundary.get(side >> 1) >= 0,
    ),
    'has a neighbour that is no leaf': others.every((other) => isLeaf.has(other)),
    'is out of balance with a neighbour': others.every((other) => Math.abs(level.get(other) - level.get(leaf)) <= 1),
  });
}

/** By the divergence theorem, the leaf faces enclose just the cell if n integrates to 0 over them, and x n to its size. */
function surfaceFaults(geometry: ForestGeometry, leaf: number): string[] {
  const { forest } = geometry;
  const centre = forest.measures.centroid.read(leaf);
  const points = sidesOf(forest, leaf).flatMap((side): FacePoint[] => {
    const corners = forest.pointsOfSide(side).map((point) => minus(point, centre));
    if (corners.length === 1) return [{ point: corners[0], normal: [Math.sign(corners[0][0]), 0], weight: 1 }];
    return surfaceRule(corners, 2).map((point) => (side & 1 ? { ...point, normal: times(point.normal, -1) } : point));
  });
  const integral = (term: (point: FacePoint) => number): number =>
    points.reduce((sum, point) => sum + point.weight * term(point), 0);
  const size = sizeOf({ type: geometry.typeOf(leaf), corners: forest.cornersOf(leaf) });
  const [area, radius] = [integral(() => 1), Math.max(...points.map(({ point }) => norm(point)))];
  const axes = Array.from({ length: forest.dimension }, (_, axis) => axis);
  const moment = (i: number, j: number): number =>
    integral(({ point, normal }) => point[i] * normal[j]) - (i === j ? size : 0);
  return failing({
    'is folded': size > 0 && forest.measures.size.get(leaf) > 0,
    'is not closed by its faces': axes.every((j) => Math.abs(integral(({ normal }) => normal[j])) < ROUND_OFF * area),
    'has a face that lies off it': axes.every((i) =>
      axes.every((j) => Math.abs(moment(i, j)) < ROUND_OFF * area * radius),
    ),
  });
}
