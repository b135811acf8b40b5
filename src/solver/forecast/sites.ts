import { deepestLevel } from '../../adapt/options.ts';
import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import { childrenOf } from '../../mesh/geometry/cell.ts';
import { cellRule, surfaceRule } from '../../mesh/geometry/quadrature.ts';
import { meanOf, type Point, pointAt, pointsOf } from '../../mesh/geometry/vectors.ts';
import { childCorners, facePlan } from '../../mesh/shapes/split-plan.ts';
import type { ConditionFinder } from '../../space/discretization.ts';
import type { ResolvedProblem } from '../defaults.ts';
import { rootBoundaryFaces } from '../../mesh/forest/root-boundary.ts';

/** The points at which data are read: x, y, z and a weight in turn. They follow from the roots, so a resumed run has the same. */
export type Sites = number[];
export const SITE = 4;

/** The sites of each level from the roots on, and whether the scheme can read the data at no others. */
export interface Survey {
  levels: Sites[];
  areAllPoints: boolean;
}

/** Roots are split towards the deepest level while they have no more points than this. */
const MOST_POINTS = { cells: 2048, boundary: 128 };
const MOST_SIDE_SPLITS = 8;

function siteAt({ axisymmetric }: ResolvedProblem, [x, y, z = 0]: Point, weight: number): Sites {
  return [x, y, z, axisymmetric ? weight * y : weight];
}

/** The scheme's quadrature points at each level, or the centroids of a mesh that has too many. */
export function cellSites(problem: ResolvedProblem, geometry: ForestGeometry): Survey {
  const { forest } = geometry;
  const roots = Array.from({ length: forest.rootCount }, (_, root) => root);
  const degree = Math.max(2, problem.scheme.order - 1);
  const levels: Sites[] = [];
  let cells = roots.length < MOST_POINTS.cells ? roots.map((root) => geometry.cellOf(root)) : [];
  while (cells.length > 0 && levels.length <= deepestLevel(problem.adapt)) {
    const sites = cells
      .map((cell) => cellRule(cell, degree))
      .flatMap(({ points, weights }) =>
        weights.flatMap((weight, k) => siteAt(problem, forest.absolute(pointAt(points, forest.axes, k)), weight)),
      );
    if (sites.length > SITE * MOST_POINTS.cells) break;
    levels.push(sites);
    cells = cells.flatMap(childrenOf);
  }
  const areAllPoints = levels.length > deepestLevel(problem.adapt);
  if (levels.length === 0)
    levels.push(roots.flatMap((root) => siteAt(problem, forest.centroidOf(root), forest.measures.size.get(root))));
  return { levels, areAllPoints };
}

function partsOf(corners: readonly Point[]): Point[][] {
  const { rule, shape } = facePlan(corners.length);
  return childCorners(rule, shape, corners.flat()).map((own) => pointsOf(own, corners[0].length));
}

/** The Gauss points, at each level, of the faces that take a boundary condition. */
export function boundarySites(
  problem: ResolvedProblem,
  { forest }: ForestGeometry,
  conditionAt: ConditionFinder,
  condition: number,
): Survey {
  const deepest = forest.dimension === 1 ? 0 : Math.min(deepestLevel(problem.adapt), MOST_SIDE_SPLITS);
  const ruleOf = (corners: readonly Point[]): { point: Point; weight: number }[] =>
    corners.length === 1 ? [{ point: corners[0], weight: 1 }] : surfaceRule(corners, problem.scheme.order - 1);
  const levels: Sites[] = [];
  let faces: { boundary: number; corners: Point[] }[] = rootBoundaryFaces(forest);
  while (
    levels.length <= deepest &&
    2 ** (forest.dimension - 1) * (levels.at(-1)?.length ?? 0) <= SITE * MOST_POINTS.boundary
  ) {
    if (levels.length > 0)
      faces = faces.flatMap(({ boundary, corners }) => partsOf(corners).map((own) => ({ boundary, corners: own })));
    const own = faces.filter(({ boundary, corners }) => conditionAt(boundary, meanOf(corners)) === condition);
    levels.push(
      own.flatMap(({ corners }) => ruleOf(corners).flatMap(({ point, weight }) => siteAt(problem, point, weight))),
    );
  }
  // A solid's faces may have another rule in the kernels.
  return {
    levels,
    areAllPoints: forest.dimension === 1 || (forest.dimension === 2 && levels.length > deepestLevel(problem.adapt)),
  };
}
