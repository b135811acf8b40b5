import { InputError } from '../errors.ts';
import { formula, type Formula } from '../kernel/formula.ts';
import { PLACE_AND_TIME, Scope } from './formula/scope.ts';

export interface GasState {
  rho: number;
  u: number;
  v?: number;
  p: number;
}

/** Two states of an ideal gas that meet at `x` when t = 0. */
export interface RiemannProblem {
  x: number;
  left: GasState;
  right: GasState;
}

/** How much the wave that takes a state to this pressure slows it, as in Toro (2009), section 4.2. */
function speedChange({ rho, p }: GasState, pressure: number, gamma: number): number {
  if (pressure > p) return (pressure - p) * Math.sqrt(2 / (rho * ((gamma + 1) * pressure + (gamma - 1) * p)));
  return ((2 * Math.sqrt((gamma * p) / rho)) / (gamma - 1)) * ((pressure / p) ** ((gamma - 1) / (2 * gamma)) - 1);
}

/** The pressure between the waves, by bisection to the last bit. */
function starPressure({ left, right }: RiemannProblem, gamma: number): number {
  const gap = (p: number): number => speedChange(left, p, gamma) + speedChange(right, p, gamma) + right.u - left.u;
  if (!(gap(0) < 0)) throw new InputError('These states leave a vacuum between them. Let them part more slowly.');
  let [low, high] = [0, Math.max(left.p, right.p)];
  while (gap(high) < 0) high *= 2;
  for (let middle = high / 2; low < middle && middle < high; middle = (low + high) / 2) {
    if (gap(middle) < 0) low = middle;
    else high = middle;
  }
  return high;
}

/** Defines rho, u and p on one side of the contact, each with the suffix `K`. `s` is -1 on the left and 1 on the right. */
function defineSide(scope: Scope, K: string, s: number, { rho, u, p }: GasState, isShock: boolean): void {
  const outer = { s, rho0: rho, u0: u, p0: p, c0: 'sqrt(gamma * p0 / rho0)' };
  const shock = {
    front: 'u0 + s * c0 * sqrt(((gamma + 1) * pStar / p0 + gamma - 1) / (2 * gamma))',
    rho1: 'rho0 * ((gamma + 1) * pStar + (gamma - 1) * p0) / ((gamma - 1) * pStar + (gamma + 1) * p0)',
    u1: 'uStar',
    p1: 'pStar',
  };
  const fan = {
    front: 'u0 + s * c0',
    // The speed of sound over c0. It is constant behind the fan.
    c1: 'clamp((2 + (gamma - 1) * s * (ray - u0) / c0) / (gamma + 1), (pStar / p0)^((gamma - 1) / (2 * gamma)), 1)',
    rho1: 'rho0 * c1^(2 / (gamma - 1))',
    u1: 'u0 + s * 2 * c0 * (c1 - 1) / (gamma - 1)',
    p1: 'p0 * c1^(2 * gamma / (gamma - 1))',
  };
  for (const [name, text] of Object.entries({ ...outer, ...(isShock ? shock : fan) })) scope.define(name, String(text));
  for (const name of ['rho', 'u', 'p']) scope.define(name + K, `if(s * (ray - front) > 0, ${name}0, ${name}1)`);
}

/** The exact rho, u, v and p, as formulas that can also be compiled into boundary conditions. */
export function riemannSolution(problem: RiemannProblem, gamma: number): Formula[] {
  const { x, left, right } = problem;
  const pStar = starPressure(problem, gamma);
  const uStar = (left.u + right.u + speedChange(right, pStar, gamma) - speedChange(left, pStar, gamma)) / 2;
  const scope = new Scope();
  const shared = { gamma, pStar, uStar, vL: left.v ?? 0, vR: right.v ?? 0, ray: `(x - ${x}) / max(t, 1e-300)` };
  for (const [name, text] of Object.entries(shared)) scope.define(name, String(text));
  defineSide(scope, 'L', -1, left, pStar > left.p);
  defineSide(scope, 'R', 1, right, pStar > right.p);
  return ['rho', 'u', 'v', 'p'].map((name) =>
    formula(scope.parse(`if(ray < uStar, ${name}L, ${name}R)`, PLACE_AND_TIME)),
  );
}
