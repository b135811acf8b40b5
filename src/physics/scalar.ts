import type { Formula } from '../kernel/formula.ts';
import type { Equations, Place, State, Vector } from './equations.ts';

/** u_t + div(velocity u) = 0. */
export class Advection implements Equations {
  readonly name = 'advection';
  readonly conserved = ['u'];
  readonly primitives = ['u'];
  readonly field: readonly Formula[];

  constructor(velocity: readonly Formula[]) {
    this.field = velocity;
  }

  normalSpeed(normal: Vector, { x, y, t }: Place): number {
    return this.field.reduce((sum, component, axis) => sum + component(x, y, t) * normal[axis], 0);
  }

  flux([u]: State, normal: Vector, at: Place): State {
    return [u * this.normalSpeed(normal, at)];
  }

  waveSpeeds(_: State, normal: Vector, at: Place): Vector {
    const speed = this.normalSpeed(normal, at);
    return [speed, speed];
  }

  entropy([u]: State): number {
    return 0.5 * u * u;
  }

  entropyFlux(state: State, normal: Vector, at: Place): number {
    return this.entropy(state) * this.normalSpeed(normal, at);
  }
}

/** Burgers' equation, with the flux u^2 / 2 along each axis. */
export class Burgers implements Equations {
  readonly name = 'burgers';
  readonly conserved = ['u'];
  readonly primitives = ['u'];

  flux([u]: State, [nx, ny]: Vector): State {
    return [0.5 * u * u * (nx + ny)];
  }

  waveSpeeds([u]: State, [nx, ny]: Vector): Vector {
    return [u * (nx + ny), u * (nx + ny)];
  }

  entropy([u]: State): number {
    return 0.5 * u * u;
  }

  entropyFlux([u]: State, [nx, ny]: Vector): number {
    return (u * u * u * (nx + ny)) / 3;
  }
}
