import { AXES, type DerivedField, type Equations, type State, type Vector, VELOCITIES } from '../equations.ts';
import { Gas } from './gas.ts';

/** The Euler equations of an ideal gas. */
export class Euler extends Gas implements Equations {
  readonly name: string = 'euler';
  readonly conserved: readonly string[];
  readonly primitives: readonly string[];
  readonly massCarriesEntropy = true;
  readonly gamma: number;
  /** p = rho * gasConstant * T. */
  readonly gasConstant: number;

  constructor(gamma: number, dimension = 2, gasConstant = 1) {
    super(dimension, 1);
    this.conserved = ['rho', ...AXES.slice(0, dimension).map((axis) => `m${axis}`), 'energy'];
    this.primitives = ['rho', ...VELOCITIES.slice(0, dimension), 'p'];
    this.gamma = gamma;
    this.gasConstant = gasConstant;
  }

  get derivedFields(): Record<string, DerivedField> {
    return { temperature: { value: ({ state }, gas) => (gas as Euler).temperatureOf(state) } };
  }

  temperatureOf(state: State): number {
    return this.pressure(state) / (state[0] * this.gasConstant);
  }

  density([rho]: State): number {
    return rho;
  }

  pressure(state: State): number {
    return (this.gamma - 1) * (state[this.energy] - this.kineticEnergy(state));
  }

  soundSpeed(state: State): number {
    return Math.sqrt(this.gamma * this.pressure(state) * (1 / state[0]));
  }

  toConserved(primitive: State): State {
    const [rho, velocity, p] = [primitive[0], this.momentumOf(primitive), primitive[this.energy]];
    return [rho, ...velocity.map((u) => rho * u), p / (this.gamma - 1) + 0.5 * rho * this.dot(velocity, velocity)];
  }

  toPrimitive(state: State): State {
    return [state[0], ...this.velocity(state), this.pressure(state)];
  }

  admissible(state: State): boolean {
    return state[0] > 0 && this.pressure(state) > 0;
  }

  magnitudes(state: State): State {
    const momentum = state[0] * this.signalSpeed(state);
    return [state[0], ...this.vectors[0].map(() => momentum), state[this.energy]];
  }

  acousticFlux(speed: number, pressure: number, normal: Vector): State {
    return [0, ...normal.map((part) => pressure * part), (this.gamma / (this.gamma - 1)) * pressure * speed];
  }

  entropy(state: State): number {
    return state[0] * (this.gamma * Math.log(state[0]) - Math.log(this.pressure(state)));
  }

  entropyFlux(state: State, normal: Vector): number {
    return this.entropy(state) * this.normalSpeed(state, normal);
  }

  /** Unit vectors at right angles to a normal and to each other (Duff et al. 2017). */
  tangents([nx, ny, nz]: Vector): Vector[] {
    if (this.dimension === 2) return [[-ny, nx]];
    const sign = nz >= 0 ? 1 : -1;
    const a = -1 / (sign + nz);
    return [
      [1 + sign * nx * nx * a, sign * nx * ny * a, -sign * nx],
      [nx * ny * a, sign + ny * ny * a, -ny],
    ];
  }

  /** The waves are sound against the normal, entropy, shear along each tangent, and sound along the normal. */
  eigenvectors(state: State, normal: Vector): { left: State[]; right: State[] } {
    const velocity = this.velocity(state);
    const c = this.soundSpeed(state);
    const kinetic = 0.5 * this.dot(velocity, velocity);
    const enthalpy = kinetic + (c * c) / (this.gamma - 1);
    // Changes of p / c^2, and of rho u / c along a direction, per change of the state.
    const compression = [kinetic, ...velocity.map((u) => -u), 1].map((value) => value * ((this.gamma - 1) / (c * c)));
    const motion = (direction: Vector): State =>
      [-this.dot(velocity, direction), ...direction, 0].map((value) => value * (1 / c));
    const sound = (sign: number): State => [
      1,
      ...velocity.map((u, axis) => u + sign * c * normal[axis]),
      enthalpy + sign * c * this.dot(velocity, normal),
    ];
    const shear = (tangent: Vector): State => [0, ...tangent.map((part) => c * part), c * this.dot(velocity, tangent)];
    const [along, tangents] = [motion(normal), this.tangents(normal)];
    return {
      left: [
        compression.map((value, k) => 0.5 * (value - along[k])),
        compression.map((value, k) => (k === 0 ? 1 : 0) - value),
        ...tangents.map(motion),
        compression.map((value, k) => 0.5 * (value + along[k])),
      ],
      right: [sound(-1), [1, ...velocity, kinetic], ...tangents.map(shear), sound(1)],
    };
  }
}
