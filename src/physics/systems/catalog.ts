import type { Formula } from '../../compiler/formula.ts';
import type { Equations } from '../equations.ts';
import { Euler } from './euler.ts';
import { Isentropic } from './isentropic.ts';
import { Mhd, type Thermodynamics } from './mhd.ts';
import { NavierStokes, type Transport } from './navier-stokes.ts';
import { Relativistic } from './relativistic.ts';
import { Advection, Burgers } from './scalar.ts';
import { ShallowWater, type WaterSources } from './shallow-water.ts';
import { type Road, Traffic } from './traffic.ts';
import { type StiffenedGas, TwoFluid } from './two-fluid.ts';

/** The built-in systems, as the `equations` section of a case gives them once its formulas are parsed. */
export type SystemSpec =
  | { type: 'euler'; gamma: number; gasConstant?: number }
  | { type: 'isentropic'; gamma: number; kappa: number }
  | { type: 'advection'; velocity: readonly Formula[] }
  | { type: 'burgers' }
  | ({ type: 'traffic' } & Road)
  | ({ type: 'shallow-water'; g: number; bed: Formula } & WaterSources)
  | ({ type: 'mhd' } & Thermodynamics)
  | ({ type: 'navier-stokes'; gamma: number } & Transport)
  | { type: 'two-fluid'; fluids: readonly [StiffenedGas, StiffenedGas] }
  | { type: 'relativistic'; gamma: number };

/** `dimension` is 2 for a 1D case too. Shallow water has no third. */
export function createEquations(spec: SystemSpec, dimension = 2): Equations {
  switch (spec.type) {
    case 'euler':
      return new Euler(spec.gamma, dimension, spec.gasConstant);
    case 'isentropic':
      return new Isentropic(spec.gamma, spec.kappa, dimension);
    case 'advection':
      return new Advection(spec.velocity, dimension);
    case 'burgers':
      return new Burgers(dimension);
    case 'traffic':
      return new Traffic(spec);
    case 'shallow-water':
      return new ShallowWater(spec.g, spec.bed, spec);
    case 'mhd':
      return new Mhd(spec, dimension);
    case 'navier-stokes':
      return new NavierStokes(spec.gamma, spec, dimension);
    case 'two-fluid':
      return new TwoFluid(spec.fluids, dimension);
    case 'relativistic':
      return new Relativistic(spec.gamma, dimension);
  }
}
