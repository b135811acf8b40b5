import type { Equations, State, Vector } from '../equations.ts';

export const DIAGRAMS = ['triangular', 'greenshields'] as const;

export interface Road {
  /** Of cars on an empty road. */
  speed: number;
  /** Of a jam. */
  maxDensity: number;
  diagram: (typeof DIAGRAMS)[number];
}

/** The model of Lighthill, Whitham and Richards, for cars that drive towards greater x. */
export class Traffic implements Equations {
  readonly name: string = 'traffic';
  readonly conserved = ['rho'];
  readonly primitives = ['rho'];
  readonly road: Road;

  constructor({ speed, maxDensity, diagram }: Road) {
    this.road = { speed, maxDensity, diagram };
  }

  /** Cars per time. It is greatest at half the density of a jam. */
  flow(rho: number): number {
    const { speed, maxDensity, diagram } = this.road;
    return speed * (diagram === 'triangular' ? Math.min(rho, maxDensity - rho) : rho * (1 - rho / maxDensity));
  }

  /** The most that a road can send on. */
  demand(rho: number): number {
    return this.flow(Math.min(rho, 0.5 * this.road.maxDensity));
  }

  /** The most that it can take in. */
  supply(rho: number): number {
    return this.flow(Math.max(rho, 0.5 * this.road.maxDensity));
  }

  flux([rho]: State, [nx]: Vector): State {
    return [this.flow(rho) * nx];
  }

  exactFlux([left]: State, [right]: State, [nx]: Vector): State {
    return [nx * Math.min(this.demand(nx > 0 ? left : right), this.supply(nx > 0 ? right : left))];
  }

  /** Those of an empty and of a jammed road, which a node may start at any time. */
  waveSpeeds(): [number, number] {
    return [-this.road.speed, this.road.speed];
  }

  admissible([rho]: State): boolean {
    return Math.abs(rho / this.road.maxDensity - 0.5) <= 0.5 + 1e-14;
  }

  /** The flux is defined beyond those bounds too. */
  hyperbolic(): boolean {
    return true;
  }
}
