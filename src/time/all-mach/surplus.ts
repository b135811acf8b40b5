// The explicit terms carry the gas with the polynomials' velocities, whose divergence is truncation error. At a low Mach
// number that would be all of the density's change. So a step ends by carrying it through each face by the surplus of the
// volume that the acoustic terms have passed.
import { ARRAY } from '../../runtime/jobs.ts';
import { arrayOf, type Column, real, reserve } from '../../runtime/records.ts';
import { FACING } from '../../runtime/comm/halo.ts';
import { CONVECTIVE } from '../../physics/fluxes/convective.ts';
import type { Discretization } from '../../space/discretization.ts';
import { middleOf } from '../../space/faces/geometry.ts';
import { kernel, LIGHT_GRAIN, INPUT, STATES } from '../../space/kernel.ts';
import type { States } from '../../space/residual.ts';
import { transport } from '../../space/update.ts';
import { cellsOf } from './geometry.ts';

export class Surplus {
  private readonly space: Discretization;
  /** Per face. */
  private readonly volumes: Column<'real'>;

  readonly kernels = {
    addVolumes: kernel({ keep: real(), weight: real() }, LIGHT_GRAIN, (c, { keep, weight }) =>
      c.k.forEachItem((face) => {
        const [{ k }, volumes] = [c, c.bind(this.volumes)];
        volumes.set(face, k.fma(weight, c.work.volumeFluxes.get(face), k.select(keep, volumes.get(face), 0)));
      }),
    ),

    surplusFluxes: kernel(INPUT, LIGHT_GRAIN, (c) =>
      c.k.forEachItem((face) => {
        const { k, rows, config } = c;
        const [volume, [left, right]] = [c.bind(this.volumes).get(face), cellsOf(c, face)];
        const upwind = rows.stateOf(c.input, k.select(k.apply('gt', [volume, 0]), left, right));
        const carried = k.traced(CONVECTIVE).carried(config.equations as never, upwind, middleOf(c, [face]).at);
        rows.set(c.work.fluxes, face, rows.mul(rows.fromScalars(carried), k.sub(0, volume)));
      }),
    ),

    addSurplus: kernel({ ...STATES, output: ARRAY }, LIGHT_GRAIN, (c, { output }) =>
      c.k.forEachItem((cell) =>
        c.rows.set(c.rows.arrayAt(output), cell, c.rows.add(c.rows.get(c.input, cell), transport(c, cell))),
      ),
    ),
  };

  constructor(space: Discretization) {
    this.space = space;
    this.volumes = arrayOf(space.shared.heap, real());
  }

  /** Adds the volume fluxes of the last term, times a span of time. */
  add(weight: number, isFirst = false): void {
    const { jobs, connectivity } = this.space;
    reserve(connectivity.faceCount, this.volumes);
    jobs.run(this.kernels.addVolumes, connectivity.faceCount, { weight, keep: !isFirst });
  }

  /** Leaves what it has carried in the work arrays' fluxes. */
  carry(states: States, time: number): void {
    const { jobs, connectivity, cellCount, halo } = this.space;
    halo.share([states], FACING);
    jobs.run(this.kernels.surplusFluxes, connectivity.faceCount, { states, time });
    jobs.run(this.kernels.addSurplus, cellCount, { states, output: states });
  }
}
