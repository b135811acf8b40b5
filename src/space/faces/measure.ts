import type { Value } from '../../compiler/ir.ts';
import { applied } from '../../mesh/geometry/local-frame.ts';
import { moved, STEP_RANGE, stepsOf } from '../../mesh/geometry/periods.ts';
import type { Context, Values } from '../context.ts';
import { kernel, LIGHT_GRAIN, TIME } from '../kernel.ts';
import { cellOn, entryOf, flatFaceRule, flatPointsInFrame, flatPointsOf, onSurface } from './geometry.ts';

type Numbers = readonly number[];

/** The points `reach` either side of a face's middle in a cell's local frame, and its length times its distance from the centroid. */
function seenFrom([x0, y0, x1, y1]: Numbers, [cx, cy]: Numbers, [m00, m01, m10, m11]: Numbers, reach: number): Numbers {
  const [dx, dy] = [x1 - x0, y1 - y0];
  const [x, y] = [x0 - cx + dx / 2, y0 - cy + dy / 2];
  const inFrame = (a: number, b: number): Numbers => [m00 * a + m01 * b, m10 * a + m11 * b];
  const at = (along: number): Numbers => inFrame(x + along * dx, y + along * dy);
  return [...at(-reach), ...at(reach), Math.abs(x * dy - y * dx)];
}

function normalOf([x0, y0, x1, y1]: Numbers, gap: number): Numbers {
  const length = Math.hypot(x1 - x0, y1 - y0);
  return [(y1 - y0) / length, (x0 - x1) / length, length, length / gap];
}

function pointOf(c: Context, vertex: Value, shift: Value): Values {
  const { k, config } = c;
  const point = c.forest.points.read(vertex);
  if (!config.isPeriodic) return point;
  const { translations, angle, axis, pivot } = c.data.shared.forest.numbers;
  const vector = (numbers: Float64Array, first = 0): Values =>
    [0, 1, 2].map((entry) => c.number(numbers, first + entry));
  const periods = {
    translations: [0, 3, 6].map((first) => vector(translations, first)),
    angle: config.isRotating ? c.number(angle) : 0,
    axis: vector(axis),
    pivot: vector(pivot),
  };
  const slots = point.map((value) => k.variable(value));
  k.when(shift, () => {
    const steps = k.run(stepsOf, k.as(shift, 'real', 1), STEP_RANGE);
    k.run(moved, periods, steps, point).forEach((value, along) => slots[along].set(value));
  });
  return slots.map((slot) => slot.get());
}

/** The corners of a face as the cell on one side has them. A triangle's fourth means nothing. */
function cornersOf(c: Context, face: Value, side: number): Values[] {
  const { k } = c;
  const { vertices, shifts, shift } = c.forest.faces;
  const own = c.connectivity.forestFaces.get(face);
  const back = side === 0 ? 0 : shift.get(own);
  return vertices.read(own).map((vertex, corner) => pointOf(c, k.max(vertex, 0), k.sub(shifts.get(own, corner), back)));
}

/** In 1D a face is a unit segment across the axis. */
function endsOf(c: Context, face: Value, side: number): Values {
  const { k, forest } = c;
  const ends = cornersOf(c, face, side).flat();
  if (c.config.dimension === 2) return ends;
  const centroid = forest.measures.centroid.get(c.nodeOf(cellOn(c, face, side)));
  const half = k.select(k.apply(side === 0 ? 'gt' : 'lt', [ends[0], centroid]), 0.5, -0.5);
  return [ends[0], k.sub(ends[1], half), ends[0], k.add(ends[1], half)];
}

function writeSidePoints({ connectivity }: Context, face: Value, side: number, values: Values): void {
  connectivity.sidePoints.scatter([face], values, side * values.length);
}

function measureSegment(c: Context, face: Value): void {
  const { k, connectivity } = c;
  const { centroid, matrix } = c.forest.measures;
  const ends = endsOf(c, face, 0);
  const gap = k.variable(0);
  const look = (side: number, own: Values): void => {
    const node = c.nodeOf(cellOn(c, face, side));
    const seen = k.run(seenFrom, own, centroid.read(node), matrix.read(node), flatFaceRule(c.config).places.at(-1)![0]);
    writeSidePoints(c, face, side, seen.slice(0, 4));
    gap.add(seen[4]);
  };
  look(0, ends);
  k.when(k.apply('ge', [cellOn(c, face, 1), 0]), () => look(1, c.config.isPeriodic ? endsOf(c, face, 1) : ends));
  const [nx, ny, size, inverseGap] = k.run(normalOf, ends, gap.get());
  connectivity.faces.normal.write(face, [nx, ny]);
  connectivity.faces.size.set(face, size);
  connectivity.faces.inverseGap.set(face, inverseGap);
  connectivity.middles.write(face, c.absolute([0, 1].map((axis) => k.mul(k.add(ends[axis], ends[axis + 2]), 0.5))));
}

/** x0, a, b and c of `Connectivity.surfaces`. */
function surfaceTerms([p, q, r, s]: readonly Numbers[], isTriangle: boolean): Numbers[] {
  return [
    p,
    q.map((x, axis) => x - p[axis]),
    p.map((x, axis) => (isTriangle ? r : s)[axis] - x),
    p.map((x, axis) => (isTriangle ? 0 : r[axis] - s[axis] - (q[axis] - x))),
  ];
}

function measureSurface(c: Context, face: Value): void {
  const { k, connectivity } = c;
  const { centroid, matrix } = c.forest.measures;
  const isTriangle = k.apply('lt', [c.forest.faces.vertices.get(connectivity.forestFaces.get(face), 3), 0]);
  const termsOn = (side: number): readonly Values[] => k.run(surfaceTerms, cornersOf(c, face, side), isTriangle);
  const centre = k.select(isTriangle, 1 / 3, 1 / 2);
  const [left, gap] = [termsOn(0), k.variable(0)];
  const look = (side: number, [first, ...edges]: readonly Values[]): void => {
    const node = c.nodeOf(cellOn(c, face, side));
    const seen = [first.map((value, axis) => k.sub(value, centroid.get(node, axis))), ...edges];
    const own = matrix.read(node);
    writeSidePoints(
      c,
      face,
      side,
      seen.flatMap((term) => k.run(applied, own, term)),
    );
    const { point, area } = k.run(onSurface, seen.flat(), centre, centre);
    gap.add(k.apply('abs', [k.dot(point, area)]));
  };
  look(0, left);
  k.when(k.apply('ge', [cellOn(c, face, 1), 0]), () => look(1, c.config.isPeriodic ? termsOn(1) : left));
  const terms = [...c.absolute(left[0]), ...left.slice(1).flat()];
  const { point, area } = k.run(onSurface, terms, centre, centre);
  const norm = k.apply('sqrt', [k.dot(area, area)]);
  connectivity.surfaces.terms.write(face, terms);
  connectivity.surfaces.isTriangle.set(face, k.select(isTriangle, 1, 0));
  connectivity.faces.normal.write(
    face,
    area.map((part) => k.div(part, norm)),
  );
  connectivity.faces.size.set(face, k.mul(norm, k.select(isTriangle, 0.5, 1)));
  connectivity.faces.inverseGap.set(face, k.div(norm, gap.get()));
  connectivity.middles.write(face, point);
}

/** A face lies along a layer if it is this many times as wide as the gap between its cells' centroids. */
const ALONG_LAYER = 2;

/**
 * Along a bent wall the flow turns within a cell, but its flat faces do not: it would enter by one half of a long face
 * and leave by the other, far faster than through the ends, and waves along the layer would grow. So both cells are
 * read at the middle of such a face.
 */
function narrowAlongLayer(c: Context, face: Value): void {
  const { k, config } = c;
  const { faces, surfaces } = c.connectivity;
  const cells = [0, 1].map((side) => cellOn(c, face, side));
  const inLayer = cells.map((cell) =>
    c.operatorOf(k.select(k.apply('lt', [cell, 0]), cells[0], cell)).isInBentLayer.get(0),
  );
  k.when(k.sum(inLayer), () => {
    const width = k.apply('pow', [faces.size.get(face), 1 / (config.dimension - 1)]);
    k.when(k.apply('gt', [k.mul(width, faces.inverseGap.get(face)), ALONG_LAYER]), () =>
      [0, 1].forEach((side) => {
        const middle = flatPointsInFrame(c, [face], side)(flatFaceRule(config).middle);
        const rest = config.dimension === 2 ? middle : Array<Value>(surfaces.terms.length - 3).fill(0);
        writeSidePoints(c, face, side, [...middle, ...rest]);
      }),
    );
  });
}

/** Fills `faces`, `surfaces`, `middles` and `sidePoints` from the forest. */
export const measureFaces = kernel({}, LIGHT_GRAIN, (c) =>
  c.k.loop(c.k.begin, c.k.end, 1, (face) => {
    (c.config.dimension === 3 ? measureSurface : measureSegment)(c, face);
    if (c.config.dimension > 1) narrowAlongLayer(c, face);
  }),
);

/** Fills `gaussPoints` as if every face were flat. */
export const listGaussPoints = kernel(TIME, LIGHT_GRAIN, (c) => {
  const { k, config } = c;
  const [{ gaussPoints }, { places, middle }] = [c.connectivity, flatFaceRule(config)];
  k.loop(k.begin, k.end, 1, (face) => {
    const [pointAt, inFrames] = [flatPointsOf(c, [face]), [0, 1].map((side) => flatPointsInFrame(c, [face], side))];
    [...places, middle].forEach((place, g) => {
      const [{ at, normal, size }, entry] = [pointAt(place), entryOf(c, face, g)];
      gaussPoints.point.write(entry, [at.x, at.y, at.z!].slice(0, config.axes));
      gaussPoints.normal.write(entry, normal);
      gaussPoints.size.set(entry, size);
      gaussPoints.inFrames.write(
        entry,
        inFrames.flatMap((inFrame) => inFrame(place)),
      );
    });
  });
});
