import RBush from 'rbush';
import { Heap } from '../../runtime/heap.ts';
import { bendOfEdge } from '../../mesh/curves.ts';
import { ForestEditor } from '../../mesh/forest/editor.ts';
import { Forest } from '../../mesh/forest/forest.ts';
import type { ForestGeometry } from '../../mesh/forest/geometry.ts';
import { liesBetween } from '../../mesh/geometry/mesh-points.ts';
import { type MeshData, startsOf } from '../../mesh/mesh-data.ts';
import { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { buildRoots } from '../../mesh/forest/build-roots.ts';
import { orientCells } from '../../mesh/forest/orient.ts';
import { Fitter } from './fitter.ts';
import type { FitPlan } from './operator.ts';
import { Patch } from './patch.ts';
import { levelFit } from '../kernel-config.ts';
import { DEFAULT_SCHEME, type SchemeOptions } from '../options.ts';

/** A cell's surroundings, as indices of cells. */
export interface CellStencils {
  /** The cells across its faces. */
  neighbours: number[];
  central: number[];
  sectors: number[][];
}

/** The stencils of a leaf for the top scheme. `cellOf` numbers the nodes. */
export function stencilsInForest(
  geometry: ForestGeometry,
  node: number,
  scheme: SchemeOptions,
  cellOf: (node: number) => number,
): CellStencils {
  const { forest } = geometry;
  const { reconstruction = DEFAULT_SCHEME.reconstruction, weighting = DEFAULT_SCHEME.weighting } = scheme;
  const order = scheme.order ?? (reconstruction === 'muscl' ? 2 : DEFAULT_SCHEME.order);
  const fit = levelFit({ reconstruction: order === 1 ? 'linear' : reconstruction, order });
  const plan: FitPlan = {
    dimension: forest.dimension,
    weighting,
    cascade: [fit],
    needsOutline: false,
    ruleDegree: 0,
    axisymmetric: false,
    families: [],
  };
  const around = new Neighbourhood(forest, forest.dimension === 3);
  const patch = new Patch(forest, around);
  const fitter = new Fitter(plan, around, patch, geometry);
  fitter.search(node, (isLastTry) => {
    patch.gather();
    return fitter.fit(isLastTry);
  });

  const { draft } = fitter;
  const members = fitter.chosen.map((member) => cellOf(around.nodes[member]));
  const [count, ...lists] = fit.sectors === 'none' ? [0] : draft.shortsFrom(draft.header.sectors[0]);
  const sectors = Array.from({ length: count }, () => {
    const [size] = lists.splice(0, 2);
    return [...new Set(lists.splice(0, size))].map((place) => members[place]);
  });
  const sides: number[] = [];
  forest.leafSides(node, sides);
  const across = sides.map((side) => forest.cellOn(side ^ 1)).filter((other) => other >= 0);
  return {
    neighbours: [...new Set(across.map(cellOf))],
    central: members.slice(0, draft.header.centralCount[0]),
    sectors: sectors.filter((sector) => sector.length > 0),
  };
}

/** More cells than any stencil is chosen from. */
const PATCH_CELLS = 1200;

/** The cells nearest to one, by the count of shared points on the way, and that cell first. */
function cellsAround({ cellStart, corners, points }: MeshData, cell: number): number[] {
  // The corners at each point, as linked lists.
  const [last, before, owner] = [points.length / 2, corners.length, corners.length].map((n) =>
    new Int32Array(n).fill(-1),
  );
  for (let other = 0; other + 1 < cellStart.length; other++) {
    for (let k = cellStart[other]; k < cellStart[other + 1]; k++) {
      before[k] = last[corners[k]];
      last[corners[k]] = k;
      owner[k] = other;
    }
  }
  const found = new Set([cell]);
  for (const member of found) {
    if (found.size >= PATCH_CELLS) break;
    for (const point of corners.subarray(cellStart[member], cellStart[member + 1])) {
      for (let k = last[point]; k >= 0; k = before[k]) found.add(owner[k]);
    }
  }
  return [...found];
}

/** A forest of roots that were connected with their hanging nodes as corners, and then lose those corners. */
class HangingForest extends Forest {
  private readonly sidesOfRoot: number[][] = [];

  /** Keeps all of a root's faces, and some of its corners. */
  keepCorners(root: number, isOwn: (corner: number) => boolean): void {
    const { nodes, corners } = this;
    const first = nodes.firstCorner.get(root);
    super.leafSides(root, (this.sidesOfRoot[root] = []));
    const kept = [...this.sidesOfRoot[root].keys()].filter(isOwn);
    for (const column of [corners.vertex, corners.side])
      kept.forEach((from, to) => column.set(first + to, column.get(first + from)));
    nodes.corners.set(root, kept.length);
  }

  override leafSides(node: number, sides: number[]): number {
    const own = this.sidesOfRoot[node];
    own?.forEach((side, k) => (sides[k] = side));
    return own?.length ?? super.leafSides(node, sides);
  }
}

/** The stencils of a cell in a mesh that may have hanging nodes, such as a stored frame. Nothing in it is periodic or curved. */
export function stencilsInMesh(mesh: MeshData, cell: number, scheme: SchemeOptions = {}): CellStencils {
  const { points, dimension } = mesh;
  const cells = cellsAround(mesh, cell);
  const own = cells.map((member) => [...mesh.corners.subarray(mesh.cellStart[member], mesh.cellStart[member + 1])]);
  const boxOf = (
    a: number,
    b: number,
    pad: number,
  ): { minX: number; minY: number; maxX: number; maxY: number; point: number } => {
    const [xs, ys] = [0, 1].map((axis) => [points[2 * a + axis], points[2 * b + axis]]);
    return {
      minX: Math.min(...xs) - pad,
      minY: Math.min(...ys) - pad,
      maxX: Math.max(...xs) + pad,
      maxY: Math.max(...ys) + pad,
      point: a,
    };
  };
  const gap = (a: number, b: number): number =>
    Math.hypot(points[2 * a] - points[2 * b], points[2 * a + 1] - points[2 * b + 1]);
  const tree = new RBush<ReturnType<typeof boxOf>>().load(
    [...new Set(own.flat())].map((point) => boxOf(point, point, 0)),
  );
  const hanging = (a: number, b: number): number[] =>
    tree
      .search(boxOf(a, b, 1e-3 * gap(a, b)))
      .map(({ point }) => point)
      .filter((point) => point !== a && point !== b && liesBetween(points, point, a, b))
      .sort((p, q) => gap(a, p) - gap(a, q));

  const hangingOn = (member: number, a: number, b: number): number[] => {
    const bend = bendOfEdge(mesh, member, a, b);
    if (!bend) return hanging(a, b);
    const [x, y] = bend.map((offset, axis) => offset + (points[2 * a + axis] + points[2 * b + axis]) / 2);
    const pad = 1e-8 * gap(a, b);
    return tree.search({ minX: x - pad, minY: y - pad, maxX: x + pad, maxY: y + pad }).map(({ point }) => point);
  };
  const outlines = own.map((list, place) =>
    dimension === 1 ? list : list.flatMap((a, k) => [a, ...hangingOn(cells[place], a, list[(k + 1) % list.length])]),
  );
  const cellStart = startsOf(outlines);
  const patch = { dimension, points, cellStart, corners: Int32Array.from(outlines.flat()), groups: [] };
  const heap = new Heap();
  const forest = new HangingForest(heap, dimension);
  const editor = new ForestEditor(heap, forest);
  buildRoots(editor, patch, { order: Int32Array.from(cells.keys()) });
  const oriented = orientCells(patch);
  own.forEach((list, root) => forest.keepCorners(root, (k) => list.includes(oriented[cellStart[root] + k])));
  return stencilsInForest(editor.geometry, 0, scheme, (node) => cells[node]);
}
