import { demand } from '../../errors.ts';
import type { Discretization } from '../../space/discretization.ts';

/**
 * Ratios of neighbouring densities. Up to the first, layers under gravity stir about as much as with explicit steps.
 * Beyond the second, undershoots that MOOD does not test for bring the light side near a vacuum.
 */
const [UNDER_GRAVITY, UNTESTED] = [2.1, 20];

/** Refuses a state whose jumps all-Mach steps would get wrong. */
export function checkDensityJumps(space: Discretization): void {
  const { config, connectivity, comm, halo, state } = space;
  const { limiter } = config.scheme;
  const densityOf = (cell: number): number => config.equations.density!(space.stateOf(cell));
  halo.share([state]);
  let own = 1;
  for (let face = 0; face < connectivity.plainCount; face++) {
    const [left, right] = connectivity.faceCells.read(face).map(densityOf);
    own = Math.max(own, left / right, right / left);
  }
  const ratio = comm.max(own);
  demand(
    !config.gravity || ratio <= UNDER_GRAVITY,
    'time.stepping',
    `under gravity, all-Mach steps stir up layers whose densities differ by more than a factor of ${UNDER_GRAVITY}`,
    'Leave it out',
  );
  demand(
    ratio <= UNTESTED || (limiter !== 'none' && limiter.detector !== 'positivity'),
    'scheme.limiter',
    `the density jumps by more than a factor of ${UNTESTED}, and all-Mach steps would undershoot it nearly to a vacuum`,
    'Set scheme.limiter.detector to u2',
  );
}
