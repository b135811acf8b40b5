import type { Equations, State, Vector } from './equations.ts';

/** Special-relativistic flow of an ideal gas, with the speed of light 1. The state is (D, Sx, Sy, tau). */
export class Relativistic implements Equations {
  readonly name = 'relativistic';
  readonly conserved = ['D', 'Sx', 'Sy', 'tau'];
  readonly primitives = ['rho', 'u', 'v', 'p'];
  readonly vectors = [[1, 2]] as const;
  readonly massCarriesEntropy = true;
  readonly gamma: number;
  /** Enough to recover the pressure of any admissible state to the round-off that the state itself carries. */
  readonly recoverySteps: number;

  constructor(gamma: number) {
    this.gamma = gamma;
    this.recoverySteps = gamma <= 1.8 ? 4 : 7;
  }

  /** tau + D - sqrt(D^2 + S^2), without cancellation. It is positive just where a positive pressure fits the state. */
  surplus([mass, sx, sy, tau]: State): number {
    const momentum2 = sx * sx + sy * sy;
    return tau - momentum2 / (mass + Math.sqrt(mass * mass + momentum2));
  }

  /**
   * With E = tau + D, a = 1 / (gamma - 1) and R^2 = (E + p)^2 - S^2, the pressure is the root of
   * g = a p^2 + (a - 1) E p + D R(p) - R(0)^2. Each step solves the quadratic that has the tangent in place of R.
   * R is concave, so from p = 0 the steps rise to the root without passing it, and converge quadratically.
   */
  pressure(state: State): number {
    const [mass, sx, sy, tau] = state;
    const [a, energy] = [1 / (this.gamma - 1), tau + mass];
    const excess = this.surplus(state) * (energy + Math.sqrt(mass * mass + (sx * sx + sy * sy)));
    const coldSquare = mass * mass + excess;
    const cold = Math.sqrt(coldSquare);
    const deficit = (cold * excess) / (cold + mass);
    let p = 0;
    for (let step = 0; step < this.recoverySteps; step++) {
      const growth = p * (2 * energy + p);
      const root = Math.sqrt(coldSquare + growth);
      const g = p * (a * p + (a - 1) * energy) + (mass * growth) / (root + cold) - deficit;
      const slope = 2 * a * p + (a - 1) * energy + (mass * (energy + p)) / root;
      p -= (2 * g) / (slope + Math.sqrt(slope * slope - 4 * a * g));
    }
    return p;
  }

  velocity(state: State): Vector {
    const inverse = 1 / (state[3] + state[0] + this.pressure(state));
    return [state[1] * inverse, state[2] * inverse];
  }

  toPrimitive(state: State): State {
    const [u, v] = this.velocity(state);
    return [state[0] * Math.sqrt(1 - u * u - v * v), u, v, this.pressure(state)];
  }

  toConserved([rho, u, v, p]: State): State {
    const speed2 = u * u + v * v;
    const lorentz = 1 / Math.sqrt(1 - speed2);
    const heat = (this.gamma / (this.gamma - 1)) * p * lorentz * lorentz;
    const inertia = rho * lorentz * lorentz + heat;
    const motion = (rho * lorentz * lorentz * lorentz * speed2) / (1 + lorentz);
    return [rho * lorentz, inertia * u, inertia * v, motion + heat - p];
  }

  soundSpeed(state: State): number {
    const [rho, , , p] = this.toPrimitive(state);
    return Math.sqrt((this.gamma * p) / (rho + (this.gamma / (this.gamma - 1)) * p));
  }

  flux(state: State, [nx, ny]: Vector): State {
    const [u, v] = this.velocity(state);
    const [speed, p] = [u * nx + v * ny, this.pressure(state)];
    return [state[0] * speed, state[1] * speed + p * nx, state[2] * speed + p * ny, (state[3] + p) * speed];
  }

  waveSpeeds(state: State, [nx, ny]: Vector): Vector {
    const [u, v] = this.velocity(state);
    const [speed, speed2, c] = [u * nx + v * ny, u * u + v * v, this.soundSpeed(state)];
    const drag = 1 - speed2 * c * c;
    const spread = c * Math.sqrt((1 - speed2) * (drag - speed * speed * (1 - c * c)));
    return [(speed * (1 - c * c) - spread) / drag, (speed * (1 - c * c) + spread) / drag];
  }

  admissible(state: State): boolean {
    return state[0] > 0 && this.surplus(state) > 0;
  }

  magnitudes([mass, , , tau]: State): State {
    const momentum = Math.sqrt(tau * (tau + 2 * mass));
    return [mass, momentum, momentum, tau];
  }

  entropy(state: State): number {
    const [rho, , , p] = this.toPrimitive(state);
    return state[0] * (this.gamma * Math.log(rho) - Math.log(p));
  }

  entropyFlux(state: State, [nx, ny]: Vector): number {
    const [u, v] = this.velocity(state);
    return this.entropy(state) * (u * nx + v * ny);
  }
}
