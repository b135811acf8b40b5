import RBush from 'rbush';
import { Heap } from '../kernel/memory.ts';
import { ForestEditor } from '../mesh/forest-editor.ts';
import { CELL, CORNERS, FIRST_CORNER, Forest, NEXT, NODE, SIDE, startOf } from '../mesh/forest.ts';
import { liesBetween } from '../mesh/inspect/geometry.ts';
import type { MeshData } from '../mesh/mesh-data.ts';
import { Neighbourhood } from '../mesh/neighbourhood.ts';
import { plant } from '../mesh/plant.ts';
import { Fitter } from './fit/fitter.ts';
import { CENTRAL_COUNT, type FitPlan, rungHeader, SECTOR_INTS } from './fit/operator.ts';
import { Patch } from './fit/patch.ts';
import { rungFit } from './model.ts';
import { DEFAULT_SCHEME, type SchemeOptions } from './options.ts';

/** A cell's surroundings, as indices of cells. */
export interface CellStencils {
  /** The cells across its faces. */
  neighbours: number[];
  central: number[];
  sectors: number[][];
}

/** The stencils of a leaf for the top scheme. `cellOf` numbers the nodes. */
export function stencilsInForest(
  forest: Forest,
  node: number,
  scheme: SchemeOptions,
  cellOf: (node: number) => number,
): CellStencils {
  const { reconstruction = DEFAULT_SCHEME.reconstruction, weighting = DEFAULT_SCHEME.weighting } = scheme;
  const order = scheme.order ?? (reconstruction === 'muscl' ? 2 : DEFAULT_SCHEME.order);
  const fit = rungFit({ reconstruction: order === 1 ? 'linear' : reconstruction, order });
  const plan: FitPlan = {
    dimension: forest.dimension,
    weighting,
    rungs: [fit],
    needsOutline: false,
    ruleDegree: 0,
    axisymmetric: false,
    families: [],
  };
  const around = new Neighbourhood(forest);
  const patch = new Patch(forest, around);
  const fitter = new Fitter(plan, around, patch);
  fitter.search(node, (isLastTry) => {
    patch.gather();
    return fitter.fit(isLastTry);
  });

  const { ints } = fitter.draft;
  const members = fitter.chosen.map((member) => cellOf(around.nodes[member]));
  const sectors: number[][] = [];
  const list = ints[rungHeader(0) + SECTOR_INTS] / 4;
  for (let at = list + 1; list > 0 && sectors.length < ints[list]; at += 2 + ints[at]) {
    sectors.push([...new Set(ints.slice(at + 2, at + 2 + ints[at]))].map((place) => members[place]));
  }
  const { sides } = forest.views;
  const faces = [startOf(forest.views, node)];
  for (let side; (side = sides[SIDE * faces.at(-1)! + NEXT]) !== faces[0];) faces.push(side);
  const across = faces.map((side) => sides[SIDE * (side ^ 1) + CELL]).filter((other) => other >= 0);
  return {
    neighbours: [...new Set(across.map(cellOf))],
    central: members.slice(0, ints[rungHeader(0) + CENTRAL_COUNT]),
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

/** The stencils of a cell in a mesh that may have hanging nodes, such as a stored frame. Nothing in it is periodic. */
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

  // With its hanging nodes as corners the patch is conforming; once connected, each cell gets its own corners back.
  const rings = own.map((ring) =>
    dimension === 1 ? ring : ring.flatMap((a, k) => [a, ...hanging(a, ring[(k + 1) % ring.length])]),
  );
  const cellStart = new Int32Array(rings.length + 1);
  rings.forEach((ring, k) => (cellStart[k + 1] = cellStart[k] + ring.length));
  const forest = new Forest(new Heap(), dimension);
  const { cellOfRoot, cornerOfSlot } = plant(
    new ForestEditor(forest, false),
    { dimension, points, cellStart, corners: Int32Array.from(rings.flat()), groups: [] },
    [],
  );
  const { nodes, cornerPoints, cornerSides } = forest.views;
  cellOfRoot.forEach((place, root) => {
    const first = nodes[NODE * root + FIRST_CORNER];
    const kept = [...cornerOfSlot.subarray(cellStart[place], cellStart[place + 1]).entries()].filter(([, point]) =>
      own[place].includes(point),
    );
    kept.forEach(([from], to) => {
      cornerSides[first + to] = cornerSides[first + from];
      cornerPoints.copyWithin(2 * (first + to), 2 * (first + from), 2 * (first + from + 1));
    });
    nodes[NODE * root + CORNERS] = kept.length;
  });
  return stencilsInForest(forest, cellOfRoot.indexOf(0), scheme, (node) => cells[cellOfRoot[node]]);
}
