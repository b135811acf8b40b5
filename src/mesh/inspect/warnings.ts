import type { MeshData } from '../mesh-data.ts';
import { unnamedSlots, type Edges } from './edges.ts';
import { describePoint } from './geometry.ts';
import { findPartners } from './partners.ts';
import type { Sides } from './sides.ts';

/** What is valid but probably not meant, a sentence each. */
export function findWarnings(mesh: MeshData, edges: Edges, sides: Sides): string[] {
  const mismatches = (mesh.periodic ?? [])
    .map((pair) => findPartners(mesh, edges, sides, pair))
    .filter((result) => typeof result === 'string');
  return [...separateParts(mesh, edges), ...seams(mesh, edges, sides), ...strayEdges(mesh, sides), ...mismatches];
}

function separateParts(mesh: MeshData, { twin, corners }: Edges): string[] {
  const { cellStart } = mesh;
  const cellOf = new Int32Array(twin.length);
  const cells = cellStart.length - 1;
  for (let cell = 0; cell < cells; cell++) cellOf.fill(cell, cellStart[cell], cellStart[cell + 1]);
  const seen = new Uint8Array(cells);
  const seeds: number[] = [];
  for (let seed = 0; seed >= 0; seed = seen.indexOf(0, seed)) {
    seeds.push(seed);
    seen[seed] = 1;
    for (const pending = [seed]; pending.length > 0;) {
      const cell = pending.pop()!;
      for (let slot = cellStart[cell]; slot < cellStart[cell + 1]; slot++) {
        if (twin[slot] < 0 || seen[cellOf[twin[slot]]]) continue;
        seen[cellOf[twin[slot]]] = 1;
        pending.push(cellOf[twin[slot]]);
      }
    }
  }
  if (seeds.length === 1) return [];
  const place = describePoint(mesh, corners[cellStart[seeds[1]]]);
  return [`The mesh falls into ${seeds.length} parts that share no edge; the second has a corner at ${place}.`];
}

/** Unnamed boundary sides that lie on each other: two surfaces whose common points were not merged. */
function seams(mesh: MeshData, edges: Edges, { from, to }: Sides): string[] {
  const middles = new Set<string>();
  const doubled = unnamedSlots(edges).filter((slot) => {
    const sum = (axis: number): number => mesh.points[2 * from[slot] + axis] + mesh.points[2 * to[slot] + axis];
    return middles.size === middles.add(`${sum(0).toPrecision(10)} ${sum(1).toPrecision(10)}`).size;
  });
  if (doubled.length === 0) return [];
  return [
    `${doubled.length} unnamed boundary edges lie on others, as at ${describePoint(mesh, from[doubled[0]])}. ` +
      'No flow crosses there. If it should, merge the duplicate points (in Gmsh: Coherence).',
  ];
}

function strayEdges(mesh: MeshData, sides: Sides): string[] {
  return mesh.groups.flatMap(({ name, edges }) => {
    const stray = edges.filter((point, k) => k % 2 === 0 && sides.between(point, edges[k + 1]) < 0);
    if (stray.length === 0) return [];
    return [
      `${stray.length} edges of "${name}" belong to no cell and are ignored, as at ${describePoint(mesh, stray[0])}.`,
    ];
  });
}
