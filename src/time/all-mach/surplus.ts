// The explicit terms carry the gas with the polynomials' velocities, whose divergence is truncation error. At a low Mach
// number that would be all of the density's change. So each stage ends by carrying it through each face by the surplus of the
// volume that the acoustic terms have passed.
import { ARRAY } from '../../runtime/jobs.ts';
import { arrayOf, type Column, int, real, reserve } from '../../runtime/records.ts';
import { FACING } from '../../runtime/comm/halo.ts';
import { CONVECTIVE } from '../../physics/fluxes/convective.ts';
import type { Discretization } from '../../space/discretization.ts';
import { cellsOf, middleOf } from '../../space/faces/geometry.ts';
import { kernel, LIGHT_GRAIN, INPUT, STATES } from '../../space/kernel.ts';
import type { States } from '../../space/residual.ts';
import { transport } from '../../space/update.ts';

export class Surplus {
  private readonly space: Discretization;
  /** Per face: of the first stage, and of the whole step. */
  private readonly volumes: Column<'real'>;

  readonly kernels = {
    addVolumes: kernel({ keep: real(), ofStage: real(), ofStep: real() }, LIGHT_GRAIN, (c, { keep, ofStage, ofStep }) =>
      c.k.forEachItem((face) => {
        const [{ k }, volumes] = [c, c.bind(this.volumes)];
        const [flux, before] = [c.work.volumeFluxes.get(face), volumes.read(face)];
        volumes.write(
          face,
          [ofStage, ofStep].map((span, entry) => k.fma(span, flux, k.select(keep, before[entry], 0))),
        );
      }),
    ),

    surplusFluxes: kernel({ ...INPUT, isLast: int() }, LIGHT_GRAIN, (c, { isLast }) =>
      c.k.forEachItem((face) => {
        const { k, rows, config } = c;
        const [volume, [left, right]] = [c.bind(this.volumes).get(face, isLast), cellsOf(c, face)];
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
    this.volumes = arrayOf(space.shared.heap, real(2));
  }

  /** Adds the volume fluxes of the last term, times its spans of time. */
  add(ofStage: number, ofStep: number, isFirst = false): void {
    const { jobs, connectivity } = this.space;
    reserve(connectivity.faceCount, this.volumes);
    jobs.run(this.kernels.addVolumes, connectivity.faceCount, { ofStage, ofStep, keep: !isFirst });
  }

  /** Leaves what it has carried in the work arrays' fluxes. */
  carry(states: States, time: number, isLast: boolean): void {
    const { jobs, connectivity, cellCount, halo } = this.space;
    halo.share([states], FACING);
    jobs.run(this.kernels.surplusFluxes, connectivity.faceCount, { states, time, isLast });
    jobs.run(this.kernels.addSurplus, cellCount, { states, output: states });
  }
}
