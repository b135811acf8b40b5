/** What a solver's present state adds to the growing tables and to the series of frames. */
import { resolve } from 'node:path';
import type { LoadedCase } from '../case/loaded.ts';
import { contourCsv } from '../output/contour.ts';
import { historyColumns, historyLayout, historyRow } from '../output/history.ts';
import { numbered, RUN_FILES } from '../output/run-files.ts';
import { sampleLine, samplesCsv, type Samples } from '../output/samples.ts';
import type { Frame, StepReport } from '../solver/results.ts';
import type { Content } from './file-content.ts';
import type { Stamp } from './inventory.ts';
import { CONTOUR_FILE, FRAME_FILE, FRAME_INDEX, FRAME_PIECES, type OutputPlan, picturedFile } from './plan.ts';
import type { FrameOrder, RenderedFrame } from './render.ts';
import type { Row } from './table.ts';
import type { RunSolver } from './run-solver.ts';

export interface TableLayout {
  name: string;
  columns: string[];
  row(solver: RunSolver, report?: StepReport): Row;
}

/** Tables get a row every step at first, and fewer in a long run: forces and probes cost a good part of a step. */
export function isRowDue({ stop }: LoadedCase, step: number): boolean {
  return step <= (stop.steady?.method === 'explicit' ? 200 : 2000) || step % (step <= 200_000 ? 10 : 100) === 0;
}

function historyTable(loaded: LoadedCase): TableLayout {
  const layout = historyLayout(loaded);
  return {
    name: RUN_FILES.history,
    columns: historyColumns(layout),
    row: (solver, report) => historyRow(layout, solver, report),
  };
}

function probesLayout({ problem, output: { probes } }: LoadedCase): TableLayout {
  const { primitives } = problem.equations;
  const missing = primitives.map(() => undefined);
  return {
    name: RUN_FILES.probes,
    columns: ['step', 'time', ...probes.flatMap(({ name }) => primitives.map((variable) => `${name}_${variable}`))],
    row: (solver) => [
      solver.steps,
      solver.time,
      ...probes.flatMap<number | undefined>(({ at }) => solver.sample(...at) ?? missing),
    ],
  };
}

export function tableLayouts(loaded: LoadedCase): TableLayout[] {
  return [historyTable(loaded), ...(loaded.output.probes.length > 0 ? [probesLayout(loaded)] : [])];
}

export function sampleLines({ output, problem }: LoadedCase, solver: RunSolver): Samples[] {
  return output.lines.map((line) => sampleLine((...at) => solver.sample(...at), line, problem.mesh.dimension));
}

/** A frame as it is read from the solver, which may go on before the rest is done. */
export interface TakenFrame {
  /** Absent if the formats need no rendering. */
  order?: FrameOrder;
  /** The pieces that ranks have written themselves. */
  written: Record<string, Stamp>;
  files(rendered?: RenderedFrame): [name: string, content: Content][];
}

/** Ranks write their pieces into the run folder at `path`, if one is given. */
export function takeFrame(plan: OutputPlan, solver: RunSolver, index: number, path?: string): TakenFrame {
  const { problem, output } = plan.loaded;
  const lines = output.every === undefined ? [] : sampleLines(plan.loaded, solver);
  const tables = lines.map((samples) => samplesCsv(samples, problem.equations.primitives));
  const contour = plan.hasContour && contourCsv(solver.frame() as Frame);
  const isWhole = output.formats.includes('vtu');
  const pictures = output.formats.includes('png') ? plan.picturesAt(solver.steps) : undefined;
  const kept = isWhole && problem.mesh.dimension < 3 && solver.ranks === 1 ? [] : plan.seriesFields;
  const scenes = plan.scenes.filter(({ file }) => pictures ?? file);
  const pieces = path === undefined ? undefined : { path: resolve(path), folder: numbered(FRAME_PIECES, index) };
  const read = isWhole || scenes.length > 0 ? solver.readFrame({ isWhole, pieces, scenes, pictures }) : undefined;
  return {
    order: read && {
      whole: read.whole,
      scenes: scenes.map((scene, k) => ({ scene, frame: read.scenes[k] })),
      pictures,
      kept,
    },
    written: read?.pieces?.stamps ?? {},
    files(rendered = { scenes: [] }) {
      const files = new Map<string, Content>(rendered.vtu && [[FRAME_FILE, rendered.vtu]]);
      if (read?.pieces) files.set(FRAME_INDEX, read.pieces.index);
      rendered.scenes.forEach(({ vtu, pictured, pictures }, k) => {
        if (vtu) files.set(scenes[k].file!, vtu);
        if (pictured) files.set(picturedFile(scenes[k]), pictured);
        for (const { field, closeUp, png } of pictures) files.set(plan.picture(scenes[k], field, closeUp), png);
      });
      if (contour) files.set(CONTOUR_FILE, contour);
      tables.forEach((table, k) => files.set(`${plan.lines[k]}-#.csv`, table));
      return Array.from(files, ([pattern, content]) => [numbered(pattern, index), content]);
    },
  };
}
