import type { Formula } from '../kernel/formula.ts';

export interface StiffenedGas {
  gamma: number;
  pInfinity: number;
}

/** The built-in systems, as the `equations` section of a case gives them once its formulas are parsed. */
export type SystemSpec =
  | { type: 'euler'; gamma: number }
  | { type: 'advection'; velocity: readonly Formula[] }
  | { type: 'burgers' }
  | { type: 'shallow-water'; g: number; bed: Formula }
  | {
      type: 'navier-stokes';
      gamma: number;
      prandtl: number;
      /** p = rho * gasConstant * T. */
      gasConstant: number;
      /** Dynamic viscosity; with `sutherland`, its value at that reference temperature. */
      viscosity: number;
      sutherland?: { temperature: number; constant: number };
    }
  | { type: 'two-fluid'; fluids: readonly [StiffenedGas, StiffenedGas] }
  | { type: 'relativistic'; gamma: number };
