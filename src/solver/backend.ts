import { deepestLevel } from '../adapt/options.ts';
import { compile, NativeUnavailable, type Program, type ProgramWriter, type Recall } from '../compiler/program.ts';
import { type Backend, BACKENDS, type Target } from '../compiler/target-names.ts';
import { InputError } from '../errors.ts';
import { HamiltonJacobi } from '../physics/systems/hamilton-jacobi.ts';
import type { Heap } from '../runtime/heap.ts';
import { MAX_THREADS, type Platform } from '../runtime/platform.ts';
import type { Discretization } from '../space/discretization.ts';
import type { ResolvedProblem } from './defaults.ts';
import type { Helpers } from './given-data.ts';

/** Where a run's kernels run. */
export interface MachineOptions {
  /** By default as many as there are cores and work for. */
  threads?: number;
  backend?: Backend;
  /** Without one there is one thread, and no native backend. */
  platform?: Platform;
  notice?: (line: string) => void;
}

/** The cells of a run, and its updates of a third-order cell. */
export interface Effort {
  cells: number;
  work: number;
}

/** The work from which the time saved by `native` exceeds that of a first compilation. */
const NATIVE_WORK = 1e7;
const CELLS_PER_THREAD = 1500;

export function checkMachine({ threads, backend = 'auto' }: MachineOptions): void {
  if (threads !== undefined && !(Number.isInteger(threads) && threads >= 1 && threads <= MAX_THREADS))
    throw new InputError(`threads: This is ${threads}. Give a whole number from 1 to ${MAX_THREADS}.`);
  if (!BACKENDS.includes(backend))
    throw new InputError(`backend: There is no backend "${backend}". Use one of: ${BACKENDS.join(', ')}.`);
}

/** Rough figures from the problem alone, so that `auto` chooses alike whatever is cached. */
export function estimateEffort(problem: ResolvedProblem, { forest, config }: Discretization, speed: number): Effort {
  const fineness = 2 ** deepestLevel(problem.adapt);
  const cells = forest.rootCount * (1 + (fineness ** forest.dimension - 1) / 8);
  let smallest = Infinity;
  for (let root = 0; root < forest.rootCount; root++) smallest = Math.min(smallest, forest.measures.size.get(root));
  const { end, dt: fixed, maxDt = Infinity } = problem.time;
  const dt = Math.min(maxDt, fixed ?? (0.25 * smallest ** (1 / forest.dimension)) / (fineness * speed));
  const steps = config.isImplicit ? 1000 : config.isSteady ? 5000 : end === undefined ? 200 : end / dt;
  const ofFaces = forest.dimension === 3 ? 2 : 1;
  const ofModes = config.isGalerkin ? 4 * (2 * config.scheme.order - 1) : 1;
  const ofControls = config.flow instanceof HamiltonJacobi && config.flow.problem.controls.length > 0 ? 50 : 1;
  return {
    cells,
    work:
      cells *
      steps *
      ofFaces *
      ofModes *
      ofControls *
      config.scheme.order *
      (config.terms[0] / 6) *
      (config.variables / 4),
  };
}

export async function compileFor(
  write: ProgramWriter,
  { backend = 'auto', platform, notice }: MachineOptions,
  { work }: Effort,
  key?: string,
): Promise<Program> {
  const remembered = key === undefined ? undefined : platform?.remembered;
  const recall: Recall | undefined = remembered && ((variant, make) => remembered(`${variant} ${key}`, make));
  const build = (target: Target): Promise<Program> => compile(target, write, platform?.findToolchain, recall);
  if (backend === 'wasm' || backend === 'js') return build(backend);
  if (backend === 'auto' && !(work > NATIVE_WORK && platform?.findToolchain)) return build('wasm');
  try {
    return await build('native');
  } catch (error) {
    if (!(error instanceof NativeUnavailable)) throw error;
    const fault = `The native backend cannot be used: ${error.message}. Use --backend wasm.`;
    if (backend === 'native') throw new InputError(fault, { cause: error });
    notice?.(fallBackNotice(error));
    return build('wasm');
  }
}

export const fallBackNotice = ({ message }: NativeUnavailable): string =>
  `Using wasm: ${message}. The native backend is about twice as fast.`;

export function threadsFor({ threads, platform }: MachineOptions, effort: Effort, ranks: number): number {
  if (!platform?.spawn) return 1;
  const [cells, work] = [effort.cells / ranks, effort.work / ranks];
  const wanted = threads ?? Math.min(platform.cores, Math.ceil(cells / CELLS_PER_THREAD), Math.ceil(work / 1e6));
  return Math.min(Math.max(1, wanted), MAX_THREADS);
}

/** The means of the data are taken before the threads of the run can start, and by threads of their own. */
export function helpersFor({ threads, platform }: MachineOptions, { memory }: Heap): Helpers | undefined {
  return platform?.startHelper && { count: (threads ?? platform.cores) - 1, memory, start: platform.startHelper };
}
