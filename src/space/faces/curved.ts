// The Gauss points of faces that a cell's map bends. They replace those of the flat faces in `Connectivity.gaussPoints`.
import type { Forest } from '../../mesh/forest/forest.ts';
import { type Curved, straightened } from '../../mesh/geometry/cell-map.ts';
import { type Cell, curvedOf } from '../../mesh/geometry/cell.ts';
import { curvedFace } from '../../mesh/geometry/cube-map.ts';
import { type AreaElement, areaElements, areaElementsAt, middleElement } from '../../mesh/geometry/curved-rules.ts';
import { dot, minus, norm, plus, type Point, times, unit } from '../../mesh/geometry/vectors.ts';
import type { Task } from '../../runtime/jobs.ts';
import { FACE_GRAIN } from '../kernel.ts';
import type { SharedData } from '../shared-data.ts';

interface MeasuredFace {
  points: AreaElement[];
  /** Its true middle, with the mean normal times its whole size. */
  middle: AreaElement;
  centroid: Point;
}

const totalOf = (elements: readonly AreaElement[]): number[] => elements.map(({ area }) => area).reduce(plus);

/** Of the face as seen along `normal`. */
function centroidOf(elements: readonly AreaElement[], normal: Point): number[] {
  const [{ point: first }, seen] = [elements[0], dot(totalOf(elements), normal)];
  return elements.reduce(
    (sum, { point, area }) => plus(sum, times(minus(point, first), dot(area, normal) / seen)),
    first,
  );
}

/**
 * What the scheme's rule misses of the face's centroid and of the integral of its normal, which about an axis is
 * weighted by the `radius`, is shared out among the points. That is below the rule's error, and holds uniform flow.
 */
function measured(face: Curved, places: readonly Point[], radius: (point: Point) => number): MeasuredFace {
  const [exact, sampled] = [areaElements(face, 1), areaElementsAt(face, places)];
  const normal = unit(totalOf(exact));
  const centroid = centroidOf(exact, normal);
  const drift = minus(centroid, centroidOf(sampled, normal));
  const swept = (elements: readonly AreaElement[]): AreaElement[] =>
    elements.map(({ point, area }) => ({ point, area: times(area, radius(point)) }));
  const points = sampled.map(({ point, area }) => ({ point: plus(point, drift), area }));
  const missing = minus(totalOf(swept(exact)), totalOf(swept(points)));
  const size = swept(points).reduce((sum, { area }) => sum + norm(area), 0);
  for (const element of size > 0 ? points : [])
    element.area = plus(element.area, times(missing, norm(element.area) / size));
  const length = exact.reduce((sum, { area }) => sum + norm(area), 0);
  return { points, middle: { point: middleElement(face).point, area: times(normal, length) }, centroid };
}

/** The side of a leaf face whose cell has just that face. */
function finerSide(forest: Forest, face: number): number {
  const [left, right] = [0, 1].map((side) => forest.cellOn(2 * face + side));
  return 2 * face + Number(right >= 0 && placeOfSide(forest, left, 2 * face) < 0);
}

function placeOfSide(forest: Forest, node: number, side: number): number {
  let k = forest.faceCount(node) - 1;
  while (k >= 0 && forest.sideOf(node, k) !== side) k--;
  return k;
}

export const bendFaces: Task<SharedData, {}> = {
  parameters: {},
  grain: FACE_GRAIN,
  start({ forest, connectivity, editor: { geometry }, layout: { plan, facePlaces = {} } }) {
    const [keptCurved, keptStraight] = [0, 1].map(() => new WeakMap<Cell, MeasuredFace[]>());
    const radius = (point: Point): number => (plan.axisymmetric ? point[1] + forest.numbers.origin[1] : 1);

    /** As the cell on a side has it, with the normals pointing out of that cell. */
    const measuredOn = (side: number, isStraight = false): MeasuredFace => {
      const node = forest.cellOn(side);
      const [cell, k] = [geometry.cellOf(node), placeOfSide(forest, node, side)];
      const corners = forest.shapeOf(node).faces[k];
      const [kept, curved] = [isStraight ? keptStraight : keptCurved, curvedOf(cell)!];
      const faces = kept.get(cell) ?? kept.set(cell, []).get(cell)!;
      return (faces[k] ??= measured(
        curvedFace(isStraight ? straightened(curved) : curved, corners),
        facePlaces[corners.length],
        radius,
      ));
    };

    const bend = (face: number, owner: number): void => {
      const { points, middle } = measuredOn(owner);
      const { gaussPoints, pointsPerFace } = connectivity;
      const sides = [owner & ~1, owner | 1].filter((side) => forest.cellOn(side) >= 0);
      const seenFrom = (side: number): MeasuredFace => measuredOn(owner, geometry.isBowed(forest.cellOn(side)));
      const shiftTo = (side: number): number => (side === owner ? 0 : forest.shiftAcross(side));
      const normalOn = (side: number, area: Point): number[] => unit(forest.turned(area, shiftTo(side)));
      const fromLeft = (area: Point): number[] => times(normalOn(sides[0], area), owner & 1 ? -1 : 1);
      const placed = (point: Point): number[] => forest.absolute(forest.moved(point, shiftTo(sides[0])));
      for (let g = 0; g < pointsPerFace; g++) {
        const isMiddle = g === pointsPerFace - 1;
        // The shorter rule repeats its first point, with no weight.
        const elementOf = (of: MeasuredFace): AreaElement => (isMiddle ? of.middle : (of.points[g] ?? of.points[0]));
        const [{ point, area }, entry] = [elementOf(measuredOn(owner)), pointsPerFace * face + g];
        gaussPoints.point.write(entry, placed(point));
        gaussPoints.normal.write(entry, fromLeft(area));
        gaussPoints.size.set(entry, isMiddle || g < points.length ? norm(area) : 0);
        const inFrames = sides.map((side) => {
          const own = [...forest.moved(elementOf(seenFrom(side)).point, shiftTo(side))];
          geometry.frameOf(forest.cellOn(side)).take(own, 1);
          return own;
        });
        gaussPoints.inFrames.write(entry, inFrames.flat());
      }
      const gaps = sides.map((side) => {
        const { centroid, middle: own } = seenFrom(side);
        const toFace = minus(forest.moved(centroid, shiftTo(side)), forest.measures.centroid.read(forest.cellOn(side)));
        return Math.abs(dot(toFace, normalOn(side, own.area)));
      });
      connectivity.faces.normal.write(face, fromLeft(middle.area));
      connectivity.faces.size.set(face, norm(middle.area));
      connectivity.faces.inverseGap.set(face, 1 / gaps.reduce((sum, gap) => sum + gap));
      connectivity.middles.write(face, placed(middle.point));
    };

    return (begin, end) => {
      for (let face = begin; face < end; face++) {
        const owner = finerSide(forest, connectivity.forestFaces.get(face));
        if (geometry.isCurved(forest.cellOn(owner))) bend(face, owner);
      }
      return 0;
    };
  },
};
