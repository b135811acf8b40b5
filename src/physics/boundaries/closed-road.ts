import type { State } from '../equations.ts';
import type { Traffic } from '../systems/traffic.ts';
import type { BoundaryCondition, BoundaryPoint } from './conditions.ts';

/** No car passes: there is a jam ahead, or an empty road behind. */
export class ClosedRoad implements BoundaryCondition {
  private readonly jam: number;

  constructor({ road }: Traffic) {
    this.jam = road.maxDensity;
  }

  outside({ normal: [nx] }: BoundaryPoint): State {
    return [nx > 0 ? this.jam : 0];
  }
}
