import type { CellGraph } from '../../space/cell-graph.ts';

/** Each node's aggregate, and their count. */
export interface Aggregates {
  parents: Int32Array;
  count: number;
}

/** Joins each node with its strongest free neighbour (Notay 2010). Those with none of their own rank join each other. */
function pairsOf({ starts, neighbours, weights }: CellGraph): Aggregates {
  const parents = new Int32Array(starts.length - 1).fill(-1);
  let [count, lonely] = [0, -1];
  for (let node = 0; node < parents.length; node++) {
    if (parents[node] >= 0) continue;
    let [free, taken] = [-1, -1];
    for (let link = starts[node]; link < starts[node + 1]; link++) {
      const other = neighbours[link];
      if (other === node || other >= parents.length) continue;
      if (parents[other] >= 0) taken = taken < 0 || weights[link] > weights[taken] ? link : taken;
      else if (free < 0 || weights[link] > 1.01 * weights[free]) free = link;
    }
    if (free >= 0 && !(weights[free] < 0.25 * weights[taken])) parents[node] = parents[neighbours[free]] = count++;
    else if (taken >= 0) parents[node] = parents[neighbours[taken]];
    else if (lonely < 0) parents[node] = lonely = count++;
    else [parents[node], lonely] = [lonely, -1];
  }
  return { parents, count };
}

/** The nodes of each aggregate in turn, and where each one's start. */
export function membersOf({ parents, count }: Aggregates): { firstMembers: Int32Array; members: Int32Array } {
  const [firstMembers, members] = [new Int32Array(count + 1), new Int32Array(parents.length)];
  for (const parent of parents) firstMembers[parent + 1]++;
  for (let parent = 0; parent < count; parent++) firstMembers[parent + 1] += firstMembers[parent];
  const next = firstMembers.slice();
  parents.forEach((parent, node) => (members[next[parent]++] = node));
  return { firstMembers, members };
}

/** The graph of the aggregates, and which of its links each old one is part of: -1 for one within an aggregate. */
export function coarsened(
  { starts, neighbours, weights }: CellGraph,
  aggregates: Aggregates,
  parentOf = (node: number): number | undefined => aggregates.parents[node],
): { graph: CellGraph; links: Int32Array } {
  const { firstMembers, members } = membersOf(aggregates);
  const [first, links] = [new Int32Array(aggregates.count + 1), new Int32Array(neighbours.length).fill(-1)];
  const [others, sums, lastLinkTo]: number[][] = [[], [], []];
  for (let parent = 0; parent < aggregates.count; first[++parent] = others.length) {
    for (const node of members.subarray(firstMembers[parent], firstMembers[parent + 1])) {
      for (let link = starts[node]; link < starts[node + 1]; link++) {
        const other = parentOf(neighbours[link]) ?? parent;
        if (other === parent) continue;
        if (!(lastLinkTo[other] >= first[parent])) lastLinkTo[other] = others.push(other) - 1;
        links[link] = lastLinkTo[other];
        sums[links[link]] = (sums[links[link]] ?? 0) + weights[link];
      }
    }
  }
  return { graph: { starts: first, neighbours: Int32Array.from(others), weights: Float64Array.from(sums) }, links };
}

/** Pairs of pairs, so many times over. Neighbours beyond the graph's own nodes are ghosts, and stay apart. */
export function aggregatesOf(graph: CellGraph, passes: number): Aggregates {
  const pairs = pairsOf(graph);
  if (passes === 1) return pairs;
  const { parents, count } = aggregatesOf(coarsened(graph, pairs).graph, passes - 1);
  return { parents: pairs.parents.map((pair) => parents[pair]), count };
}
