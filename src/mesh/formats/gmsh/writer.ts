import { cellTypes } from '../../cells/registry.ts';
import { findEdges } from '../../inspect/edges.ts';
import { boundsOf, positionOf } from '../../inspect/geometry.ts';
import { findPartners } from '../../inspect/partners.ts';
import { Sides } from '../../inspect/sides.ts';
import { typeNameOf } from '../../inspect/types.ts';
import type { MeshData } from '../../mesh-data.ts';
import { cannotStore, cornerList, TextWriter } from '../text-writer.ts';

const [LINE, POINT] = [1, 15];

/** Writes format 4.1 in ASCII. Group g is the entity g + 1, and all cells lie on one more entity. */
export function writeGmsh(given: MeshData): Uint8Array {
  const mesh = { ...given, groups: given.groups.filter(({ edges }) => edges.length > 0) };
  const out = new TextWriter();
  out.line('$MeshFormat', '4.1 0 8', '$EndMeshFormat');
  writeEntities(out, mesh);
  writeNodes(out, mesh);
  writeElements(out, mesh);
  writePeriodic(out, mesh);
  return out.toBytes();
}

/** A group whose name is a number gets that number as its physical tag, and no name. */
function writeEntities(out: TextWriter, mesh: MeshData): void {
  const { dimension, groups } = mesh;
  const numbers = groups.map(({ name }) => (/^[1-9]\d{0,8}$/.test(name) ? Number(name) : 0));
  let last = Math.max(0, ...numbers);
  const tags = numbers.map((number) => number || ++last);
  const names = groups.flatMap(({ name }, g) =>
    numbers[g] ? [] : [`${dimension - 1} ${tags[g]} "${name.replaceAll('"', "'").replace(/[\r\n]/g, ' ')}"`],
  );
  out.line('$PhysicalNames', `${names.length + 1}`, ...names, `${dimension} ${last + 1} "domain"`, '$EndPhysicalNames');

  const box = (points: Int32Array): string[] => boundsOf(mesh, points).map((corner) => `${corner.join(' ')} 0`);
  out.line('$Entities', dimension === 2 ? `0 ${groups.length} 1 0` : `${groups.length} 1 0 0`);
  groups.forEach(({ edges }, g) => {
    const [low, high] = box(edges);
    out.line(dimension === 2 ? `${g + 1} ${low} ${high} 1 ${tags[g]} 0` : `${g + 1} ${low} 1 ${tags[g]}`);
  });
  out.line(`1 ${box(mesh.corners).join(' ')} 1 ${last + 1} 0`, '$EndEntities');
}

function writeNodes(out: TextWriter, mesh: MeshData): void {
  const count = mesh.points.length / 2;
  out.line('$Nodes', `1 ${count} 1 ${count}`, `${mesh.dimension} 1 0 ${count}`);
  for (let point = 0; point < count; point++) out.line(`${point + 1}`);
  for (let point = 0; point < count; point++) out.line(`${positionOf(mesh, point).join(' ')} 0`);
  out.line('$EndNodes');
}

function writeElements(out: TextWriter, mesh: MeshData): void {
  const { dimension, groups } = mesh;
  const codeOf = new Map(cellTypes().map(({ name, gmsh }) => [name, gmsh]));
  const codes = new Int32Array(mesh.cellStart.length - 1).map((_, cell) => codeOf.get(typeNameOf(mesh, cell)) ?? 0);
  if (codes.includes(0)) throw cannotStore(mesh, codes.indexOf(0), 'Gmsh');
  const kinds = new Set(codes);
  const total = groups.reduce((sum, { edges }) => sum + edges.length / 2, codes.length);
  out.line('$Elements', `${groups.length + kinds.size} ${total} 1 ${total}`);
  let tag = 0;
  groups.forEach(({ edges }, g) => {
    out.line(`${dimension - 1} ${g + 1} ${dimension === 2 ? LINE : POINT} ${edges.length / 2}`);
    for (let k = 0; k < edges.length; k += 2) {
      out.line(`${++tag} ${edges[k] + 1}${dimension === 2 ? ` ${edges[k + 1] + 1}` : ''}`);
    }
  });
  for (const kind of kinds) {
    out.line(`${dimension} 1 ${kind} ${codes.filter((code) => code === kind).length}`);
    codes.forEach((code, cell) => code === kind && out.line(`${++tag} ${cornerList(mesh, cell, 1)}`));
  }
  out.line('$EndElements');
}

function writePeriodic(out: TextWriter, mesh: MeshData): void {
  const { dimension, groups, periodic = [] } = mesh;
  if (periodic.length === 0) return;
  const edges = findEdges(mesh);
  const sides = new Sides({ ...mesh, corners: edges.corners });
  out.line('$Periodic', `${periodic.length}`);
  for (const pair of periodic) {
    const [source, copy] = pair.map((partner) => groups.findIndex(({ name }) => name === partner));
    out.line(`${dimension - 1} ${copy + 1} ${source + 1}`);
    const partners = findPartners(mesh, edges, sides, pair);
    if (typeof partners === 'string') {
      // Sides that do not match keep their link, without a motion or pairs of nodes.
      out.line('0', '0');
      continue;
    }
    const { xAxis, yAxis, offset } = partners.motion;
    const rows = [0, 1].map((axis) => `${xAxis[axis]} ${yAxis[axis]} 0 ${offset[axis]}`);
    out.line(`16 ${rows.join(' ')} 0 0 1 0 0 0 0 1`, `${partners.sources.size}`);
    for (const [point, original] of partners.sources) out.line(`${point + 1} ${original + 1}`);
  }
  out.line('$EndPeriodic');
}
