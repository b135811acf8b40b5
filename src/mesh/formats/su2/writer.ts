import { findEdges, unnamedSlots } from '../../inspect/edges.ts';
import { positionOf } from '../../inspect/geometry.ts';
import { Sides } from '../../inspect/sides.ts';
import { typeNameOf } from '../../inspect/types.ts';
import { UNNAMED, type MeshData } from '../../mesh-data.ts';
import { cannotStore, cornerList, TextWriter } from '../text-writer.ts';

const CODES = new Map([
  ['triangle', 5],
  ['quad', 9],
]);

/** SU2 wants every point in a cell and every boundary edge in a marker, so unused points go and `UNNAMED` comes. */
export function writeSu2(given: MeshData): Uint8Array {
  const mesh = withoutUnusedPoints(withAllMarkers(given));
  const out = new TextWriter();
  const [cells, points] = [mesh.cellStart.length - 1, mesh.points.length / 2];
  out.line('NDIME= 2', `NELEM= ${cells}`);
  for (let cell = 0; cell < cells; cell++) {
    const code = CODES.get(typeNameOf(mesh, cell));
    if (!code) throw cannotStore(mesh, cell, 'SU2');
    out.line(`${code} ${cornerList(mesh, cell, 0)} ${cell}`);
  }
  out.line(`NPOIN= ${points}`);
  for (let point = 0; point < points; point++) out.line(`${positionOf(mesh, point).join(' ')} ${point}`);
  out.line(`NMARK= ${mesh.groups.length}`);
  for (const { name, edges } of mesh.groups) {
    out.line(`MARKER_TAG= ${name.replace(/[\r\n]|\s(?=%)/g, '_')}`, `MARKER_ELEMS= ${edges.length / 2}`);
    for (let k = 0; k < edges.length; k += 2) out.line(`3 ${edges[k]} ${edges[k + 1]}`);
  }
  return out.toBytes();
}

function withAllMarkers(mesh: MeshData): MeshData {
  const edges = findEdges(mesh);
  const turned = { ...mesh, corners: edges.corners };
  const sides = new Sides(turned);
  const slotsByName = new Map(mesh.groups.map((group) => [group.name, [...sides.along(group.edges)]]));
  slotsByName.set(UNNAMED, [...(slotsByName.get(UNNAMED) ?? []), ...unnamedSlots(edges)]);
  const groups = Array.from(slotsByName, ([name, slots]) => ({ name, edges: sides.ends(slots) }));
  return { ...turned, groups: groups.filter((group) => group.edges.length > 0) };
}

function withoutUnusedPoints(mesh: MeshData): MeshData {
  const numbers = new Int32Array(mesh.points.length / 2).fill(-1);
  for (const point of mesh.corners) numbers[point] = 0;
  let count = 0;
  for (let point = 0; point < numbers.length; point++) if (numbers[point] === 0) numbers[point] = count++;
  const renumber = (list: Int32Array): Int32Array => list.map((point) => numbers[point]);
  return {
    ...mesh,
    points: mesh.points.filter((_, k) => numbers[k >> 1] >= 0),
    corners: renumber(mesh.corners),
    groups: mesh.groups.map(({ name, edges }) => ({ name, edges: renumber(edges) })),
  };
}
