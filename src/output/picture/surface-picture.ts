import { type FaceGroup, type MeshData, type SolidMeshData, startsOf } from '../../mesh/mesh-data.ts';
import { AXES } from '../../physics/equations.ts';
import { measureCells } from '../flat-mesh.ts';
import type { Samples } from '../samples.ts';
import type { Heading } from './axes.ts';
import type { Canvas } from './canvas.ts';
import { fieldPicture, rasterize } from './field-picture.ts';
import { valueStyle } from './field-style.ts';
import { extent } from './scale.ts';

/** A surface is flat enough to be mapped if it keeps this share of its area when seen along an axis. */
const FLAT_SHARE = 0.9;

/** The axis that the faces of a boundary look along, or -1: for a body, a curved wall, or a boundary in 1D or 2D. */
export function facingAxis({ places }: Samples): number {
  const columns = new Map(places);
  const areas = columns.get('area');
  if (!areas) return -1;
  const integral = (values?: number[]): number => areas.reduce((sum, area, k) => sum + area * (values?.[k] ?? 1), 0);
  return AXES.findIndex((axis) => Math.abs(integral(columns.get(`n${axis}`))) > FLAT_SHARE * integral());
}

/** The axis nearest to `up`, and the faces of a body that look that way. Their normals point into it. */
export function upperSide({ places }: Samples, up: readonly number[]): { axis: number; shown: number[] } {
  const sizes = up.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  const normals = new Map(places).get(`n${AXES[axis]}`)!;
  return { axis, shown: [...normals.keys()].filter((face) => normals[face] * Math.sign(up[axis]) < -1e-6) };
}

/** A value per face of a group, seen along an axis. Only the faces that are `shown` are drawn. */
export function surfacePicture(
  { points }: SolidMeshData,
  group: FaceGroup,
  axis: number,
  field: { name: string; values: readonly number[]; shown: readonly number[] },
  heading: Heading,
): Canvas {
  const faces = field.shown.map((face) => [
    ...group.corners.subarray(group.faceStart[face], group.faceStart[face + 1]),
  ]);
  const faceStart = startsOf(faces);
  const [corners, values] = [
    Int32Array.from(faces.flat()),
    Float64Array.from(field.shown, (face) => field.values[face]),
  ];
  const across = [0, 1, 2].toSpliced(axis, 1);
  const flat = new Float64Array(2 * corners.length).map((_, k) => points[3 * corners[k >> 1] + across[k & 1]]);
  const mesh: MeshData = {
    dimension: 2,
    points: flat,
    cellStart: faceStart,
    corners: corners.map((_, k) => k),
    groups: [],
  };
  const raster = rasterize(mesh, { x: extent(flat, 0, 2), y: extent(flat, 1, 2) });
  const style = valueStyle(field.name, values, extent(values));
  return fieldPicture(raster, measureCells(mesh).sizes, style, heading, AXES.toSpliced(axis, 1));
}
