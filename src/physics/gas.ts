import type { State, Vector } from './equations.ts';

/** What compressible fluids share: every variable moves with the flow, and pressure acts on momentum and energy. */
export abstract class Gas {
  /** The place of the x momentum in a state. The y momentum and the total energy follow it. */
  readonly momentum: number;
  readonly vectors: readonly (readonly [number, number])[];

  constructor(momentum: number) {
    this.momentum = momentum;
    this.vectors = [[momentum, momentum + 1]];
  }

  abstract density(state: State): number;
  abstract pressure(state: State): number;
  abstract soundSpeed(state: State): number;

  velocity(state: State): Vector {
    const volume = 1 / this.density(state);
    return [state[this.momentum] * volume, state[this.momentum + 1] * volume];
  }

  normalSpeed(state: State, [nx, ny]: Vector): number {
    const [u, v] = this.velocity(state);
    return u * nx + v * ny;
  }

  kineticEnergy(state: State): number {
    const [u, v] = this.velocity(state);
    return 0.5 * (state[this.momentum] * u + state[this.momentum + 1] * v);
  }

  /** A state that is 0 but for the given x momentum, y momentum and energy. */
  mechanical(like: State, values: State): State {
    return like.map((_, k) => values[k - this.momentum] ?? 0);
  }

  flux(state: State, normal: Vector): State {
    const speed = this.normalSpeed(state, normal);
    const pressure = this.pressure(state);
    const push = this.mechanical(state, [...normal, speed]);
    return state.map((value, k) => value * speed + pressure * push[k]);
  }

  waveSpeeds(state: State, normal: Vector): Vector {
    const speed = this.normalSpeed(state, normal);
    const sound = this.soundSpeed(state);
    return [speed - sound, speed + sound];
  }

  /** HLLC (Toro, Spruce and Speares 1994) as F = (S* (S U - F(U)) + S p* D) / (S - S*), on the upwind side of S*. */
  contactFlux(left: State, right: State, normal: Vector, slow: number, fast: number): State {
    const [leftSpeed, rightSpeed] = [this.normalSpeed(left, normal), this.normalSpeed(right, normal)];
    const [leftPressure, rightPressure] = [this.pressure(left), this.pressure(right)];
    const leftMass = this.density(left) * (slow - leftSpeed);
    const rightMass = this.density(right) * (fast - rightSpeed);
    const contact =
      (rightPressure - leftPressure + (leftMass * leftSpeed - rightMass * rightSpeed)) / (leftMass - rightMass);
    const [state, speed, pressure, mass, wave] =
      contact >= 0
        ? [left, leftSpeed, leftPressure, leftMass, Math.min(slow, 0)]
        : [right, rightSpeed, rightPressure, rightMass, Math.max(fast, 0)];
    const scale = 1 / (wave - contact);
    const carried = contact * (wave - speed) * scale;
    const starPush = wave * (pressure + mass * (contact - speed)) * scale;
    const outerPush = contact * pressure * scale;
    const force = starPush - outerPush;
    const push = this.mechanical(state, [force * normal[0], force * normal[1], starPush * contact - outerPush * speed]);
    return state.map((value, k) => value * carried + push[k]);
  }

  withVelocity(state: State, [u, v]: Vector): State {
    const rho = this.density(state);
    const energy = state[this.momentum + 2] - this.kineticEnergy(state) + 0.5 * rho * (u * u + v * v);
    return state.map((value, k) => [rho * u, rho * v, energy][k - this.momentum] ?? value);
  }

  bodyForce(state: State, [ax, ay]: Vector): State {
    const rho = this.density(state);
    return this.mechanical(state, [rho * ax, rho * ay, state[this.momentum] * ax + state[this.momentum + 1] * ay]);
  }

  /** The speed of the flow plus that of sound. */
  signalSpeed(state: State): number {
    return Math.hypot(...this.velocity(state)) + this.soundSpeed(state);
  }
}
