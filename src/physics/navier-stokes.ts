import type { State, Vector } from './equations.ts';
import { Euler } from './euler.ts';

export interface Transport {
  prandtl: number;
  /** p = rho * gasConstant * T. */
  gasConstant: number;
  /** Dynamic viscosity; with `sutherland`, its value at that reference temperature. */
  viscosity: number;
  sutherland?: { temperature: number; constant: number };
}

/** An ideal gas with Newtonian stress (no bulk viscosity) and Fourier's heat flux. */
export class NavierStokes extends Euler {
  override readonly name = 'navier-stokes';
  readonly transport: Transport;

  constructor(gamma: number, transport: Transport) {
    super(gamma);
    this.transport = transport;
  }

  viscosity(state: State): number {
    const { viscosity, sutherland, gasConstant } = this.transport;
    if (!sutherland) return viscosity;
    const temperature = this.pressure(state) / (state[0] * gasConstant);
    const ratio = temperature / sutherland.temperature;
    const correction = (sutherland.temperature + sutherland.constant) / (temperature + sutherland.constant);
    return viscosity * ratio * Math.sqrt(ratio) * correction;
  }

  diffusiveFlux(state: State, gradient: readonly [State, State], [nx, ny]: Vector): State {
    const volume = 1 / state[0];
    const [u, v] = this.velocity(state);
    // Derivatives of u, v and the internal energy per mass e, by the chain rule.
    const [[ux, vx, ex], [uy, vy, ey]] = gradient.map(([rho, mx, my, energy]) => {
      const [du, dv] = [(mx - u * rho) * volume, (my - v * rho) * volume];
      return [du, dv, (energy - state[3] * volume * rho) * volume - u * du - v * dv];
    });
    const mu = this.viscosity(state);
    const dilation = (2 / 3) * (ux + vy);
    const stressX = mu * ((2 * ux - dilation) * nx + (uy + vx) * ny);
    const stressY = mu * ((uy + vx) * nx + (2 * vy - dilation) * ny);
    const conduction = mu * (this.gamma / this.transport.prandtl) * (ex * nx + ey * ny);
    return [0, -stressX, -stressY, -(stressX * u + stressY * v + conduction)];
  }

  diffusivity(state: State): number {
    return (Math.max(4 / 3, this.gamma / this.transport.prandtl) * this.viscosity(state)) / state[0];
  }
}
