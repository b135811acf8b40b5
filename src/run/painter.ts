/** A run's pictures as PNG files. It is loaded only by runs that want them. */
import { constants, gzipSync } from 'node:zlib';
import { frameVtu } from '../output/frame-files.ts';
import { WALL_COLUMNS } from '../output/loads.ts';
import type { Heading } from '../output/picture/axes.ts';
import { fieldsPictured, type PicturedFrame } from '../output/picture/pictured.ts';
import { framePictures, historyPlot, momentOf, type PictureOptions, samplesPlot } from '../output/picture/pictures.ts';
import { encodePng } from '../output/picture/png.node.ts';
import { extent } from '../output/picture/scale.ts';
import { facingAxis, surfacePicture, upperSide } from '../output/picture/surface-picture.ts';
import type { Samples } from '../output/samples.ts';
import { marksOf, type SlicePlane } from '../output/slice-plane.ts';
import { AXES } from '../physics/equations.ts';
import type { Frame } from '../solver/results.ts';
import type { OutputPlan } from './plan.ts';
import type { RenderedScene } from './render.ts';
import type { RunSolver } from './run-solver.ts';

function headingOf({ loaded }: OutputPlan, solver: RunSolver, subject: string): Heading {
  const moment = momentOf({ time: solver.time, step: solver.steps }, !!loaded.stop.steady);
  return { title: loaded.title ?? loaded.name, subtitle: `${subject} ${moment}` };
}

export function paintFrame(frame: Frame, options: PictureOptions, plane?: SlicePlane): RenderedScene['pictures'] {
  return Array.from(framePictures(frame, options, plane), ({ canvas, ...subject }) => ({
    ...subject,
    png: encodePng(canvas),
  }));
}

/** The frame as a small VTU file, with only the fields that these pictures need. */
export function packPictured(frame: PicturedFrame, pictures: readonly string[], plane?: SlicePlane): Uint8Array {
  const fields = Object.fromEntries(fieldsPictured(frame, pictures).map((name) => [name, frame.fields[name]]));
  const marks = { ...marksOf(plane), ...(frame.cellCount && { cellCount: frame.cellCount }) };
  return gzipSync(frameVtu({ ...frame, fields }, marks), { level: constants.Z_BEST_SPEED });
}

export function paintLine(plan: OutputPlan, solver: RunSolver, line: number, samples: Samples): Uint8Array {
  const { problem, output } = plan.loaded;
  const { primitives } = problem.equations;
  const heading = headingOf(plan, solver, `along "${output.lines[line].name}" at`);
  return encodePng(samplesPlot(samples, primitives, { shown: primitives, along: 'distance', style: 'line' }, heading));
}

/**
 * The coefficients, or else the pressure or the first variable: as a map of a flat surface or of a body's upper side, and otherwise against x; against y or z for a
 * boundary that hardly extends along x.
 */
export function paintBoundary(
  plan: OutputPlan,
  solver: RunSolver,
  name: string,
  samples: Samples,
  columns: readonly string[],
): Uint8Array {
  const all = plan.loaded.output.reference ? WALL_COLUMNS : [columns.includes('p') ? 'p' : columns[0]];
  const [shown] = all;
  const heading = headingOf(plan, solver, `${plan.loaded.problem.mesh.dimension === 3 ? 'on' : 'along'} "${name}" at`);
  const facing = facingAxis(samples);
  const { reference } = plan.loaded.output;
  const side =
    facing < 0
      ? reference?.up.length === 3 && upperSide(samples, reference.up)
      : { axis: facing, shown: [...samples.values.keys()] };
  if (side && side.shown.length > 0) {
    const field = {
      name: shown,
      values: samples.values.map((state) => state![columns.indexOf(shown)]),
      shown: side.shown,
    };
    return encodePng(surfacePicture(solver.facesOf(name), side.axis, field, heading));
  }
  const lengths = AXES.map((axis) => extent(new Map(samples.places).get(axis) ?? [0])).map(([low, high]) => high - low);
  const along = AXES.find((_, axis) => 4 * lengths[axis] >= Math.max(...lengths)) ?? 'x';
  return encodePng(samplesPlot(samples, columns, { shown: all, along, style: 'dots' }, heading));
}

export function paintHistory(plan: OutputPlan, solver: RunSolver, history: Map<string, Float64Array>): Uint8Array {
  return encodePng(historyPlot(history, plan.loaded.stop.steady ? 'step' : 'time', headingOf(plan, solver, 'up to')));
}
