// Equations of your own: linear acoustics, with a standing wave in a closed box.
import { defineCase, type Equations, type State, type Vector } from 'shockmesh';

/** p_t + K div u = 0 and u_t + grad p / rho = 0. Methods may use their arguments, `this` and `Math`. */
export class Acoustics implements Equations {
  readonly name = 'acoustics';
  readonly conserved = ['p', 'u', 'v'];
  readonly primitives = ['p', 'u', 'v'];
  /** Entries 1 and 2 are a vector, which a wall reflects. */
  readonly vectors = [[1, 2]] as const;
  readonly rho: number;
  readonly bulkModulus: number;

  constructor(rho: number, bulkModulus: number) {
    this.rho = rho;
    this.bulkModulus = bulkModulus;
  }

  flux([p, u, v]: State, [nx, ny]: Vector): State {
    return [this.bulkModulus * (u * nx + v * ny), (p * nx) / this.rho, (p * ny) / this.rho];
  }

  waveSpeeds(): Vector {
    const c = Math.sqrt(this.bulkModulus / this.rho);
    return [-c, c];
  }
}

export default defineCase({
  title: 'Acoustics',
  description: 'A standing sound wave in a box, with equations that the case itself defines.',
  equations: new Acoustics(1, 2),
  mesh: { box: { x: [0, 1], y: [0, 1], cells: [16, 16], shape: 'hybrid' } },
  exact: {
    p: 'cos(pi * x) * cos(pi * y) * cos(2 * pi * t)',
    u: 'sin(pi * x) * cos(pi * y) * sin(2 * pi * t) / 2',
    v: 'cos(pi * x) * sin(pi * y) * sin(2 * pi * t) / 2',
  },
  boundaries: { default: 'wall' },
  time: { end: 1 },
});
