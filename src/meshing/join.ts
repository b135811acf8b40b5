import { mapIn, withMaps } from '../mesh/curves.ts';
import { type AnyMeshData, axesOf, facesOfGroup, startsOf } from '../mesh/mesh-data.ts';
import { groupOf, pointsOfGroup, renumbered } from './groups.ts';
import { plainTypeName } from './inspect/types.ts';
import { pointCountOf } from './places.ts';

export function joined<T extends Float64Array | Int32Array>(parts: readonly T[]): T {
  const starts = startsOf(parts);
  const whole = new (parts[0].constructor as new (length: number) => T)(starts.at(-1)!);
  parts.forEach((part, k) => whole.set(part, starts[k]));
  return whole;
}

function joinTypes(meshes: readonly AnyMeshData[]): AnyMeshData['types'] {
  if (!meshes.some(({ types }) => types)) return undefined;
  const names = [...new Set(meshes.flatMap(({ types }) => types?.names ?? []))];
  const numberOf = (name: string): number => (names.includes(name) ? names.indexOf(name) : names.push(name) - 1);
  const numbers = meshes.map(({ dimension, cellStart, types }) =>
    cellStart
      .subarray(1)
      .map((end, cell) =>
        numberOf(types?.names[types.ofCell[cell]] ?? plainTypeName(end - cellStart[cell], dimension)),
      ),
  );
  return { names, ofCell: new Uint8Array(joined(numbers)) };
}

/** The cells of several meshes of one domain, in turn. Each keeps its own points, and groups of one name become one. */
export function joinMeshes<Mesh extends AnyMeshData>(parts: readonly Mesh[]): Mesh {
  const firstPoints = startsOf(parts.map((mesh) => ({ length: pointCountOf(mesh) })));
  const meshes = parts.map((mesh, k) =>
    renumbered(
      mesh,
      new Int32Array(pointCountOf(mesh)).map((_, point) => firstPoints[k] + point),
    ),
  );
  const firstCorners = startsOf(meshes.map(({ corners }) => corners));
  const ends = meshes.map(({ cellStart }, k) => cellStart.subarray(1).map((end) => firstCorners[k] + end));
  const groups = meshes.flatMap((mesh): AnyMeshData['groups'][number][] => mesh.groups);
  const whole = {
    ...meshes[0],
    points: joined(meshes.map(({ points }) => points)),
    cellStart: joined([Int32Array.of(0), ...ends]),
    corners: joined(meshes.map(({ corners }) => corners)),
    types: joinTypes(meshes),
    groups: [...new Set(groups.map(({ name }) => name))].map((name) =>
      groupOf(meshes[0].dimension, [name, groups.filter((group) => group.name === name).flatMap(facesOfGroup)]),
    ),
  };
  if (!meshes.some(({ curves }) => curves)) return whole;
  const firstCells = startsOf(ends);
  return withMaps(whole, (cell) => {
    const part = firstCells.findLastIndex((first) => first <= cell);
    return mapIn(meshes[part], cell - firstCells[part]);
  });
}

/** Without the points that neither a cell nor a group has. */
export function withoutUnusedPoints<Mesh extends AnyMeshData>(mesh: Mesh): Mesh {
  const [axes, numbers] = [axesOf(mesh.dimension), new Int32Array(pointCountOf(mesh)).fill(-1)];
  const points = new Float64Array(mesh.points.length);
  let count = 0;
  for (const list of [mesh.corners, ...mesh.groups.map(pointsOfGroup)]) {
    for (const point of list) {
      if (numbers[point] >= 0) continue;
      for (let axis = 0; axis < axes; axis++) points[axes * count + axis] = mesh.points[axes * point + axis];
      numbers[point] = count++;
    }
  }
  return { ...renumbered(mesh, numbers), points: points.slice(0, axes * count) };
}
