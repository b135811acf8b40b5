import { endsOfNodes } from '../mesh/network.ts';
import { drawnNetwork, type NetworkSpec } from '../meshing/generate/network.ts';
import type { Equations } from '../physics/equations.ts';
import { CHANNELS } from '../physics/nodes/channels.ts';
import { Roads } from '../physics/nodes/roads.ts';
import type { NodeRule } from '../physics/nodes/rule.ts';
import { ShallowWater } from '../physics/systems/shallow-water.ts';
import { flowOf } from '../physics/systems/tracers.ts';
import { Traffic } from '../physics/systems/traffic.ts';
import type { RuledNetwork } from '../space/network/junctions.ts';
import type { CaseDocument, Path } from './document.ts';
import { properEntries } from './names.ts';
import type { NetworkSection, NodeSection } from './schema/network.ts';

const NODES = ['mesh', 'network', 'nodes'];

const nodeNames = ({ edges }: NetworkSection): string[] => [...new Set(edges.flatMap(({ from, to }) => [from, to]))];

const givenNodes = (document: CaseDocument, section: NetworkSection): Map<string, NodeSection> =>
  properEntries(document, NODES, section.nodes ?? {}, nodeNames(section), 'node');

export function networkSpec(document: CaseDocument, section: NetworkSection): NetworkSpec {
  const [names, given] = [nodeNames(section), givenNodes(document, section)];
  const numbers = new Map(names.map((name, node) => [name, node]));
  const places = new Map<string, string>();
  for (const [name, { at }] of given) {
    const other = at && places.get(String(at));
    if (other) throw document.error([...NODES, name, 'at'], `The node "${other}" is drawn there too. Move one.`);
    if (at) places.set(String(at), name);
  }
  return {
    edges: section.edges.map((edge) => ({ ...edge, from: numbers.get(edge.from)!, to: numbers.get(edge.to)! })),
    nodes: names.map((name) => ({ name, at: given.get(name)?.at })),
  };
}

/** A weight for each road, by default the same, scaled so that they add up to 1. */
function weightsOf(
  document: CaseDocument,
  path: Path,
  roads: readonly string[],
  given?: Record<string, number>,
): Map<string, number> {
  if (!given) return new Map(roads.map((road) => [road, 1 / roads.length]));
  const weights = properEntries(
    document,
    path,
    given,
    roads,
    `${path.at(-1) === 'shares' ? 'leaving' : 'arriving'} road`,
  );
  const total = [...weights.values()].reduce((sum, weight) => sum + weight, 0);
  if (weights.size < roads.length || Math.abs(total - 1) > 1e-6)
    throw document.error(path, `Give a number for each of ${roads.join(', ')}, so that they add up to 1.`, 'key');
  return new Map(Array.from(weights, ([road, weight]) => [road, weight / total]));
}

/** `roads` are the names of the edges that leave the node, and of those that arrive. */
function buildRule(
  document: CaseDocument,
  path: Path,
  { type, shares, priorities }: NodeSection,
  [leaving, arriving]: readonly string[][],
  flow: Equations,
): NodeRule {
  const usual = flow instanceof Traffic ? 'roads' : flow instanceof ShallowWater ? 'channels' : undefined;
  if ((shares ?? priorities) && (type ?? usual) !== 'roads')
    throw document.error(path, 'Only roads have shares and priorities. Leave them out.', 'key');
  if (typeof type === 'object') return type;
  if (!usual || (type ?? usual) !== usual) {
    const cure = usual ? `Use ${usual}.` : 'Give the node a rule of your own, in a TypeScript case.';
    throw document.error(path, `${flow.name} has no node rule${type ? ` "${type}"` : ''}. ${cure}`, 'key');
  }
  if (usual === 'channels') return CHANNELS;
  if (leaving.length === 0 || arriving.length === 0) {
    const cure = 'Give each its own node, with a condition under "boundaries".';
    throw document.error(path, `All its roads ${leaving.length > 0 ? 'leave' : 'arrive'}. ${cure}`, 'key');
  }
  return new Roads(
    weightsOf(document, [...path, 'shares'], leaving, shares),
    weightsOf(document, [...path, 'priorities'], arriving, priorities),
  );
}

/** A node of one edge is a boundary, unless the case gives it a rule. */
export function buildNetwork(document: CaseDocument, section: NetworkSection, equations: Equations): RuledNetwork {
  const [spec, given] = [networkSpec(document, section), givenNodes(document, section)];
  const rules = endsOfNodes(spec.edges).map((ends, node) => {
    const { name } = spec.nodes[node];
    const own = given.get(name) ?? {};
    if (ends.length === 1 && !(own.type ?? own.shares ?? own.priorities)) return undefined;
    const roads = [0, 1].map((side) => ends.filter((end) => end % 2 === side).map((end) => spec.edges[end >> 1].name));
    return buildRule(document, [...NODES, name], own, roads, flowOf(equations));
  });
  return { ...drawnNetwork(spec), rules };
}
