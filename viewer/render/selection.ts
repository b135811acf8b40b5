import type { CellStencils } from '../../src/solver/results.ts';
import type { Point } from '../geometry/box-tree.ts';
import { reflect } from '../geometry/mirror.ts';
import { centroidOf, cornersOf } from '../geometry/sheet.ts';
import type { Scene } from '../scene.ts';
import type { Camera } from './camera.ts';
import { circle, seriesColor, tracePath, type Pen } from './pen.ts';
import { heightOf } from './surface.ts';

const PICKED_COLOR = '#ff3b6b';
/** A picked cell narrower than this many pixels gets a ring round it. */
const SMALL = 8;

export interface StencilChoice {
  name: string;
  label: string;
  parts: { cells: readonly number[]; color: string }[];
}

/** The sets of cells that can be drawn round a picked cell. */
export function stencilChoices({ neighbours, central, sectors }: CellStencils): StencilChoice[] {
  const parts = sectors.map((cells, k) => ({ cells, color: seriesColor(k) }));
  const choices: StencilChoice[] = [
    { name: 'central', label: 'Central', parts: [{ cells: central, color: '#ffffff' }] },
    { name: 'sectors', label: 'Sectors', parts },
    { name: 'neighbours', label: 'Neighbours', parts: [{ cells: neighbours, color: '#ffffff' }] },
    ...parts.map((part, k) => ({ name: String(k + 1), label: `Sector ${k + 1}`, parts: [part] })),
  ];
  return choices.filter((choice) => choice.parts.some(({ cells }) => cells.length > 0));
}

export function chosenStencil({ stencils, state }: Scene): StencilChoice | undefined {
  if (!stencils || stencils instanceof Error) return undefined;
  const choices = stencilChoices(stencils);
  return choices.find(({ name }) => name === state.stencil) ?? choices[0];
}

export function drawSelection(pen: Pen, scene: Scene, camera: Camera): void {
  const { sheet, copies, cell: picked } = scene;
  if (picked === undefined) return;
  const parts = chosenStencil(scene)?.parts ?? [];
  for (const copy of copies) {
    const place = (cell: number, point: Point): Point =>
      camera.project(reflect(copy, point), heightOf(scene, cell, copy));
    const width = Math.sqrt(sheet.areas[picked]) * camera.pixelsPerUnit;
    const outline = (cell: number, shrink = 0): Path2D => {
      const [x, y] = centroidOf(sheet, cell);
      const corners = cornersOf(sheet, cell).map(([cx, cy]): Point => [cx + shrink * (x - cx), cy + shrink * (y - cy)]);
      return tracePath(
        corners.map((corner) => place(cell, corner)),
        true,
      );
    };

    // Sectors share cells. Each later one is drawn smaller there, so that all of them show.
    const layers = new Map<number, number>();
    for (const { cells, color } of parts) {
      for (const cell of cells.filter((member) => member !== picked)) {
        const layer = layers.get(cell) ?? 0;
        const path = outline(cell, 1 - 0.6 ** layer);
        layers.set(cell, layer + 1);
        pen.fill(path, color, parts.length > 1 ? 0.8 : 0.5);
        pen.stroke(path, 'rgb(8 10 18 / 0.75)', Math.min(1.25, width / SMALL));
        if (parts.length === 1 && width > SMALL) pen.fill(circle(place(cell, centroidOf(sheet, cell)), 2), '#10141f');
      }
    }
    pen.strokeRimmed(outline(picked), PICKED_COLOR, 2.5);
    if (width < SMALL) pen.strokeRimmed(circle(place(picked, centroidOf(sheet, picked)), 16), PICKED_COLOR, 2);
  }
}

/** The line of the plot, hollow at its start. */
export function drawLine(pen: Pen, scene: Scene, camera: Camera): void {
  const { line, samples, sheet } = scene;
  if (!line || sheet.mesh.dimension === 1) return;
  const ends = [camera.project([line[0], line[1]]), camera.project([line[2], line[3]])];
  if (camera.relief > 0) {
    const over = samples.map(({ x, y, cell, copy }) => camera.project([x, y], heightOf(scene, cell, copy)));
    pen.strokeRimmed(tracePath(over), '#fff', 1.5);
    return;
  }
  pen.strokeRimmed(tracePath(ends), '#fff', 1.5);
  ends.forEach((end, k) => {
    pen.strokeRimmed(circle(end, 4.5), '#fff', 2);
    pen.fill(circle(end, 3.5), k === 0 ? '#10141f' : '#fff');
  });
}
