import { Adapter } from '../adapt/adapter.ts';
import { Balancer } from '../adapt/balancer.ts';
import { EntropyMeter } from '../adapt/entropy-production.ts';
import { Marker } from '../adapt/marker.ts';
import { deepestLevel } from '../adapt/options.ts';
import { NativeUnavailable } from '../compiler/program.ts';
import { InputError } from '../errors.ts';
import { type BoundaryNames, buildRoots } from '../mesh/forest/build-roots.ts';
import type { Network } from '../mesh/network.ts';
import { hasOwnTypes } from '../mesh/shapes/registry.ts';
import { placeAt } from '../physics/equations.ts';
import { Comm } from '../runtime/comm/comm.ts';
import { spaceKernels } from '../space/catalog.ts';
import { Discretization } from '../space/discretization.ts';
import { facePlaces } from '../space/faces/geometry.ts';
import { cellFields } from '../space/fields.ts';
import { fitPlanOf, readsInterior } from '../space/kernel-config.ts';
import { Junctions } from '../space/network/junctions.ts';
import { Residual } from '../space/residual.ts';
import { Multirate } from '../time/local/multirate.ts';
import type { TimeMethod } from '../time/method.ts';
import { Newton } from '../time/steady/newton.ts';
import { checkMachine, estimateEffort, fallBackNotice, helpersFor, type MachineOptions } from './backend.ts';
import { CarriedStart } from './carry/carried-start.ts';
import type { PiecewiseSolution } from './carry/piecewise-solution.ts';
import { CellHistory } from './cell-history.ts';
import { checkAxis, checkUnbowed } from './check-mesh.ts';
import { checkParts } from './check-parts.ts';
import { bindConditions } from './conditions.ts';
import { checkWidth, configOf } from './configure.ts';
import type { ResolvedProblem } from './defaults.ts';
import { DerivedFields } from './derived.ts';
import { refuseEndlessJumps } from './endless-jumps.ts';
import { type Forecast, makeForecast } from './forecast/forecast.ts';
import { GivenData } from './given-data.ts';
import { demandRoom } from './limits.ts';
import { alone, type Machine, startMachine } from './machine.ts';
import { demandRoomForFits, heapFor } from './memory.ts';
import { methodOf } from './methods.ts';
import type { EarlierRun } from './problem.ts';
import type { SavedState } from './results.ts';
import { restoreLeaves, savedScales, shareRoots } from './saving.ts';
import { entropyThreshold, measureScales, type Scales, storeScales } from './scales.ts';
import { TracerRanges } from './tracer-ranges.ts';
import { kernelKey } from './warm-start.ts';
import { newForest, newSharedData } from './worker.ts';

export interface SolverOptions extends MachineOptions {
  saved?: SavedState;
  /** The ranks that share the mesh. Each makes a solver, and all must call the same methods of it in the same order. */
  comm?: Comm;
  /** For a problem that starts from an earlier run. */
  openRun?: (run: EarlierRun) => Promise<PiecewiseSolution>;
}

/** The parts of a solver, with the root mesh or the saved one filled in. */
export interface Assembly extends Machine {
  space: Discretization;
  residual: Residual;
  newton?: Newton;
  multirate?: Multirate;
  method?: TimeMethod;
  refinement?: { marker: Marker; adapter: Adapter };
  /** With several ranks. */
  balancer?: Balancer;
  entropy?: EntropyMeter;
  given: GivenData;
  derived: DerivedFields;
  history: CellHistory;
  tracerRanges?: TracerRanges;
  forecast?: Forecast;
  boundaryNames: BoundaryNames;
  network?: Network;
  scales: Scales;
}

/** How much more room than needed an adaptive run gives an array that has to move. */
const SLACK = 1.3;

/** `auto` takes a wide heap, and with it the native backend, before it knows whether that builds. */
export async function assemble(problem: ResolvedProblem, options: SolverOptions): Promise<Assembly> {
  try {
    return await assembleOnce(problem, options);
  } catch (error) {
    const cause = error instanceof InputError && error.cause;
    if (!(cause instanceof NativeUnavailable) || options.backend === 'native') throw error;
    options.notice?.(fallBackNotice(cause));
    return assembleOnce(problem, { ...options, backend: 'wasm' });
  }
}

async function assembleOnce(problem: ResolvedProblem, options: SolverOptions): Promise<Assembly> {
  const { saved, comm = new Comm() } = options;
  const { mesh, periodic, adapt, axisymmetric = false } = problem;
  checkMachine(options);
  checkWidth(problem);
  const { heap, room, backend } = await heapFor(problem, options, comm);
  demandRoom(problem, problem.scheme.order, room);
  const editor = newForest(heap, mesh.dimension, axisymmetric);
  const { forest, geometry } = editor;
  const boundaryNames = buildRoots(editor, mesh, { periodic, order: saved?.roots });
  if (axisymmetric) checkAxis(forest);
  const { conditions, conditionAt } = bindConditions(problem, boundaryNames);
  const needsStart = problem.initialFrom && !(saved && saved.numbers.steps[0] > 0);
  const earlier = needsStart ? await options.openRun?.(problem.initialFrom!) : undefined;
  const given = new GivenData(
    problem,
    geometry,
    earlier && new CarriedStart(problem, earlier),
    helpersFor(options, heap),
  );
  if (!saved && !earlier) refuseEndlessJumps(problem, forest, given.initialAt, room);
  const initial = saved ? undefined : given.initialOfRoots(comm);
  if (initial) checkParts(problem, conditions, initial(0), placeAt(forest.centroidOf(0), 0));
  const forecast = makeForecast(problem, geometry, conditions, conditionAt);
  const { end } = problem.time;
  const scales = saved
    ? savedScales(saved)
    : measureScales(problem, forest, {
        stateOf: initial!,
        conditionAt: (...place) => conditions[conditionAt(...place)],
        peaks: () => (forecast && end ? forecast.peaks({ start: 0, length: end }) : []),
      });

  const config = configOf(problem, forest, conditions, scales);
  if (config.isGalerkin) checkUnbowed(geometry);
  const plan = fitPlanOf(
    config,
    geometry.types.map(({ quadrature }) => quadrature ?? 'fan'),
  );
  const data = newSharedData(heap, editor, {
    plan,
    constantLevel: config.constantLevel,
    fields: cellFields(config),
    watchesInterior: comm.size > 1 && readsInterior(config),
    facePlaces: config.isCurved ? facePlaces(config) : undefined,
  });
  demandRoomForFits(problem, room, data);
  const space = new Discretization(data, config, conditionAt, comm);
  const isAdaptive = deepestLevel(adapt) > 0;
  if (isAdaptive) heap.slack = SLACK;
  storeScales(space, problem, scales);
  if (saved) restoreLeaves(space, saved);
  else shareRoots(space);
  for (let cell = 0; cell < forest.leafCount; cell++) {
    if (initial) space.state.write(cell, initial(forest.leaves.get(cell)));
    if (given.background) space.fields.background.write(cell, given.background(forest.leaves.get(cell)));
  }
  const balancer = comm.link && new Balancer(space);
  space.partition.announce();
  if (saved) balancer?.settle(balancer.weights());

  const refinement = isAdaptive
    ? { marker: new Marker(space, adapt, entropyThreshold(problem, scales)), adapter: new Adapter(space, data, given) }
    : undefined;
  const entropy = config.measuresEntropy ? new EntropyMeter(space) : undefined;
  const [derived, history] = [new DerivedFields(space, problem.derived), new CellHistory(space, problem, scales)];
  const tracerRanges = config.tracers && new TracerRanges(space);
  const newton = config.isImplicit ? new Newton(space) : undefined;
  const residual = new Residual(space);
  const multirate = config.isLocal ? new Multirate(space, residual) : undefined;
  const method = await methodOf(problem, space, residual);
  const { network } = problem;
  const junctions = (space.coupling = network && new Junctions(space, network));
  const kernels = {
    ...spaceKernels(config),
    ...newton?.kernels,
    ...multirate?.kernels,
    ...method?.kernels,
    ...junctions?.kernels,
    ...derived.kernels,
    ...history.kernels,
    ...tracerRanges?.kernels,
    ...entropy?.kernels,
    ...refinement?.marker.kernels,
    ...refinement?.adapter.kernels,
  };
  const effort = estimateEffort(problem, space, scales.speed);
  const machine = await startMachine(
    space,
    data,
    kernels,
    effort,
    {
      ...(forest.isCurved && hasOwnTypes(mesh) ? alone(options) : options),
      backend,
    },
    problem.isPlainData ? kernelKey(space, kernels) : undefined,
  );
  return {
    ...machine,
    space,
    residual,
    newton,
    multirate,
    method,
    refinement,
    balancer,
    entropy,
    given,
    derived,
    history,
    tracerRanges,
    forecast,
    boundaryNames,
    network,
    scales,
  };
}
