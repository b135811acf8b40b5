import { deepestLevel } from '../adapt/options.ts';
import { TRANSFER_KERNELS } from '../adapt/transfer.ts';
import { wishKernels } from '../adapt/wishes.ts';
import { InputError } from '../errors.ts';
import { Builder } from '../kernel/builder.ts';
import { Heap, MEMORY_LIMIT } from '../kernel/memory.ts';
import { compile, NativeUnavailable, type Program, type ProgramWriter } from '../kernel/program.ts';
import { type Backend, BACKENDS, type Target } from '../kernel/target-names.ts';
import { ForestEditor } from '../mesh/forest-editor.ts';
import { FRAME, SIZE } from '../mesh/frame.ts';
import { ANGLE } from '../mesh/motion.ts';
import { type BoundaryNames, plant } from '../mesh/plant.ts';
import { Crew } from '../parallel/crew.ts';
import { MAX_THREADS, type Platform, type WorkerHandle } from '../parallel/platform.ts';
import { stateWidth } from '../physics/equations.ts';
import { Engine } from '../scheme/engine.ts';
import { schemeKernels, scratchBytes } from '../scheme/kernels/catalog.ts';
import { writeKernel } from '../scheme/kernels/context.ts';
import { fitPlanOf, makeModel, type Model } from '../scheme/model.ts';
import { Tables } from '../scheme/tables.ts';
import { MAX_VARIABLES, rowLength, Workspace } from '../scheme/workspace.ts';
import { bindConditions } from './conditions.ts';
import { estimateBytesPerCell, type ResolvedProblem } from './defaults.ts';
import { GivenData } from './given-data.ts';
import type { SavedState } from './results.ts';
import { restoreMesh } from './saving.ts';
import { measureScales, type Scales } from './scales.ts';
import { joinPool } from './worker.ts';

export interface SolverOptions {
  /** By default as many as there are cores and work for. */
  threads?: number;
  backend?: Backend;
  /** Without one there is one thread, and no native backend. */
  platform?: Platform;
  saved?: SavedState;
  /** The time at which the run is meant to end; it only helps `auto` choose. */
  end?: number;
  notice?: (line: string) => void;
}

/** The parts of a solver, with the root mesh or the saved one filled in. */
export interface Assembly {
  engine: Engine;
  editor: ForestEditor;
  given: GivenData;
  boundaryNames: BoundaryNames;
  scales: Scales;
  backend: Target;
  threads: number;
  crew: Crew;
}

/** Updates of a third-order cell from which the time saved by `native` exceeds that of a first compilation. */
const NATIVE_WORK = 1e7;
const CELLS_PER_THREAD = 1500;

/** Rough figures from the problem alone, so that `auto` chooses alike whatever is cached. */
function estimate(
  problem: ResolvedProblem,
  { forest }: ForestEditor,
  model: Model,
  scales: Scales,
  end?: number,
): { cells: number; work: number } {
  const fineness = 2 ** deepestLevel(problem.adapt);
  const roots = forest.numbers.get('rootCount');
  const cells = roots * (1 + (fineness ** forest.dimension - 1) / 8);
  let smallest = Infinity;
  for (let root = 0; root < roots; root++) smallest = Math.min(smallest, forest.views.frames[FRAME * root + SIZE]);
  const dt = problem.time.dt ?? (0.25 * smallest ** (1 / forest.dimension)) / (fineness * scales.speed);
  const steps = Number.isFinite(end) && !model.isSteady ? end! / dt : model.isSteady ? 5000 : 200;
  return { cells, work: cells * steps * model.scheme.order * (model.terms[0] / 6) * (model.variables / 4) };
}

async function compileFor(
  write: ProgramWriter,
  { backend = 'auto', platform, notice }: SolverOptions,
  pays: boolean,
): Promise<Program> {
  if (backend === 'wasm' || backend === 'js') return compile(backend, write);
  if (backend === 'auto' && !(pays && platform?.findToolchain)) return compile('wasm', write);
  try {
    return await compile('native', write, platform?.findToolchain);
  } catch (error) {
    if (!(error instanceof NativeUnavailable)) throw error;
    const reason = error.message;
    if (backend === 'native') throw new InputError(`The native backend cannot be used: ${reason}. Use --backend wasm.`);
    notice?.(`Using wasm: ${reason}. The native backend is about twice as fast.`);
    return compile('wasm', write);
  }
}

/** Polygons split into quadrilaterals. */
function usualCorners({ cellStart, corners }: ResolvedProblem['mesh'], isAdaptive: boolean): number {
  const mean = Math.round(corners.length / (cellStart.length - 1));
  return isAdaptive ? Math.min(mean, 4) : Math.min(mean, 6);
}

function checkSize(problem: ResolvedProblem): void {
  if (stateWidth(problem.equations) > MAX_VARIABLES) {
    throw new InputError(`equations: a system may have ${MAX_VARIABLES} variables at most. Split it.`);
  }
  const cells = problem.mesh.cellStart.length - 1;
  // Cells that share their fits need less than the estimate, but not less than this.
  const least = cells * Math.min(estimateBytesPerCell(problem), 900 + (32 * problem.scheme.order ** 2) / 2);
  if (least < MEMORY_LIMIT) return;
  throw new InputError(
    `mesh: ${cells} cells need more than the 4 GiB that the solver can address. Use fewer roots, and refine.`,
  );
}

function checkAxis({ forest }: ForestEditor): void {
  const { origin, extent } = forest.numbers.values;
  const lowest =
    forest.views.cornerPoints.reduce((low, value, k) => (k & 1 ? Math.min(low, value) : low), Infinity) + origin[1];
  if (lowest >= -1e-12 * extent[0]) return;
  throw new InputError(
    `equations.axisymmetric: y is the radius, but the mesh reaches down to y = ${lowest}. Keep it above the x axis.`,
  );
}

function setScales({ reals }: Workspace, problem: ResolvedProblem, measured: Scales): void {
  const { equations, adapt } = problem;
  const isScaled = problem.scaling === 'auto';
  const { variables, length, speed } = measured;
  reals.values.scales.fill(1).set(isScaled ? variables : []);
  reals.values.inverseSquares.set(reals.values.scales.map((scale) => 1 / (scale * scale)));
  reals.set('perLength', isScaled ? 1 / length : 1);
  const atRest = variables.map((scale, entry) => (entry === 0 ? scale : 0));
  const entropy = equations.massCarriesEntropy ? variables[0] : Math.abs(2 * (equations.entropy?.(atRest) ?? 0)) || 1;
  reals.set('threshold', adapt.threshold * (isScaled ? (entropy * speed) / length : 1));
}

function checkOptions({ threads, backend = 'auto' }: SolverOptions): void {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS))
    throw new InputError(`threads: This is ${threads}. Give a whole number from 1 to ${MAX_THREADS}.`);
  if (!BACKENDS.includes(backend))
    throw new InputError(`backend: There is no backend "${backend}". Use one of: ${BACKENDS.join(', ')}.`);
}

export async function assemble(problem: ResolvedProblem, options: SolverOptions): Promise<Assembly> {
  const { platform, saved } = options;
  checkOptions(options);
  checkSize(problem);
  const workspace = new Workspace(new Heap(), problem.mesh.dimension);
  const { forest, table } = workspace;
  const editor = new ForestEditor(forest, problem.axisymmetric ?? false);
  const { boundaryNames } = plant(editor, problem.mesh, problem.periodic);
  if (problem.axisymmetric) checkAxis(editor);
  const { conditions, conditionAt } = bindConditions(problem, boundaryNames);
  const given = new GivenData(problem, editor);

  const width = stateWidth(problem.equations);
  const row = rowLength(width);
  const fill = (name: 'state' | 'background', data: (node: number) => readonly number[]): void => {
    table.reserve(name, forest.leafCount * row);
    const [values, { leaves }] = [table.view(name).fill(0), forest.views];
    for (let cell = 0; cell < forest.leafCount; cell++) values.set(data(leaves[cell]), cell * row);
  };
  if (!saved) fill('state', given.initial);
  const { state } = workspace.views;
  const scales = saved
    ? restoreMesh(saved, workspace, editor, row)
    : measureScales(problem, forest, {
        stateOf: (root) => Array.from(state.subarray(root * row, root * row + width)),
        conditionAt: (...place) => conditions[conditionAt(...place)],
      });
  if (given.background) fill('background', given.background);
  setScales(workspace, problem, scales);

  const isAdaptive = deepestLevel(problem.adapt) > 0;
  const model = makeModel({
    ...problem,
    dimension: forest.dimension,
    equations: problem.equations.scaled?.(scales.variables) ?? problem.equations,
    conditions,
    usualCorners: usualCorners(problem.mesh, isAdaptive),
    isRotating: forest.numbers.values.periods[ANGLE] !== 0,
    isSteady: problem.time.steady ?? false,
    measuresEntropy: problem.adapt.maxLevel > 0 && problem.adapt.indicator === 'entropy',
  });
  const adapting = isAdaptive && { ...wishKernels(problem.adapt), ...TRANSFER_KERNELS };
  const writers = Object.entries({ ...schemeKernels(model), ...adapting });
  const { cells, work } = estimate(problem, editor, model, scales, options.end);
  const write: ProgramWriter = (lanes, canPrefetch) =>
    writers.map(([name, writer]) => writeKernel(name, writer, new Builder(lanes, canPrefetch), model, workspace));
  const program = await compileFor(write, options, work > NATIVE_WORK);

  const cores = platform?.cores ?? 1;
  const wanted = options.threads ?? Math.min(cores, Math.ceil(cells / CELLS_PER_THREAD), Math.ceil(work / 1e6));
  const threads = platform?.spawn ? Math.min(Math.max(1, wanted), MAX_THREADS) : 1;
  const plan = fitPlanOf(
    model,
    editor.types.map(({ quadrature }) => quadrature ?? 'fan'),
  );
  const message = {
    memory: workspace.heap.memory,
    program,
    kernelNames: writers.map(([name]) => name),
    plan,
    constantRung: model.constantRung,
    thread: 0,
    size: { threads, cores, scratchBytes: scratchBytes(model) },
  };
  joinPool(workspace, editor, message, platform?.loadNative);
  const onFailure = (reason: string): void =>
    options.notice?.(`A worker thread has stopped (${reason}). The others do its share.`);
  const workers: WorkerHandle[] = [];
  for (let thread = 1; thread < threads; thread++) workers.push(platform!.spawn!({ ...message, thread }, onFailure));
  const crew = new Crew(workspace.pool, workers);

  const tables = new Tables(workspace, threads, isAdaptive);
  const engine = new Engine(workspace, model, tables, conditionAt);
  return { engine, editor, given, boundaryNames, scales, backend: program.target, threads, crew };
}
