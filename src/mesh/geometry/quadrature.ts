import { axesOf } from '../mesh-data.ts';
import type { CellType } from '../shapes/cell-type.ts';
import { shapeOf } from '../shapes/shape.ts';
import { type Cell, centreOf, curvedOf, dimensionOf, shapeOfCell } from './cell.ts';
import { gauss, triangleRule } from './reference-rules.ts';
import { curvedFace } from './cube-map.ts';
import { areaElements, type CellRule, jacobianDegree, mappedRule } from './curved-rules.ts';
import { solidPoints, writeSolidRule } from './solid-rule.ts';
import { cross, dot, minus, norm, plus, type Point, pointAt, times } from './vectors.ts';

export type QuadratureFamily = NonNullable<CellType['quadrature']>;

/** A Gauss point of a face. Its unit normal points out of the cell, and the weights add up to the face's size. */
export interface FacePoint {
  point: number[];
  normal: number[];
  weight: number;
}

/** A triangle takes a fan for a degree above those of its own rules. */
export function ruleFamily(family: QuadratureFamily = 'fan', degree: number): QuadratureFamily {
  return family === 'simplex' && !triangleRule(degree) ? 'fan' : family;
}

/**
 * Integrates polynomials up to `degree` exactly: in a curved cell, those in its reference coordinates. No rule of a
 * straight cell favours a corner, so mirror images get mirror-image points.
 */
export function cellRule(cell: Cell, degree: number): CellRule {
  const curved = curvedOf(cell);
  if (curved) return mappedRule(curved, degree + jacobianDegree(curved));
  return straightRule(ruleFamily(cell.type.quadrature, degree), dimensionOf(cell), cell.corners, degree);
}

/** Integrates polynomials up to `degree`, times the normal, over one of a cell's faces. */
export function faceRule(cell: Cell, face: number, degree: number): FacePoint[] {
  const [curved, corners] = [curvedOf(cell), shapeOfCell(cell).faces[face]];
  if (curved) return areaElements(curvedFace(curved, corners), degree).map(({ point, area }) => facePoint(point, area));
  const own = corners.map((corner) => pointAt(cell.corners, axesOf(dimensionOf(cell)), corner));
  return own.length > 1 ? surfaceRule(own, degree) : [{ point: own[0], normal: [2 * face - 1, 0], weight: 1 }];
}

export const sizeOf = (cell: Cell): number => cellRule(cell, 0).weights.reduce((sum, weight) => sum + weight);

function facePoint(point: number[], area: Point): FacePoint {
  const weight = norm(area);
  return { point, normal: times(area, 1 / weight), weight };
}

/** On a segment, a triangle or a bilinear quadrilateral x(s, t), whose area vector is x_s cross x_t. */
export function surfaceRule(corners: readonly Point[], degree: number): FacePoint[] {
  const [first, second] = corners;
  const [alongS, alongT] = [minus(second, first), minus(corners.at(-1)!, first)];
  if (corners.length === 2) {
    const { nodes, weights } = gauss(degree);
    return nodes.map((s, g) =>
      facePoint(plus(first, times(alongS, s + 0.5)), times([alongS[1], -alongS[0]], weights[g])),
    );
  }
  const twist = corners.length === 4 ? minus(minus(corners[2], corners[3]), alongS) : [0, 0, 0];
  const family = ruleFamily(corners.length === 4 ? 'tensor' : 'simplex', degree);
  const { points, weights } = straightRule(family, 2, shapeOf(2, corners.length).reference!, degree);
  return weights.map((weight, g) => {
    const [s, t] = pointAt(points, 2, g);
    const [xs, xt] = [plus(alongS, times(twist, t)), plus(alongT, times(twist, s))];
    return facePoint(plus(first, plus(times(alongS, s), times(xt, t))), times(cross(xs, xt), weight));
  });
}

/** For straight edges. */
export function straightRule(
  family: QuadratureFamily,
  dimension: number,
  corners: readonly number[],
  degree: number,
): CellRule {
  const rule: CellRule = { points: [], weights: [] };
  if (dimension === 3) addSolid(rule, corners, degree);
  else if (family === 'fan') addFan(rule, corners, degree);
  else if (family === 'tensor') addBilinear(rule, corners, degree);
  else if (family === 'simplex') addTriangle(rule, corners, degree);
  else addInterval(rule, corners, degree);
  return rule;
}

const solidCorners = new Float64Array(24);

function addSolid({ points, weights }: CellRule, corners: readonly number[], degree: number): void {
  for (let k = 0; k < corners.length; k++) solidCorners[k] = corners[k];
  for (let k = 0, end = writeSolidRule(solidCorners, 0, corners.length / 3, degree); k < end; k += 4) {
    points.push(solidPoints[k], solidPoints[k + 1], solidPoints[k + 2]);
    weights.push(solidPoints[k + 3]);
  }
}

function addInterval({ points, weights }: CellRule, [from, y, to]: readonly number[], degree: number): void {
  const line = gauss(degree);
  line.nodes.forEach((s, g) => {
    points.push(from + (s + 0.5) * (to - from), y);
    weights.push(line.weights[g] * (to - from));
  });
}

function addTriangle({ points, weights }: CellRule, xy: readonly number[], degree: number): void {
  const [ax, ay, bx, by] = [xy[2] - xy[0], xy[3] - xy[1], xy[4] - xy[0], xy[5] - xy[1]];
  const area = (ax * by - ay * bx) / 2;
  for (const [s, t, weight] of triangleRule(degree)!) {
    points.push(xy[0] + s * ax + t * bx, xy[1] + s * ay + t * by);
    weights.push(weight * area);
  }
}

/** The Jacobian of the bilinear map raises the degree along each axis by one. */
function addBilinear(rule: CellRule, xy: readonly number[], degree: number): void {
  const { nodes, weights } = gauss(degree + 1);
  const sx = xy[2] - xy[0],
    sy = xy[3] - xy[1];
  const tx = xy[6] - xy[0],
    ty = xy[7] - xy[1];
  const twistX = xy[4] - xy[6] - sx,
    twistY = xy[5] - xy[7] - sy;
  for (let i = 0; i < nodes.length; i++) {
    for (let j = 0; j < nodes.length; j++) {
      const s = nodes[i] + 0.5,
        t = nodes[j] + 0.5;
      const jacobian = (sx + t * twistX) * (ty + s * twistY) - (sy + t * twistY) * (tx + s * twistX);
      rule.points.push(xy[0] + s * sx + t * (tx + s * twistX), xy[1] + s * sy + t * (ty + s * twistY));
      rule.weights.push(weights[i] * weights[j] * jacobian);
    }
  }
}

/** The triangles from the centre c over the sides: x = c + r (y - c) weighs r (y - c) . n, for each point y of a side. */
function addFan({ points, weights }: CellRule, corners: readonly number[], degree: number): void {
  const centre = centreOf(corners, 2);
  const radial = gauss(degree + 1);
  for (const face of shapeOf(2, corners.length / 2).faces) {
    const own = face.map((corner) => minus(pointAt(corners, 2, corner), centre));
    for (const { point, normal, weight } of surfaceRule(own, degree + 1)) {
      const base = weight * dot(point, normal);
      for (let g = 0; g < radial.nodes.length; g++) {
        const r = radial.nodes[g] + 0.5;
        points.push(centre[0] + r * point[0], centre[1] + r * point[1]);
        weights.push(base * radial.weights[g] * r);
      }
    }
  }
}
