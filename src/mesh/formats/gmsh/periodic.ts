import { distance } from '../../inspect/geometry.ts';
import { Sides } from '../../inspect/sides.ts';
import { UNNAMED, type MeshData } from '../../mesh-data.ts';
import { append } from '../lists.ts';
import type { GmshFile, PeriodicLink } from './file.ts';

/** Starts the name of a group that is made for a periodic curve which the file's own groups do not single out. */
const PERIODIC_CURVE = 'periodic-curve-';

export function isMadeForPeriodicity(groupName: string): boolean {
  return groupName.startsWith(PERIODIC_CURVE);
}

/** A link with the boundary sides of its two curves. */
interface Match extends PeriodicLink {
  slots: number[][];
}

/** The transforms are skipped, since the motion is found from the geometry. */
export function readPeriodic(file: GmshFile): void {
  const { scanner, version } = file;
  const binary = file.binary && version !== 2;
  const int = (): number => (binary ? scanner.int32() : scanner.integer());
  const tag = (): number => (version === 4.1 ? file.size() : int());
  for (let links = scanner.count('periodic links', tag()); links > 0; links--) {
    const link: PeriodicLink = { dimension: int(), tags: [int(), int()], pairs: [] };
    if (version === 4.1) file.skipReals(file.count('values in a transform'));
    else if (!binary && scanner.accept('Affine')) scanner.skipLine();
    let count = binary ? file.size() : scanner.integer('the number of periodic nodes');
    if (count < 0 && binary && version === 4) {
      file.skipReals(16);
      count = file.size();
    }
    for (let left = scanner.count('periodic nodes', count); left > 0; left--) {
      const [copy, source] = [file.pointOf(tag()), file.pointOf(tag())];
      if (copy >= 0 && source >= 0) link.pairs.push([copy, source]);
    }
    file.links.push(link);
  }
}

/** Turns the links between curves into pairs of groups, source first. */
export function addPeriodicPairs(mesh: MeshData, file: GmshFile): void {
  const links = file.links.filter(({ dimension }) => dimension === mesh.dimension - 1);
  if (links.length === 0) return;
  const sides = new Sides(mesh);
  const boundarySlots = (edges: ArrayLike<number>): number[] =>
    Array.from(sides.along(edges)).filter((slot) => sides.isBoundary(slot));
  const linesOfCurve = new Map<number, number[][]>();
  for (const [label, edges] of file.builder.edgesByLabel()) append(linesOfCurve, file.entities[label].tag, edges);

  const slotsOf = ({ tags, pairs }: PeriodicLink, end: number): number[] => {
    const lines = linesOfCurve.get(tags[end]);
    // Gmsh saves no lines for a curve outside the physical groups, but its nodes are among the pairs.
    return lines ? boundarySlots(lines.flat()) : sides.boundaryAmong(new Set(pairs.map((pair) => pair[end])));
  };
  const matches = links
    .map((link) => ({ ...link, slots: [slotsOf(link, 0), slotsOf(link, 1)] }))
    .filter(({ slots }) => slots.every((list) => list.length > 0));

  const slotsOfGroup = mesh.groups.map(({ edges }) => new Set(boundarySlots(edges)));
  const { pairs, left } = pairWholeGroups(mesh, slotsOfGroup, matches);
  for (const { tags, slots } of left) {
    const [copy, source] = tags.map((tag) => `${PERIODIC_CURVE}${tag}`);
    [copy, source].forEach((name, end) => {
      if (!mesh.groups.some((group) => group.name === name)) mesh.groups.push({ name, edges: sides.ends(slots[end]) });
    });
    pairs.push([source, copy]);
  }
  if (pairs.length > 0) mesh.periodic = pairs;

  // Edges that the file leaves out of its groups stay unnamed for a case that does not ask for periodicity.
  const named = new Set(slotsOfGroup.flatMap((slots) => [...slots]));
  const madeNames = left.some(({ slots }) => slots.flat().some((slot) => !named.has(slot)));
  if (madeNames && !mesh.groups.some(({ name }) => name === UNNAMED)) {
    const boundary = sides.boundaryAmong(new Set(mesh.corners));
    mesh.groups.push({ name: UNNAMED, edges: sides.ends(boundary.filter((slot) => !named.has(slot))) });
  }
}

/** Finds the pairs of groups that some matches cover exactly, by one rigid motion, and the matches left over. */
function pairWholeGroups(
  mesh: MeshData,
  slotsOfGroup: Set<number>[],
  matches: Match[],
): { pairs: [string, string][]; left: Match[] } {
  const holders = (slots: number[]): number[] =>
    slotsOfGroup.flatMap((held, group) => (slots.every((slot) => held.has(slot)) ? [group] : []));
  const candidates = new Map<string, { match: Match; groups: number[] }[]>();
  for (const match of matches) {
    const [copies, sources] = match.slots.map(holders);
    for (const groups of copies.flatMap((copy) => sources.map((source) => [copy, source]))) {
      if (groups[0] !== groups[1]) append(candidates, groups.toSorted().join(), { match, groups });
    }
  }
  const pairs: [string, string][] = [];
  const left = new Set(matches);
  for (const parts of candidates.values()) {
    const [copy, source] = parts[0].groups;
    const covered = new Set(parts.flatMap(({ match }) => match.slots.flat()));
    if (covered.size !== slotsOfGroup[copy].size + slotsOfGroup[source].size) continue;
    const points = parts.flatMap(({ match, groups }) =>
      groups[0] === copy ? match.pairs : match.pairs.map((pair) => pair.toReversed()),
    );
    if (!parts.every(({ match }) => left.has(match)) || (parts.length > 1 && !isRigid(mesh.points, points))) continue;
    for (const { match } of parts) left.delete(match);
    pairs.push([mesh.groups[source].name, mesh.groups[copy].name]);
  }
  return { pairs, left: [...left] };
}

/** Whether the map from each pair's first point to its second keeps the distances to two points far apart. */
function isRigid(points: Float64Array, pairs: number[][]): boolean {
  if (pairs.length === 0) return true;
  const reach = (pair: number[]): number => distance(points, pair[0], pairs[0][0]);
  const farthest = pairs.reduce((best, pair) => (reach(pair) > reach(best) ? pair : best));
  const keeps = ([a, b]: number[], [c, d]: number[]): boolean =>
    Math.abs(distance(points, a, c) - distance(points, b, d)) <= 1e-6 * reach(farthest);
  return pairs.every((pair) => keeps(pair, pairs[0]) && keeps(pair, farthest));
}
