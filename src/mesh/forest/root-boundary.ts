import type { Forest } from './forest.ts';
import { surfaceRule } from '../geometry/quadrature.ts';
import { meanOf, type Point } from '../geometry/vectors.ts';

/** A face of a root cell on the boundary, in the case's coordinates. The normal points outwards. */
export interface RootFace {
  root: number;
  boundary: number;
  corners: Point[];
  middle: Point;
  normal: Point;
  size: number;
}

export function rootBoundaryFaces(forest: Forest): RootFace[] {
  const found: RootFace[] = [];
  for (let root = 0; root < forest.rootCount; root++) {
    for (let k = 0; k < forest.faceCount(root); k++) {
      const side = forest.sideOf(root, k);
      const boundary = forest.faces.boundary.get(side >> 1);
      if (boundary < 0) continue;
      const own = forest.pointsOfSide(side);
      const rule = own.length === 1 ? [{ point: own[0], normal: [2 * k - 1, 0], weight: 1 }] : surfaceRule(own, 0);
      const [corners, size] = [
        own.map((point) => forest.absolute(point)),
        rule.reduce((sum, { weight }) => sum + weight, 0),
      ];
      found.push({ root, boundary, corners, middle: forest.absolute(meanOf(own)), normal: rule[0].normal, size });
    }
  }
  return found;
}
