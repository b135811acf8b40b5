import { axesOf } from '../mesh/mesh-data.ts';
import { cellsInOrder } from '../meshing/formats/vtk/blocks.ts';
import { joined, joinMeshes, withoutUnusedPoints } from '../meshing/join.ts';
import { mapValues } from '../runtime/records.ts';
import type { AnyFrame } from '../solver/results.ts';

/** The cells of each part in turn. */
export function joinFrames<Part extends AnyFrame>(parts: readonly Part[]): Part {
  const [first] = parts;
  if (parts.length < 2) return first;
  return {
    ...first,
    mesh: joinMeshes(parts.map(({ mesh }) => mesh)),
    fields: mapValues(first.fields, (_, name) => joined(parts.map(({ fields }) => fields[name]))),
    centroids: joined(parts.map(({ centroids }) => centroids)),
    sizes: joined(parts.map(({ sizes }) => sizes)),
  };
}

/** Some of its cells and fields, with all its boundaries. */
export function partOf<Whole extends AnyFrame>(frame: Whole, cells: Int32Array, names: readonly string[]): Whole {
  const axes = axesOf(frame.mesh.dimension);
  const picked = (values: Float64Array, width = 1): Float64Array =>
    new Float64Array(width * cells.length).map((_, k) => values[width * cells[Math.floor(k / width)] + (k % width)]);
  return {
    ...frame,
    mesh: withoutUnusedPoints(cellsInOrder(frame.mesh, cells)),
    fields: Object.fromEntries(names.map((name) => [name, picked(frame.fields[name])])),
    centroids: picked(frame.centroids, axes),
    sizes: picked(frame.sizes),
  };
}

export function withoutBoundaries<Whole extends AnyFrame>(frame: Whole): Whole {
  return { ...frame, mesh: withoutUnusedPoints({ ...frame.mesh, groups: [] }) };
}
