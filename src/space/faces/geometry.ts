// What kernels read of a face. The fluxes see only its Gauss points, each with a normal and a weight of its own.
import type { Value } from '../../compiler/ir.ts';
import { gauss, triangleRule } from '../../mesh/geometry/reference-rules.ts';
import { placeAt } from '../../physics/equations.ts';
import type { At, Context, Values } from '../context.ts';
import { BATCH, type KernelConfig } from '../kernel-config.ts';

export interface GaussPoint {
  at: At;
  normal: Values;
  /** Its part of the face's size, and of its area, which about an axis is that times 2 pi y. */
  size: Value;
  weight: Value;
  /** 1 / (the distance along the normal between the centroids of the two cells). */
  inverseGap: Value;
  /** The face's own, in a curved mesh. */
  meanNormal?: Values;
}

/** Gives a point from its place in the `faceRule`. */
export type GaussPoints = (place: Values) => GaussPoint;

/**
 * A place on a segment is where it lies along it, from -1/2 to 1/2, and its share. On the face of a solid it is s, t and a
 * weight, for each of the `faceShapes` in turn. `middle` is the place of a rule of one point.
 */
export interface FaceRule {
  places: number[][];
  middle: number[];
}

function surfacePlaces(corners: number, degree: number, isTwisted: boolean): number[][] {
  if (corners === 3)
    return (degree < 2 ? [[1 / 3, 1 / 3, 1]] : triangleRule(degree)!).map(([s, t, weight]) => [s, t, weight / 2]);
  // A twist makes the normal linear in s and t.
  const { nodes, weights } = gauss(degree + Number(isTwisted));
  return nodes.flatMap((s, i) => nodes.map((t, j) => [s + 0.5, t + 0.5, weights[i] * weights[j]]));
}

/** See `SharedLayout.facePlaces`. */
export function facePlaces(config: KernelConfig): Record<number, number[][]> {
  const { dimension, faceDegree, faceShapes, isTwisted } = config;
  if (dimension < 3) return { 2: flatFaceRule(config).places.map(([along, share]) => [along + 0.5, share]) };
  return Object.fromEntries(faceShapes.map((corners) => [corners, surfacePlaces(corners, faceDegree, isTwisted)]));
}

/** In a curved mesh a place is the number of a point among the face's `gaussPoints`. */
export function faceRule(config: KernelConfig): FaceRule {
  const flat = flatFaceRule(config);
  return config.isCurved ? { places: flat.places.map((_, g) => [g]), middle: [flat.places.length] } : flat;
}

export function flatFaceRule({ dimension, faceDegree, faceShapes, isTwisted }: KernelConfig): FaceRule {
  if (dimension < 3) {
    const { nodes, weights } = gauss(dimension === 1 ? 0 : faceDegree);
    return { places: nodes.map((node, g) => [node, weights[g]]), middle: [0, 1] };
  }
  const [rules, middles] = [faceDegree, 0].map((degree) =>
    faceShapes.map((corners) => surfacePlaces(corners, degree, isTwisted)),
  );
  // The shorter rule repeats its first point, with no weight.
  const placeOf = (_: unknown, g: number): number[] => rules.flatMap((rule) => rule[g] ?? rule[0].with(2, 0));
  return {
    places: Array.from({ length: Math.max(...rules.map(({ length }) => length)) }, placeOf),
    middle: middles.flat(2),
  };
}

/** The s, t and weight for the shape of some faces, one in each lane. */
function ownPlace({ k, connectivity }: Context, faces: Values, place: Values): Values {
  if (place.length === 3) return place;
  const isTriangle = connectivity.surfaces.isTriangle.gather(faces)[0];
  return [0, 1, 2].map((entry) => k.select(isTriangle, place[entry], place[3 + entry]));
}

/** x(s, t), and the area vector x_s cross x_t. */
export function onSurface(terms: readonly number[], s: number, t: number): { point: number[]; area: number[] } {
  const [alongS, alongT] = [0, 1].map((which) =>
    [0, 1, 2].map((axis) => terms[3 + 3 * which + axis] + (which === 0 ? t : s) * terms[9 + axis]),
  );
  return {
    point: alongS.map((slope, axis) => terms[axis] + s * slope + t * terms[6 + axis]),
    area: [0, 1, 2].map(
      (axis) => alongS[(axis + 1) % 3] * alongT[(axis + 2) % 3] - alongS[(axis + 2) % 3] * alongT[(axis + 1) % 3],
    ),
  };
}

/** The twelve terms of a surface, from so many of them. */
function termsOf({ config }: Context, read: (count: number) => Values): Values {
  return config.isTwisted ? read(12) : [...read(9), 0, 0, 0];
}

function surfacePointsOf(c: Context, faces: Values): GaussPoints {
  const { k, connectivity } = c;
  const terms = termsOf(c, (count) => connectivity.surfaces.terms.gather(faces, count));
  const [inverseGap] = connectivity.faces.inverseGap.gather(faces);
  return (place) => {
    const [s, t, share] = ownPlace(c, faces, place);
    const { point, area } = k.run(onSurface, terms, s, t);
    const norm = k.apply('sqrt', [k.dot(area, area)]);
    const size = k.mul(share, norm);
    return {
      at: placeAt(point, c.time),
      normal: area.map((part) => k.mul(part, k.div(1, norm))),
      size,
      weight: size,
      inverseGap,
    };
  };
}

/** About an axis a point stands for a ring. */
const weightAt = ({ k, config }: Context, size: Value, at: At): Value =>
  k.mul(size, config.axisymmetric ? k.mul(2 * Math.PI, at.y) : 1);

export function entryOf({ k, data }: Context, face: Value, g: Value): Value {
  return k.at(g, face, data.shared.connectivity.pointsPerFace);
}

/** Of some faces, one in each lane. */
export function gaussPointsOf(c: Context, faces: Values): GaussPoints {
  if (!c.config.isCurved) return flatPointsOf(c, faces);
  const { gaussPoints, faces: own } = c.connectivity;
  const [[inverseGap], meanNormal] = [own.inverseGap.gather(faces), own.normal.gather(faces)];
  return ([g]) => {
    const entries = faces.map((face) => entryOf(c, face, g));
    const [point, normal, [size]] = [gaussPoints.point, gaussPoints.normal, gaussPoints.size].map((column) =>
      column.gather(entries),
    );
    const at = placeAt(point, c.time);
    return { at, normal, size, weight: weightAt(c, size, at), inverseGap, meanNormal };
  };
}

export function flatPointsOf(c: Context, faces: Values): GaussPoints {
  const { k, config, connectivity } = c;
  if (config.dimension === 3) return surfacePointsOf(c, faces);
  // The whole of each face's record.
  const [nx, ny, length, inverseGap] = connectivity.faces.normal.gather(faces, 4);
  const [x, y] = connectivity.middles.gather(faces);
  if (config.dimension === 1)
    return () => ({ at: { x, y, t: c.time }, normal: [nx, 0], size: 1, weight: 1, inverseGap });
  return ([along, share]) => {
    const [reach, size] = [k.mul(along, length), k.mul(share, length)];
    const at = { x: k.sub(x, k.mul(reach, ny)), y: k.add(y, k.mul(reach, nx)), t: c.time };
    return { at, normal: [nx, ny], size, weight: weightAt(c, size, at), inverseGap };
  };
}

/** It stands for the whole face. */
export const middleOf = (c: Context, faces: Values): GaussPoint => gaussPointsOf(c, faces)(faceRule(c.config).middle);

/** Gives the places on some faces, one in each lane, in the local frames of the cells on one side. */
export function pointsInFrame(c: Context, faces: Values, side: Value): (place: Values) => Values {
  const { axes, isCurved } = c.config;
  if (!isCurved) return flatPointsInFrame(c, faces, side);
  return ([g]) =>
    c.connectivity.gaussPoints.inFrames.gather(
      faces.map((face) => entryOf(c, face, g)),
      axes,
      c.k.mul(side, axes),
    );
}

export function flatPointsInFrame(c: Context, faces: Values, side: Value): (place: Values) => Values {
  const { k, config } = c;
  const { sidePoints } = c.connectivity;
  const read = (count: number): Values => sidePoints.gather(faces, count, k.mul(side, sidePoints.length / 2));
  if (config.dimension === 3) {
    const terms = termsOf(c, read);
    return (place) => k.run(onSurface, terms, ...(ownPlace(c, faces, place).slice(0, 2) as [Value, Value])).point;
  }
  const [xi0, eta0, xi1, eta1] = read(4);
  const [outermost] = flatFaceRule(config).places.at(-1)!;
  return ([along]) => {
    const share = outermost === 0 ? 0 : k.add(0.5, k.div(k.mul(0.5, along), outermost));
    return [k.dot([xi0, xi1], [k.sub(1, share), share]), k.dot([eta0, eta1], [k.sub(1, share), share])];
  };
}

export const middleInFrame = (c: Context, face: Value, side: number): Values =>
  pointsInFrame(c, [face], side)(faceRule(c.config).middle);

export const cellOn = (c: Context, face: Value, side: number): Value => c.connectivity.faceCells.get(face, side);

/** The number of a face's boundary condition; below 0 within the mesh. */
export const conditionOf = (c: Context, face: Value): Value => c.k.sub(-1, cellOn(c, face, 1));

/** The left cell of a face and the right one. On the boundary the left one stands for both. */
export function cellsOf(c: Context, face: Value): Values {
  const [left, right] = [0, 1].map((side) => cellOn(c, face, side));
  return [left, c.k.select(c.k.apply('ge', [right, 0]), right, left)];
}

/** The left cells of some faces, and the right ones. */
export function cellsOn(c: Context, faces: Values): Values[] {
  return [0, 1].map((side) => faces.map((face) => cellOn(c, face, side)));
}

/** For a kernel whose items are the `plainBatches`. Gives as many faces at a time as there are lanes. */
export function forEachPlainBatch({ k }: Context, write: (faces: Values) => void): void {
  const from = (first: Value): void => write(Array.from({ length: k.width }, (_, lane) => k.add(first, lane)));
  k.forEachItem((batch) => {
    const first = k.mul(batch, BATCH);
    if (k.width === BATCH) from(first);
    else k.loop(first, k.add(first, BATCH), k.width, from);
  });
}

/** The cells on one side of a batch of plain faces. Where that reaches into the special ones, its results are written over. */
export function plainCellsOn(c: Context, faces: Values, side: number): Values {
  return faces.map((face) => (side === 0 ? cellOn(c, face, side) : c.k.max(cellOn(c, face, side), 0)));
}

/** The mean states of some cells, one in each lane. */
export function statesOf(c: Context, cells: Values, states = c.input): Values {
  return c.rows.gather(states, cells);
}

/** The greater mark of the cells on two sides: a shock's strength up to 1, and beyond that its `askewness`. */
export function shockAt({ k, work }: Context, sides: readonly Values[]): Value {
  const [left, right] = sides.map((cells) => work.shocks.gather(cells)[0]);
  return k.max(left, right);
}

export const askewPart = ({ k }: Context, shock: Value): Value => k.max(0, k.sub(shock, 1));
