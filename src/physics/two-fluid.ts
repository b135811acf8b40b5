import type { Equations, FacePoint, State, Vector } from './equations.ts';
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
  stiffness(alpha: number, p: number): number {
    const { slope, offset } = this.mixture(alpha);
    return ((slope + 1) * p + offset) / slope;
  }

  bulkModulus(state: State): number {
    return this.stiffness(state[5], this.pressure(state));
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

  /**
   * At a face neither fluid has more than twice its mean share, so that a step cannot drain more than there is. The
   * smaller its share, the closer its own density stays to the mean: in a tail that is a ratio of two small errors.
   */
  boundedByMean(values: State, mean: State): State {
    const clamp = (value: number, low: number, high: number): number => Math.max(low, Math.min(high, value));
    const isMixed = Math.min(mean[5], 1 - mean[5]) > this.trace;
    const alpha = isMixed ? clamp(values[5], Math.max(0, 2 * mean[5] - 1), Math.min(1, 2 * mean[5])) : mean[5];
    const shares = [alpha, 1 - alpha];
    const masses = [mean[5], 1 - mean[5]].map((share, k) => {
      const atMeanDensity = isMixed ? (mean[k] * shares[k]) / share : mean[k];
      return clamp(values[k], atMeanDensity * (1 - share * share), atMeanDensity * (1 + share * share));
    });
    return [...masses, values[2], values[3], values[4], alpha];
  }

  /** A fit across a liquid's surface would join its stiffness to the gas's inertia, in a mode too fast for the step. */
  needsFirstOrder(least: State, greatest: State): boolean[] {
    const [a, b] = [least[5], greatest[5]].map((alpha) => this.stiffness(alpha, greatest[4]));
    const isStiff = Math.max(a, b) > 16 * Math.min(a, b);
    return [false, false, isStiff, isStiff, isStiff, false];
  }

  /** Interfaces, and contacts and shocks in either fluid. In a liquid, pressures count against 1% of its stiffness. */
  relativeJump(least: State, greatest: State): number {
    const [mass1, mass2, , , p, alpha] = greatest.map((value, k) => value - least[k]);
    const pressure = Math.abs(least[4]) + 0.01 * this.stiffness(least[5], least[4]);
    return Math.max(alpha, (mass1 + mass2) / (greatest[0] + greatest[1]), (2 * p) / pressure);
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

  /**
   * A face may hold gas where its cell holds much liquid. The small impedance would let a pressure difference empty
   * the cell far faster than sound, so the outer waves are given at least the cell's, which `sidedFluxes` appends.
   */
  override contactFlux(left: State, right: State, normal: Vector, slow: number, fast: number): State {
    const [leftWave, rightWave] = [left, right].map((state) => (state[7] ?? 0) / this.density(state));
    return super.contactFlux(
      left,
      right,
      normal,
      Math.min(slow, this.normalSpeed(left, normal) - leftWave),
      Math.max(fast, this.normalSpeed(right, normal) + rightWave),
    );
  }

  /** alpha_t + div(alpha u) = alpha div u, where the face velocity is the flux of a variable that is 1 everywhere. */
  sidedFluxes(face: FacePoint, riemann: (left: State, right: State) => State): [State, State] {
    const extended = (state: State, mean: State): State => [...state, 1, this.density(mean) * this.soundSpeed(mean)];
    const flux = riemann(extended(face.left, face.leftMean), extended(face.right, face.rightMean));
    const seenBy = (mean: State): State => [...flux.slice(0, 5), flux[5] - mean[5] * flux[6]];
    return [seenBy(face.leftMean), seenBy(face.rightMean)];
  }
}
