import { type AnyMeshData, facesOfGroup, type MeshData, startsOf } from '../../mesh/mesh-data.ts';
import { placeOf } from '../../meshing/places.ts';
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

/** The places of the corners of each face of a boundary. */
export function facesNamed(mesh: AnyMeshData, name: string): number[][][] {
  const group = mesh.groups.find((each) => each.name === name)!;
  return facesOfGroup(group).map((face) => face.map((point) => placeOf(mesh, point)));
}

/** A value per face, seen along an axis. Only the faces that are `shown` are drawn. */
export function surfacePicture(
  all: readonly number[][][],
  axis: number,
  field: { name: string; values: readonly number[]; shown: readonly number[] },
  heading: Heading,
): Canvas {
  const faces = field.shown.map((face) => all[face]);
  const values = Float64Array.from(field.shown, (face) => field.values[face]);
  const flat = Float64Array.from(faces.flat().flatMap((place) => place.toSpliced(axis, 1)));
  const mesh: MeshData = {
    dimension: 2,
    points: flat,
    cellStart: startsOf(faces),
    corners: new Int32Array(flat.length / 2).map((_, k) => k),
    groups: [],
  };
  const raster = rasterize(mesh, { x: extent(flat, 0, 2), y: extent(flat, 1, 2) });
  const style = valueStyle(field.name, values, extent(values));
  return fieldPicture(raster, measureCells(mesh).sizes, style, heading, { labels: AXES.toSpliced(axis, 1) });
}
