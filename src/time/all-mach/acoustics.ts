import { placeAt } from '../../physics/equations.ts';
import { FACING } from '../../runtime/comm/halo.ts';
import { reserve } from '../../runtime/records.ts';
import { cellGraph } from '../../space/cell-graph.ts';
import type { Discretization } from '../../space/discretization.ts';
import type { Kernels } from '../../space/kernel.ts';
import { ELSEWHERE } from '../../space/mood/loop.ts';
import type { States } from '../../space/residual.ts';
import { Anderson } from '../linear/anderson.ts';
import { Multigrid } from '../linear/multigrid.ts';
import { Vectors } from '../linear/vectors.ts';
import { acousticBoundary } from './boundaries.ts';
import { AcousticKernels } from './kernels.ts';

const [DEPTH, MOST_ITERATIONS] = [8, 80];
/** What the pressure of a state may be off by: as a share of its first miss, of its spread, and of its size. */
const TOLERANCES = { ofStart: 1e-4, ofSpread: 1e-3, ofSize: 2e-14 };
/** Round-off may keep the miss from falling further than this. */
const LEAST_FALL = 1e-9;

export interface ImplicitStage {
  /** U = base + span A(U), at this time. */
  base: States;
  span: number;
  time: number;
  /** A state near to U. */
  earlier: States;
  output: States;
  /** A(U) is kept among these. */
  rates: States;
  slot: number;
}

/** The implicit term of all-Mach steps. */
export class Acoustics {
  private readonly space: Discretization;
  private readonly own: AcousticKernels;
  private readonly vectors: Vectors;
  private readonly multigrid: Multigrid;
  private readonly anderson: Anderson;
  private rebuilds = -1;
  private range = [0, 0];

  constructor(space: Discretization) {
    const { shared, jobs, comm, config } = space;
    this.space = space;
    this.own = new AcousticKernels(shared.heap, config.axes);
    this.vectors = new Vectors(shared.heap, jobs, 1, comm);
    this.multigrid = new Multigrid(shared.heap, jobs, comm, config.dimension);
    this.anderson = new Anderson(this.vectors, DEPTH);
  }

  get kernels(): Kernels {
    return { ...this.own.all, ...this.vectors.kernels, ...this.multigrid.kernels };
  }

  /** Of the state. The wave speeds read its spread. */
  measurePressure(): void {
    const { jobs, cellCount, comm, work } = this.space;
    const greatest = (sign: number): number =>
      jobs.run(this.own.all.extremePressure, cellCount, { sign }).reduce((a, b) => Math.max(a, b), -Infinity);
    const [low, high] = comm.maxima([greatest(-1), greatest(1)]);
    this.range = [-low, high];
    work.pressureSpread[0] = high + low;
  }

  private followMesh(): void {
    const { space, own } = this;
    const { jobs, connectivity, cellCount, ghosts } = space;
    if (this.rebuilds === space.rebuilds) return;
    this.rebuilds = space.rebuilds;
    this.vectors.size = cellCount;
    reserve(connectivity.faceCount, own.links, own.faces);
    reserve(connectivity.specialCount, own.rim);
    reserve(space.countWithGhosts, ...Object.values(own.cells));
    jobs.run(own.all.measureLinks, connectivity.faceCount, { time: 0 });
    jobs.run(own.all.invertMoments, cellCount, {});
    const { starts, weights } = cellGraph(connectivity, cellCount);
    const neighbours = connectivity.cellSides.values
      .slice(0, starts[cellCount])
      .map((side) => connectivity.cellOn(connectivity.cellOn(side ^ 1) < 0 ? side : side ^ 1));
    const facing = neighbours.reduce((most, cell) => Math.max(most, cell + 1 - cellCount), 0);
    const owned = { owners: ghosts.owners.slice(0, facing), numbers: ghosts.numbers.slice(0, facing) };
    this.multigrid.connect({ starts, neighbours, weights }, owned);
  }

  private writeBoundaries({ earlier, time }: ImplicitStage, reference: number): void {
    const { space, own } = this;
    const { connectivity, config, fields } = space;
    for (const face of connectivity.boundaryFaces) {
      const [cell, condition] = [connectivity.leftOf(face), config.conditions[connectivity.conditionOf(face)]];
      const [inside, normal] = [space.stateOf(cell, earlier), own.links.normal.read(face)];
      const recent = condition.readsRecent ? space.stateOf(cell, fields.recent) : undefined;
      const point = { inside, mean: inside, recent, normal, at: placeAt(connectivity.middles.read(face), time) };
      const boundary = acousticBoundary(config.equations, condition, point, config.dimension);
      for (const [name, value] of Object.entries({ ...boundary, pressure: boundary.pressure - reference }))
        own.rim[name as keyof typeof boundary].set(face - connectivity.plainCount, Number(value));
    }
  }

  /** Leaves A's fluxes in the work arrays. If it fails, gives a cell where it does. */
  solve(stage: ImplicitStage): number | undefined {
    const {
      space,
      multigrid,
      anderson,
      range: [low, high],
    } = this;
    const { jobs, halo, comm, cellCount, connectivity } = space;
    const { all, cells } = this.own;
    const args = { ...stage, states: stage.base, reference: (low + high) / 2 };
    this.followMesh();
    halo.share([stage.base], FACING);
    jobs.run(all.startStage, cellCount, args);
    this.writeBoundaries(stage, args.reference);
    jobs.run(all.startFaces, connectivity.faceCount, args);
    jobs.run(all.writeHelmholtz, cellCount, {
      ...args,
      nodes: multigrid.finest.nodes,
      couplings: multigrid.finest.links,
    });
    multigrid.renew();
    const missOf = (): number => {
      halo.share([cells.pressure], FACING);
      jobs.run(all.pressureGradients, cellCount, args);
      halo.share([cells.gradient], FACING);
      jobs.run(all.acousticFluxes, connectivity.faceCount, args);
      return comm.max(jobs.run(all.acousticStates, cellCount, args).reduce((a, b) => Math.max(a, b), 0));
    };
    const first = missOf();
    const tolerance = Math.max(
      Math.min(TOLERANCES.ofStart * first, TOLERANCES.ofSpread * (high - low)),
      TOLERANCES.ofSize * Math.max(-low, high),
      LEAST_FALL * first,
    );
    for (let [miss, iteration] = [first, 0]; !(miss <= tolerance && miss < Infinity); miss = missOf()) {
      if (miss === Infinity || iteration === MOST_ITERATIONS) return this.worstCell();
      anderson.advance(cells.pressure, iteration++, (correction) => multigrid.cycle(correction, cells.defect));
    }
    return this.findUnsound(stage.output);
  }

  /** A cell whose state is not admissible, if any rank has one. */
  findUnsound(states: States): number | undefined {
    const { jobs, cellCount, comm } = this.space;
    const found = jobs.run(this.own.all.findUnsound, cellCount, { states }).reduce((a, b) => Math.max(a, b), 0);
    return comm.any(found) ? found - 1 : undefined;
  }

  private worstCell(): number {
    const misses = this.own.cells.defect.values
      .slice(0, this.space.cellCount)
      .map((miss) => (Number.isNaN(miss) ? Infinity : Math.abs(miss)));
    const worst = this.space.comm.max(misses.reduce((a, b) => Math.max(a, b), 0));
    return misses.includes(worst) ? misses.indexOf(worst) : ELSEWHERE;
  }
}
