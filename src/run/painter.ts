/** A run's pictures as PNG files. It is loaded only by runs that want them. */
import type { Heading } from '../output/picture/axes.ts';
import { framePictures, historyPlot, momentOf, type PictureOptions, samplesPlot } from '../output/picture/pictures.ts';
import { encodePng } from '../output/picture/png.node.ts';
import { extent } from '../output/picture/scale.ts';
import type { Samples } from '../output/samples.ts';
import type { Frame } from '../solver/results.ts';
import type { Solver } from '../solver/solver.ts';
import type { OutputPlan } from './plan.ts';
import type { RenderedFrame } from './render.ts';

function headingOf({ loaded }: OutputPlan, solver: Solver, subject: string): Heading {
  const moment = momentOf({ time: solver.time, step: solver.steps }, !!loaded.stop.steady);
  return { title: loaded.title ?? loaded.name, subtitle: `${subject} ${moment}` };
}

export function paintFrame(frame: Frame, options: PictureOptions): RenderedFrame['pictures'] {
  return Array.from(framePictures(frame, options), ({ canvas, ...subject }) => ({
    ...subject,
    png: encodePng(canvas),
  }));
}

export function paintLine(plan: OutputPlan, solver: Solver, line: number, samples: Samples): Uint8Array {
  const { problem, output } = plan.loaded;
  const { primitives } = problem.equations;
  const heading = headingOf(plan, solver, `along "${output.lines[line].name}" at`);
  return encodePng(samplesPlot(samples, primitives, { shown: primitives, along: 'distance', style: 'line' }, heading));
}

/** The pressure, or else the first variable, against x; against y for a boundary that is nearly upright. */
export function paintBoundary(plan: OutputPlan, solver: Solver, name: string, samples: Samples): Uint8Array {
  const { primitives } = plan.loaded.problem.equations;
  const [x, y] = ['x', 'y'].map((axis) => extent(new Map(samples.places).get(axis)!));
  const along = 4 * (x[1] - x[0]) < y[1] - y[0] ? 'y' : 'x';
  const shown = [primitives.includes('p') ? 'p' : primitives[0]];
  const heading = headingOf(plan, solver, `along "${name}" at`);
  return encodePng(samplesPlot(samples, primitives, { shown, along, style: 'dots' }, heading));
}

export function paintHistory(plan: OutputPlan, solver: Solver, history: Map<string, Float64Array>): Uint8Array {
  return encodePng(historyPlot(history, plan.loaded.stop.steady ? 'step' : 'time', headingOf(plan, solver, 'up to')));
}
