import type { Formula } from '../kernel/formula.ts';
import type { CellPoint, Equations, FacePoint, State, Vector } from './equations.ts';

/**
 * Shallow water over a bed; the state is (h, hu, hv, bed). The surface h + bed is reconstructed and faces use the
 * hydrostatic states of Audusse et al. (2004), so a lake stays at rest, beside dry land too.
 */
export class ShallowWater implements Equations {
  readonly name = 'shallow-water';
  readonly conserved = ['h', 'hu', 'hv'];
  readonly primitives = ['h', 'u', 'v'];
  readonly vectors = [[1, 2]] as const;
  readonly auxiliary: readonly { name: string; value: Formula }[];
  readonly g: number;
  /** Water thinner than this has its velocity damped towards 0. The depth itself is never changed. */
  readonly film: number;

  constructor(g: number, bed: Formula, film = 1e-8) {
    this.g = g;
    this.auxiliary = [{ name: 'bed', value: bed }];
    this.film = film;
  }

  scaled([depth]: State): Equations {
    return new ShallowWater(this.g, this.auxiliary[0].value, 1e-8 * depth);
  }

  velocity([h, hu, hv]: State): Vector {
    const inverse = h / Math.max(h * h, this.film * this.film);
    return [hu * inverse, hv * inverse];
  }

  soundSpeed([h]: State): number {
    return Math.sqrt(this.g * h);
  }

  toConserved([h, u, v]: State): State {
    return [h, h * u, h * v];
  }

  toPrimitive(state: State): State {
    return [state[0], ...this.velocity(state)];
  }

  flux(state: State, [nx, ny]: Vector): State {
    const [u, v] = this.velocity(state);
    const discharge = state[0] * (u * nx + v * ny);
    const thrust = this.thrust(state[0]);
    return [discharge, discharge * u + thrust * nx, discharge * v + thrust * ny, 0];
  }

  thrust(depth: number): number {
    return 0.5 * this.g * depth * depth;
  }

  waveSpeeds(state: State, [nx, ny]: Vector): Vector {
    const [u, v] = this.velocity(state);
    return [u * nx + v * ny - this.soundSpeed(state), u * nx + v * ny + this.soundSpeed(state)];
  }

  admissible([h]: State): boolean {
    return h >= 0;
  }

  magnitudes(state: State): State {
    const discharge = state[0] * (Math.hypot(...this.velocity(state)) + this.soundSpeed(state));
    return [state[0], discharge, discharge, state[0]];
  }

  /** A cell on the shore gets the bed under which its water stands at the level of its wet part. */
  cellState(mean: State, samples: readonly { state: State; weight: number }[]): State {
    if (mean[0] === 0 || samples.every(({ state }) => state[0] > 0)) return mean;
    const surface = samples.reduce((sum, { state: [h, , , bed], weight }) => sum + weight * h * (h + bed), 0) / mean[0];
    return [mean[0], mean[1], mean[2], surface - mean[0]];
  }

  toReconstructed([h, hu, hv, bed]: State): State {
    return [h + bed, hu, hv, h];
  }

  fromReconstructed([surface, hu, hv, h]: State): State {
    return [h, hu, hv, surface - h];
  }

  /** Near a shore the surface of a dry cell is its bed, which must not enter a fit; and hu / h loses its meaning. */
  needsFirstOrder(least: State, greatest: State): boolean {
    return least[3] <= Math.max(1e3 * this.film, 0.01 * greatest[3]);
  }

  /**
   * With the surface s and the cell's mean bed B, g h grad s = grad(g (s - B)^2 / 2) - g (bed - B) grad s.
   * The first term is taken at the faces and the second in `source`; on a flat bed they leave the plain flux.
   */
  sidedFluxes(face: FacePoint, riemann: (left: State, right: State) => State): [State, State] {
    const sill = Math.max(face.left[3], face.right[3]);
    const overSill = (state: State): State => {
      const depth = Math.max(state[0] - (sill - state[3]), 0);
      const [u, v] = this.velocity(state);
      return [depth, depth * u, depth * v, sill];
    };
    const flux = riemann(overSill(face.left), overSill(face.right));
    const seenBy = (state: State, mean: State): State => {
      const step = this.thrust(state[0] + (state[3] - mean[3])) - this.thrust(overSill(state)[0]);
      return [flux[0], flux[1] + step * face.normal[0], flux[2] + step * face.normal[1], 0];
    };
    return [seenBy(face.left, face.leftMean), seenBy(face.right, face.rightMean)];
  }

  source({ state, mean, gradient }: CellPoint): State {
    const rise = this.g * (state[3] - mean[3]);
    return [0, rise * gradient[0][0], rise * gradient[1][0], 0];
  }

  entropy(state: State): number {
    const [u, v] = this.velocity(state);
    return state[0] * (0.5 * (u * u + v * v) + this.g * state[3]) + this.thrust(state[0]);
  }

  entropyFlux(state: State, [nx, ny]: Vector): number {
    const [u, v] = this.velocity(state);
    return (this.entropy(state) + this.thrust(state[0])) * (u * nx + v * ny);
  }
}
