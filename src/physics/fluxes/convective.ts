// What is left of a flux once sound is taken out, for all-Mach steps (Toro and Vázquez-Cendón 2012).
import type { Equations, FacePoint, Place, State, Vector } from '../equations.ts';
import type { NumericalFlux, RiemannProblem } from './fluxes.ts';

export class ConvectiveFlux implements NumericalFlux {
  private readonly viscosity = 4;

  speedAlong(equations: Equations, state: State, normal: Vector): number {
    return equations.velocity!(state).reduce((sum, u, axis) => sum + u * normal[axis], 0);
  }

  /** The acoustic part of a state's flux. */
  acoustic(equations: Equations, state: State, normal: Vector): State {
    const flux = equations.acousticFlux!(this.speedAlong(equations, state, normal), equations.pressure!(state), normal);
    return state.map((_, k) => flux[k] ?? 0);
  }

  /** What a unit of volume carries with it: the flux along the state's own velocity, over that. A state at rest is nudged. */
  carried(equations: Equations, state: State, at: Place): State {
    const [own, least] = [equations.velocity!(state), 1e-7 * equations.soundSpeed!(state)];
    const velocity = own.map((u, axis) => (axis === 0 && Math.hypot(...own) < least ? least : u));
    const [moving, speed] = [equations.withVelocity!(state, velocity), Math.hypot(...velocity)];
    const direction = velocity.map((u) => u / speed);
    const acoustic = this.acoustic(equations, moving, direction);
    return equations.flux(moving, direction, at).map((whole, k) => (whole - acoustic[k]) / speed);
  }

  /** The speed that a `spread` of pressure can give two states, or so many `times` their own difference; at most that of sound. */
  gain(equations: Equations, states: readonly State[], spread: number, times = 1): number {
    const [left, right] = states.map((state) => equations.pressure!(state));
    const difference = Math.max(spread, times * Math.abs(right - left));
    const speeds = states.map((state) => equations.soundSpeed!(state));
    return Math.max(...speeds.map((c, side) => Math.min(c, difference / (equations.density!(states[side]) * c))));
  }

  /** Of the flow through a face, from two states. */
  drift(equations: Equations, states: readonly State[], normal: Vector, at: Place): number {
    const speeds = states.map((state) => equations.waveSpeeds(state, normal, at));
    return Math.max(...speeds.map(([slow, fast]) => 0.5 * Math.abs(slow + fast)));
  }

  /** Rusanov's, at the speed of the flow. */
  flux({ left, right, normal, at }: RiemannProblem, equations: Equations): State {
    const speed = this.drift(equations, [left, right], normal, at);
    const [from, to] = [left, right].map((state) => {
      const acoustic = this.acoustic(equations, state, normal);
      return equations.flux(state, normal, at).map((whole, k) => whole - acoustic[k]);
    });
    return from.map((own, k) => 0.5 * (own + to[k] - speed * (right[k] - left[k])));
  }

  /**
   * Sound has central differences, which ring behind a shock. So two means that close in on each other also mix, at a speed
   * that is of first order in their difference (after von Neumann and Richtmyer 1950). They do not where the
   * pressures differ by under half of what sound would need for that, as in a slow vortex.
   */
  damped(equations: Equations, flux: State, { leftMean, rightMean, normal }: FacePoint): State {
    const closing = this.speedAlong(equations, leftMean, normal) - this.speedAlong(equations, rightMean, normal);
    const gain = this.gain(equations, [leftMean, rightMean], 0, this.viscosity);
    const sound = Math.max(equations.soundSpeed!(leftMean), equations.soundSpeed!(rightMean));
    const squeeze = Math.min(sound, Math.max(0, this.viscosity * closing));
    const mixing = Math.max(0, Math.min(squeeze, 2 * gain - squeeze));
    return flux.map((value, k) => value - 0.5 * mixing * (rightMean[k] - leftMean[k]));
  }
}

export const CONVECTIVE = new ConvectiveFlux();
