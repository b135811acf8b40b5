import { AXES, type Equations, type State, type Vector, VELOCITIES } from '../equations.ts';
import { Gas } from './gas.ts';

/** A gas whose pressure is kappa rho^gamma. It has no equation for the energy. */
export class Isentropic extends Gas implements Equations {
  readonly name: string = 'isentropic';
  readonly conserved: readonly string[];
  readonly primitives: readonly string[];
  readonly gamma: number;
  readonly kappa: number;
  override readonly contactFlux = undefined as never;

  constructor(gamma: number, kappa: number, dimension = 2) {
    super(dimension, 1);
    this.conserved = ['rho', ...AXES.slice(0, dimension).map((axis) => `m${axis}`)];
    this.primitives = ['rho', ...VELOCITIES.slice(0, dimension)];
    this.gamma = gamma;
    this.kappa = kappa;
  }

  density([rho]: State): number {
    return rho;
  }

  pressure([rho]: State): number {
    return this.kappa * rho ** this.gamma;
  }

  soundSpeed(state: State): number {
    return Math.sqrt((this.gamma * this.pressure(state)) / state[0]);
  }

  toConserved([rho, ...velocity]: State): State {
    return [rho, ...velocity.map((u) => rho * u)];
  }

  toPrimitive(state: State): State {
    return [state[0], ...this.velocity(state)];
  }

  override withVelocity([rho]: State, velocity: Vector): State {
    return this.toConserved([rho, ...velocity]);
  }

  admissible([rho]: State): boolean {
    return rho > 0;
  }

  magnitudes(state: State): State {
    return [state[0], ...this.vectors[0].map(() => state[0] * this.signalSpeed(state))];
  }

  acousticFlux(speed: number, pressure: number, normal: Vector): State {
    return [(pressure / this.kappa) ** (1 / this.gamma) * speed, ...normal.map((part) => pressure * part)];
  }

  /** The energy. */
  entropy(state: State): number {
    return this.kineticEnergy(state) + this.pressure(state) / (this.gamma - 1);
  }

  entropyFlux(state: State, normal: Vector): number {
    return (this.entropy(state) + this.pressure(state)) * this.normalSpeed(state, normal);
  }
}
