import type { Equations, State, Vector } from './equations.ts';

/** Special-relativistic flow of an ideal gas, with the speed of light 1. The state is (D, Sx, Sy, tau). */
export class Relativistic implements Equations {
  readonly name = 'relativistic';
  readonly conserved = ['D', 'Sx', 'Sy', 'tau'];
  readonly primitives = ['rho', 'u', 'v', 'p'];
  readonly vectors = [[1, 2]] as const;
  readonly massCarriesEntropy = true;
  readonly newtonSteps = 8;
  readonly gamma: number;

  constructor(gamma: number) {
    this.gamma = gamma;
  }

  /** tau + D - sqrt(D^2 + S^2), without cancellation. It is positive just where a positive pressure fits the state. */
  surplus([mass, sx, sy, tau]: State): number {
    const momentum2 = sx * sx + sy * sy;
    return tau - momentum2 / (mass + Math.sqrt(mass * mass + momentum2));
  }

  /** Newton's method on f(p) = (gamma - 1) rho e - p, whose slope lies in (-1, 0), from a start above the root. */
  pressure(state: State): number {
    const [mass, sx, sy, tau] = state;
    const momentum2 = sx * sx + sy * sy;
    let p = (this.gamma - 1) * tau;
    for (let step = 0; step < this.newtonSteps; step++) {
      const inverse = 1 / (tau + mass + p);
      const speed2 = momentum2 * inverse * inverse;
      const contraction = Math.sqrt(1 - speed2);
      const internal = tau - momentum2 * inverse + (mass * speed2) / (1 + contraction);
      const slope = (this.gamma - 1) * speed2 * (1 - (mass * inverse) / contraction) - 1;
      // The lower bound keeps an overshooting step from leaving the positive pressures.
      p = Math.max(
        p - ((this.gamma - 1) * internal - p) / slope,
        (this.gamma - 1) * this.surplus(state) * 0.5 * contraction,
      );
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
