import type { Equations, State, Vector } from './equations.ts';
import { Gas } from './gas.ts';

/** The Euler equations of an ideal gas. */
export class Euler extends Gas implements Equations {
  readonly name: string = 'euler';
  readonly conserved = ['rho', 'mx', 'my', 'energy'];
  readonly primitives = ['rho', 'u', 'v', 'p'];
  readonly massCarriesEntropy = true;
  readonly gamma: number;

  constructor(gamma: number) {
    super(1);
    this.gamma = gamma;
  }

  density([rho]: State): number {
    return rho;
  }

  pressure(state: State): number {
    return (this.gamma - 1) * (state[3] - this.kineticEnergy(state));
  }

  soundSpeed(state: State): number {
    return Math.sqrt(this.gamma * this.pressure(state) * (1 / state[0]));
  }

  toConserved([rho, u, v, p]: State): State {
    return [rho, rho * u, rho * v, p / (this.gamma - 1) + 0.5 * rho * (u * u + v * v)];
  }

  toPrimitive(state: State): State {
    return [state[0], ...this.velocity(state), this.pressure(state)];
  }

  admissible(state: State): boolean {
    return state[0] > 0 && this.pressure(state) > 0;
  }

  magnitudes(state: State): State {
    const momentum = state[0] * this.signalSpeed(state);
    return [state[0], momentum, momentum, state[3]];
  }

  entropy(state: State): number {
    return state[0] * (this.gamma * Math.log(state[0]) - Math.log(this.pressure(state)));
  }

  entropyFlux(state: State, normal: Vector): number {
    return this.entropy(state) * this.normalSpeed(state, normal);
  }

  /** The waves are sound against the normal, entropy, shear, and sound along the normal. */
  eigenvectors(state: State, [nx, ny]: Vector): { left: State[]; right: State[] } {
    const [u, v] = this.velocity(state);
    const c = this.soundSpeed(state);
    const [along, across] = [u * nx + v * ny, v * nx - u * ny];
    const kinetic = 0.5 * (u * u + v * v);
    const enthalpy = kinetic + (c * c) / (this.gamma - 1);
    // Changes of p / c^2 and of rho u_n / c per change of the state.
    const compression = [kinetic, -u, -v, 1].map((value) => value * ((this.gamma - 1) / (c * c)));
    const motion = [-along, nx, ny, 0].map((value) => value * (1 / c));
    const sound = (sign: number): State => [1, u + sign * c * nx, v + sign * c * ny, enthalpy + sign * c * along];
    return {
      left: [
        compression.map((value, k) => 0.5 * (value - motion[k])),
        compression.map((value, k) => (k === 0 ? 1 : 0) - value),
        [-across, -ny, nx, 0].map((value) => value * (1 / c)),
        compression.map((value, k) => 0.5 * (value + motion[k])),
      ],
      right: [sound(-1), [1, u, v, kinetic], [0, -c * ny, c * nx, c * across], sound(1)],
    };
  }
}
