// What the acoustic terms know of the mesh. They are of second order, from the cells across each face alone.
import type { Value } from '../../compiler/ir.ts';
import { applied, inverseOf } from '../../mesh/geometry/local-frame.ts';
import type { KernelColumn, KernelRecords } from '../../runtime/kernel-records.ts';
import { type Member, real } from '../../runtime/records.ts';
import type { Context, Values } from '../../space/context.ts';
import { cellOn, faceRule, gaussPointsOf, middleInFrame } from '../../space/faces/geometry.ts';
import { offsetOf } from '../../space/polynomial.ts';

export type Link = Record<'normal' | 'area' | 'inverseGap' | 'share' | 'skew' | 'tilt' | 'pull', Member<'real'>>;

/**
 * Of a face, and the line d from its left centroid to its right one, or on the boundary to its middle. It cuts d at a
 * `share`, from where `skew` leads to its middle. `tilt` is n - d / (d . n), and `pull` is d / |d|^2.
 */
export const linkOf = (axes: number): Link => ({
  normal: real(axes),
  area: real(),
  inverseGap: real(),
  share: real(),
  skew: real(axes),
  tilt: real(axes),
  pull: real(axes),
});

/** Lets a cell with too few neighbours have a gradient along those that it has. */
const RIDGE = 1e-3;

export function measureLink(c: Context, links: KernelRecords<Link>, face: Value): void {
  const { k } = c;
  const points = faceRule(c.config).places.map(gaussPointsOf(c, [face]));
  const areaVector = points[0].normal.map((_, axis) => k.sum(points.map(({ normal, weight }) => k.mul(weight, normal[axis]))));
  const area = k.apply('sqrt', [k.dot(areaVector, areaVector)]);
  const normal = areaVector.map((part) => k.div(part, area));
  const toMiddle = (side: number): Values => offsetOf(c, c.frameOf(cellOn(c, face, side)).matrix, middleInFrame(c, face, side));
  const [fromLeft, fromRight] = [toMiddle(0), normal.map(() => k.variable(0))];
  const isInner = k.apply('ge', [cellOn(c, face, 1), 0]);
  k.when(isInner, () => toMiddle(1).forEach((part, axis) => fromRight[axis].set(part)));
  const line = fromLeft.map((part, axis) => k.sub(part, fromRight[axis].get()));
  const inverseGap = k.div(1, k.dot(line, normal));
  const share = k.select(isInner, k.min(0.9, k.max(0.1, k.mul(k.dot(fromLeft, normal), inverseGap))), 0);
  links.normal.write(face, normal);
  links.area.set(face, area);
  links.inverseGap.set(face, inverseGap);
  links.share.set(face, share);
  links.skew.write(face, fromLeft.map((part, axis) => k.sub(part, k.mul(share, line[axis]))));
  links.tilt.write(face, normal.map((part, axis) => k.sub(part, k.mul(inverseGap, line[axis]))));
  links.pull.write(face, line.map((part) => k.select(isInner, k.div(part, k.dot(line, line)), 0)));
}

/** The inverse of the matrix of a cell's least-squares gradient. */
export function inverseMoments(c: Context, links: KernelRecords<Link>, cell: Value): Values {
  const { k, config: { axes } } = c;
  const sums = Array.from({ length: axes * axes }, (_, entry) => k.variable(entry % (axes + 1) === 0 ? RIDGE : 0));
  c.forEachSide(cell, (side) => {
    const pull = links.pull.read(k.half(side));
    const square = k.dot(pull, pull);
    const weight = k.select(square, k.div(1, square), 0);
    sums.forEach((sum, entry) => sum.addProduct(k.mul(weight, pull[entry % axes]), pull[Math.floor(entry / axes)]));
  });
  return k.run(inverseOf, sums.map((sum) => sum.get()));
}

/** The left cell of a face and the right one. On the boundary the left one stands for both. */
export function cellsOf(c: Context, face: Value): Values {
  const [left, right] = [0, 1].map((side) => cellOn(c, face, side));
  return [left, c.k.select(c.k.apply('ge', [right, 0]), right, left)];
}

/** Of some values, by least squares. `rises` gives how they change across a face, from left to right. */
export function gradientsOf(
  c: Context,
  links: KernelRecords<Link>,
  inverse: KernelColumn,
  [cell, count]: readonly [Value, number],
  rises: (face: Value, cells: Values) => Values,
): Values[] {
  const { k, config } = c;
  const sums = Array.from({ length: count }, () => Array.from({ length: config.axes }, () => k.variable(0)));
  const add = (side: Value): void => {
    const face = k.half(side);
    const pull = links.pull.read(face);
    rises(face, cellsOf(c, face)).forEach((rise, n) => sums[n].forEach((sum, axis) => sum.addProduct(rise, pull[axis])));
  };
  c.forEachSide(cell, add, true);
  return sums.map((vector) => k.run(applied, inverse.read(cell), vector.map((sum) => sum.get())));
}
