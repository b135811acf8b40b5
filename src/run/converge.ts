import { loadCase } from '../case/load.node.ts';
import type { LoadedCase } from '../case/loaded.ts';
import { RunError } from '../errors.ts';
import {
  convergenceCsv,
  differenceNorms,
  observedOrders,
  type Convergence,
  type ConvergenceRow,
} from '../output/convergence.ts';
import { convergencePlot } from '../output/picture/pictures.ts';
import { encodePng } from '../output/picture/png.node.ts';
import { fileStem } from '../output/run-files.ts';
import type { AnyFrame } from '../solver/results.ts';
import { Schedule } from '../solver/schedule.ts';
import { jsonText } from './files.ts';
import { Folder } from './folder.ts';
import { createSolver, type Led, march, roomOf } from './driver.ts';
import type { CaseSource, RunOptions } from './options.ts';
import { checkStudy, refinedCase } from './refinement.ts';

const FILES = { json: 'convergence.json', csv: 'convergence.csv', plot: 'convergence.png' };

export interface ConvergeOptions extends Omit<RunOptions, 'overrides'>, Led {
  overrides?: readonly string[];
  /** The case's own mesh is run first, and then this many finer ones. */
  refinements: number;
}

async function measure(
  loaded: LoadedCase,
  options: RunOptions & Led,
): Promise<{ row: ConvergenceRow; frame?: AnyFrame }> {
  const started = performance.now();
  const solver = await createSolver(loaded, options);
  try {
    const status = await march(solver, new Schedule(solver, loaded.stop, loaded.output.every), options);
    if (status === 'interrupted') throw new RunError(`Interrupted at t = ${solver.time} on ${solver.cellCount} cells.`);
    if (status === 'max-steps')
      options.onNotice?.(`The run on ${solver.cellCount} cells stopped before it had settled.`);
    const frame = loaded.problem.exact ? undefined : solver.frame();
    const cells = solver.statistics().cells.mean;
    const h = (solver.size() / cells) ** (1 / loaded.problem.mesh.dimension);
    const seconds = (performance.now() - started) / 1000;
    return { row: { cells, h, steps: solver.steps, seconds, errors: solver.errors() }, frame };
  } finally {
    await solver.close();
  }
}

/** Runs a case on finer and finer meshes. The files are brought up to date after each, so a study cut short keeps its rows. */
export async function converge(source: CaseSource, options: ConvergeOptions): Promise<Convergence & { plot: string }> {
  const { overrides = [], refinements } = options;
  const base = await loadCase(source, { overrides, room: roomOf(options) });
  const { equations, exact, scheme, axisymmetric } = base.problem;
  checkStudy(base, refinements, roomOf(options));
  const folder = Folder.open(`${fileStem(base.name)}-convergence`, options);
  try {
    const [clash] = folder.matching(Object.values(FILES));
    if (clash && !options.force) throw folder.occupied(clash);
    const rows: ConvergenceRow[] = [];
    const study: Convergence = { version: 1, reference: exact ? 'exact' : 'next-mesh', order: scheme.order!, rows };
    let coarser: AnyFrame | undefined;
    for (let level = 0; level <= refinements; level++) {
      const { row, frame } = await measure(await refinedCase(source, overrides, base, level), options);
      if (coarser && frame) rows[level - 1].errors = differenceNorms(coarser, frame, equations, axisymmetric);
      coarser = frame;
      rows.push(row);
      for (let k = 1; k <= level; k++) rows[k].orders = observedOrders(rows[k - 1], rows[k]);
      if (!rows[0].errors) continue;
      folder.write(FILES.json, jsonText(study));
      folder.write(FILES.csv, convergenceCsv(study));
      folder.write(FILES.plot, encodePng(convergencePlot(study, base.title ?? base.name)));
    }
    return { ...study, plot: folder.file(FILES.plot) };
  } finally {
    folder.release();
  }
}
