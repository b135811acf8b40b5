// A gas behind a piston, in the coordinate x that counts its mass (Scandurra's thesis).
import { defineCase, type BoundaryCondition, type Equations, type State, type Vector } from 'shockmesh';

const GAMMA = 5 / 3;

/** The state is the volume, the velocity and the energy, each per unit of mass. Nothing flows, so all of the flux is sound. */
const lagrangian = {
  name: 'a gas in mass coordinates',
  conserved: ['volume', 'u', 'v', 'energy'],
  primitives: ['rho', 'u', 'v', 'p'],
  vectors: [[1, 2]] as const,
  gamma: GAMMA,
  pressure([volume, u, , energy]: State): number {
    return ((this.gamma - 1) * (energy - 0.5 * u * u)) / volume;
  },
  toConserved([rho, u, v, p]: State): State {
    return [1 / rho, u, v, p / ((this.gamma - 1) * rho) + 0.5 * u * u];
  },
  toPrimitive(state: State): State {
    return [1 / state[0], state[1], state[2], this.pressure(state)];
  },
  admissible(state: State): boolean {
    return state[0] > 0 && this.pressure(state) > 0;
  },
  // A unit of x holds a unit of mass, and sound crosses rho c of them in a unit of time.
  density: (): number => 1,
  soundSpeed(state: State): number {
    return Math.sqrt((this.gamma * this.pressure(state)) / state[0]);
  },
  velocity: ([, u, v]: State): Vector => [u, v],
  withVelocity: ([volume, u, , energy]: State, [other, v]: Vector): State => [
    volume,
    other,
    v,
    energy + 0.5 * (other * other - u * u),
  ],
  acousticFlux: (speed: number, pressure: number, [nx]: Vector): State => [-speed, pressure * nx, 0, pressure * speed],
  flux(state: State, normal: Vector): State {
    return this.acousticFlux(state[1] * normal[0], this.pressure(state), normal);
  },
  waveSpeeds(state: State): [number, number] {
    return [-this.soundSpeed(state), this.soundSpeed(state)];
  },
} satisfies Equations & { gamma: number };

/** The gas has the length 0.8 - 0.2 (1 - cos(2 pi t / 0.1)). Beyond the piston lies its mirror image. */
const piston: BoundaryCondition & { gas: typeof lagrangian } = {
  gas: lagrangian,
  outside({ inside, at: { t } }) {
    const speed = -4 * Math.PI * Math.sin(20 * Math.PI * t);
    return this.gas.withVelocity(inside, [2 * speed - inside[1], 0]);
  },
};

export default defineCase({
  title: 'A piston',
  description:
    'A piston halves the volume of a gas and draws back, in steps that are 25 to 65 times as long as sound allows.',
  equations: lagrangian,
  mesh: { box: { x: [0, 0.8], cells: 100 } },
  initial: { rho: 1, u: 0, p: 1e5 },
  boundaries: { left: 'wall', right: piston },
  time: { end: 0.075, dt: 5e-4, stepping: 'all-mach' },
  output: { probes: { wall: 0 } },
});
