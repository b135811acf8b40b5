import { minus, norm, plus, type Point, times } from './geometry/vectors.ts';
import type { MeshData } from './mesh-data.ts';

/** `from` and `to` are numbers of nodes. It is drawn through the point `via`. */
export interface NetworkEdge {
  name: string;
  from: number;
  to: number;
  length: number;
  via: Point;
}

/**
 * Intervals that are joined at their ends. In its 1D mesh x is the distance along an edge and y is that edge's number.
 * End 2 e is the start of edge e, and 2 e + 1 its end. `at` and `width` serve only to draw it.
 */
export interface Network {
  edges: readonly NetworkEdge[];
  nodes: readonly { name: string; at: Point }[];
  width: number;
}

/** Per node, the ends of edges that meet there. */
export function endsOfNodes(edges: readonly Pick<NetworkEdge, 'from' | 'to'>[]): number[][] {
  const ends: number[][] = [];
  edges.flatMap(({ from, to }) => [from, to]).forEach((node, end) => (ends[node] ??= []).push(end));
  return ends;
}

/** Where a share of an edge's length is drawn, and the tangent there: on a parabola, or for a loop on a circle. */
function pathOf({ nodes }: Network, { from, to, via }: NetworkEdge, share: number): [Point, Point] {
  const [start, end] = [nodes[from].at, nodes[to].at];
  if (from === to) {
    const [x, y] = times(minus(start, via), 0.5);
    const [cos, sin] = [Math.cos(2 * Math.PI * share), Math.sin(2 * Math.PI * share)];
    const [dx, dy] = [x * cos - y * sin, x * sin + y * cos];
    return [plus(start, [dx - x, dy - y]), [-dy, dx]];
  }
  const chord = minus(end, start);
  const bow = times(minus(via, plus(start, times(chord, 0.5))), 4);
  return [plus(start, times(plus(chord, times(bow, 1 - share)), share)), plus(chord, times(bow, 1 - 2 * share))];
}

/** Where a point of the mesh is drawn: on the middle of its edge's band, or on its left (1) or right (-1) side. */
export function drawnPlace(network: Network, [distance, number]: Point, side = 0): number[] {
  const edge = network.edges[Math.round(number)];
  const [point, [x, y]] = pathOf(network, edge, distance / edge.length);
  return plus(point, times([-y, x], (0.5 * side * network.width) / norm([x, y])));
}

/** A network's mesh as a graph in the plane, in which each cell is a quadrilateral. */
export function drawnMesh(network: Network, { points, cellStart, corners, groups }: MeshData): MeshData {
  const drawn = new Float64Array(2 * points.length);
  for (let at = 0; at < points.length; at += 2)
    drawn.set(
      [-1, 1].flatMap((side) => drawnPlace(network, [points[at], points[at + 1]], side)),
      2 * at,
    );
  const quadrilaterals = new Int32Array(2 * corners.length);
  for (let at = 0; at < corners.length; at += 2)
    quadrilaterals.set([2 * corners[at], 2 * corners[at + 1], 2 * corners[at + 1] + 1, 2 * corners[at] + 1], 2 * at);
  return {
    dimension: 2,
    points: drawn,
    cellStart: cellStart.map((start) => 2 * start),
    corners: quadrilaterals,
    groups: groups.map(({ name, edges }) => ({ name, edges: edges.map((point, k) => 2 * point + (k % 2)) })),
  };
}
