import { Neighbourhood } from '../../mesh/forest/neighbourhood.ts';
import { findCellsBehind } from '../stencils/behind.ts';
import { type Moments, momentsOf } from '../stencils/moments.ts';
import { Patch } from '../stencils/patch.ts';
import { surfaceRule } from '../../mesh/geometry/quadrature.ts';
import { cross, dot, meanOf, minus, norm, type Point, times, unit } from '../../mesh/geometry/vectors.ts';
import type { KernelData } from '../context.ts';

/** A cell as a boundary face sees it. Places are per direction along the face, in its widths and from its middle. */
export interface CellBehind {
  from: number[];
  to: number[];
  /** Of the centroid: its place along the face, and its distance from it. */
  offset: number[];
  depth: number;
  size: number;
}

/** Half the width of a strip, in lengths of its face: behind a column of rectangles, behind other cells, and a wide one. */
const [COLUMN, NARROW, WIDE] = [0.5, 0.75, 1.5];
/** Cells form no column if they lie this far off the face's middle on average. */
const MISALIGNMENT = 0.05;
/** The least share of its weight that centring leaves a cell; in a sharp corner it would leave none. */
const LEAST_TILT = 0.25;

function normalised(weights: readonly number[]): number[] {
  const total = weights.reduce((sum, weight) => sum + weight);
  return weights.map((weight) => weight / total);
}

/** Each cell's size within a strip along the normal, times its depth, so that the face's own cell counts least. */
function stripWeights(cells: readonly CellBehind[], halfWidth: number): number[] {
  return normalised(
    cells.map(({ from, to, depth, size }) => {
      const shares = from.map((low, k) => (Math.min(to[k], halfWidth) - Math.max(low, -halfWidth)) / (to[k] - low));
      const overlap = shares.reduce((product, share) => product * Math.max(0, share), 1);
      return overlap > 1e-6 ? overlap * size * Math.max(depth, 0) : 0;
    }),
  );
}

/** Tilts weights so that their centre lies on the normal. A mean that lies to one side sends waves back stronger. */
function centred(weights: readonly number[], offsets: readonly number[]): number[] {
  const centre = dot(weights, offsets);
  const variance = dot(
    weights,
    offsets.map((offset) => (offset - centre) ** 2),
  );
  const tilt = (offset: number): number => 1 - ((offset - centre) * centre) / (variance + 0.01);
  return normalised(weights.map((weight, k) => weight * Math.max(LEAST_TILT, tilt(offsets[k]))));
}

/**
 * The weights of two means over the cells behind a boundary face. An open boundary feeds them back in, so all are
 * positive. The narrow one keeps to a column of rectangles, where a flow along the boundary stays plane; behind other
 * cells it is a little wider, which damps what their fits leak along the boundary.
 */
export function interiorWeights(cells: readonly CellBehind[]): { narrow: number[]; wide: number[] } {
  const offsets = cells[0].offset.map((_, k) => cells.map(({ offset }) => offset[k]));
  const misalignment = dot(
    stripWeights(cells, COLUMN),
    cells.map(({ offset }) => Math.hypot(...offset)),
  );
  const halfWidth = COLUMN + (NARROW - COLUMN) * Math.min(1, misalignment / MISALIGNMENT);
  return {
    narrow: offsets.reduce(centred, stripWeights(cells, halfWidth)),
    wide: offsets.reduce(centred, stripWeights(cells, WIDE)),
  };
}

/** Times these, an offset along a face is in its widths. A triangle counts as a square of twice its size. */
function measuresAlong(corners: readonly Point[], normal: Point, size: number): Point[] {
  if (corners.length < 3) return [times([-normal[1], normal[0]], 1 / size)];
  const [a, b] = [minus(corners[1], corners[0]), minus(corners.at(-1)!, corners[0])];
  if (corners.length === 4)
    return [cross(b, normal), cross(normal, a)].map((dual) => times(dual, 1 / norm(cross(a, b))));
  return [a, cross(normal, a)].map((direction) => times(unit(direction), 1 / Math.sqrt(2 * size)));
}

/** Fills `interiorStarts` and `interior`, for the faces whose conditions read the interior. */
export class Interior {
  private readonly data: KernelData;
  private readonly around: Neighbourhood;
  private readonly patch: Patch;
  private readonly centroid = new Float64Array(3);
  private readonly moments: Moments;

  constructor(data: KernelData) {
    this.data = data;
    this.moments = momentsOf(data.config.dimension, 1, false);
    this.around = new Neighbourhood(data.shared.forest);
    this.patch = new Patch(data.shared.forest, this.around);
  }

  rebuild(): void {
    const { config, shared, work } = this.data;
    const { connectivity, forest } = shared;
    const entries: [cell: number, ...weights: number[]][] = [];
    for (let k = 0; k < connectivity.specialCount; k++) {
      const face = connectivity.specialFaces.get(k);
      work.interiorStarts.set(k, entries.length);
      if (!config.conditions[connectivity.conditionOf(face)]?.readsInterior) continue;
      const { narrow, wide } = interiorWeights(this.cellsBehind(face));
      wide.forEach(
        (weight, member) =>
          weight !== 0 && entries.push([forest.leafOf.get(this.around.nodes[member]), narrow[member], weight]),
      );
    }
    work.interiorStarts.set(connectivity.specialCount, entries.length);
    work.interior.storage.reserve(entries.length);
    entries.forEach(([cell, ...weights], entry) => {
      work.interior.cell.set(entry, cell);
      work.interior.weights.write(entry, weights);
    });
  }

  /** The face's cell and two layers round it, as the members of `around`. */
  private cellsBehind(face: number): CellBehind[] {
    const { around, patch } = this;
    const { config, shared } = this.data;
    const { connectivity, forest } = shared;
    const node = forest.leaves.get(connectivity.leftOf(face));
    findCellsBehind(around, node);
    patch.gather();
    const { axes } = forest;
    const corners = forest.pointsOfSide(2 * connectivity.forestFaces.get(face));
    // The cells are taken as straight, so the face is too.
    const normal = config.isCurved ? surfaceRule(corners, 0)[0].normal : connectivity.faces.normal.read(face);
    const middle = minus(meanOf(corners), forest.cornersOf(node));
    const measures = measuresAlong(corners, normal, connectivity.faces.size.get(face));
    const along = (coordinates: Float64Array, point: number, measure: Point): number => {
      let sum = 0;
      for (let axis = 0; axis < axes; axis++) sum += (coordinates[axes * point + axis] - middle[axis]) * measure[axis];
      return sum;
    };
    const cells: CellBehind[] = [];
    for (let member = 0; member < around.count; member++) {
      const [first, end] = [patch.starts[member], patch.starts[member + 1]];
      const size = this.moments.centroid(patch.xy, first, end, this.centroid, 0);
      const [from, to] = [Math.min, Math.max].map((pick, side) =>
        measures.map((measure) => {
          let place = along(patch.xy, first, measure);
          for (let k = first + 1; k < end; k++) place = pick(place, along(patch.xy, k, measure));
          return config.dimension === 1 ? side - 0.5 : place;
        }),
      );
      // Beyond a periodic rotation, a cell's vectors point another way.
      const counts = !config.isRotating || around.shifts[member] === 0;
      const offset = measures.map((measure) => along(this.centroid, 0, measure));
      cells.push({ from, to, offset, depth: -along(this.centroid, 0, normal), size: counts ? size : 0 });
    }
    return cells;
  }
}
