import { axesOf, type SolidMeshData } from '../mesh/mesh-data.ts';
import { cellsInOrder } from '../meshing/formats/vtk/blocks.ts';
import { weld } from '../meshing/formats/vtk/weld.ts';
import { joined, joinMeshes, withoutUnusedPoints } from '../meshing/join.ts';
import type { Comm } from '../runtime/comm/comm.ts';
import { mapValues } from '../runtime/records.ts';
import type { AnyFrame, Frame } from '../solver/results.ts';
import { distancesFrom, type Plane, spreadOf } from './section.ts';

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

/** Rank 0 gets the cells of all ranks that meet a plane, from which it can cut the same slice as from the whole. */
export function gatherAtPlane(comm: Comm, frame: Frame<SolidMeshData>, plane: Plane): Frame<SolidMeshData> | undefined {
  const { points, cellStart, corners } = frame.mesh;
  // At least as large as the whole mesh, so that no point that lies in the plane is missed.
  const distances = distancesFrom(frame.mesh, plane, 2 * comm.sum(spreadOf(points)));
  const meets = (cell: number): boolean => {
    const side = Math.sign(distances[corners[cellStart[cell]]]);
    for (let k = cellStart[cell]; k < cellStart[cell + 1]; k++) if (side * distances[corners[k]] <= 0) return true;
    return false;
  };
  const cells = new Int32Array(frame.sizes.length).map((_, cell) => cell).filter(meets);
  const parts = comm.gather(
    partOf({ ...frame, mesh: { ...frame.mesh, groups: [] } }, cells, Object.keys(frame.fields)),
  );
  const layer = joinFrames(parts);
  return layer && { ...layer, mesh: weld(layer.mesh) as SolidMeshData };
}
