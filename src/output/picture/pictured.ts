// What pictures need of a frame. However many cells the ranks hold, they show no more than they have pixels.
import { isCurvedIn } from '../../mesh/curves.ts';
import type { Comm } from '../../runtime/comm/comm.ts';
import type { Frame } from '../../solver/results.ts';
import { joinFrames, partOf } from '../frame-parts.ts';
import { rasterize } from './field-picture.ts';
import { schlierenField, sourceField } from './field-style.ts';
import { type PictureOptions, viewsOf } from './pictures.ts';

/** It may lack cells that its pictures would not show. It then has the count of all. */
export interface PicturedFrame extends Frame {
  cellCount?: number;
}

/** The plot of a 1D frame keeps the extremes of each of so many stretches. */
const STRETCHES = 8192;

/** The fields that these pictures read. */
export function fieldsPictured(frame: Frame, pictures: readonly string[]): string[] {
  const shown = pictures.map(sourceField);
  const exact = frame.mesh.dimension === 1 ? shown.map((name) => `exact_${name}`) : [];
  const needed = [schlierenField(frame), ...shown, ...exact];
  return Object.keys(frame.fields).filter((name) => needed.includes(name));
}

/** Those of some cells that have the least and the greatest finite value. */
function extremesOf(cells: Iterable<number>, valueOf: (cell: number) => number): number[] {
  let [low, high, lowest, highest] = [Infinity, -Infinity, -1, -1];
  for (const cell of cells) {
    const value = valueOf(cell);
    if (value < low && value > -Infinity) [low, lowest] = [value, cell];
    if (value > high && value < Infinity) [high, highest] = [value, cell];
  }
  return lowest < 0 ? [] : [lowest, highest];
}

/** The cells that reach furthest along each axis. */
function outermost({ mesh: { points, cellStart, corners } }: Frame): number[] {
  const slots = [0, 1].flatMap((axis) => extremesOf(corners.keys(), (slot) => points[2 * corners[slot] + axis]));
  return slots.map((slot) => cellStart.findLastIndex((first) => first <= slot));
}

/** Rank 0 gets each rank's part of a 1D or 2D frame, cut down to what gives the same pictures as the whole. */
export function gatherPictured(comm: Comm, frame: Frame, options: PictureOptions): PicturedFrame[] {
  const { mesh, sizes } = frame;
  const [names, cellCount] = [fieldsPictured(frame, options.fields), comm.sum(sizes.length)];
  const isKept = new Uint8Array(sizes.length);
  const keep = (cells: Iterable<number>): void => {
    for (const cell of cells) if (cell >= 0) isKept[cell] = 1;
  };
  const keepExtremes = (cells: readonly number[]): void =>
    names.forEach((name) => keep(extremesOf(cells, (cell) => frame.fields[name][cell])));
  const all = [...sizes.keys()];
  const kept = (): Int32Array => Int32Array.from(all.filter((cell) => isKept[cell]));
  keep(outermost(frame));
  if (mesh.dimension === 1) {
    const stretch = Math.ceil(cellCount / STRETCHES);
    for (let first = 0; first < all.length; first += stretch) keepExtremes(all.slice(first, first + stretch));
  } else {
    const outline = joinFrames(comm.gather(partOf(frame, kept(), [])));
    for (const view of cellCount > 0 ? comm.broadcast(outline && viewsOf(outline.mesh, options)) : []) {
      const raster = rasterize(mesh, view);
      keep(raster.cellAt);
      keep(raster.visible.filter((cell) => raster.edgeStrength(sizes[cell]) > 0));
      keepExtremes(raster.visible);
    }
    keepExtremes(all);
    keep(all.filter((cell) => isCurvedIn(mesh, cell)));
  }
  return comm.gather({ ...partOf(frame, kept(), names), cellCount });
}
