import type { Formula } from '../kernel/formula.ts';
import type { Equations } from './equations.ts';
import { Euler } from './euler.ts';
import { NavierStokes, type Transport } from './navier-stokes.ts';
import { Relativistic } from './relativistic.ts';
import { Advection, Burgers } from './scalar.ts';
import { ShallowWater } from './shallow-water.ts';
import { type StiffenedGas, TwoFluid } from './two-fluid.ts';

/** The built-in systems, as the `equations` section of a case gives them once its formulas are parsed. */
export type SystemSpec =
  | { type: 'euler'; gamma: number }
  | { type: 'advection'; velocity: readonly Formula[] }
  | { type: 'burgers' }
  | { type: 'shallow-water'; g: number; bed: Formula }
  | ({ type: 'navier-stokes'; gamma: number } & Transport)
  | { type: 'two-fluid'; fluids: readonly [StiffenedGas, StiffenedGas] }
  | { type: 'relativistic'; gamma: number };

export function createEquations(spec: SystemSpec): Equations {
  switch (spec.type) {
    case 'euler':
      return new Euler(spec.gamma);
    case 'advection':
      return new Advection(spec.velocity);
    case 'burgers':
      return new Burgers();
    case 'shallow-water':
      return new ShallowWater(spec.g, spec.bed);
    case 'navier-stokes':
      return new NavierStokes(spec.gamma, spec);
    case 'two-fluid':
      return new TwoFluid(spec.fluids);
    case 'relativistic':
      return new Relativistic(spec.gamma);
  }
}
