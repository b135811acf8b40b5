import { meanOf, minus, norm, plus, type Point, times } from '../../mesh/geometry/vectors.ts';
import type { MeshData } from '../../mesh/mesh-data.ts';
import { endsOfNodes, type Network, type NetworkEdge } from '../../mesh/network.ts';
import { CellList } from './cell-list.ts';
import { type CellLimit, checkCellCount } from './limits.ts';

export interface NetworkSpec {
  edges: readonly (Omit<NetworkEdge, 'via'> & { cells: number })[];
  nodes: readonly { name: string; at?: Point }[];
}

/** The pairs of nodes that a layout may visit, over all its sweeps. */
const LAYOUT_EFFORT = 2e7;

export function networkMesh({ edges, nodes }: NetworkSpec, limit?: CellLimit): MeshData {
  const count = edges.reduce((sum, { cells }) => sum + cells, 0);
  checkCellCount(count, 'mesh.network', 'Give the edges fewer.', limit);
  const [points, ends, list]: [number[], number[], CellList] = [[], [], new CellList()];
  edges.forEach(({ length, cells }, edge) => {
    const first = points.length / 2;
    for (let k = 0; k <= cells; k++) points.push(length * (k / cells), edge);
    for (let k = 0; k < cells; k++) list.add([first + k, first + k + 1]);
    ends.push(first, first + cells);
  });
  const groups = endsOfNodes(edges).map((own, node) => ({
    name: nodes[node].name,
    edges: Int32Array.from(own.flatMap((end) => [ends[end], ends[end]])),
  }));
  return { dimension: 1, points: Float64Array.from(points), ...list.finish(), groups };
}

/** The shortest ways from each node to the others. Parts that do not meet are as far apart as the longest. */
function distancesOf({ edges, nodes }: NetworkSpec): Float64Array[] {
  const ends = endsOfNodes(edges);
  const all = nodes.map((_, start) => {
    const [distances, open] = [new Float64Array(nodes.length).fill(Infinity), new Set([start])];
    distances[start] = 0;
    for (const node of open) {
      open.delete(node);
      for (const end of ends[node]) {
        const { from, to, length } = edges[end >> 1];
        const other = end % 2 === 0 ? to : from;
        if (distances[node] + length >= distances[other]) continue;
        distances[other] = distances[node] + length;
        open.add(other);
      }
    }
    return distances;
  });
  const longest = all.reduce((most, row) => row.reduce((a, b) => (b < Infinity ? Math.max(a, b) : a), most), 0);
  return all.map((row) => row.map((distance) => Math.min(distance, longest || edges[0].length)));
}

/** Places the nodes that have no place, by stress majorisation (Gansner, Koren and North 2004) from a circle. */
function placeNodes(spec: NetworkSpec): Point[] {
  const { nodes } = spec;
  if (nodes.every(({ at }) => at)) return nodes.map(({ at }) => at!);
  const distances = distancesOf(spec);
  const radius = distances[0].reduce((a, b) => Math.max(a, b)) / 2;
  const places = nodes.map(({ at }, k) => {
    const angle = Math.PI * (1 - (2 * k) / nodes.length);
    return [...(at ?? times([Math.cos(angle), Math.sin(angle)], radius))];
  });
  const move = (place: number[], node: number): void => {
    let [x, y, total] = [0, 0, 0];
    places.forEach(([ox, oy], other) => {
      const [wanted, dx, dy] = [distances[node][other], place[0] - ox, place[1] - oy];
      if (other === node) return;
      const [weight, stretch] = [wanted ** -2, wanted / (Math.sqrt(dx * dx + dy * dy) || 1)];
      [x, y, total] = [x + weight * (ox + stretch * dx), y + weight * (oy + stretch * dy), total + weight];
    });
    if (total > 0) place.splice(0, 2, x / total, y / total);
  };
  for (let left = Math.min(300, LAYOUT_EFFORT / nodes.length ** 2); left > 0; left--)
    places.forEach((place, node) => nodes[node].at ?? move(place, node));
  return places;
}

/** Edges between the same two nodes bow apart, and loops point away from the middle. */
export function drawnNetwork(spec: NetworkSpec): Network {
  const places = placeNodes(spec);
  const [middle, ends] = [meanOf(places), endsOfNodes(spec.edges)];
  const chordOf = ({ from, to }: NetworkSpec['edges'][number]): Point =>
    minus(places[Math.max(from, to)], places[Math.min(from, to)]);
  const chords = spec.edges.map((edge) => norm(chordOf(edge))).filter((chord) => chord > 0);
  const usual = chords.sort((a, b) => a - b)[chords.length >> 1] ?? spec.edges[0].length;
  const edges = spec.edges.map((edge, number) => {
    const { name, from, to, length } = edge;
    const alike = [...new Set(ends[from].map((end) => end >> 1))].filter(
      (other) => spec.edges[other].from + spec.edges[other].to === from + to,
    );
    const [[x, y], rank, outwards] = [chordOf(edge), alike.indexOf(number), minus(places[from], middle)];
    const bow =
      from === to
        ? times(norm(outwards) > 0 ? outwards : [0, 1], (0.3 * (rank + 1) * usual) / (norm(outwards) || 1))
        : times([-y, x], 0.25 * ((alike.length - 1) / 2 - rank));
    return { name, from, to, length, via: plus(meanOf([places[from], places[to]]), bow) };
  });
  return { edges, nodes: spec.nodes.map(({ name }, node) => ({ name, at: places[node] })), width: usual / 14 };
}
