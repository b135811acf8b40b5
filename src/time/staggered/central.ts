import { demand, RunError } from '../../errors.ts';
import type { UniformGrid } from '../../mesh/forest/uniform-grid.ts';
import { describePlace, plus } from '../../mesh/geometry/vectors.ts';
import type { BoundaryCondition } from '../../physics/boundaries/conditions.ts';
import { type Records, recordsOf, reserve } from '../../runtime/records.ts';
import type { Discretization } from '../../space/discretization.ts';
import type { Residual, States } from '../../space/residual.ts';
import { type Attempt, MAX_HALVINGS } from '../explicit.ts';
import { demandUniformGrid } from '../../space/uniform-grid.ts';
import type { TimeMethod } from '../method.ts';
import { integrator } from '../tableaux.ts';
import { REACH, type Site, siteOf, type StaggeredKernels, staggeredKernels } from './kernels.ts';

const { stages } = integrator('rk4');
/** The reconstruction and each later stage reach further. */
const GHOSTS = REACH * stages.length + 1;

/**
 * The staggered central Runge-Kutta scheme of fourth order (Pareschi, Puppo and Russo 2005), which needs no Riemann solver.
 * A step has two halves: from the N cells to the N + 1 that are centred on their faces, and back.
 */
export class CentralRungeKutta implements TimeMethod {
  readonly kernels: StaggeredKernels;
  private readonly space: Discretization;
  private readonly grid: UniformGrid;
  private readonly sites: Records<Site>;
  private readonly result: States;

  constructor(space: Discretization, residual: Residual) {
    const site = siteOf(space.config.variables);
    this.space = space;
    this.grid = demandUniformGrid(space, 'time.stepping', 'a staggered scheme');
    demand(space.cellCount >= GHOSTS, 'mesh', `staggered steps reach over ${GHOSTS} cells`, 'Use at least as many');
    this.kernels = staggeredKernels(site);
    this.sites = recordsOf(space.shared.heap, site);
    this.result = residual.newStates();
  }

  attempt(time: number, wanted: number, mayShrink: boolean): Attempt {
    const { space, sites, grid, result } = this;
    reserve(space.cellCount + 1 + 2 * GHOSTS, sites);
    reserve(space.cellCount, result);
    for (let [dt, retries] = [wanted, 0]; ; dt /= 2, retries++) {
      grid.cells.forEach((cell, k) => sites.mean.write(GHOSTS + k, space.stateOf(cell)));
      const outcome = this.bothHalves(time, dt);
      if (typeof outcome !== 'number') {
        const padding = Array<number>(space.config.row - space.config.variables).fill(0);
        grid.cells.forEach((cell, k) => result.write(cell, [...sites.mean.read(GHOSTS + k), ...padding]));
        const sources = outcome.boundary.map(() => 0);
        return { ...outcome, sources, dt, result, stages: 2 * stages.length, retries };
      }
      if (mayShrink && retries < MAX_HALVINGS) continue;
      throw new RunError(
        `At t = ${time} the step leaves the cell at ${describePlace(1, [outcome])} in a state that is not admissible. Use a smaller step.`,
      );
    }
  }

  /** Or else where a state cannot be kept admissible. */
  private bothHalves(time: number, dt: number): Pick<Attempt, 'boundary' | 'lowered'> | number {
    const total = { boundary: this.space.config.equations.conserved.map(() => 0), lowered: 0 };
    for (const half of [0, 1]) {
      const { flat, stuck } = this.takeHalf(half, time + (half * dt) / 2, dt / 2);
      if (stuck !== undefined) return stuck;
      total.lowered += flat * stages.length;
      if (this.conditions.length > 0) total.boundary = plus(total.boundary, this.inflow(half, dt / 2));
      for (let k = this.space.cellCount - half; k >= 0; k--)
        this.sites.mean.write(GHOSTS + k, this.sites.result.read(GHOSTS + k - 1 + half));
    }
    return total;
  }

  /** At the left and at the right end; none if they are joined. */
  private get conditions(): BoundaryCondition[] {
    const { connectivity, config } = this.space;
    return connectivity.boundaryFaces
      .sort((a, b) => connectivity.middles.get(a) - connectivity.middles.get(b))
      .map((face) => config.conditions[connectivity.conditionOf(face)]);
  }

  /** Where a result is not admissible, the cells that it comes from become constant in space and time. */
  private takeHalf(half: number, time: number, dt: number): { flat: number; stuck?: number } {
    const { space, sites, grid, kernels } = this;
    const [count, ratio] = [space.cellCount + half, dt / grid.spacing[0]];
    const sources = this.fillGhosts(half, time + dt / 2);
    const run = (job: StaggeredKernels['predictSites'], more = {}): unknown =>
      space.jobs.run(job, sources.length - 2 * REACH, { sites, time, ratio, weight: 0, stage: 0, ...more });
    for (const flat = new Set<number>(); ;) {
      sources.forEach((source, site) => sites.isFlat.set(site, Number(flat.has(source))));
      run(kernels.reconstructSites);
      stages.forEach(({ time: share, weight }, stage) =>
        run(kernels.predictSites, { stage, weight, time: time + share * dt, ratio: share * ratio }),
      );
      run(kernels.staggerSites);
      const before = flat.size;
      let stuck: number | undefined;
      for (let site = GHOSTS - 1 + half; site < GHOSTS + count - half; site++) {
        if (!Number.isNaN(sites.result.get(site))) continue;
        flat.add(sources[site]).add(sources[site + 1]);
        stuck = sites.x.get(site);
      }
      if (flat.size === before) return { flat: flat.size, stuck };
    }
  }

  /** Gives the cell that each site is, or is an image of. */
  private fillGhosts(half: number, t: number): number[] {
    const { space, sites, grid, conditions } = this;
    const [cells, last] = [space.cellCount, space.cellCount - 1 + half];
    return Array.from({ length: last + 1 + 2 * GHOSTS }, (_, site) => {
      const k = site - GHOSTS;
      const [x, end] = [grid.first[0] + (k - half / 2) * grid.spacing[0], Math.min(Math.max(k, 0), last)];
      const condition = k === end ? undefined : conditions[Number(k > 0)];
      const mirrored = 2 * end - k + (1 - half) * Math.sign(k);
      const source = conditions.length === 0 ? (k + cells) % cells : condition?.isImpermeable ? mirrored : end;
      sites.x.set(site, x);
      if (source === k) return source;
      const mean = sites.mean.read(GHOSTS + source);
      const point = { inside: mean, mean, normal: [Math.sign(k), 0], at: { x, y: 0, t } };
      sites.mean.write(site, condition?.outside(point) ?? mean);
      return source;
    });
  }

  /** The flux at the centres of the end cells, and what the halves beyond those hand over or take in. */
  private inflow(half: number, dt: number): number[] {
    const { sites, space, grid } = this;
    const [left, right] = [1, -1].map((inwards) => {
      const site = GHOSTS + (inwards > 0 ? 0 : space.cellCount - 1 + half);
      const [slopes, fluxes] = [sites.slope.read(site), sites.meanFlux.read(site)];
      return sites.mean
        .read(site)
        .map(
          (mean, k) =>
            inwards * (dt * fluxes[k] + (grid.spacing[0] * slopes[k]) / 8) + (half - 0.5) * grid.spacing[0] * mean,
        );
    });
    return plus(left, right);
  }
}
