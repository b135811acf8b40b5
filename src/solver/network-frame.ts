import { pointAt } from '../mesh/geometry/vectors.ts';
import { drawnMesh, drawnPlace, type Network } from '../mesh/network.ts';
import type { Frame } from './results.ts';

export const NETWORK_FIELDS = ['edge', 'distance'];

/** A network's frame as a graph in the plane. Its sizes stay lengths, and two more fields tell where each cell lies. */
export function drawnFrame(network: Network, frame: Frame): Frame {
  const { mesh, centroids, sizes, fields } = frame;
  const [distance, edge] = [0, 1].map((axis) => sizes.map((_, cell) => centroids[2 * cell + axis]));
  const drawn = new Float64Array(centroids.length);
  sizes.forEach((_, cell) => drawn.set(drawnPlace(network, pointAt(centroids, 2, cell)), 2 * cell));
  return { ...frame, mesh: drawnMesh(network, mesh), centroids: drawn, fields: { ...fields, edge, distance } };
}
