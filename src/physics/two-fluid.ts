import type { Equations, FacePoint, State } from './equations.ts';
import { Gas } from './gas.ts';

export interface StiffenedGas {
  gamma: number;
  pInfinity: number;
}

/**
 * The five-equation model (Allaire, Clerc and Kokh 2002) of two stiffened gases at one pressure and velocity.
 * Velocity and pressure are reconstructed, so that an interface leaves them uniform.
 */
export class TwoFluid extends Gas implements Equations {
  readonly name = 'two-fluid';
  readonly conserved = ['mass1', 'mass2', 'mx', 'my', 'energy', 'alpha1'];
  readonly primitives = ['rho1', 'rho2', 'alpha1', 'u', 'v', 'p'];
  /** A volume fraction below this is no fluid at all: it has no density of its own, and may be off by as much. */
  readonly trace = 1e-9;
  readonly fluids: readonly StiffenedGas[];

  constructor(fluids: readonly StiffenedGas[]) {
    super(2);
    this.fluids = fluids;
  }

  /** The internal energy per volume of the mixture is slope * p + offset. */
  mixture(alpha: number): { slope: number; offset: number } {
    const [first, second] = this.fluids.map(({ gamma, pInfinity }) => [
      1 / (gamma - 1),
      (gamma * pInfinity) / (gamma - 1),
    ]);
    const [slope, offset] = first.map((value, k) => second[k] + alpha * (value - second[k]));
    return { slope, offset };
  }

  density(state: State): number {
    return state[0] + state[1];
  }

  pressure(state: State): number {
    const { slope, offset } = this.mixture(state[5]);
    return (state[4] - this.kineticEnergy(state) - offset) / slope;
  }

  /** rho c^2. */
  bulkModulus(state: State): number {
    const { slope, offset } = this.mixture(state[5]);
    return ((slope + 1) * this.pressure(state) + offset) / slope;
  }

  soundSpeed(state: State): number {
    return Math.sqrt(this.bulkModulus(state) * (1 / this.density(state)));
  }

  toReconstructed(state: State): State {
    return [state[0], state[1], ...this.velocity(state), this.pressure(state), state[5]];
  }

  fromReconstructed([mass1, mass2, u, v, p, alpha]: State): State {
    const rho = mass1 + mass2;
    const { slope, offset } = this.mixture(alpha);
    return [mass1, mass2, rho * u, rho * v, slope * p + offset + 0.5 * rho * (u * u + v * v), alpha];
  }

  toConserved([rho1, rho2, alpha, u, v, p]: State): State {
    return this.fromReconstructed([alpha * rho1, (1 - alpha) * rho2, u, v, p, alpha]);
  }

  toPrimitive(state: State): State {
    const alpha = state[5];
    const densities = [alpha, 1 - alpha].map((share, k) => (share > this.trace ? state[k] / share : 0));
    return [...densities, alpha, ...this.velocity(state), this.pressure(state)];
  }

  hyperbolic(state: State): boolean {
    return this.density(state) > 0 && this.mixture(state[5]).slope > 0 && this.bulkModulus(state) > 0;
  }

  admissible(state: State): boolean {
    const massesHold = Math.min(state[0], state[1]) >= -this.trace * this.density(state);
    return this.hyperbolic(state) && massesHold && Math.abs(state[5] - 0.5) <= 0.5 + this.trace;
  }

  magnitudes(state: State): State {
    const [rho, speed] = [this.density(state), this.signalSpeed(state)];
    return [rho, rho, speed, speed, this.bulkModulus(state), 1];
  }

  /** alpha_t + div(alpha u) = alpha div u, where the face velocity is the flux of a variable that is 1 everywhere. */
  sidedFluxes(face: FacePoint, riemann: (left: State, right: State) => State): [State, State] {
    const flux = riemann([...face.left, 1], [...face.right, 1]);
    const seenBy = (mean: State): State => [...flux.slice(0, 5), flux[5] - mean[5] * flux[6]];
    return [seenBy(face.leftMean), seenBy(face.rightMean)];
  }
}
