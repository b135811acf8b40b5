import { isMadeForPeriodicity } from '../formats/gmsh/periodic.ts';
import { UNNAMED, type MeshData } from '../mesh-data.ts';
import { findEdges, unnamedSlots } from './edges.ts';
import { boundsOf, distance, positionOf } from './geometry.ts';
import { cellQuality, type CellQuality } from './quality.ts';
import { Sides } from './sides.ts';
import { typeNameOf } from './types.ts';
import { findWarnings } from './warnings.ts';

const WORST_CELLS = 5;

export interface EdgeTotals {
  edges: number;
  length: number;
}

/** A cell with its measures. `at` is the mean of its corners. */
export type CellReport = { cell: number; type: string; at: [number, number] } & Record<keyof CellQuality, number>;

/** What `shockmesh mesh info --json` prints. In 1D sizes and the area are lengths, and shapes are left out. */
export interface MeshInfo {
  dimension: 1 | 2;
  /** Those that are a corner of some cell. */
  points: number;
  cells: Record<string, number>;
  area: number;
  bounds: { x: [number, number]; y: [number, number] };
  boundaries: Record<string, EdgeTotals>;
  /** Grouped edges with a cell on each side. */
  internalCurves: Record<string, EdgeTotals>;
  periodic: [string, string][];
  quality: {
    minSize: number;
    maxSize: number;
    minAngle?: number;
    maxAngle?: number;
    maxAspectRatio?: number;
    maxSkewness?: number;
    meanSkewness?: number;
    /** The most skewed cells, and the most stretched one. */
    worst?: CellReport[];
  };
  warnings: string[];
}

/** Checks a mesh and sums it up. */
export function meshInfo(mesh: MeshData): MeshInfo {
  const edges = findEdges(mesh);
  const sides = new Sides({ ...mesh, corners: edges.corners });
  const quality = cellQuality(mesh);
  const totals = (lists: Iterable<[string, number[]]>): Record<string, EdgeTotals> =>
    Object.fromEntries(
      [...lists]
        .filter(([name, slots]) => slots.length > 0 && !isMadeForPeriodicity(name))
        .map(([name, slots]) => {
          const length = slots.reduce((sum, slot) => sum + distance(mesh.points, sides.from[slot], sides.to[slot]), 0);
          return [name, { edges: slots.length, length }];
        }),
    );
  const boundaries = new Map(mesh.groups.map(({ name }, g) => [name, [...edges.slotsOfGroup[g]]]));
  boundaries.set(UNNAMED, [...(boundaries.get(UNNAMED) ?? []), ...unnamedSlots(edges)]);
  const inside = (pairs: Int32Array): number[] => [...sides.along(pairs)].filter((slot) => edges.twin[slot] >= 0);
  const [low, high] = boundsOf(mesh, mesh.corners);
  const used = new Uint8Array(mesh.points.length / 2);
  for (const point of mesh.corners) used[point] = 1;
  return {
    dimension: mesh.dimension,
    points: used.reduce((sum, one) => sum + one, 0),
    cells: countCells(mesh),
    area: total(quality.size),
    bounds: { x: [low[0], high[0]], y: [low[1], high[1]] },
    boundaries: totals(boundaries),
    internalCurves: totals(mesh.groups.map((group) => [group.name, inside(group.edges)])),
    periodic: mesh.periodic ?? [],
    quality: {
      minSize: least(quality.size),
      maxSize: most(quality.size),
      ...(mesh.dimension === 2 && shapes(mesh, quality)),
    },
    warnings: findWarnings(mesh, edges, sides),
  };
}

const least = (values: Float64Array): number => values.reduce((a, b) => Math.min(a, b));
const most = (values: Float64Array): number => values.reduce((a, b) => Math.max(a, b));
const total = (values: Float64Array): number => values.reduce((a, b) => a + b);

function countCells(mesh: MeshData): Record<string, number> {
  const counts = new Map<string, number>(mesh.dimension === 2 ? ['triangle', 'quad'].map((name) => [name, 0]) : []);
  for (let cell = 0; cell + 1 < mesh.cellStart.length; cell++) {
    const name = typeNameOf(mesh, cell);
    counts.set(name, (counts.get(name) ?? 0) + 1);
  }
  return Object.fromEntries(counts);
}

function shapes(mesh: MeshData, quality: CellQuality): Partial<MeshInfo['quality']> {
  const worst = new Set([...highest(quality.skewness, WORST_CELLS), ...highest(quality.aspectRatio, 1)]);
  return {
    minAngle: least(quality.minAngle),
    maxAngle: most(quality.maxAngle),
    maxAspectRatio: most(quality.aspectRatio),
    maxSkewness: most(quality.skewness),
    meanSkewness: total(quality.skewness) / quality.skewness.length,
    worst: [...worst].map((cell) => reportOn(mesh, quality, cell)),
  };
}

/** The places of the highest values, highest first. */
function highest(values: Float64Array, count: number): number[] {
  let best: number[] = [];
  values.forEach((value, place) => {
    if (best.length === count && value <= values[best[count - 1]]) return;
    best = [...best, place].sort((a, b) => values[b] - values[a]).slice(0, count);
  });
  return best;
}

function reportOn(mesh: MeshData, quality: CellQuality, cell: number): CellReport {
  const corners = mesh.corners.subarray(mesh.cellStart[cell], mesh.cellStart[cell + 1]);
  const mean = (axis: number): number =>
    corners.reduce((sum, point) => sum + positionOf(mesh, point)[axis], 0) / corners.length;
  const measures = Object.entries(quality).map(([name, values]) => [name, values[cell]]);
  return { cell, type: typeNameOf(mesh, cell), at: [mean(0), mean(1)], ...Object.fromEntries(measures) };
}
