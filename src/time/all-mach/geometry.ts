// What the acoustic terms know of the mesh. They are of second order, from the cells across each face alone.
import type { Value } from '../../compiler/ir.ts';
import { applied, inverseOf } from '../../mesh/geometry/local-frame.ts';
import type { KernelColumn, KernelRecords } from '../../runtime/kernel-records.ts';
import { type Member, real } from '../../runtime/records.ts';
import type { Context, Values } from '../../space/context.ts';
import { cellOn, cellsOf, faceRule, gaussPointsOf, middleInFrame } from '../../space/faces/geometry.ts';
import { offsetOf } from '../../space/polynomial.ts';

export type Link = Record<
  'normal' | 'area' | 'inverseGap' | 'share' | 'skew' | 'mirroredSkew' | 'tilt' | 'pull',
  Member<'real'>
>;

/**
 * Of a face, and the line d from its left centroid to its right one, or on the boundary to its middle. It cuts d at a
 * `share`, from where `skew` leads to its middle, as `mirroredSkew` does from 1 - `share`. `tilt` is n - d / (d . n), and `pull` is d / |d|^2.
 */
export const linkOf = (axes: number): Link => ({
  normal: real(axes),
  area: real(),
  inverseGap: real(),
  share: real(),
  skew: real(axes),
  mirroredSkew: real(axes),
  tilt: real(axes),
  pull: real(axes),
});

export function measureLink(c: Context, links: KernelRecords<Link>, face: Value): void {
  const { k } = c;
  const points = faceRule(c.config).places.map(gaussPointsOf(c, [face]));
  const areaVector = points[0].normal.map((_, axis) =>
    k.sum(points.map(({ normal, weight }) => k.mul(weight, normal[axis]))),
  );
  const area = k.apply('sqrt', [k.dot(areaVector, areaVector)]);
  const normal = areaVector.map((part) => k.div(part, area));
  const toMiddle = (side: number): Values =>
    offsetOf(c, c.frameOf(cellOn(c, face, side)).matrix, middleInFrame(c, face, side));
  const [fromLeft, fromRight] = [toMiddle(0), normal.map(() => k.variable(0))];
  const isInner = k.apply('ge', [cellOn(c, face, 1), 0]);
  k.when(isInner, () => toMiddle(1).forEach((part, axis) => fromRight[axis].set(part)));
  const line = fromLeft.map((part, axis) => k.sub(part, fromRight[axis].get()));
  const inverseGap = k.div(1, k.dot(line, normal));
  const share = k.select(isInner, k.min(0.99, k.max(0.01, k.mul(k.dot(fromLeft, normal), inverseGap))), 0);
  const skewFrom = (part: Value): Values => fromLeft.map((whole, axis) => k.sub(whole, k.mul(part, line[axis])));
  links.normal.write(face, normal);
  links.area.set(face, area);
  links.inverseGap.set(face, inverseGap);
  links.share.set(face, share);
  links.skew.write(face, skewFrom(share));
  links.mirroredSkew.write(face, skewFrom(k.select(isInner, k.sub(1, share), 0)));
  links.tilt.write(
    face,
    normal.map((part, axis) => k.sub(part, k.mul(inverseGap, line[axis]))),
  );
  links.pull.write(
    face,
    line.map((part) => k.div(part, k.dot(line, line))),
  );
}

/** The inverse of the matrix of a cell's least-squares gradient. */
export function inverseMoments(c: Context, links: KernelRecords<Link>, cell: Value): Values {
  const {
    k,
    config: { axes, dimension },
  } = c;
  const sums = Array.from({ length: axes * axes }, (_, entry) => k.variable(Number(dimension === 1 && entry === 3)));
  c.forEachSide(cell, (side) => {
    const pull = links.pull.read(k.half(side));
    const square = k.dot(pull, pull);
    const weight = k.div(1, square);
    sums.forEach((sum, entry) => sum.addProduct(k.mul(weight, pull[entry % axes]), pull[Math.floor(entry / axes)]));
  });
  return k.run(
    inverseOf,
    sums.map((sum) => sum.get()),
  );
}

/** By least squares. `rise` gives how a value changes across a face, from left to right. */
export function gradientOf(
  c: Context,
  links: KernelRecords<Link>,
  inverse: KernelColumn,
  cell: Value,
  rise: (face: Value, cells: Values) => Value,
): Values {
  const { k, config } = c;
  const sums = Array.from({ length: config.axes }, () => k.variable(0));
  const add = (side: Value): void => {
    const face = k.half(side);
    const own = rise(face, cellsOf(c, face));
    sums.forEach((sum, axis) => sum.addProduct(own, links.pull.get(face, axis)));
  };
  c.forEachSide(cell, add, true);
  return k.run(
    applied,
    inverse.read(cell),
    sums.map((sum) => sum.get()),
  );
}
